package plan

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"
	"strconv"
	"sync"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/metrics"
	"gvcsr/registry"
	"gvcsr/results"
	"gvcsr/sparse"
)

// tuned is the result of a curve's tuning.
type tuned struct {
	Chosen  []Trial
	Edges   [][]string      // of each of those
	Front   []Trial         // that no other trial beats
	Widened []spec.Position // of the candidates that follow the sweep's own
}

// tuningTask returns the cell that chooses the curve's settings on the mosaic.
func (c *curve) tuningTask(mosaic datasets.Tiling) *work.Task[tuned] {
	sweep, search := c.method.Sweep, newRefinement(c.panel, c.method)
	name := "1 candidate"
	if len(sweep.Candidates) > 1 {
		name = strconv.Itoa(len(sweep.Candidates)) + " candidates"
	}
	cell := c.cell(work.Tune, mosaic.Image, name)
	cell.Needs, cell.Nested = []*work.Cell{c.dictionary.Cell}, true
	purpose := fmt.Sprintln("tuning", searchVersion, mosaic.Sources, c.panel.Pooling == results.PooledPSNR,
		sweep.Grids, search.steps, search.budget, search.exhaustive, search.targets, search.bySparsity)
	cell.Cost = tuningCost(search, c.panel, c.method, pixels(mosaic.Gray))
	if sharesWork(c.method) { // its pace then tells little of one candidate's
		cell.Method += ", all in one"
	}
	cell.Recipe = NewKey(purpose, c.sweepRecipe, mosaic.SHA256, string(c.panel.Entropy)).String()
	cell.Key = sync.OnceValues(func() (work.Key, bool) { return c.key(purpose, c.sweepRecipe, mosaic.Image), true })

	return work.New(cell, func(ctx context.Context) (result tuned, err error) {
		// No trial is timed, so the candidates may share DᵀD.
		ctx, err = c.dictionary.shared(ctx)
		if err != nil {
			return result, err
		}
		trials, err := c.newTrials(ctx, mosaic)
		if err != nil {
			return result, err
		}
		search := newRefinement(c.panel, c.method) // a new one, so that its trials and codes end with the cell
		search.measure = trials.measure
		if err := search.run(ctx); err != nil {
			return result, err
		}
		result.Chosen, result.Front = search.choose(), pareto(search.trials())
		for _, t := range result.Chosen {
			result.Edges = append(result.Edges, search.edges(t))
		}
		for _, added := range search.candidates[len(sweep.Candidates):] {
			result.Widened = append(result.Widened, added.Position)
		}
		return result, nil
	})
}

// sharesWork reports whether all of a method's candidates are best coded in one go, as along a greedy pursuit's path.
func sharesWork(m spec.Method) bool { return m.Row() != nil && m.Row().SharesWork() }

// maxHeldCodes bounds the patches whose codes a tuning holds at once, summed over its candidates.
const maxHeldCodes = 1 << 20

// trials codes the mosaic under a curve's candidates, and encodes it at their steps.
type trials struct {
	*curve
	mosaic datasets.Tiling
	blank  *coding // it lacks only codes

	mu    sync.Mutex
	held  map[int]*sparse.Codes // by candidate
	order []int                 // of those, the oldest first
	room  int
}

func (c *curve) newTrials(ctx context.Context, mosaic datasets.Tiling) (*trials, error) {
	candidates := c.method.Sweep.Candidates
	blank, err := c.prepare(mosaic.Gray)
	if err != nil {
		return nil, err
	}
	t := &trials{curve: c, mosaic: mosaic, blank: blank, held: map[int]*sparse.Codes{}}
	t.room = max(maxHeldCodes/blank.patches.Signals.K, 2*sparse.Jobs(ctx))
	if !sharesWork(c.method) || len(candidates) > t.room {
		return t, nil
	}
	var settings []registry.Values
	for _, coder := range candidates {
		settings = append(settings, coder.Values)
	}
	all, err := registry.CodeAll(sparse.WithJobs(ctx, 1), settings, blank.dictionary, blank.patches.Signals)
	for candidate, codes := range all {
		t.hold(candidate, codes)
	}
	return t, err
}

func (t *trials) hold(candidate int, codes *sparse.Codes) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.order) == t.room {
		delete(t.held, t.order[0])
		t.order = t.order[1:]
	}
	t.held[candidate], t.order = codes, append(t.order, candidate)
}

// codes returns the mosaic's codes. Those of a user's coder, which may be slow, also
// go into the cache, for a run that is resumed or that has other steps or rates.
func (t *trials) codes(ctx context.Context, candidate int, coder spec.Coder) (codes *sparse.Codes, err error) {
	t.mu.Lock()
	codes = t.held[candidate]
	t.mu.Unlock()
	if codes != nil {
		return codes, nil
	}
	compute := func() (*sparse.Codes, error) {
		coded, err := t.blank.filled(ctx, coder)
		if err != nil {
			return nil, err
		}
		return coded.codes, nil
	}
	if row := t.method.Row(); row == nil || row.Origin == registry.Added {
		codes, err = work.Part(ctx, t.key("codes", t.recipe(candidate, coder), t.mosaic.Image), compute)
	} else {
		codes, err = compute()
	}
	if err == nil {
		t.hold(candidate, codes)
	}
	return codes, err
}

func (t *trials) measure(ctx context.Context, candidate int, coder spec.Coder, step float64) (Trial, error) {
	trial, err := t.encode(ctx, candidate, coder, step)
	if err != nil && coder.Setting != "" {
		err = fmt.Errorf("%s: %w", coder.Setting, err)
	}
	return trial, cmp.Or(err, ctx.Err())
}

func (t *trials) encode(ctx context.Context, candidate int, coder spec.Coder, step float64) (Trial, error) {
	built, err := coder.Build()
	if err != nil {
		return Trial{}, err
	}
	if q, ok := built.(sparse.Quantiser); ok {
		step = q.QuantiserStep()
	}
	coded := *t.blank
	coded.codes, err = t.codes(ctx, candidate, coder)
	if err != nil {
		return Trial{}, err
	}
	bytes, decoded, err := coded.roundTrip(step)
	if err != nil {
		return Trial{}, err
	}
	trial := Trial{Step: step, BPP: bitsPerPixel(bytes, t.mosaic.Gray), MSE: t.distortion(decoded)}
	if bySparsity(t.method) {
		trial.Nonzeros = float64(coded.codes.Nonzeros()) / float64(coded.codes.K())
		trial.UnquantisedMSE = t.distortion(coded.patches.Rebuild(coded.dictionary, coded.codes))
	}
	return trial, nil
}

// distortion aims at the PSNR that the curves will show. The pooled error would neglect the smooth images in a mean.
func (t *trials) distortion(decoded *image.Gray) float64 {
	if t.panel.Pooling == results.PooledPSNR {
		return metrics.MSE(t.mosaic.Gray, decoded)
	}
	return balancedMSE(t.mosaic.Gray, decoded, t.mosaic.Sources)
}

// widened returns the sweep's candidates and those that tuning added, once that is done.
func (c *curve) widened() []spec.Coder {
	all := slices.Clone(c.method.Sweep.Candidates)
	for _, at := range c.tuning.Result.Widened {
		coder, _ := c.method.Sweep.At(at) // tuning has had it
		all = append(all, coder)
	}
	return all
}
