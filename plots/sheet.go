package plots

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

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
	Style   Style    // of which it has no use for the ranges, the legend and the pens
}

// A Tile is an image with its label.
type Tile struct {
	Label string
	Image image.Image
}

// Save writes the sheet into dir as Name.svg, Name.png and Name.pdf.
func (s Sheet) Save(dir string) error { return save(s, dir, s.Name) }

// SVG returns the sheet as an svg element.
func (s Sheet) SVG() ([]byte, error) { return rendering(s.render).as((*drawing.Drawing).SVG) }

// PNG returns the sheet as a picture that states its size in print.
func (s Sheet) PNG() ([]byte, error) { return rendering(s.spelled().render).as((*drawing.Drawing).PNG) }

// PDF returns the sheet as one page with its fonts.
func (s Sheet) PDF() ([]byte, error) { return rendering(s.spelled().render).as((*drawing.Drawing).PDF) }

func (s Sheet) render() (*drawing.Drawing, error) {
	const mostColumns, leastTile = 12, 3 // the latter in sizes of the font
	p, words := s.Style.page(fullWidth), s.Style.frame(s.Title, s.Mark, nil, s.Notes)
	style, gutter := drawing.Text(p.noteFont, false), vg.Point{X: p.font, Y: p.font / 2}
	columns := s.Columns
	if columns < 1 {
		columns = max(4, int(math.Ceil(math.Sqrt(1.4*float64(len(s.Tiles))))))
		columns = max(1, min(columns, int(p.inner()/(5*p.font))))
	}
	columns = min(columns, mostColumns)
	width := divide(p.inner(), columns, gutter.X)
	// Cells are as high as the tallest image needs, but at most square.
	height := width / 4
	for _, tile := range s.Tiles {
		if size := tile.size(); size.X > 0 {
			height = min(width, max(height, width*size.Y/size.X))
		}
	}
	caption := linesHeight(style, 1)
	if p.height > 0 {
		rows := max(1, (len(s.Tiles)+columns-1)/columns)
		height = divide(p.height-2*p.margin-p.head(words).height-p.foot(words).height, rows, gutter.Y) - caption
	}
	if width < leastTile*p.font || (p.height > 0 && height < p.font) {
		const fault = "each of %d images would be %s wide and %s high, too little for text of %g pt; give it more room"
		return nil, fmt.Errorf(fault, len(s.Tiles), inches(max(0, width)), inches(max(0, height)), p.font)
	}
	body := grid(len(s.Tiles), columns, vg.Point{X: width, Y: height + caption}, gutter, func(c draw.Canvas, i int) {
		tile := s.Tiles[i]
		centre(draw.Crop(c, 0, 0, 0, -height), style, c.Center().X, []string{shorten(style, tile.Label, width)})
		if size := tile.size(); size.X > 0 {
			size = size.Scale(min(width/size.X, height/size.Y))
			corner := vg.Point{X: c.Center().X - size.X/2, Y: c.Min.Y + caption}
			c.DrawImage(vg.Rectangle{Min: corner, Max: corner.Add(size)}, thumbnail(tile.Image, size))
		}
	})
	return p.compose(words, body), nil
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
