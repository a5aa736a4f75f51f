package plots

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"path/filepath"

	xdraw "golang.org/x/image/draw"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gvcsr/internal/fileio"
	"gvcsr/plots/internal/drawing"
)

// A Sheet is a contact sheet: a grid of labelled thumbnails.
type Sheet struct {
	Name    string // base name of its files
	Title   string
	Tiles   []Tile
	Columns int      // 0 lets the number of tiles decide
	Mark    string   // a warning about the data, shown in a band on top
	Notes   []string // footnotes
}

// A Tile is an image with its label.
type Tile struct {
	Label string
	Image image.Image
}

// Save writes the sheet into dir as Name.svg, Name.png and Name.pdf.
func (s Sheet) Save(dir string) error {
	return save(filepath.Join(dir, s.Name), s.render(), s.spelled().render())
}

// SVG returns the sheet as an svg element.
func (s Sheet) SVG() ([]byte, error) { return s.render().SVG() }

func (s Sheet) render() *drawing.Drawing {
	const captionHeight, mostColumns = 9, 12
	columns := s.Columns
	if columns < 1 {
		columns = max(4, int(math.Ceil(math.Sqrt(1.4*float64(len(s.Tiles))))))
	}
	columns = min(columns, mostColumns)
	width := cellWidth(fullWidth, columns)
	// Cells are as high as the tallest image needs, but at most square.
	height := width / 4
	for _, tile := range s.Tiles {
		if size := tile.size(); size.X > 0 {
			height = min(width, max(height, width*size.Y/size.X))
		}
	}
	style := drawing.Text(7, false)
	style.XAlign = draw.XCenter
	body := grid(len(s.Tiles), columns, width, height+captionHeight, func(c draw.Canvas, i int) {
		tile := s.Tiles[i]
		c.FillText(style, vg.Point{X: c.Center().X, Y: c.Min.Y}, shorten(style, tile.Label, width))
		if size := tile.size(); size.X > 0 {
			size = size.Scale(min(width/size.X, height/size.Y))
			corner := vg.Point{X: c.Center().X - size.X/2, Y: c.Min.Y + captionHeight}
			c.DrawImage(vg.Rectangle{Min: corner, Max: corner.Add(size)}, thumbnail(tile.Image, size))
		}
	})
	return compose(fullWidth, s.Title, s.Mark, body, s.Notes)
}

// size is zero if there is nothing to draw.
func (t Tile) size() vg.Point {
	if t.Image == nil || t.Image.Bounds().Empty() {
		return vg.Point{}
	}
	return vg.Point{X: vg.Length(t.Image.Bounds().Dx()), Y: vg.Length(t.Image.Bounds().Dy())}
}

// thumbnail resamples an image to the pixels it has in the PNG. Enlarged pixels stay sharp.
func thumbnail(img image.Image, size vg.Point) image.Image {
	bounds := image.Rect(0, 0, int(math.Ceil(size.X.Dots(drawing.DPI))), int(math.Ceil(size.Y.Dots(drawing.DPI))))
	var scaler xdraw.Scaler = xdraw.BiLinear
	if bounds.Dx() > 2*img.Bounds().Dx() {
		scaler = xdraw.NearestNeighbor
	}
	scaled := image.NewRGBA(bounds)
	scaler.Scale(scaled, bounds, img, img.Bounds(), xdraw.Src, nil)
	if img.ColorModel() != color.GrayModel {
		return scaled
	}
	gray := image.NewGray(bounds)
	xdraw.Draw(gray, bounds, scaled, image.Point{}, xdraw.Src)
	return gray
}

// SavePNG writes an image to path.
func SavePNG(path string, img image.Image) error {
	return fileio.Stream(path, func(w io.Writer) error { return png.Encode(w, img) })
}
