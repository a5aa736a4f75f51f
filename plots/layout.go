package plots

import (
	"fmt"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gvcsr/internal/fileio"
	"gvcsr/plots/internal/drawing"
)

const (
	fullWidth   vg.Length = 516 // both columns of an IEEE page
	singleWidth vg.Length = 340
	usualFont   vg.Length = 8
	leading     vg.Length = 1.2 // from one line to the next, in sizes of the font
)

// A page has the sizes from which all others follow.
type page struct {
	width, margin             vg.Length
	height                    vg.Length // 0 for as much as it takes
	font, titleFont, noteFont vg.Length
}

func (p page) inner() vg.Length { return p.width - 2*p.margin }

// A band is a strip across the page. A page is its bands, one below the other.
type band struct {
	height vg.Length
	draw   func(c draw.Canvas)
}

// stack joins bands into one.
func stack(bands ...band) band {
	var height vg.Length
	for _, b := range bands {
		height += b.height
	}
	return band{height, func(c draw.Canvas) {
		for _, b := range bands {
			c.Min.Y = c.Max.Y - b.height
			if b.height > 0 && b.draw != nil {
				b.draw(c)
			}
			c.Max.Y = c.Min.Y
		}
	}}
}

// spaced returns the band with room above and below it, unless it is empty.
func (b band) spaced(above, below vg.Length) band {
	if b.height == 0 {
		return b
	}
	return stack(band{height: above}, b, band{height: below})
}

// A frame is the words around the body of a page.
type frame struct {
	name        string // for those who cannot see the drawing
	title, mark string
	notes       []string
}

func (p page) head(f frame) band {
	title := paragraph(drawing.Text(p.titleFont, true), f.title, p.inner())
	return stack(title.spaced(0, 4), p.warning(f.mark).spaced(0, 5))
}

func (p page) foot(f frame) band {
	style := drawing.Text(p.noteFont, false)
	style.Color = Ink(0x444444)
	var notes []band
	for _, note := range f.notes {
		notes = append(notes, paragraph(style, note, p.inner()).spaced(1, 0))
	}
	return stack(notes...).spaced(2, 0)
}

// compose draws a body within its frame.
func (p page) compose(f frame, body band) *drawing.Drawing {
	all := stack(p.head(f), body, p.foot(f))
	d := drawing.New(f.name, p.width, all.height+2*p.margin)
	all.draw(draw.Crop(draw.New(d), p.margin, -p.margin, p.margin, -p.margin))
	return d
}

func (p page) warning(mark string) band {
	const padding = 2.5
	style := drawing.Text(p.font, true)
	style.Color = Ink(0x7a2e00)
	content := paragraph(style, mark, p.inner()-2*padding).spaced(padding, padding)
	return band{content.height, func(c draw.Canvas) {
		c.SetColor(Ink(0xfff1cc))
		c.Fill(c.Path())
		c.SetLineStyle(draw.LineStyle{Color: Orange, Width: 0.6})
		c.Stroke(c.Path())
		content.draw(draw.Crop(c, padding, -padding, 0, 0))
	}}
}

func paragraph(style text.Style, content string, width vg.Length) band {
	lines := wrap(style, content, width)
	return band{linesHeight(style, len(lines)), func(c draw.Canvas) {
		for i, line := range lines {
			c.FillText(style, vg.Point{X: c.Min.X, Y: c.Max.Y - linesHeight(style, i+1) + rise(style)}, line)
		}
	}}
}

func linesHeight(style text.Style, n int) vg.Length { return vg.Length(n) * leading * style.Font.Size }

// rise lifts a line of text, so that its descenders stay within its own height.
func rise(style text.Style) vg.Length { return 0.05 * style.Font.Size }

// centre writes lines from the top of c down, each about x as far as c has room.
func centre(c draw.Canvas, style text.Style, x vg.Length, lines []string) {
	for i, line := range lines {
		width := style.Width(line)
		left := max(c.Min.X, min(x-width/2, c.Max.X-width))
		c.FillText(style, vg.Point{X: left, Y: c.Max.Y - linesHeight(style, i+1) + rise(style)}, line)
	}
}

// centreUpright writes lines upwards from the left of c on, each about y as far as c has room.
func centreUpright(c draw.Canvas, style text.Style, y vg.Length, lines []string) {
	style.Rotation = quarterTurn
	for i, line := range lines {
		width := style.Width(line)
		bottom := max(c.Min.Y, min(y-width/2, c.Max.Y-width))
		c.FillText(style, vg.Point{X: c.Min.X + linesHeight(style, i+1) - rise(style), Y: bottom}, line)
	}
}

// grid returns n cells in rows. Its gutters lie between the cells only.
func grid(n, columns int, size, gutter vg.Point, cell func(c draw.Canvas, i int)) band {
	rows := vg.Length((n + columns - 1) / columns)
	return band{max(0, rows*(size.Y+gutter.Y)-gutter.Y), func(c draw.Canvas) {
		left, top := c.Min.X, c.Max.Y
		for i := range n {
			c.Min.X = left + vg.Length(i%columns)*(size.X+gutter.X)
			c.Min.Y = top - vg.Length(i/columns)*(size.Y+gutter.Y) - size.Y
			c.Max = c.Min.Add(size)
			cell(c, i)
		}
	}}
}

// divide returns the length of each of n cells that share a length with the gutters between them.
func divide(length vg.Length, n int, gutter vg.Length) vg.Length {
	return (length+gutter)/vg.Length(n) - gutter
}

// wrap breaks text into lines between its words, and within a word that is longer than a line.
func wrap(style text.Style, content string, width vg.Length) []string {
	var lines []string
	for _, word := range strings.Fields(norm.NFC.String(content)) {
		if last := len(lines) - 1; last >= 0 && style.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
			continue
		}
		for rest := word; rest != ""; {
			line := fittingStart(style, rest, width)
			lines, rest = append(lines, line), rest[len(line):]
		}
	}
	return lines
}

// fittingStart returns as much of a word as fits, up to a hyphen or the like if it can, and at least one letter.
func fittingStart(style text.Style, word string, width vg.Length) string {
	if style.Width(word) <= width {
		return word
	}
	start := word
	for end := range word {
		if end > 0 && start != word && style.Width(word[:end]) > width {
			break
		}
		if end > 0 {
			start = word[:end]
		}
	}
	if joint := strings.LastIndexAny(start, "-_/"); joint > 0 {
		return start[:joint+1]
	}
	return start
}

// shorten returns one line that fits the width, cut in the middle if need be,
// since names often differ at their ends.
func shorten(style text.Style, content string, width vg.Length) string {
	content = strings.Join(strings.Fields(norm.NFC.String(content)), " ")
	runes := []rune(content)
	for keep := min(len(runes)/2, 100); keep > 0 && style.Width(content) > width; keep-- {
		content = string(runes[:keep]) + "…" + string(runes[len(runes)-keep+1:])
	}
	return content
}

// A rendering draws a figure or a sheet.
type rendering func() (*drawing.Drawing, error)

func (render rendering) as(encode func(*drawing.Drawing) ([]byte, error)) ([]byte, error) {
	d, err := render()
	if err != nil {
		return nil, err
	}
	return encode(d)
}

// A picture is a figure or a sheet.
type picture interface {
	SVG() ([]byte, error)
	PNG() ([]byte, error)
	PDF() ([]byte, error)
}

// save writes a picture in each of its formats.
func save(p picture, dir, name string) error {
	for _, format := range []struct {
		extension string
		encode    func() ([]byte, error)
	}{{".svg", p.SVG}, {".png", p.PNG}, {".pdf", p.PDF}} {
		data, err := format.encode()
		if err != nil {
			return fmt.Errorf("figure %s: %w", name, err)
		}
		if err := fileio.Write(filepath.Join(dir, name+format.extension), data); err != nil {
			return err
		}
	}
	return nil
}
