package plan

import (
	"context"
	"fmt"
	"image"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/work"
	"gvcsr/metrics"
	"gvcsr/registry"
	"gvcsr/results"
)

// try returns the cell in which a candidate codes the mosaic once, to be encoded at every step.
func (c *curve) try(candidate int, mosaic datasets.Tiling) *work.Task[[]Trial] {
	coder, steps := c.method.Candidates[candidate], c.panel.Tuning.Steps
	cell := c.cell(work.Tune, mosaic.Image, coder.Setting)
	purpose := fmt.Sprint("trial of ", mosaic.Sources)
	// Tuning aims at the PSNR that the curves will show. The pooled error would neglect the smooth images in a mean.
	distortion := func(decoded *image.Gray) float64 { return balancedMSE(mosaic.Gray, decoded, mosaic.Sources) }
	if c.panel.Pooling == results.PooledPSNR {
		purpose, distortion = "pooled trial", func(decoded *image.Gray) float64 { return metrics.MSE(mosaic.Gray, decoded) }
	}
	if c.bySparsity() {
		purpose, steps = "sparsity "+purpose, steps[:1]
	}
	cell.Needs = []*work.Cell{c.dictionary.Cell}
	cell.Key = func() (work.Key, bool) { return c.key(purpose, candidate, mosaic.Image, steps...), true }
	cell.Together = c.sharesWork()
	return work.New(cell, func(ctx context.Context) ([]Trial, error) {
		coded, err := c.codeMosaic(ctx, candidate, mosaic.Gray)
		if err != nil {
			return nil, err
		}
		steps := steps
		if coded.ownStep > 0 {
			steps = []float64{coded.ownStep}
		}
		var trials []Trial
		for _, step := range steps {
			bytes, decoded, err := coded.roundTrip(step)
			if err == nil {
				err = ctx.Err()
			}
			if err != nil {
				return nil, err
			}
			trial := Trial{Step: step, BPP: bitsPerPixel(bytes, mosaic.Gray), MSE: distortion(decoded)}
			if c.bySparsity() {
				trial.Nonzeros = float64(coded.codes.Nonzeros()) / float64(coded.codes.K())
				trial.UnquantisedMSE = distortion(coded.patches.Rebuild(coded.dictionary, coded.codes))
			}
			trials = append(trials, trial)
		}
		return trials, nil
	})
}

// maxSharedCodes bounds the patches whose codes a sweep holds at once, summed over its candidates.
const maxSharedCodes = 1 << 20

// sharesWork reports whether the curve's candidates are best coded in one go, as along a greedy pursuit's path.
func (c *curve) sharesWork() bool {
	row := c.method.Row()
	return row != nil && row.SharesWork() && len(c.method.Candidates)*c.panel.Tuning.Mosaic <= maxSharedCodes
}

// codeMosaic is code for a trial. No trial is timed, so the candidates may share DᵀD and their paths.
func (c *curve) codeMosaic(ctx context.Context, candidate int, mosaic *image.Gray) (*coding, error) {
	ctx, err := c.dictionary.shared(ctx)
	if err != nil {
		return nil, err
	}
	if !c.sharesWork() {
		return code(ctx, c.dictionary, c.method.Candidates[candidate], mosaic, c.panel)
	}
	coded, _, err := prepare(c.dictionary, c.method.Candidates[candidate], mosaic, c.panel)
	if err != nil {
		return nil, err
	}
	if c.waiting == nil || c.waiting[candidate] == nil {
		var settings []registry.Values
		for _, coder := range c.method.Candidates {
			settings = append(settings, coder.Values)
		}
		if c.waiting, err = registry.CodeAll(ctx, settings, coded.dictionary, coded.patches.Signals); err != nil {
			return nil, err
		}
	}
	coded.codes, c.waiting[candidate] = c.waiting[candidate], nil
	return coded, nil
}
