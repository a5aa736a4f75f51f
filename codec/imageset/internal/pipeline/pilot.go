package pipeline

import (
	"math"

	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/num"
)

// A step alone cannot be trusted to land an image in a narrow window. So while the image is coded, a pilot compares
// each wave with a forecast, and leans on λ to make up the difference in the waves to come.

// A quantity is what a pilot steers.
type quantity struct {
	of func(search.Stage) float64
	// It goes with λ, and with the step at its own λ, to these powers.
	elasticity, stepElasticity float64
}

var (
	squaredError = quantity{func(s search.Stage) float64 { return s.Error }, 0.22, -psnrPerOctave / 3.01}
	payloadBytes = quantity{func(s search.Stage) float64 { return float64(s.Bytes) }, -0.33, logBytesPerOctave}
)

// A course tells how a quantity adds up over an image when λ is left alone.
type course struct {
	units   [][]float64 // by plane and unit
	filters [3]float64  // by plane, what the loop filters add as a share of the units' sum
	extra   float64     // what no stage shows, such as the rounding to 8 bits
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

// from returns the sum over the planes from the given one on.
func (c *course) from(plane int) (total float64) {
	for i := plane; i < len(c.units); i++ {
		total += float64(sum(c.units[i]) * (1 + c.filters[i]))
	}
	return total
}

func (c *course) total() float64 { return c.from(0) + c.extra }

const (
	// lambdaOctaves bounds a pilot's change to λ. So far from its best, λ costs a few percent of the bits.
	lambdaOctaves = 1.5
	// forecastWeight is the share of a plane that must be seen before it is trusted as much as the forecast.
	forecastWeight = 0.1
	// calm is the share of the aim that damps the last corrections, which would swing widely to little effect.
	calm = 0.01
	// Between these shares of the luma a pilot judges whether the step was a good guess.
	firstLookout, lastLookout = 0.25, 0.55
)

// A pilot guides one attempt. With no aim it only records the course.
type pilot struct {
	quantity
	aim      float64
	forecast course
	seen     course
	mayAbort bool // it has yet to judge the step

	scale   float64   // brings the forecast to the aim, since the step was chosen to meet that
	planes  []float64 // the forecast from each plane on
	effect  float64   // of the present λ on the quantity
	settled float64   // by the finished planes

	// Of the plane in hand: what was spent, that again with λ left alone, and the forecast of its past and whole.
	spent, unsteered, past, whole float64
}

func newPilot(q quantity, aim float64, forecast course) *pilot {
	p := &pilot{quantity: q, aim: aim, forecast: forecast, effect: 1}
	for plane, units := range forecast.units {
		p.seen.units = append(p.seen.units, make([]float64, len(units)))
		p.planes = append(p.planes, forecast.from(plane))
	}
	p.planes = append(p.planes, 0)
	p.scale = (aim - forecast.extra) / (p.planes[0] + 1e-9)
	p.whole = sum(forecast.units[0])
	return p
}

// An offCourse ends an attempt early, since λ could not make up for its step.
type offCourse struct{ stepFactor float64 }

func (offCourse) Error() string { return "the step is too far from its aim" }

// steer is a search.Steer.
func (p *pilot) steer(s search.Stage) (float64, error) {
	value := p.of(s)
	if s.Units == nil {
		p.mayAbort = false
		p.finishPlane(s.Plane, value)
		return p.lambdaFactor(s.Plane + 1), nil
	}
	p.spent += value
	p.unsteered += value / p.effect
	for _, u := range s.Units {
		p.seen.units[s.Plane][u] = value / p.effect / float64(len(s.Units))
		p.past += p.forecast.units[s.Plane][u]
	}
	if p.mayAbort && p.past >= firstLookout*p.whole {
		p.mayAbort = p.past < lastLookout*p.whole
		expected := float64(p.unsteered*(1+p.forecast.filters[0])) + p.expected(0) + p.forecast.extra
		octaves := num.Log2(p.aim / max(expected, 1e-9))
		if math.Abs(octaves/p.elasticity) > lambdaOctaves*2/3 {
			return 0, offCourse{num.Exp2(min(max(octaves/p.stepElasticity, -1), 1))}
		}
	}
	return p.lambdaFactor(s.Plane), nil
}

func (p *pilot) finishPlane(plane int, filters float64) {
	p.seen.filters[plane] = filters / (p.spent + 1e-9)
	p.settled += p.spent + filters
	p.scale = p.laterScale()
	p.spent, p.unsteered, p.past, p.whole = 0, 0, 0, 0
	if plane+1 < len(p.forecast.units) {
		p.whole = sum(p.forecast.units[plane+1])
	}
}

// ownScale returns the factor by which the plane in hand seems to differ from its forecast.
func (p *pilot) ownScale() float64 {
	prior := float64(forecastWeight*p.whole) + 1e-9
	return (p.unsteered + float64(prior*p.scale)) / (p.past + prior)
}

// laterScale returns that for the later planes, which share some of the surprise.
func (p *pilot) laterScale() float64 { return math.Sqrt(max(p.scale*p.ownScale(), 0)) }

// expected returns what is still to come if λ is left alone.
func (p *pilot) expected(plane int) float64 {
	own := float64(p.ownScale() * (p.whole - p.past) * (1 + p.forecast.filters[plane]))
	return max(own+float64(p.laterScale()*p.planes[plane+1]), 0)
}

func (p *pilot) lambdaFactor(plane int) float64 {
	if p.aim <= p.forecast.extra || plane == len(p.forecast.units) {
		return 1
	}
	left := p.aim - p.forecast.extra - p.settled - float64(p.spent*(1+p.forecast.filters[plane]))
	damping := float64(calm * p.aim)
	wanted := max(left+damping, 1e-9) / (p.expected(plane) + damping)
	octaves := min(max(num.Log2(wanted)/p.elasticity, -lambdaOctaves), lambdaOctaves)
	p.effect = num.Exp2(octaves * p.elasticity)
	return num.Exp2(octaves)
}

// land completes the course that was seen, given the quantity of the finished image.
func (p *pilot) land(actual float64) course {
	p.seen.extra = actual - p.settled
	return p.seen
}
