package plan

import (
	"context"
	"fmt"
	"strconv"

	"gvcsr/codec"
	"gvcsr/experiments/internal/laplace"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/metrics"
	"gvcsr/results"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

// trace follows the ADMM on each test image. The series hold the terms of (9): the mean
// squared error per pixel, and the variance and the objective per patch.
func (p *Plan) trace(_ context.Context, panel spec.Panel) error {
	m := panel.Methods[0]
	coder, err := m.Candidates[0].Build()
	if err != nil {
		return err
	}
	admm, ok := coder.(solvers.ADMM)
	if !ok || len(panel.Methods) > 1 {
		return m.At.Errorf("a trace follows one method a panel, whose coder is gvcsr")
	}
	d, err := p.dictionary(p.training(panel), m)
	if err != nil {
		return err
	}
	recipe := p.use(m.Candidates[0].Values, "")
	for _, img := range p.corpus.Testing(panel) {
		p.group++
		cell := work.Cell{
			Stage: work.Code, Name: cellName(panelName(panel), m.Name, img.Name), Group: p.group, Cost: pixels(img.Gray),
			Needs: []*work.Cell{d.Cell}, Key: work.Fixed(newKey("trace", d.key.String(), recipe, img.SHA256)), Threaded: true,
		}
		task := work.New(cell, func(ctx context.Context) (result traced, err error) {
			atoms, err := d.get()
			if err != nil {
				return result, err
			}
			signals := codec.Split(img.Gray, panel.Patch).Signals
			solution, err := admm.Solve(ctx, atoms, signals, solvers.SolveOptions{Trace: true})
			if err != nil {
				return result, err
			}
			return traced{signals.N, signals.K, solution.Trace}, nil
		})
		p.Cells = append(p.Cells, task.Cell)
		p.collect(func(o *Outcome) {
			o.Records = append(o.Records, task.Result.records(p.record(panel, "", m.Candidates[0].Setting, img.Name))...)
		})
	}
	return nil
}

type traced struct {
	N, K     int
	Iterates []solvers.Iterate
}

func (t traced) records(r results.Record) []results.Record {
	var distortion, rate, objective []results.Record
	add := func(to *[]results.Record, series string, y float64) {
		r.Method, r.Y = series, y/float64(t.K)
		*to = append(*to, r)
	}
	for _, it := range t.Iterates {
		r.X, r.Nonzeros = float64(it.Iteration), float64(it.Nonzeros)/float64(t.K)
		// At D†S the distortion is rounding error, whose digits would mean nothing.
		if it.Distortion < 1e-12*float64(t.K*t.N) {
			it.Distortion = 0
		}
		add(&distortion, spec.Distortion, it.Distortion/float64(t.N))
		add(&rate, spec.Rate, it.Variance)
		add(&objective, spec.Objective, it.Objective)
	}
	return append(append(distortion, rate...), objective...)
}

// learning records each learner's own objective, round by round.
func (p *Plan) learning(_ context.Context, panel spec.Panel) error {
	t := p.training(panel)
	for _, m := range panel.Methods {
		d, err := p.dictionary(t, m)
		if err != nil {
			return err
		}
		p.Cells = append(p.Cells, d.Cell)
		p.collect(func(o *Outcome) { p.addRounds(o, panel, m, d.Result.Rounds) })
	}
	return nil
}

func (p *Plan) addRounds(o *Outcome, panel spec.Panel, m spec.Method, rounds []sparse.Round) {
	for _, round := range rounds {
		r := p.record(panel, m.Name, m.Dictionary.Learner.String(), "")
		r.X, r.Y, r.Nonzeros = float64(round.Number), round.Objective, round.Nonzeros
		r.UnquantisedPSNR = metrics.PSNR(round.Error / float64(panel.Patch*panel.Patch))
		o.Records = append(o.Records, r)
	}
}

// timing trains every learner once in each repeat, so that a slow spell of the machine hits all alike.
func (p *Plan) timing(_ context.Context, panel spec.Panel) error {
	t := p.training(panel)
	for repeat := 1; repeat <= p.spec.Repeats; repeat++ {
		for _, m := range panel.Methods {
			p.learnerRecipe(m.Dictionary)
			cell := work.Cell{Stage: work.Time, Name: cellName(panelName(panel), m.Name, fmt.Sprintf("repeat %d", repeat))}
			task := work.New(cell, func(ctx context.Context) ([]sparse.Round, error) {
				patches, initial, err := t.start()
				if err != nil {
					return nil, err
				}
				_, rounds, err := learnRounds(ctx, m.Dictionary, initial, patches)
				return rounds, err
			})
			p.Cells = append(p.Cells, task.Cell)
			p.collect(func(o *Outcome) {
				rounds := *task.Result
				if repeat == 1 {
					p.addRounds(o, panel, m, rounds)
				}
				key := p.record(panel, m.Name, m.Dictionary.Learner.String(), "").Key
				coding, update := results.Timing{Key: key, Stage: "coding", Repeat: repeat}, results.Timing{Key: key, Stage: "update", Repeat: repeat}
				for _, round := range rounds {
					coding.Seconds += round.Coding.Seconds() / float64(len(rounds))
					update.Seconds += round.Update.Seconds() / float64(len(rounds))
				}
				o.Timings = append(o.Timings, coding, update)
			})
		}
	}
	return nil
}

// huffman sets the bits that Laplacian noise really takes beside the bounds (4) and (5).
func (p *Plan) huffman(context.Context, spec.Panel) error {
	var tasks []*work.Task[laplace.Sample]
	samples, seed := p.spec.Samples, p.spec.Seed
	for i, variance := range p.spec.Variances {
		cell := work.Cell{
			Stage: work.Code, Name: "variance " + number(variance), Group: i,
			Key: work.Fixed(newKey("huffman", number(variance), strconv.Itoa(samples), strconv.FormatUint(seed, 10))),
		}
		task := work.New(cell, func(ctx context.Context) (laplace.Sample, error) { return laplace.Draw(ctx, variance, samples, seed) })
		tasks, p.Cells = append(tasks, task), append(p.Cells, task.Cell)
	}
	series := func(name string, bits func(laplace.Sample) float64) {
		p.collect(func(o *Outcome) {
			for i, task := range tasks {
				if task.Result.Variance > 0 { // the bounds have no value at 0
					r := p.record(spec.Panel{Label: "Laplacian noise"}, name, "variance="+number(p.spec.Variances[i]), "")
					r.X, r.Y = task.Result.Variance, bits(*task.Result)
					o.Records = append(o.Records, r)
				}
			}
		})
	}
	series(spec.HuffmanBits, func(s laplace.Sample) float64 { return s.Bits })
	series(spec.GaussianBound, func(s laplace.Sample) float64 { return laplace.GaussianBound(s.Variance) })
	series(spec.LaplaceEntropy, func(s laplace.Sample) float64 { return laplace.Entropy(s.Variance) })
	return nil
}
