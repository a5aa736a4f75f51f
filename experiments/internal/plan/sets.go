package plan

import (
	"context"
	"errors"
	"fmt"

	"gvcsr/baselines/codecs"
	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/report/manifest"
	"gvcsr/metrics"
)

// codedSet is the result of coding a set at one setting.
type codedSet struct {
	Bytes   []int
	MSE     []float64
	Seconds float64 // to encode and decode the whole set
	Last    sample  // the last image, which has most to be predicted from
}

// sets codes the panel's dataset with every codec. One whose program is absent is noted as missing.
func (p *Plan) sets(ctx context.Context, panel spec.Panel) error {
	images := p.corpus.Testing(panel)
	last := images[len(images)-1]
	p.collect(func(o *Outcome) {
		o.Pictures = append(o.Pictures, Picture{Crop, cellName(panel.Label, last.Name), "original", cut(last.Gray, last.Gray)})
	})
	for _, m := range panel.Methods {
		version, err := p.codecVersion(ctx, m)
		if _, missing := errors.AsType[*codecs.MissingError](err); missing {
			p.Missing = append(p.Missing, manifest.Missing{Panel: panel.Label, Method: m.Name, Reason: err.Error()})
			continue
		} else if err != nil {
			return m.At.Errorf("%s: %w", m.Name, err)
		}
		var tasks []*work.Task[codedSet]
		for _, setting := range m.Settings {
			tasks = append(tasks, p.codeSet(panel, m, version, setting, images))
		}
		p.collect(func(o *Outcome) {
			const shownRate = 0.25
			nearest := tasks[0].Result.Last
			for _, task := range tasks {
				if s := task.Result.Last; max(s.BPP/shownRate, shownRate/s.BPP) < max(nearest.BPP/shownRate, shownRate/nearest.BPP) {
					nearest = s
				}
			}
			o.Pictures = append(o.Pictures, nearest.picture(panel, m, last))
		})
	}
	return nil
}

// codecVersion asks each codec once, since that starts its programs.
func (p *Plan) codecVersion(ctx context.Context, m spec.Method) (string, error) {
	for _, tool := range p.Programs {
		if tool.Name == m.Codec.Name {
			return tool.Version, nil
		}
	}
	version, err := m.Codec.Version(ctx)
	if err == nil {
		addTool(&p.Programs, m.Codec.Name, version)
	}
	return version, err
}

func (p *Plan) codeSet(panel spec.Panel, m spec.Method, version string, setting float64, images []datasets.Image) *work.Task[codedSet] {
	name, parts := m.Codec.Setting.Name+"="+number(setting), []string{"set", m.Codec.Name, version, number(setting)}
	p.group++
	cell := work.Cell{Stage: work.Code, Name: cellName(panel.Label, m.Name, name), Group: p.group}
	for _, img := range images {
		if parts = append(parts, img.SHA256); m.Codec.StoresNames {
			parts = append(parts, img.Name)
		}
		cell.Cost += pixels(img.Gray)
	}
	cell.Key = work.Fixed(newKey(parts...))
	task := work.New(cell, func(ctx context.Context) (set codedSet, err error) {
		var result *codecs.Result
		if set.Seconds = work.WallSeconds(func() { result, err = m.Codec.Code(ctx, images, setting) }); err != nil {
			return set, err
		}
		for i, img := range images {
			if result.Images[i].Rect != img.Gray.Rect {
				return set, fmt.Errorf("%s was decoded at another size", img.Name)
			}
			set.MSE = append(set.MSE, metrics.MSE(img.Gray, result.Images[i]))
		}
		i := len(images) - 1
		set.Bytes, set.Last = result.Bytes, sample{cut(result.Images[i], images[i].Gray), bitsPerPixel(result.Bytes[i], images[i].Gray), set.MSE[i]}
		return set, nil
	})
	p.Cells = append(p.Cells, task.Cell)
	p.collect(func(o *Outcome) {
		for i, img := range images {
			r, set := p.record(panel.Label, m.Name, name, img.Name), task.Result
			r.BPP, r.PSNR, r.Seconds = bitsPerPixel(set.Bytes[i], img.Gray), metrics.PSNR(set.MSE[i]), set.Seconds/float64(len(images))
			o.Records = append(o.Records, r)
		}
	})
	return task
}
