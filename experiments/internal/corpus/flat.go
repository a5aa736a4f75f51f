package corpus

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
)

// isFlat reports whether all pixels are equal. Such a picture leaves a coder nothing to do,
// and its PSNR, which is mostly infinite, would swamp a mean.
func isFlat(img datasets.Image) bool {
	pixels, size := img.Gray.Pix, 1
	if img.RGB != nil {
		pixels, size = img.RGB.Pix, 4
	}
	return bytes.Equal(pixels[size:], pixels[:len(pixels)-size])
}

// keepsFlat reports whether the panel is a set, of which a flat picture is a member like any other.
func (c *Corpus) keepsFlat(p spec.Panel) bool { return c.form.Sets && !p.Stills }

// findFlat marks the flat test images that are left out, and a panel that has no others.
func (c *Corpus) findFlat(panels []spec.Panel) {
	for _, p := range panels {
		images := c.cropped(p)
		flat := slices.DeleteFunc(slices.Clone(images), func(img datasets.Image) bool { return !isFlat(img) })
		if len(flat) == 0 {
			continue
		}
		var names []string
		for _, img := range flat {
			names = append(names, img.Name)
		}
		how := ""
		if p.Crop > 0 {
			how = fmt.Sprintf(" once cropped to %d pixels", p.Crop)
		}
		mark := fmt.Sprintf("Left out, because all pixels are equal%s: %s", how, Abridge(names))
		all := len(flat) == len(images)
		if all {
			mark = fmt.Sprintf("Every test image is flat%s, so the curves mean nothing: %s", how, Abridge(names))
		}
		if (all || !c.keepsFlat(p)) && !slices.Contains(c.flat, mark) {
			c.flat = append(c.flat, mark)
		}
	}
}

// Abridge lists names, but no more than fit on a figure.
func Abridge(names []string) string {
	const most = 5
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}
