package report

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/manifest"
	"gvcsr/internal/par"
	"gvcsr/plots"
	"gvcsr/results"
)

// Save writes what Load needs into dir. The manifest comes last, so it marks a whole run.
func (r *Run) Save(ctx context.Context, dir string) error {
	r.Manifest.Pictures = make([]manifest.Picture, len(r.Pictures))
	err := par.For(ctx, len(r.Pictures), func(_, i int) error {
		p := r.Pictures[i]
		file := fmt.Sprintf("%s/%s-%02d.png", picturesFolder, slug(p.Kind), i+1)
		r.Manifest.Pictures[i] = manifest.Picture{
			Kind: p.Kind, Group: p.Group, Label: p.Label, File: file, Method: p.Method, BPP: p.BPP,
		}
		if !math.IsInf(p.PSNR, 0) { // JSON has no infinity
			r.Manifest.Pictures[i].PSNR = p.PSNR
		}
		return plots.SavePNG(filepath.Join(dir, file), p.Image)
	})
	if err == nil {
		err = r.Run.Save(dir)
	}
	if err != nil {
		return err
	}
	return r.Manifest.Write(filepath.Join(dir, manifest.FileName))
}

// Load reads the run that Save wrote into dir. Pictures that are gone are left out,
// since published results come without them. The overrides may change how it is shown and judged,
// and become part of its manifest.
func Load(dir string, overrides ...string) (*Run, error) {
	path := filepath.Join(dir, manifest.FileName)
	m, err := manifest.Read(path)
	if err != nil {
		return nil, err
	}
	m.Spec, err = spec.Upgrade(m.Spec, m.Version)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	document, err := spec.Parse(path+" (spec)", m.Spec)
	if err != nil {
		return nil, err
	}
	if len(overrides) > 0 {
		m.Spec, err = document.Restate(overrides)
		if err != nil {
			return nil, err
		}
	}
	r := &Run{Manifest: m}
	r.Spec, err = document.Resolve(spec.Variant{Set: overrides})
	if err != nil {
		return nil, err
	}
	r.Manifest.Title = r.Spec.Title
	r.Run, err = results.Load(dir)
	if err != nil {
		return nil, err
	}
	r.Spec.StateChannels(r.Records) // version 1 did not
	if err := r.checkPoints(); err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Join(dir, results.PointsFile), err)
	}
	if len(overrides) > 0 && r.Spec.Pools() && r.lacksWeights() {
		asRun, err := document.Resolve(spec.Variant{})
		if err != nil {
			return nil, err
		}
		if !asRun.Pools() {
			return nil, fmt.Errorf("%s: a pooled PSNR weighs the images by their sizes, which differ, "+
				"but this run did not store them; repeat the run with the same -set, using gvcsr -exp %s", dir, path)
		}
	}
	for _, p := range m.Pictures {
		if !filepath.IsLocal(p.File) {
			return nil, fmt.Errorf("%s: the picture %q lies outside the run's folder", path, p.File)
		}
		img, err := datasets.ReadOptions{Colour: true}.Read(datasets.File{Path: filepath.Join(dir, p.File)})
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		if !img.Colour {
			img.RGB = nil
		}
		if p.Method != "" && p.PSNR == 0 {
			p.PSNR = math.Inf(1)
		}
		r.Pictures = append(r.Pictures, plan.Picture{
			Kind: p.Kind, Group: p.Group, Label: p.Label, Image: img.Image(),
			Method: p.Method, BPP: p.BPP, PSNR: p.PSNR,
		})
	}
	return r, nil
}

// checkPoints refuses a curve whose points are not all over the same images, as after a slip in an editor.
// Its means would bend in silence.
func (r *Run) checkPoints() error {
	if !r.Spec.Form.Compares() {
		return nil
	}
	lacksValue := func(record results.Record) bool { return math.IsNaN(record.BPP) || math.IsNaN(record.PSNR) }
	measured := slices.DeleteFunc(slices.Clone(r.Records), lacksValue)
	for _, panel := range results.Panels(measured) {
		for _, method := range results.Methods(measured, panel) {
			curve := results.Select(measured, panel, method)
			images := results.Images(curve, panel)
			for _, point := range results.ByPoint(curve) {
				has := results.Images(point, panel)
				if len(has) == len(images) {
					continue
				}
				i := slices.IndexFunc(images, func(name string) bool { return !slices.Contains(has, name) })
				const format = "the point %q of %s in %s has no bpp and psnr of %q, which its other points have"
				return fmt.Errorf(format, point[0].Point(), method, panel, images[i])
			}
		}
	}
	return nil
}

// lacksWeights reports whether the images of some panel differ in size, while the records
// do not say so. In version 1, only a run that pooled its images stored their sizes.
func (r *Run) lacksWeights() bool {
	if slices.ContainsFunc(r.Records, func(record results.Record) bool { return record.Pixels > 0 }) {
		return false
	}
	return slices.ContainsFunc(r.Spec.Panels, r.sizesDiffer)
}
