package claims

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gvcsr/results"
)

// Where a gain is the mean of the images' gains, the jackknife is Student's interval.
// The quantiles are from a printed table.
func TestIntervalsAreThoseOfTheTextbook(t *testing.T) {
	gains := []float64{0, 0, 1, 1, 2, 2} // their mean has the variance 0.8/6
	lifted := func(panel string, dB float64) []results.Record {
		return append(planted(panel, "a", 6, 1, func(i int) float64 { return gains[i] + dB }), planted(panel, "b", 6, 1, by(0))...)
	}
	images, seeds := 2.5706*math.Sqrt(0.8/6), 4.3027*math.Sqrt(0.25/3)
	elsewhere := changed(lifted("q", 0), func(r *results.Record) { r.Image += "'" })
	for name, c := range map[string]struct {
		run   results.Run
		reach float64
	}{
		"images":                    {runOf(lifted("p", 0)), images},
		"seeds and images":          {runOf(seeded(1, lifted("p", -0.5)), seeded(2, lifted("p", 0)), seeded(3, lifted("p", 0.5))), math.Hypot(images, seeds)},
		"panels of the same images": {runOf(lifted("p", 0), lifted("q", 0)), images},
		"panels of other images":    {runOf(lifted("p", 0), elsewhere), images / math.Sqrt2},
	} {
		v := Claim{Kind: Beats, A: names("a"), Mean: true}.Judge(c.run)
		if !(math.Abs(v.Low-(1-c.reach)) < 1e-4 && math.Abs(v.High-(1+c.reach)) < 1e-4) {
			t.Errorf("%s: interval [%g, %g], want 1 ± %g", name, v.Low, v.High, c.reach)
		}
		if strings.HasPrefix(name, "seeds") && v.Reason != "3 seeds give +0.50 to +1.50 dB" {
			t.Errorf("the spread reads %q", v.Reason)
		}
	}
	namesakes := []Panel{{Label: "p", Dataset: "castle"}, {Label: "q", Dataset: "fountain"}}
	v := Claim{Kind: Beats, A: names("a"), Mean: true, Among: namesakes}.Judge(runOf(lifted("p", 0), lifted("q", 0)))
	if !(math.Abs(v.High-(1+images/math.Sqrt2)) < 1e-4) {
		t.Errorf("other images of the same names: interval [%g, %g]", v.Low, v.High)
	}
}

// A world simulates runs in which a is ahead of b by shift, and all else is chance.
type world struct {
	*rand.Rand
	images, seeds int
	shift         float64
}

// noise returns an error with a part for the image, one for the seed, and one for both.
func (w world) noise() func(seed, image int) float64 {
	draws := make([]float64, w.images+w.seeds)
	for i := range draws {
		draws[i] = w.NormFloat64()
	}
	return func(seed, image int) float64 {
		sum := w.NormFloat64() / 2
		if w.images > 0 {
			sum += draws[w.seeds+image]
		}
		if w.seeds > 1 {
			sum += draws[seed] / 2
		}
		return sum
	}
}

func (w world) curves(panels int) (run results.Run) {
	for panel := range panels {
		for method, shift := range []float64{w.shift * float64(panel+1), 0} {
			quality, speed := w.noise(), w.noise()
			for seed := range w.seeds {
				for image := range w.images {
					dB, seconds := (shift+quality(seed, image))/3, math.Exp((speed(seed, image)-shift)/10)
					for k, rate := range []float64{0.5, 2} {
						r := results.NewRecord(results.Key{Panel: digit(panel), Method: "ab"[method : method+1], Setting: digit(k), Image: digit(image), Seed: digit(seed)})
						r.BPP, r.PSNR, r.Seconds = rate*float64(2+image%3), float64(28+12*k+image%5)+dB, seconds
						run.Records = append(run.Records, r)
					}
				}
			}
		}
	}
	return run
}

func digit(i int) string { return string(rune('0' + i)) }

// walks gives a and b random walks, which correlate by chance far more than their points' number suggests.
func (w world) walks(sign float64) (run results.Run) {
	for _, name := range names("a", "b") {
		slope := w.noise()
		for seed := range w.seeds {
			run.Records = append(run.Records, seeded(seed, series(name, w.images, func(image int) []float64 {
				ys, step := []float64{100}, sign*w.shift+slope(seed, image)
				for k := range 5 {
					ys = append(ys, ys[k]+step+w.NormFloat64())
				}
				return ys
			}))...)
		}
	}
	return run
}

func (w world) scatter() results.Run {
	return runOf(series("a", 0, func(int) (ys []float64) {
		for x := range 8 {
			ys = append(ys, w.shift*float64(x)+w.NormFloat64())
		}
		return ys
	}))
}

func (w world) repeats() results.Run {
	seconds := func(shift float64) (all []float64) {
		for range 6 {
			all = append(all, math.Exp((w.NormFloat64()-shift)/10))
		}
		return all
	}
	return results.Run{Timings: slices.Concat(timed("a", "coding", seconds(w.shift)...), timed("b", "coding", seconds(0)...))}
}

const trials = 1000

// allowed is the count that a level of 2.5% exceeds in one test of a hundred.
const allowed = 37

func (w world) count(n int, claim Claim, simulate func(world) results.Run, outcome Outcome) (found int) {
	w.Rand = rand.New(rand.NewPCG(1, 2))
	for range n {
		if claim.Judge(simulate(w)).Outcome == outcome {
			found++
		}
	}
	return found
}

func TestChanceRarelyHolds(t *testing.T) {
	t.Parallel()
	one, two := func(w world) results.Run { return w.curves(1) }, func(w world) results.Run { return w.curves(2) }
	down, up := func(w world) results.Run { return w.walks(-1) }, func(w world) results.Run { return w.walks(1) }
	b := names("b")
	for _, c := range []struct {
		name          string
		claim         Claim
		simulate      func(world) results.Run
		images, seeds int
	}{
		{"beats", Claim{Kind: Beats}, one, 6, 1},
		{"beats", Claim{Kind: Beats}, one, 6, 2},
		{"beats", Claim{Kind: Beats}, one, 8, 3},
		{"saves", Claim{Kind: Beats, Measure: BDRate}, one, 6, 1},
		{"pooled", Claim{Kind: Beats, Pooling: new(results.PooledPSNR)}, one, 6, 1},
		{"worst", Claim{Kind: Beats, Pooling: new(results.WorstPSNR)}, one, 6, 1},
		{"mean", Claim{Kind: Beats, Mean: true}, two, 6, 1},
		{"grows", Claim{Kind: Grows}, two, 6, 1},
		{"time", Claim{Kind: Time, Factor: 1}, one, 6, 1},
		{"repeats", Claim{Kind: Time, Factor: 1}, world.repeats, 0, 1},
		{"falls", Claim{Kind: Falls}, down, 6, 1},
		{"falls", Claim{Kind: Falls}, down, 0, 3},
		{"rises", Claim{Kind: Rises}, up, 6, 1},
		{"correlates", Claim{Kind: Correlates, B: b}, up, 6, 1},
		{"correlates", Claim{Kind: Correlates}, world.scatter, 0, 1},
	} {
		name, w := fmt.Sprintf("%s, %d images, %d seeds", c.name, c.images, c.seeds), world{images: c.images, seeds: c.seeds}
		c.claim.A = names("a")
		chance := w.count(trials, c.claim, c.simulate, Holds)
		w.shift = 10
		caused := w.count(20, c.claim, c.simulate, Holds) // or a judge that never said "holds" would pass
		if t.Logf("%s: holds in %d of %d by chance", name, chance, trials); chance > allowed || caused < 12 {
			t.Errorf("%s: holds in %d of %d runs by chance, and in %d of 20 with cause", name, chance, trials, caused)
		}
	}
}

// A claim that only just holds in each of many panels must not be refuted by the unluckiest.
func TestChanceRarelyRefutes(t *testing.T) {
	t.Parallel()
	many := func(w world) results.Run { return w.curves(4) }
	found := world{images: 6, seeds: 1}.count(trials, Claim{Kind: Beats, A: names("a"), Margin: -1e-6}, many, DoesNotHold)
	if t.Logf("refuted in %d of %d", found, trials); found > allowed {
		t.Errorf("refuted in %d of %d runs", found, trials)
	}
}
