package plan

import (
	"context"
	"maps"
	"slices"

	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// searchVersion is in the key of a tuning. Raise it when the search may end elsewhere.
const searchVersion = "1"

const (
	widestStride = 4    // between the rungs of the first round; each later stride is half the one before
	leastGain    = 1.01 // by which a step beyond its range must lower the error or the rate
)

// A refinement searches a sweep and the steps from coarse to fine, by one rule for all methods.
//
// The first round tries every fourth value of each parameter and of the steps. Each later round tries
// the neighbours of the trials chosen so far, until it finds nothing new, and then the stride is halved.
// At the last stride, a choice at the end of a range also has a neighbour beyond it.
type refinement struct {
	sweep      spec.Sweep
	steps      spec.Ladder
	budget     int // of candidates, and of the steps that widening adds at either end
	exhaustive bool
	targets    []float64
	bySparsity bool

	// measure encodes the mosaic. Calls for different candidates may run at once.
	measure func(ctx context.Context, candidate int, coder spec.Coder, step float64) (Trial, error)

	candidates []spec.Coder    // those of the sweep, and then those that widening adds
	tried      []map[int]Trial // of each candidate, by the rung of the step
	failed     []bool          // a candidate beyond the sweep may be more than its coder can do
}

// A visit is one round's work on a candidate.
type visit struct {
	rungs  []int // steps to try
	starts []int // steps from which to go on while the trials improve
	beyond []int // steps past the end of their range, of which each is next to one that was tried
}

// A round holds the visits by their candidates.
type round map[int]*visit

func (r round) at(candidate int) *visit {
	if r[candidate] == nil {
		r[candidate] = new(visit)
	}
	return r[candidate]
}

func newRefinement(panel spec.Panel, m spec.Method) *refinement {
	tuning := panel.Tuning
	r := &refinement{
		sweep: m.Sweep, steps: tuning.Steps, budget: tuning.Budget, exhaustive: tuning.Exhaustive,
		targets: targets(m), bySparsity: bySparsity(m),
	}
	if r.bySparsity || quantises(m) {
		r.steps = spec.Ladder{Values: tuning.Steps.Values[:1]}
	}
	return r
}

func (r *refinement) run(ctx context.Context) error {
	for _, c := range r.sweep.Candidates {
		r.add(c)
	}
	if err := r.play(ctx, r.firstRound(), 1); err != nil || r.exhaustive {
		return err
	}
	for stride := widestStride / 2; stride > 0; {
		before := r.count()
		if err := r.play(ctx, r.nextRound(stride), stride); err != nil {
			return err
		}
		if r.count() == before {
			stride /= 2
		}
	}
	return nil
}

func (r *refinement) add(c spec.Coder) int {
	r.candidates, r.tried, r.failed = append(r.candidates, c), append(r.tried, map[int]Trial{}), append(r.failed, false)
	return len(r.candidates) - 1
}

func (r *refinement) count() (trials int) {
	for _, tried := range r.tried {
		trials += len(tried)
	}
	return trials
}

// isCoarse reports whether the first round has this rung of so many. It has both ends, and at least three rungs.
func (r *refinement) isCoarse(rung, count int) bool {
	stride := widestStride
	for stride > 1 && count <= stride+1 {
		stride /= 2
	}
	return r.exhaustive || rung%stride == 0 || rung == count-1
}

func (r *refinement) firstRound() round {
	var rungs []int
	for rung := range r.steps.Values {
		if r.isCoarse(rung, len(r.steps.Values)) {
			rungs = append(rungs, rung)
		}
	}
	first := round{}
	for i, c := range r.candidates {
		coarse := true
		for a, axis := range r.sweep.Grids[c.Grid] {
			coarse = coarse && (!axis.IsOrdered() || r.isCoarse(c.Rungs[a], axis.Size()))
		}
		if coarse {
			first.at(i).rungs = rungs
		}
	}
	return first
}

func (r *refinement) nextRound(stride int) round {
	next, widens := round{}, stride == 1
	for _, leader := range r.choose() {
		own := next.at(leader.Candidate)
		own.starts = append(own.starts, leader.Rung)
		if outer, atEdge := r.pastSteps(leader); widens && atEdge {
			own.beyond = append(own.beyond, outer)
		}
		for _, neighbour := range r.neighbours(r.candidates[leader.Candidate], stride, widens) {
			other := next.at(neighbour)
			other.starts = append(other.starts, leader.Rung)
		}
	}
	return next
}

// pastSteps returns the rung beyond a trial's step, if that lies at an end of the steps that its candidate has.
func (r *refinement) pastSteps(t Trial) (rung int, atEdge bool) {
	rung = t.Rung + outwards(t.Rung, len(r.steps.Values))
	_, isTried := r.tried[t.Candidate][rung]
	return rung, !isTried
}

// outwards returns the direction in which a rung leaves a ladder of this size, or 0 if it lies within.
func outwards(rung, size int) int {
	switch {
	case size == 1 && rung == 0:
		return 0
	case rung <= 0:
		return -1
	case rung >= size-1:
		return 1
	}
	return 0
}

// neighbours returns the candidates that differ from c in one parameter, by a stride or else by any word.
func (r *refinement) neighbours(c spec.Coder, stride int, widens bool) (found []int) {
	for a, axis := range r.sweep.Grids[c.Grid] {
		rung := c.Rungs[a]
		rungs := []int{rung - stride, rung + stride}
		if !axis.IsOrdered() {
			rungs = rungs[:0]
			for word := range axis.Size() {
				rungs = append(rungs, word)
			}
		}
		for _, to := range rungs {
			if !widens {
				to = min(max(to, 0), axis.Size()-1)
			}
			i := r.find(c.Moved(a, to))
			if i < 0 && widens {
				i = r.widen(c.Moved(a, to))
			}
			if i >= 0 && !r.failed[i] {
				found = append(found, i)
			}
		}
	}
	return found
}

func (r *refinement) find(at spec.Position) int {
	return slices.IndexFunc(r.candidates, func(c spec.Coder) bool { return c.Equal(at) })
}

// widen returns the candidate at a position beyond its grid, or -1 if there can be none.
func (r *refinement) widen(at spec.Position) int {
	c, ok := r.sweep.At(at)
	if !ok {
		return -1
	}
	twin := slices.IndexFunc(r.candidates, func(other spec.Coder) bool { return other.Setting == c.Setting })
	if twin >= 0 || len(r.candidates) >= r.budget {
		return twin
	}
	return r.add(c)
}

// play makes the visits of a round. Each sees only the hull from before the round, so their order does not matter.
func (r *refinement) play(ctx context.Context, visits round, stride int) error {
	hull := lowerHull(pareto(r.onPlane(r.trials())))
	order := slices.Sorted(maps.Keys(visits))
	return par.For(ctx, len(order), func(_, i int) error {
		candidate := order[i]
		err := r.visit(sparse.WithJobs(ctx, 1), candidate, visits[candidate], stride, hull)
		if err != nil && ctx.Err() == nil && candidate >= len(r.sweep.Candidates) {
			// The spec did not ask for this setting, so it must not cost the run.
			r.failed[candidate], err = true, nil
		}
		return err
	})
}

func (r *refinement) visit(ctx context.Context, candidate int, v *visit, stride int, hull []Trial) error {
	for _, rung := range v.rungs {
		if _, err := r.try(ctx, candidate, rung); err != nil {
			return err
		}
	}
	for _, start := range v.starts {
		for _, move := range []int{-stride, stride} {
			if err := r.descend(ctx, candidate, start, move, hull); err != nil {
				return err
			}
		}
	}
	for _, rung := range v.beyond {
		r.tryBeyond(ctx, candidate, rung)
	}
	return ctx.Err()
}

// descend moves the step for as long as that brings a candidate nearer to the hull, or further below it.
func (r *refinement) descend(ctx context.Context, candidate, rung, move int, hull []Trial) error {
	low, high := min(rung, 0), max(rung, len(r.steps.Values)-1)
	var least float64
	for first := true; ; first = false {
		t, err := r.try(ctx, candidate, rung)
		if err != nil {
			return err
		}
		gap := gapTo(hull, t)
		if !first && gap >= least {
			return nil
		}
		rung, least = min(max(rung+move, low), high), gap
	}
}

// tryBeyond widens the steps by a rung. A finer step always costs bits, and so would be
// chosen for a target that is out of the sweep's reach, even when it gains next to nothing.
func (r *refinement) tryBeyond(ctx context.Context, candidate, rung int) {
	size := len(r.steps.Values)
	if _, ok := r.steps.At(rung); !ok || rung < -r.budget || rung >= size+r.budget {
		return
	}
	t, err := r.try(ctx, candidate, rung)
	if err != nil { // the bitstream cannot hold it, so the edge remains
		return
	}
	inner := r.tried[candidate][rung-outwards(rung, size)]
	t.idle = t.MSE*leastGain >= inner.MSE && t.BPP*leastGain >= inner.BPP
	r.tried[candidate][rung] = t
}

func (r *refinement) try(ctx context.Context, candidate, rung int) (Trial, error) {
	if t, ok := r.tried[candidate][rung]; ok {
		return t, nil
	}
	step, _ := r.steps.At(rung)
	t, err := r.measure(ctx, candidate, r.candidates[candidate], step)
	if err != nil {
		return t, err
	}
	t.Candidate, t.Rung = candidate, rung
	r.tried[candidate][rung] = t
	return t, nil
}

// trials returns those that may be chosen, in the sweep's order.
func (r *refinement) trials() (all []Trial) {
	for _, tried := range r.tried {
		for _, rung := range slices.Sorted(maps.Keys(tried)) {
			if !tried[rung].idle {
				all = append(all, tried[rung])
			}
		}
	}
	return all
}

// onPlane returns the points that the targets refer to. The Candidate of each is its index among the trials.
func (r *refinement) onPlane(trials []Trial) []Trial {
	points := make([]Trial, len(trials))
	for i, t := range trials {
		points[i] = Trial{Candidate: i, BPP: t.BPP, MSE: t.MSE}
		if r.bySparsity { // empty codes get a tiny count, since the choice works on ratios
			points[i].BPP, points[i].MSE = max(t.Nonzeros, 1e-9), t.UnquantisedMSE
		}
	}
	return points
}

func (r *refinement) choose() []Trial {
	all := r.trials()
	chosen := choose(r.onPlane(all), r.targets)
	for i, point := range chosen {
		chosen[i] = all[point.Candidate]
	}
	return chosen
}

// edges names the parameters in which nothing beyond a trial was tried.
func (r *refinement) edges(t Trial) (names []string) {
	c := r.candidates[t.Candidate]
	for a, axis := range r.sweep.Grids[c.Grid] {
		direction := outwards(c.Rungs[a], axis.Size())
		outer := r.find(c.Moved(a, c.Rungs[a]+direction))
		isWidened := direction != 0 && outer >= 0 && !r.failed[outer]
		if slices.Contains(c.Edges, axis.Key) && !isWidened {
			names = append(names, axis.Key)
		}
	}
	// Two values are a choice rather than a grid.
	isGrid := len(r.steps.Values) > 2 || t.Rung < 0 || t.Rung > 1
	if _, atEdge := r.pastSteps(t); atEdge && isGrid {
		names = append(names, "step")
	}
	return names
}
