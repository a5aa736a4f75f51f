package plan

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"gvcsr/codec"
	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/manifest"
	"gvcsr/metrics"
	"gvcsr/results"
	"gvcsr/sparse"
)

// A curve is one method in one panel: its candidates are tried on the mosaic,
// and those that tuning chooses code the test images.
type curve struct {
	panel      spec.Panel
	method     spec.Method
	group      int
	dictionary *Dictionary
	plan       *Plan
	recipes    []string // each candidate's part of a key
	trials     []*work.Task[[]Trial]
	needs      []*work.Cell   // of a test cell
	chosen     func() []Trial // once the trials are done

	// waiting holds the mosaic's codes under the candidates whose trials are yet to run.
	// Those run Together, so it needs no lock.
	waiting []*sparse.Codes
}

// Curves tunes each method of a panel, and codes the test images at the settings that were chosen.
func (p *Plan) Curves(ctx context.Context, panel spec.Panel) error {
	t, images := p.Training(panel), p.Corpus.Testing(panel)
	if err := p.checkMetrics(images); err != nil {
		return err
	}
	mosaic, err := datasets.Mosaic(t.images, panel.Patch, panel.Tuning.Mosaic, uint64(panel.Seed))
	if err != nil {
		return err
	}
	addTool(&p.Methods, "bitstream", strconv.Itoa(codec.Version))
	alone := slices.Collect(slices.Chunk(images, 1))
	var scenes []*scene
	if !p.hasScenes {
		scenes = newScenes(panel, alone)
	}
	for _, m := range panel.Methods {
		if m.IsCodec() { // like the sparse coders, it codes each image alone
			if err := p.codecCurve(ctx, panel, m, alone, scenes); err != nil {
				return err
			}
			continue
		}
		c, err := p.tune(t, m, mosaic)
		if err != nil {
			return err
		}
		tests := make([][]*work.Task[measured], len(images))
		for point := range c.targets() {
			for i, img := range images {
				tests[i] = append(tests[i], p.test(c, point, img, i < len(scenes)))
			}
		}
		for i, s := range scenes {
			s.takes = append(s.takes, c.take(images[i], tests[i]))
		}
	}
	p.show(scenes)
	return nil
}

// recipe returns a coder's part of a key.
func (p *Plan) recipe(m spec.Method, c spec.Coder) (string, error) {
	if c.Program == nil {
		return p.Use(c.Values, ""), nil
	}
	recipe, err := p.identify(m.Name, c.Setting, c.Program)
	if err != nil {
		return "", m.At.Errorf("%w", err)
	}
	return recipe, nil
}

func (p *Plan) tune(t Training, m spec.Method, mosaic datasets.Tiling) (*curve, error) {
	d, err := p.Dictionary(t, m)
	if err != nil {
		return nil, err
	}
	p.group++
	c := &curve{panel: t.panel, method: m, group: p.group, dictionary: d, needs: []*work.Cell{d.Cell}, plan: p}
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
	p.Collect(func(o *Outcome) {
		training := results.Timing{Key: p.Record(c.panel, m.Name, "", "").Key, Stage: results.TrainingStage, Repeat: 1}
		training.Seconds = d.Result.Seconds
		if training.Seconds > 0 {
			o.Timings = append(o.Timings, training)
		}
		for _, trial := range c.chosen() {
			o.Choices = append(o.Choices, manifest.Choice{
				Panel: c.panel.Label, Seed: c.panel.SeedName, Method: m.Name, Setting: c.setting(trial), BPP: trial.BPP, MSE: trial.MSE, Edges: c.edges(trial),
			})
		}
	})
	return c, nil
}

func (c *curve) key(purpose string, candidate int, img datasets.Image, steps ...float64) work.Key {
	// The treatment of the means is in the dictionary's key.
	parts := []string{purpose, c.dictionary.ID(), c.recipes[candidate], img.SHA256}
	parts = append(parts, strconv.Itoa(codec.Version), string(c.panel.Entropy))
	for _, step := range steps {
		parts = append(parts, number(step))
	}
	return NewKey(parts...)
}

func (c *curve) cell(stage work.Stage, img datasets.Image, name ...string) work.Cell {
	cell := work.Cell{
		Stage: stage, Name: cellName(panelName(c.panel), c.method.Name, cellName(name...)),
		Group: c.group, Cost: c.panel.Gamma * pixels(img.Gray), Needs: c.needs,
	}
	if program := c.method.Candidates[0].Program; program != nil {
		c.plan.watch(&cell, program)
	}
	return cell
}

func (c *curve) allTrials() []Trial {
	var all []Trial
	for i, task := range c.trials {
		for _, trial := range *task.Result {
			trial.Candidate = i
			all = append(all, trial)
		}
	}
	return all
}

func (c *curve) choose() []Trial {
	if c.bySparsity() {
		return chooseBySparsity(c.allTrials(), c.targets())
	}
	return choose(c.allTrials(), c.targets())
}

func (c *curve) bySparsity() bool { return len(c.method.Nonzeros) > 0 }

// targets returns the rates or the nonzeros at which the curve is to have its points.
func (c *curve) targets() []float64 {
	if c.bySparsity() {
		return c.method.Nonzeros
	}
	return c.method.Rates
}

func (c *curve) quantises(t Trial) bool {
	coder := c.method.Candidates[t.Candidate]
	return coder.Program == nil && coder.Values.Method().Quantises()
}

func (c *curve) setting(t Trial) string {
	setting := c.method.Candidates[t.Candidate].Setting
	if c.quantises(t) {
		return setting
	}
	return joined(" ", setting, "step="+number(t.Step))
}

func (c *curve) edges(t Trial) []string {
	edges, steps := c.method.Candidates[t.Candidate].Edges, c.panel.Tuning.Steps
	if !c.quantises(t) && !c.bySparsity() && len(steps) > 2 && (t.Step == steps[0] || t.Step == steps[len(steps)-1]) {
		return append(slices.Clip(edges), "step")
	}
	return edges
}

// test adds the cell for one image at one point. A curve may turn out to have fewer points than rates.
func (p *Plan) test(c *curve, point int, img datasets.Image, keepCrop bool) *work.Task[measured] {
	cell := c.cell(work.Code, img, fmt.Sprintf("point %d", point+1), img.Name)
	p.watchMetrics(&cell)
	cell.Key = func() (work.Key, bool) {
		if point >= len(c.chosen()) {
			return work.Key{}, false
		}
		t := c.chosen()[point]
		return c.key(fmt.Sprint("test", p.metricsKey, keepCrop), t.Candidate, img, t.Step), true
	}
	task := work.New(cell, func(ctx context.Context) (measured, error) {
		t := c.chosen()[point]
		coded, err := code(ctx, c.dictionary, c.method.Candidates[t.Candidate], img.Gray, c.panel)
		if err != nil {
			return measured{}, err
		}
		m, decoded, err := coded.measure(ctx, t.Step, p.Spec.Metrics)
		if err == nil && keepCrop {
			m.Crop = cut(sparse.Picture{Gray: decoded}, img)
		}
		return m, err
	})
	p.Add(task.Cell)
	p.Collect(func(o *Outcome) {
		m := task.Result
		if m == nil {
			return
		}
		t := c.chosen()[point]
		r := p.codedRecord(c.panel, c.method.Name, c.setting(t), img)
		r.BPP, r.PSNR, r.Nonzeros, r.Step = bitsPerPixel(m.Bytes, img.Gray), metrics.PSNR(m.MSE), m.Nonzeros, t.Step
		r.UnquantisedPSNR, r.UnquantisedNonzeros, r.Seconds = metrics.PSNR(m.UnquantisedMSE), m.UnquantisedNonzeros, m.Seconds
		p.addScores(&r, m.Scores)
		o.Records = append(o.Records, r)
	})
	return task
}
