package plan

import (
	"context"
	"fmt"
	"image"
	"image/draw"
	"slices"
	"strconv"
	"sync"

	"gvcsr/codec"
	"gvcsr/datasets"
	"gvcsr/experiments/internal/cache"
	"gvcsr/experiments/internal/page"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/tuning"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/report/manifest"
	"gvcsr/metrics"
)

const cropSide = 128

// A curve is one method in one panel: its candidates are tried on the mosaic,
// and those that tuning chooses code the test images.
type curve struct {
	panel      spec.Panel
	method     spec.Method
	group      int
	dictionary *dictionary
	recipes    []string // each candidate's part of a key
	trials     []*work.Task[[]tuning.Trial]
	needs      []*work.Cell          // of a test cell
	chosen     func() []tuning.Trial // once the trials are done
}

func (p *Plan) curves(_ context.Context, panel spec.Panel) error {
	t, images := p.training(panel), p.corpus.Testing(panel)
	mosaic, err := datasets.Mosaic(t.images, panel.Patch, panel.Tuning.Mosaic, uint64(panel.Seed))
	if err != nil {
		return err
	}
	addTool(&p.Methods, "bitstream", strconv.Itoa(codec.Version))
	withCrops := len(p.Cells) == 0
	if withCrops {
		p.collect(func(o *Outcome) {
			original := images[0].Gray
			o.Pictures = append(o.Pictures, Picture{Crop, cellName(panel.Label, images[0].Name), "original", cut(original, original)})
		})
	}
	for _, m := range panel.Methods {
		c, err := p.tune(t, m, mosaic)
		if err != nil {
			return err
		}
		for point := range c.targets() {
			for _, img := range images {
				p.test(c, point, img)
			}
		}
		if withCrops {
			p.crop(c, images[0])
		}
	}
	return nil
}

// recipe returns a coder's part of a key.
func (p *Plan) recipe(m spec.Method, c spec.Coder) (string, error) {
	if c.Program == nil {
		return p.use(c.Values, ""), nil
	}
	if err := c.Program.Validate(); err != nil {
		return "", m.At.Errorf("%s: %w", m.Name, err)
	}
	hash, err := c.Program.Hash()
	if err != nil {
		return "", m.At.Errorf("%s: %w", m.Name, err)
	}
	addTool(&p.Programs, joined(" ", m.Name, c.Setting), hash)
	return "program " + hash, nil
}

func (p *Plan) tune(t training, m spec.Method, mosaic datasets.Tiling) (*curve, error) {
	d, err := p.dictionary(t, m)
	if err != nil {
		return nil, err
	}
	p.group++
	c := &curve{panel: t.panel, method: m, group: p.group, dictionary: d, needs: []*work.Cell{d.Cell}}
	for i, candidate := range m.Candidates {
		recipe, err := p.recipe(m, candidate)
		if err != nil {
			return nil, err
		}
		c.recipes = append(c.recipes, recipe)
		c.trials = append(c.trials, c.try(i, mosaic))
		c.needs = append(c.needs, c.trials[i].Cell)
	}
	c.chosen = sync.OnceValue(c.choose)
	p.collect(func(o *Outcome) {
		for _, trial := range c.chosen() {
			o.Choices = append(o.Choices, manifest.Choice{
				Panel: c.panel.Label, Method: m.Name, Setting: c.setting(trial), BPP: trial.BPP, MSE: trial.MSE, Edges: c.edges(trial),
			})
		}
	})
	return c, nil
}

func (c *curve) key(purpose string, candidate int, img datasets.Image, steps ...float64) cache.Key {
	parts := []string{purpose, c.dictionary.key.String(), c.recipes[candidate], img.SHA256, strconv.Itoa(codec.Version)}
	for _, step := range steps {
		parts = append(parts, number(step))
	}
	return newKey(parts...)
}

func (c *curve) cell(stage work.Stage, img datasets.Image, name ...string) work.Cell {
	return work.Cell{
		Stage: stage, Name: cellName(c.panel.Label, c.method.Name, cellName(name...)),
		Group: c.group, Cost: c.panel.Gamma * pixels(img.Gray), Needs: c.needs,
	}
}

// try returns the cell in which a candidate codes the mosaic once, to be encoded at every step.
func (c *curve) try(candidate int, mosaic datasets.Tiling) *work.Task[[]tuning.Trial] {
	coder, steps := c.method.Candidates[candidate], c.panel.Tuning.Steps
	cell := c.cell(work.Tune, mosaic.Image, coder.Setting)
	purpose := fmt.Sprint("trial of ", mosaic.Sources)
	if c.bySparsity() {
		purpose, steps = "sparsity "+purpose, steps[:1]
	}
	cell.Needs, cell.Key = []*work.Cell{c.dictionary.Cell}, work.Fixed(c.key(purpose, candidate, mosaic.Image, steps...))
	return work.New(cell, func(ctx context.Context) ([]tuning.Trial, error) {
		coded, err := code(ctx, c.dictionary, coder, mosaic.Gray, c.panel.Patch)
		if err != nil {
			return nil, err
		}
		if coded.ownStep > 0 {
			steps = []float64{coded.ownStep}
		}
		var trials []tuning.Trial
		for _, step := range steps {
			bytes, decoded, err := coded.roundTrip(step)
			if err == nil {
				err = ctx.Err()
			}
			if err != nil {
				return nil, err
			}
			// Curves show the mean PSNR of images. Pooled error would neglect the smooth ones.
			mse := tuning.BalancedMSE(mosaic.Gray, decoded, mosaic.Sources)
			trial := tuning.Trial{Step: step, BPP: bitsPerPixel(bytes, mosaic.Gray), MSE: mse}
			if c.bySparsity() {
				trial.Nonzeros = float64(coded.codes.Nonzeros()) / float64(coded.codes.K())
				trial.UnquantisedMSE = tuning.BalancedMSE(mosaic.Gray, coded.patches.Rebuild(coded.dictionary, coded.codes), mosaic.Sources)
			}
			trials = append(trials, trial)
		}
		return trials, nil
	})
}

func (c *curve) choose() []tuning.Trial {
	var all []tuning.Trial
	for i, task := range c.trials {
		for _, trial := range *task.Result {
			trial.Candidate = i
			all = append(all, trial)
		}
	}
	if c.bySparsity() {
		return tuning.ChooseBySparsity(all, c.targets())
	}
	return tuning.Choose(all, c.targets())
}

func (c *curve) bySparsity() bool { return len(c.method.Nonzeros) > 0 }

// targets returns the rates or the nonzeros at which the curve is to have its points.
func (c *curve) targets() []float64 {
	if c.bySparsity() {
		return c.method.Nonzeros
	}
	return c.method.Rates
}

func (c *curve) quantises(t tuning.Trial) bool {
	coder := c.method.Candidates[t.Candidate]
	return coder.Program == nil && coder.Values.Method().Quantises()
}

func (c *curve) setting(t tuning.Trial) string {
	setting := c.method.Candidates[t.Candidate].Setting
	if c.quantises(t) {
		return setting
	}
	return joined(" ", setting, "step="+number(t.Step))
}

func (c *curve) edges(t tuning.Trial) []string {
	edges, steps := c.method.Candidates[t.Candidate].Edges, c.panel.Tuning.Steps
	if !c.quantises(t) && !c.bySparsity() && len(steps) > 2 && (t.Step == steps[0] || t.Step == steps[len(steps)-1]) {
		return append(slices.Clip(edges), "step")
	}
	return edges
}

// test adds the cell for one image at one point. A curve may turn out to have fewer points than rates.
func (p *Plan) test(c *curve, point int, img datasets.Image) {
	cell := c.cell(work.Code, img, fmt.Sprintf("point %d", point+1), img.Name)
	cell.Key = func() (cache.Key, bool) {
		if point >= len(c.chosen()) {
			return cache.Key{}, false
		}
		t := c.chosen()[point]
		return c.key("test", t.Candidate, img, t.Step), true
	}
	task := work.New(cell, func(ctx context.Context) (measured, error) {
		t := c.chosen()[point]
		coded, err := code(ctx, c.dictionary, c.method.Candidates[t.Candidate], img.Gray, c.panel.Patch)
		if err != nil {
			return measured{}, err
		}
		return coded.measure(t.Step)
	})
	p.Cells = append(p.Cells, task.Cell)
	p.collect(func(o *Outcome) {
		m := task.Result
		if m == nil {
			return
		}
		t := c.chosen()[point]
		r := p.record(c.panel.Label, c.method.Name, c.setting(t), img.Name)
		r.BPP, r.PSNR, r.Nonzeros, r.Step = bitsPerPixel(m.Bytes, img.Gray), metrics.PSNR(m.MSE), m.Nonzeros, t.Step
		r.UnquantisedPSNR, r.UnquantisedNonzeros, r.Seconds = metrics.PSNR(m.UnquantisedMSE), m.UnquantisedNonzeros, m.Seconds
		o.Records = append(o.Records, r)
	})
}

// A sample is a crop of a decoded image, with the figures of the whole image.
type sample struct {
	Crop     *image.Gray
	BPP, MSE float64
}

// crop adds the cell that shows what an image looks like at a low rate of the curve.
func (p *Plan) crop(c *curve, img datasets.Image) {
	trial := func() tuning.Trial { return c.chosen()[len(c.chosen())/3] }
	cell := c.cell(work.Code, img, "crop", img.Name)
	cell.Key = func() (cache.Key, bool) { return c.key("crop", trial().Candidate, img, trial().Step), true }
	task := work.New(cell, func(ctx context.Context) (sample, error) {
		coded, err := code(ctx, c.dictionary, c.method.Candidates[trial().Candidate], img.Gray, c.panel.Patch)
		if err != nil {
			return sample{}, err
		}
		bytes, decoded, err := coded.roundTrip(trial().Step)
		if err != nil {
			return sample{}, err
		}
		return sample{cut(decoded, img.Gray), bitsPerPixel(bytes, img.Gray), metrics.MSE(img.Gray, decoded)}, nil
	})
	p.Cells = append(p.Cells, task.Cell)
	p.collect(func(o *Outcome) {
		o.Pictures = append(o.Pictures, task.Result.picture(c.panel, c.method, img))
	})
}

func (s sample) picture(panel spec.Panel, m spec.Method, of datasets.Image) Picture {
	return Picture{Crop, cellName(panel.Label, of.Name), fmt.Sprintf("%s: %.2f bpp, %.1f dB", label(m), s.BPP, metrics.PSNR(s.MSE)), s.Crop}
}

// cut copies the part of img in which the original is busiest.
func cut(img, original *image.Gray) *image.Gray {
	area := page.BusiestCrop(original, cropSide)
	crop := image.NewGray(image.Rectangle{Max: area.Size()})
	draw.Draw(crop, crop.Rect, img, area.Min, draw.Src)
	return crop
}
