package results

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gvcsr/internal/fileio/jsonfile"
)

// compressAI is the form in which CompressAI publishes rate-distortion curves.
type compressAI struct {
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
	Results     struct {
		BPP     []*float64 `json:"bpp"` // pointers, or a null would read as 0
		PSNRY   []*float64 `json:"psnr-y"`
		PSNR    []*float64 `json:"psnr,omitempty"`
		PSNRRGB []*float64 `json:"psnr-rgb,omitempty"`
	} `json:"results"`
}

// WriteCompressAI stores a rate-distortion curve as CompressAI's JSON. JSON has
// no infinity, so exact points are left out, and the description says so.
func WriteCompressAI(path string, curve Curve, description string) error {
	file := compressAI{Name: curve.Name, Description: description}
	file.Results.BPP, file.Results.PSNRY = []*float64{}, []*float64{}
	for _, p := range curve.Points {
		if finite(p.X) && finite(p.Y) {
			file.Results.BPP = append(file.Results.BPP, new(math.Round(p.X*1e6)/1e6))
			file.Results.PSNRY = append(file.Results.PSNRY, new(math.Round(p.Y*1e6)/1e6))
		}
	}
	if n := len(curve.Points) - len(file.Results.BPP); n > 0 {
		file.Description += fmt.Sprintf(" (left out for infinite PSNR: %d of %d points)", n, len(curve.Points))
	}
	return jsonfile.Write(path, file)
}

func parseCompressAI(text []byte, name string) (curves []Curve, warnings []string, err error) {
	var file compressAI
	if err := jsonfile.Parse(text, &file); err != nil {
		return nil, nil, err
	}
	rates, psnrs, key := file.Results.BPP, file.Results.PSNRY, "psnr-y"
	if psnrs == nil {
		psnrs, key = file.Results.PSNR, "psnr"
	}
	if psnrs == nil {
		psnrs, key = file.Results.PSNRRGB, "psnr-rgb"
		warnings = append(warnings, rgbWarning)
	}
	if len(rates) == 0 || psnrs == nil {
		return nil, nil, errors.New(`expected "results" with the arrays "bpp" and "psnr-y" (or "psnr")`)
	}
	if len(rates) != len(psnrs) {
		return nil, nil, fmt.Errorf(`"bpp" has %d values but %q has %d`, len(rates), key, len(psnrs))
	}
	curve := Curve{Name: cmp.Or(file.Name, name)}
	for i := range rates {
		if rates[i] == nil || psnrs[i] == nil || *rates[i] < 0 {
			return nil, nil, fmt.Errorf("point %d has a null or a negative rate", i+1)
		}
		curve.Points = append(curve.Points, Point{X: *rates[i], Y: *psnrs[i]})
	}
	sortByX(curve.Points)
	return []Curve{curve}, warnings, nil
}

const rgbWarning = "psnr-rgb measures colour images, so it is not comparable with the PSNR of grey images"
