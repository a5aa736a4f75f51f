package present

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"math"
	"path/filepath"
	"slices"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/corpus"
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/par"
	"gvcsr/internal/report/manifest"
	"gvcsr/plots"
	"gvcsr/results"
)

// Save writes what Load needs into dir. The manifest comes last, so it marks a whole run.
func (r *Run) Save(ctx context.Context, dir string) error {
	r.Manifest.Pictures = make([]manifest.Picture, len(r.Pictures))
	err := par.For(ctx, len(r.Pictures), func(_, i int) error {
		p := r.Pictures[i]
		file := fmt.Sprintf("%s/%s-%02d.png", picturesFolder, slug(p.Kind), i+1)
		r.Manifest.Pictures[i] = manifest.Picture{Kind: p.Kind, Group: p.Group, Label: p.Label, File: file, Method: p.Method, BPP: p.BPP}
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
// since published results come without them. The overrides must change no measurement.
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
	r := &Run{Manifest: m}
	if r.Spec, err = document.Resolve(spec.Variant{Set: overrides}); err != nil {
		return nil, err
	}
	if len(overrides) > 0 && r.Spec.Pools() && r.sizesDiffer() {
		// Only a run that pools stores its images' sizes, and without them all would weigh the same.
		if asRun, err := document.Resolve(spec.Variant{}); err != nil || !asRun.Pools() {
			return nil, cmp.Or(err, fmt.Errorf("%s: this psnr weighs images by their sizes, which differ and which the run did not store; give the -set to gvcsr -exp %s", dir, path))
		}
	}
	if r.Run, err = results.Load(dir); err != nil {
		return nil, err
	}
	for _, p := range m.Pictures {
		if !filepath.IsLocal(p.File) {
			return nil, fmt.Errorf("%s: the picture %q lies outside the run's folder", path, p.File)
		}
		img, err := datasets.ReadOptions{}.ReadPhoto(datasets.File{Path: filepath.Join(dir, p.File)})
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		var shown image.Image = img.Gray
		if img.RGB != nil {
			shown = img.RGB
		}
		if p.Method != "" && p.PSNR == 0 {
			p.PSNR = math.Inf(1)
		}
		r.Pictures = append(r.Pictures, plan.Picture{
			Kind: p.Kind, Group: p.Group, Label: p.Label, Image: shown, Method: p.Method, BPP: p.BPP, PSNR: p.PSNR,
		})
	}
	return r, nil
}

// sizesDiffer reports whether some panel's test images differ in their numbers of pixels.
func (r *Run) sizesDiffer() bool {
	return slices.ContainsFunc(r.Spec.Panels, func(p spec.Panel) bool {
		sizes, side := map[int]bool{}, cmp.Or(p.Crop, math.MaxInt)
		for _, d := range r.Manifest.Datasets {
			for i, img := range d.Images {
				if d.Role == corpus.Test && slices.Contains(p.Test, d.Name) && (p.Images == 0 || i < p.Images) {
					sizes[min(img.Width, side)*min(img.Height, side)] = true
				}
			}
		}
		return len(sizes) > 1
	})
}
