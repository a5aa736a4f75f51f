package plots

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"gvcsr/sparse"
)

// Atoms returns a picture of a dictionary, atom by atom in rows. Each atom is
// shown as a square patch, row by row, with zero as mid-grey and its largest
// magnitude as white or black. If N is no square, the last row is left short.
func Atoms(d *sparse.Dictionary) *image.Gray {
	side := int(math.Ceil(math.Sqrt(float64(d.N()))))
	columns := int(math.Ceil(math.Sqrt(float64(d.M()))))
	rows := (d.M() + columns - 1) / columns
	zoom := max(1, min(24/side, 1600/(side*columns)))
	gap := min(2, zoom)
	cell := image.Pt(side*zoom+gap, (d.N()+side-1)/side*zoom+gap)
	sheet := image.NewGray(image.Rect(0, 0, columns*cell.X+gap, rows*cell.Y+gap))
	draw.Draw(sheet, sheet.Rect, image.White, image.Point{}, draw.Src)
	for j := range d.M() {
		atom, peak := d.Atom(j), 0.0
		for _, v := range atom {
			peak = max(peak, math.Abs(v))
		}
		for i, v := range atom {
			shade := color.Gray{Y: uint8(math.Round(127.5 + 127.5*v/peak))}
			x, y := j%columns*cell.X+gap+i%side*zoom, j/columns*cell.Y+gap+i/side*zoom
			for k := range zoom * zoom {
				sheet.SetGray(x+k%zoom, y+k/zoom, shade)
			}
		}
	}
	return sheet
}
