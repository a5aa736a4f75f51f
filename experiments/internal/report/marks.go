package report

import (
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/corpus"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/manifest"
)

// Marks returns what every figure, table and report must say about the run's data. That images were
// cropped follows from the spec and their sizes, so it is said of the runs of earlier releases too.
func (r *Run) Marks() []string {
	var sides []int
	panels := map[int][]string{}
	for _, p := range r.Spec.Panels {
		if !r.crops(p) {
			continue
		}
		if panels[p.Crop] == nil {
			sides = append(sides, p.Crop)
		}
		panels[p.Crop] = append(panels[p.Crop], p.Label)
	}
	marks := slices.Clone(r.Manifest.Marks)
	for _, side := range sides {
		mark := fmt.Sprintf("Test images are cropped to their central %d×%[1]d pixels", side)
		if len(panels[side]) < len(r.Spec.Panels) {
			mark += " in " + strings.Join(panels[side], ", ")
		}
		marks = append(marks, mark)
	}
	return marks
}

// crops reports whether a panel cut any of its images. Where the manifest lacks a size, it may have.
func (r *Run) crops(p spec.Panel) bool {
	if p.Crop == 0 || len(p.Test) == 0 {
		return false
	}
	tested := r.tested(p)
	return len(tested) == 0 || slices.ContainsFunc(tested, func(img testImage) bool {
		return img.Width == 0 || max(img.Width, img.Height) > p.Crop
	})
}

// A testImage is one of the manifest's, with the name of its dataset.
type testImage struct {
	dataset string
	manifest.Image
}

// tested returns the images that a panel coded.
func (r *Run) tested(p spec.Panel) []testImage {
	var images []testImage
	for _, d := range r.Manifest.Datasets {
		isIt := func(name string) bool { return filepath.Clean(name) == filepath.Clean(d.Name) }
		if d.Role != corpus.Test || !slices.ContainsFunc(p.Test, isIt) {
			continue
		}
		for i, img := range d.Images {
			if p.Images == 0 || i < p.Images {
				images = append(images, testImage{d.Name, img})
			}
		}
	}
	return images
}

// codedSize returns the size of an image after a panel's crop.
func (img testImage) codedSize(p spec.Panel) image.Point {
	if p.Crop == 0 {
		return image.Pt(img.Width, img.Height)
	}
	return image.Pt(min(img.Width, p.Crop), min(img.Height, p.Crop))
}

// sizesDiffer reports whether the images that a panel coded differ in their numbers of pixels.
func (r *Run) sizesDiffer(p spec.Panel) bool {
	areas := map[int]bool{}
	for _, img := range r.tested(p) {
		size := img.codedSize(p)
		areas[size.X*size.Y] = true
	}
	return len(areas) > 1
}

// codedSizes returns the sizes at which the panels coded each test image.
func (r *Run) codedSizes() CodedSizes {
	sizes := CodedSizes{}
	for _, p := range r.Spec.Panels {
		for _, img := range r.tested(p) {
			key, size := [2]string{img.dataset, img.Name}, img.codedSize(p)
			if img.Width > 0 && !slices.Contains(sizes[key], size) {
				sizes[key] = append(sizes[key], size)
			}
		}
	}
	return sizes
}
