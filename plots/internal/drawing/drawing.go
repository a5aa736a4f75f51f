// Package drawing is a canvas for gonum/plot that is drawn on once and then
// saved as SVG, PNG and PDF. It has its own SVG and PDF writers, since gonum's
// PDF has no Greek letters, and its SVG is larger and is broken by a control character in a label.
//
// Start at [New]: a Drawing only records what is drawn, and each writer replays that list.
package drawing

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

var fonts = sync.OnceValue(func() *font.Cache { return font.NewCache(liberation.Collection()) })

// Text returns a text style in the one typeface of a drawing: Liberation Sans,
// which has the widths of Arial and Helvetica.
func Text(size vg.Length, bold bool) text.Style {
	f := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	if bold {
		f.Weight = xfont.WeightBold
	}
	return text.Style{Color: color.Black, Font: f, Handler: text.Plain{Fonts: fonts()}}
}

func fontFile(bold bool) []byte {
	if bold {
		return liberationsansbold.TTF
	}
	return liberationsansregular.TTF
}

// A Drawing is a vg.Canvas for straight lines, whole circles, text and upright images.
type Drawing struct {
	title         string
	width, height vg.Length
	state         state
	stack         []state
	items         []item
}

type state struct {
	pen
	origin vg.Point
	angle  float64
}

type pen struct {
	colour color.NRGBA
	width  vg.Length
	dashes []vg.Length
}

type kind int

const (
	stroke kind = iota
	fill
	label
	picture
)

// An item is one thing drawn, in the page's own coordinates.
type item struct {
	kind kind
	pen
	path  vg.Path
	face  font.Face
	text  string
	at    vg.Point
	angle float64
	box   vg.Rectangle
	image image.Image
}

func (i *item) bold() bool { return i.face.Font.Weight == xfont.WeightBold }

// HasGlyph reports whether the typeface can show a character. Any white space is shown as a plain space.
func HasGlyph(r rune) bool {
	glyph, err := fonts().Lookup(Text(1, false).Font, 1).Face.GlyphIndex(nil, r)
	return unicode.IsSpace(r) || err == nil && glyph != 0
}

// New returns a white page.
func New(title string, width, height vg.Length) *Drawing {
	d := &Drawing{title: title, width: width, height: height}
	vg.Initialize(d)
	return d
}

// Size implements vg.CanvasSizer, as do the methods that follow.
func (d *Drawing) Size() (width, height vg.Length) { return d.width, d.height }

// SetLineWidth sets the width of strokes.
func (d *Drawing) SetLineWidth(width vg.Length) { d.state.width = width }

// SetLineDash sets the dashes of strokes. They always start at offset 0.
func (d *Drawing) SetLineDash(pattern []vg.Length, _ vg.Length) { d.state.dashes = pattern }

// SetColor sets the colour, which is taken to be opaque.
func (d *Drawing) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	r, g, b, _ := c.RGBA()
	d.state.colour = color.NRGBA{R: uint8(r >> 8), G: uint8(g >> 8), B: uint8(b >> 8), A: 255}
}

// Rotate turns the coordinates anticlockwise.
func (d *Drawing) Rotate(radians float64) { d.state.angle += radians }

// Translate moves the origin.
func (d *Drawing) Translate(to vg.Point) { d.state.origin = d.place(to) }

// Scale is not supported; gonum's axes and text do not use it.
func (d *Drawing) Scale(_, _ float64) { panic("drawing: cannot scale") }

// Push saves the pen and the coordinates.
func (d *Drawing) Push() { d.stack = append(d.stack, d.state) }

// Pop restores what Push saved.
func (d *Drawing) Pop() { d.state, d.stack = d.stack[len(d.stack)-1], d.stack[:len(d.stack)-1] }

func (d *Drawing) place(p vg.Point) vg.Point {
	sin, cos := math.Sincos(d.state.angle)
	return d.state.origin.Add(p.Scale(vg.Length(cos))).Add(vg.Point{X: -p.Y, Y: p.X}.Scale(vg.Length(sin)))
}

// Stroke draws a path's outline.
func (d *Drawing) Stroke(path vg.Path) {
	if d.state.width > 0 {
		d.addPath(stroke, path)
	}
}

// Fill paints a path's inside.
func (d *Drawing) Fill(path vg.Path) { d.addPath(fill, path) }

// addPath joins a path to the one before if they look alike.
func (d *Drawing) addPath(k kind, path vg.Path) {
	if len(path) == 0 {
		return
	}
	path = slices.Clone(path)
	for i := range path {
		path[i].Pos = d.place(path[i].Pos)
	}
	if n := len(d.items); n > 0 {
		last, p := &d.items[n-1], d.state.pen
		if last.kind == k && last.colour == p.colour && last.width == p.width && slices.Equal(last.dashes, p.dashes) {
			last.path = append(last.path, path...)
			return
		}
	}
	d.items = append(d.items, item{kind: k, pen: d.state.pen, path: path})
}

// FillString draws text whose baseline starts at the given point.
func (d *Drawing) FillString(face font.Face, at vg.Point, text string) {
	text = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, text)
	s := d.state
	d.items = append(d.items, item{kind: label, pen: s.pen, face: face, text: text, at: d.place(at), angle: s.angle})
}

// DrawImage stretches an image over a box.
func (d *Drawing) DrawImage(box vg.Rectangle, img image.Image) {
	box = vg.Rectangle{Min: d.place(box.Min), Max: d.place(box.Max)}
	d.items = append(d.items, item{kind: picture, box: box, image: img})
}

// DPI is the resolution of PNG files.
const DPI = 200

func (d *Drawing) raster() image.Image {
	c := vgimg.NewWith(vgimg.UseWH(d.width, d.height), vgimg.UseDPI(DPI))
	for _, i := range d.items {
		c.SetColor(i.colour)
		switch i.kind {
		case stroke:
			c.SetLineWidth(i.width)
			c.SetLineDash(i.dashes, 0)
			c.Stroke(i.path)
		case fill:
			c.Fill(i.path)
		case label:
			c.Push()
			c.Translate(i.at)
			c.Rotate(i.angle)
			c.FillString(i.face, vg.Point{}, i.text)
			c.Pop()
		case picture:
			c.DrawImage(i.box, i.image)
		}
	}
	return c.Image()
}

// PNG returns the drawing at [DPI], and says so in the file, so that a document shows it at its size.
func (d *Drawing) PNG() ([]byte, error) {
	data, err := encodePNG(d.raster())
	if err != nil {
		return nil, err
	}
	const headerEnd, metre = 33, 1 // the signature and IHDR; the unit of pHYs
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(DPI/0.0254)))
	content := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{metre})
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(content)-len("pHYs"))), content...)
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(content))
	return slices.Insert(data, headerEnd, chunk...), nil
}

func encodePNG(img image.Image) ([]byte, error) {
	var out bytes.Buffer
	err := png.Encode(&out, img)
	return out.Bytes(), err
}
