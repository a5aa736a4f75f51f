package features

import (
	"cmp"
	"image"
	"math"
	"slices"
)

const (
	leastKeypoints = 100 // that any effort allows
	minContrast    = 1.0 // of the difference of Gaussians, in grey levels
	edgeRatio      = 10  // largest ratio of principal curvatures
	border         = 4
)

// A Point is a position in pixels; (0, 0) is the centre of the first pixel.
type Point struct{ X, Y float64 }

// A Feature is a SIFT keypoint with its descriptor.
type Feature struct {
	Point
	descriptor [128]uint8
	sketch     [4]uint64
}

// A keypoint is an extremum of the difference of Gaussians.
type keypoint struct {
	octave, layer int
	x, y, sigma   float32 // in the octave's pixels
	contrast      float32
}

// detect returns the SIFT features of img (Lowe, IJCV 2004), strongest first.
func (e Effort) detect(img *image.Gray) []Feature {
	f := e.reduction(img.Rect.Size())
	base := reduce(img, f)
	if min(base.w, base.h) < 4*border {
		return nil
	}
	var octaves []*octave
	var points []keypoint
	for base = base.blur(baseSigma*baseSigma - 0.25); min(base.w, base.h) >= 4*border; {
		o := newOctave(base)
		points = o.extrema(points, len(octaves))
		octaves = append(octaves, o)
		base = o.gauss[layers].halve()
	}
	slices.SortStableFunc(points, func(a, b keypoint) int { return cmp.Compare(b.contrast, a.contrast) })

	most := min(e.keypoints, max(img.Rect.Dx()*img.Rect.Dy()/e.pixelsEach, leastKeypoints))
	var found []Feature
	for _, k := range points[:min(len(points), most)] {
		p := octaves[k.octave].gauss[k.layer]
		scale, centre := float64(f<<k.octave), mul(float64(f-1), 0.5)
		at := Point{mul(float64(k.x), scale) + centre, mul(float64(k.y), scale) + centre}
		for _, axis := range orientations(p, k) {
			d := describe(p, k, axis)
			found = append(found, Feature{at, d, sketch(&d)})
		}
	}
	return found
}

// extrema appends the keypoints of o, which is octave number n.
func (o *octave) extrema(points []keypoint, n int) []keypoint {
	for layer := 1; layer <= layers; layer++ {
		p := o.dog[layer]
		for y := border; y < p.h-border; y++ {
			row := p.row(y)
			for x := border; x < p.w-border; x++ {
				v := row[x]
				isFaint := v < 0.8*minContrast && v > -0.8*minContrast
				if isFaint || (v > row[x-1]) != (v > row[x+1]) || !o.isExtremum(layer, y*p.w+x) {
					continue
				}
				if k, ok := o.locate(layer, x, y); ok {
					k.octave = n
					points = append(points, k)
				}
			}
		}
	}
	return points
}

func (o *octave) isExtremum(layer, i int) bool {
	v, w := o.dog[layer].pix[i], o.dog[layer].w
	for _, l := range [...]int{layer, layer - 1, layer + 1} {
		for start := i - w - 1; start < i+w; start += w {
			for _, u := range o.dog[l].pix[start : start+3] {
				if v > 0 && u > v || v < 0 && u < v {
					return false
				}
			}
		}
	}
	return true
}

// locate fits a quadric around an extremum, and rejects it if it is faint or on an edge.
func (o *octave) locate(layer, x, y int) (keypoint, bool) {
	w := o.dog[layer].w
	at := func(dx, dy, dl int) float64 { return float64(o.dog[layer+dl].pix[(y+dy)*w+x+dx]) }
	axes := [3][3]int{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	var system [12]float64
	var slope, offset [3]float64
	for i, a := range axes {
		ahead, behind := at(a[0], a[1], a[2]), at(-a[0], -a[1], -a[2])
		slope[i] = mul(ahead-behind, 0.5)
		for j, b := range axes {
			corner := func(s, t int) float64 { return at(s*a[0]+t*b[0], s*a[1]+t*b[1], s*a[2]+t*b[2]) }
			if i == j {
				system[4*i+j] = ahead + behind - mul(2, at(0, 0, 0))
			} else {
				system[4*i+j] = mul(corner(1, 1)+corner(-1, -1)-corner(1, -1)-corner(-1, 1), 0.25)
			}
		}
		system[4*i+3] = -slope[i]
	}
	trace, det := system[0]+system[5], dot2(system[0], system[5], -system[1], system[1])
	if trace*trace*edgeRatio >= det*(edgeRatio+1)*(edgeRatio+1) || !solve(system[:], offset[:]) {
		return keypoint{}, false
	}
	value := at(0, 0, 0)
	for i, d := range offset {
		if math.Abs(d) > 1 {
			return keypoint{}, false
		}
		value += mul(slope[i]*d, 0.5)
	}
	sigma := baseSigma * (1 + mul(offset[2], 0.231)) // 0.231 = ln layerStep
	for range layer {
		sigma *= layerStep
	}
	return keypoint{
		layer: layer, x: float32(float64(x) + offset[0]), y: float32(float64(y) + offset[1]),
		sigma: float32(sigma), contrast: float32(math.Abs(value)),
	}, math.Abs(value) >= minContrast
}
