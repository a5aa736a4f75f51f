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
	"gvcsr/internal/display"
	"gvcsr/internal/manifest"
	"gvcsr/metrics"
	"gvcsr/results"
	"gvcsr/sparse"
)

// A curve is one method in one panel: its candidates are tried on the mosaic,
// and those that tuning chooses code the test images.
type curve struct {
	panel       spec.Panel
	method      spec.Method
	group       int
	dictionary  *Dictionary
	plan        *Plan
	recipes     []string // each written candidate's part of a key
	sweepRecipe string   // that of them all
	tuning      *work.Task[tuned]
	candidates  func() []spec.Coder // once the tuning is done
}

// Curves tunes each method of a panel, and codes the test images at the settings that were chosen.
func (p *Plan) Curves(ctx context.Context, panel spec.Panel) error {
	images := p.Corpus.Testing(panel)
	if err := p.checkMetrics(images); err != nil {
		return err
	}
	mosaics, err := p.mosaics(panel)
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
		c, err := p.tune(panel, m, mosaics[m.Domain])
		if err != nil {
			return err
		}
		tests := make([][]*work.Task[measured], len(images))
		for point := range targets(m) {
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

// mosaics returns the picture to tune on in each domain that the panel's coders use.
func (p *Plan) mosaics(panel spec.Panel) (mosaics map[codec.Domain]datasets.Tiling, err error) {
	mosaics = map[codec.Domain]datasets.Tiling{}
	for _, m := range panel.Methods {
		if _, made := mosaics[m.Domain]; made || m.IsCodec() {
			continue
		}
		images := p.Corpus.Training(panel)
		mosaics[m.Domain], err = datasets.CutMosaic(images, panel.Cut(m), panel.Tuning.Mosaic, uint64(panel.Seed))
		if err != nil {
			return nil, err
		}
	}
	return mosaics, nil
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

func (p *Plan) tune(panel spec.Panel, m spec.Method, mosaic datasets.Tiling) (*curve, error) {
	d, err := p.Dictionary(panel, m)
	if err != nil {
		return nil, err
	}
	p.group++
	c := &curve{panel: panel, method: m, group: p.group, dictionary: d, plan: p}
	for _, candidate := range m.Sweep.Candidates {
		recipe, err := p.recipe(m, candidate)
		if err != nil {
			return nil, err
		}
		c.recipes = append(c.recipes, recipe)
	}
	c.sweepRecipe = NewKey(c.recipes...).String()
	c.tuning, c.candidates = c.tuningTask(mosaic), sync.OnceValue(c.widened)
	p.Collect(func(o *Outcome) {
		training := results.Timing{Key: p.Record(c.panel, m.Name, "", "").Key, Stage: results.TrainingStage, Repeat: 1}
		training.Seconds = d.Result.Seconds
		if training.Seconds > 0 {
			o.Timings = append(o.Timings, training)
		}
		for i, trial := range c.tuning.Result.Chosen {
			o.Choices = append(o.Choices, manifest.Choice{
				Panel: c.panel.Label, Seed: c.panel.SeedName, Method: m.Name, Setting: c.setting(trial),
				BPP: trial.BPP, MSE: trial.MSE, Edges: c.tuning.Result.Edges[i],
			})
		}
	})
	return c, nil
}

// recipe returns the part of a key for a candidate, which may be one that tuning added.
func (c *curve) recipe(candidate int, coder spec.Coder) string {
	switch {
	case candidate < len(c.recipes):
		return c.recipes[candidate]
	case coder.Program == nil:
		return coder.Values.Key()
	}
	return fmt.Sprintf("%s as %q", c.sweepRecipe, coder.Program.Command)
}

func (c *curve) key(purpose, recipe string, img datasets.Image, steps ...float64) work.Key {
	// The domain and the treatment of the means are in the dictionary's key.
	parts := []string{purpose, c.dictionary.ID(), recipe, img.SHA256}
	parts = append(parts, "GVC", strconv.Itoa(codec.Version), string(c.panel.Entropy))
	for _, step := range steps {
		parts = append(parts, number(step))
	}
	return NewKey(parts...)
}

func (c *curve) cell(stage work.Stage, img datasets.Image, name ...string) work.Cell {
	cell := work.Cell{
		Stage: stage, Name: cellName(panelName(c.panel), c.method.Name, cellName(name...)),
		Group: c.group, Method: paceName(c.method), Cost: CodingCost(c.panel, c.method, pixels(img.Gray)),
	}
	if program := c.method.Sweep.Candidates[0].Program; program != nil {
		c.plan.watch(&cell, program)
	}
	return cell
}

func bySparsity(m spec.Method) bool { return len(m.Nonzeros) > 0 }

// targets returns the rates or the nonzeros at which a curve is to have its points.
func targets(m spec.Method) []float64 {
	if bySparsity(m) {
		return m.Nonzeros
	}
	return m.Rates
}

func quantises(m spec.Method) bool { return m.Row() != nil && m.Row().Quantises() }

func (c *curve) setting(t Trial) string {
	setting := display.Joined(" ", domainSetting(c.method), c.candidates()[t.Candidate].Setting)
	if quantises(c.method) {
		return setting
	}
	return display.Joined(" ", setting, "step="+number(t.Step))
}

// test adds the cell for one image at one point. A curve may turn out to have fewer points than rates.
func (p *Plan) test(c *curve, point int, img datasets.Image, keepCrop bool) *work.Task[measured] {
	cell := c.cell(work.Code, img, fmt.Sprintf("point %d", point+1), img.Name)
	cell.Needs = []*work.Cell{c.dictionary.Cell, c.tuning.Cell}
	cell.Recipe = fmt.Sprintln(point, img.SHA256, p.metricsKey, keepCrop)
	p.watchMetrics(&cell)
	cell.Key = func() (work.Key, bool) {
		if point >= len(c.tuning.Result.Chosen) {
			return work.Key{}, false
		}
		t := c.tuning.Result.Chosen[point]
		recipe := c.recipe(t.Candidate, c.candidates()[t.Candidate])
		return c.key(fmt.Sprint("test", p.metricsKey, keepCrop), recipe, img, t.Step), true
	}
	task := work.New(cell, func(ctx context.Context) (measured, error) {
		t := c.tuning.Result.Chosen[point]
		coded, err := c.code(ctx, c.candidates()[t.Candidate], img.Gray)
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
		t := c.tuning.Result.Chosen[point]
		r := p.codedRecord(c.panel, c.method.Name, c.setting(t), img)
		r.BPP, r.PSNR, r.Nonzeros, r.Step = bitsPerPixel(m.Bytes, img.Gray), metrics.PSNR(m.MSE), m.Nonzeros, t.Step
		r.UnquantisedPSNR, r.UnquantisedNonzeros = metrics.PSNR(m.UnquantisedMSE), m.UnquantisedNonzeros
		r.Seconds = m.Seconds
		p.addScores(&r, m.Scores)
		o.Records = append(o.Records, r)
	})
	return task
}
