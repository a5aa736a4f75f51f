package results

import (
	"fmt"
	"math"
	"slices"

	"gvcsr/internal/fileio"
)

// compressAI is the form in which CompressAI publishes rate-distortion curves.
type compressAI struct {
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
	Results     struct {
		BPP     []float64 `json:"bpp"`
		PSNRY   []float64 `json:"psnr-y,omitzero"`
		PSNRRGB []float64 `json:"psnr-rgb,omitzero"`
		SSIMY   []float64 `json:"ssim-y,omitempty"`
		MSSSIMY []float64 `json:"ms-ssim-y,omitempty"`

		SSIMRGB   []float64 `json:"ssim-rgb,omitempty"`
		MSSSIMRGB []float64 `json:"ms-ssim-rgb,omitempty"`
	} `json:"results"`
}

// ExportCompressAI stores the records of one curve, as [Select] gives them, as CompressAI's JSON, with the mean
// SSIM and MS-SSIM of each point if they were measured. JSON has no infinity, so exact points are left out.
func ExportCompressAI(path, name, description string, records []Record, pooling Pooling) error {
	return exportCompressAI(path, name, description, records, pooling, false)
}

// ExportCompressAIRGB is [ExportCompressAI] for records whose PSNR is over red, green and blue.
func ExportCompressAIRGB(path, name, description string, records []Record, pooling Pooling) error {
	return exportCompressAI(path, name, description, records, pooling, true)
}

func exportCompressAI(path, name, description string, records []Record, pooling Pooling, rgb bool) error {
	axes := RateDistortion().With(pooling)
	var level []Record // each image has its point's rate, so that all three curves have one order
	for _, images := range ByPoint(records) {
		p, _ := axes.Point(images)
		for _, r := range images {
			r.BPP = p.X
			level = append(level, r)
		}
	}
	similarity := func(q Quantity) []Point {
		if !slices.Contains(Scored(records), q) {
			return nil
		}
		return meanPoints(seedCurves(level, name, Axes{X: BPP, Y: q}))
	}
	curve := Curve{name, meanPoints(seedCurves(records, name, axes))}
	return writeCompressAI(path, curve, similarity("ssim"), similarity("ms_ssim"), description, rgb)
}

func writeCompressAI(path string, curve Curve, ssim, msssim []Point, description string, rgb bool) error {
	file := compressAI{Name: curve.Name, Description: description}
	rounded := func(v float64) float64 { return math.Round(v*1e6) / 1e6 }
	r := &file.Results
	r.BPP, r.PSNRY = []float64{}, []float64{}
	for i, p := range curve.Points {
		if !finite(p.X) || !finite(p.Y) {
			continue
		}
		r.BPP, r.PSNRY = append(r.BPP, rounded(p.X)), append(r.PSNRY, rounded(p.Y))
		if len(ssim) == len(curve.Points) {
			r.SSIMY = append(r.SSIMY, rounded(ssim[i].Y))
		}
		if len(msssim) == len(curve.Points) {
			r.MSSSIMY = append(r.MSSSIMY, rounded(msssim[i].Y))
		}
	}
	if n := len(curve.Points) - len(file.Results.BPP); n > 0 {
		file.Description += fmt.Sprintf(" (left out for infinite PSNR: %d of %d points)", n, len(curve.Points))
	}
	if rgb {
		r.PSNRY, r.PSNRRGB = nil, r.PSNRY
		r.SSIMY, r.SSIMRGB = nil, r.SSIMY
		r.MSSSIMY, r.MSSSIMRGB = nil, r.MSSSIMY
	}
	return fileio.WriteJSON(path, file)
}
