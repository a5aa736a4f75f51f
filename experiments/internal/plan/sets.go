package plan

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"

	"gvcsr/baselines/codecs"
	"gvcsr/datasets"
	"gvcsr/experiments/internal/external"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/manifest"
	"gvcsr/metrics"
	"gvcsr/sparse"
)

// codedSet is the result of coding a set at one setting.
type codedSet struct {
	Bytes   []int
	MSE     []float64
	Seconds float64 // to encode and decode the whole set
	Sample  sample

	Scores [][]float64 // of each image, one for each of the spec's metrics
}

// Sets codes the panel's dataset with every codec: as one set or, for stills, as a set for each image.
func (p *Plan) Sets(ctx context.Context, panel spec.Panel) error {
	if err := p.checkMetrics(p.Corpus.Testing(panel)); err != nil {
		return err
	}
	sets := [][]datasets.Image{p.Corpus.Testing(panel)}
	if panel.Stills {
		sets = slices.Collect(slices.Chunk(sets[0], 1))
	}
	scenes := newScenes(panel, sets)
	for _, m := range panel.Methods {
		if err := p.codecCurve(ctx, panel, m, sets, scenes); err != nil {
			return err
		}
	}
	p.show(scenes)
	return nil
}

// codecCurve codes each of the sets at each of the method's settings, and joins the scenes of the first few.
// A codec whose program is absent is noted as missing.
func (p *Plan) codecCurve(
	ctx context.Context, panel spec.Panel, m spec.Method, sets [][]datasets.Image, scenes []*scene,
) error {
	version, err := p.codecVersion(ctx, m)
	if isMissing(m, err) {
		missing := manifest.Missing{Panel: panel.Label, Method: m.Name, Reason: errors.Unwrap(err).Error()}
		if !slices.Contains(p.Missing, missing) {
			p.Missing = append(p.Missing, missing)
		}
		return nil
	}
	if err != nil {
		return m.At.Errorf("%w", err)
	}
	tests := make([][]*work.Task[codedSet], len(sets))
	for _, setting := range m.Settings {
		for i, set := range sets {
			tests[i] = append(tests[i], p.codeSet(panel, m, version, setting, set))
		}
	}
	for i, s := range scenes {
		s.takes = append(s.takes, codecTake(m, sets[i], tests[i]))
	}
	return nil
}

// isMissing reports whether err is for want of a program that the user did not choose: an anchor's,
// or one of a bundled spec, which alone has no folder.
func isMissing(m spec.Method, err error) bool {
	if codec, outside := m.Codec.(external.Codec); outside {
		return codec.Encode.Dir == "" && errors.Is(err, exec.ErrNotFound)
	}
	_, absent := errors.AsType[*codecs.MissingError](err)
	return absent
}

// codecVersion asks each codec once, since that starts its programs. An error wraps its cause in the method's name.
func (p *Plan) codecVersion(ctx context.Context, m spec.Method) (string, error) {
	if codec, outside := m.Codec.(external.Codec); outside {
		return p.identify(m.Name, "", codec)
	}
	name := m.Codec.Info().Name
	if version, asked := p.codecVersions[name]; asked {
		return version, nil
	}
	version, err := m.Codec.Version(ctx)
	if err != nil {
		return "", fmt.Errorf("%s: %w", m.Name, err)
	}
	p.codecVersions[name] = version
	addTool(&p.Programs, name, version)
	return version, nil
}

func (p *Plan) codeSet(
	panel spec.Panel, m spec.Method, version string, setting float64, images []datasets.Image,
) *work.Task[codedSet] {
	info := m.Codec.Info()
	name := info.Setting.Name + "=" + number(setting)
	parts := []string{"set" + p.metricsKey, info.Name, version, number(setting)}
	p.group++
	cell := work.Cell{Stage: work.Code, Name: cellName(panelName(panel), m.Name, name), Group: p.group}
	if !p.Spec.IsSet(panel) {
		cell.Name = cellName(cell.Name, images[0].Name)
	}
	for _, img := range images {
		parts = append(parts, img.SHA256)
		if info.StoresNames {
			parts = append(parts, img.Name)
		}
		cell.Cost += codecCost(m, pixels(img.Gray))
	}
	cell.Method, cell.Key = m.Name, work.Fixed(NewKey(parts...))
	p.watchMetrics(&cell)
	if codec, outside := m.Codec.(external.Codec); outside {
		p.watch(&cell, codec)
	}
	task := work.New(cell, func(ctx context.Context) (codedSet, error) {
		return measureSet(ctx, m.Codec, images, setting, p.Spec.Metrics)
	})
	p.Add(task.Cell)
	p.Collect(func(o *Outcome) {
		for i, img := range images {
			r, set := p.codedRecord(panel, m.Name, name, img), task.Result
			r.BPP, r.PSNR = bitsPerPixel(set.Bytes[i], img.Gray), metrics.PSNR(set.MSE[i])
			r.Seconds = set.Seconds / float64(len(images))
			if len(p.Spec.Metrics) > 0 {
				p.addScores(&r, set.Scores[i])
			}
			o.Records = append(o.Records, r)
		}
	})
	return task
}

func measureSet(
	ctx context.Context, codec codecs.Codec, images []datasets.Image, setting float64, wanted []metrics.Metric,
) (set codedSet, err error) {
	pictures := make([]sparse.Picture, len(images))
	for i, img := range images {
		pictures[i] = img.Picture
	}
	var coded []codecs.Coded
	set.Seconds = work.CPUSeconds(ctx, func(ctx context.Context) { coded, err = codec.Code(ctx, pictures, setting) })
	if err != nil {
		return set, err
	}
	for i, original := range pictures {
		mse, err := squaredError(original, coded[i].Picture)
		if err != nil {
			return set, err
		}
		scores, err := score(ctx, original.Image(), coded[i].Image(), wanted)
		if err != nil {
			return set, err
		}
		set.Bytes = append(set.Bytes, coded[i].Bytes)
		set.MSE = append(set.MSE, mse)
		set.Scores = append(set.Scores, scores)
	}
	set.Sample = set.sample(images, coded, setting)
	return set, nil
}

// sample has the rate of the whole set, since an image of a set has none of its own.
func (set codedSet) sample(images []datasets.Image, coded []codecs.Coded, setting float64) sample {
	var bytes, area float64
	for i, img := range images {
		bytes += float64(set.Bytes[i])
		area += pixels(img.Gray)
	}
	s := sample{Setting: setting, BPP: 8 * bytes / area}
	for _, i := range shownOf(len(images)) {
		s.Crops = append(s.Crops, cut(coded[i].Picture, images[i]))
		s.MSE = append(s.MSE, set.MSE[i])
	}
	return s
}

func squaredError(original, decoded sparse.Picture) (float64, error) {
	switch {
	case decoded.Size() != original.Size() || (decoded.RGB == nil) != (original.RGB == nil):
		return 0, fmt.Errorf("%s was decoded at another size, or with other channels", original.Name)
	case original.RGB != nil:
		return metrics.RGBMSE(original.RGB, decoded.RGB), nil
	}
	return metrics.MSE(original.Gray, decoded.Gray), nil
}
