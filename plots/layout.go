package plots

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gvcsr/internal/fileio"
	"gvcsr/plots/internal/drawing"
)

const (
	fullWidth   vg.Length = 516 // both columns of an IEEE page
	singleWidth vg.Length = 340
	pageMargin  vg.Length = 5
	gutter      vg.Length = 8
)

// A band is a strip across the page. A page is its bands, one below the other.
type band struct {
	height vg.Length
	draw   func(c draw.Canvas)
}

// compose frames the body of a page by its title, its warning and its footnotes.
func compose(width vg.Length, title, mark string, body []band, notes []string) *drawing.Drawing {
	inner := width - 2*pageMargin
	bands := []band{paragraph(drawing.Text(9.5, true), title, inner, 4), warning(mark, inner)}
	bands = append(bands, body...)
	small := drawing.Text(7, false)
	small.Color = Ink(0x444444)
	for _, note := range notes {
		bands = append(bands, paragraph(small, note, inner, 1))
	}
	height := 2 * pageMargin
	for _, b := range bands {
		height += b.height
	}
	page := drawing.New(title, width, height)
	c := draw.Crop(draw.New(page), pageMargin, -pageMargin, pageMargin, -pageMargin)
	for _, b := range bands {
		if b.height > 0 {
			c.Min.Y = c.Max.Y - b.height
			b.draw(c)
			c.Max.Y = c.Min.Y
		}
	}
	return page
}

func paragraph(style text.Style, content string, width, spaceAfter vg.Length) band {
	lines, leading := wrap(style, content, width), 1.2*style.Font.Size
	if len(lines) == 0 {
		return band{}
	}
	return band{vg.Length(len(lines))*leading + spaceAfter, func(c draw.Canvas) {
		for i, line := range lines {
			c.FillText(style, vg.Point{X: c.Min.X, Y: c.Max.Y - vg.Length(i+1)*leading}, line)
		}
	}}
}

func warning(mark string, width vg.Length) band {
	const padding, spaceAfter = 3, 5
	style := drawing.Text(8, true)
	style.Color = Ink(0x7a2e00)
	content := paragraph(style, mark, width-2*padding, 0)
	if content.height == 0 {
		return band{}
	}
	return band{content.height + 2*padding + spaceAfter, func(c draw.Canvas) {
		c.Min.Y += spaceAfter
		c.SetColor(Ink(0xfff1cc))
		c.Fill(c.Path())
		c.SetLineStyle(draw.LineStyle{Color: Orange, Width: 0.6})
		c.Stroke(c.Path())
		content.draw(draw.Crop(c, padding, -padding, padding, 1-padding))
	}}
}

// grid returns a band for each row of n cells.
func grid(n, columns int, width, height vg.Length, cell func(c draw.Canvas, i int)) []band {
	var rows []band
	for first := 0; first < n; first += columns {
		rows = append(rows, band{height + gutter, func(c draw.Canvas) {
			c.Min.Y += gutter
			for i := first; i < min(n, first+columns); i++ {
				c.Max.X = c.Min.X + width
				cell(c, i)
				c.Min.X = c.Max.X + gutter
			}
		}})
	}
	return rows
}

func cellWidth(page vg.Length, columns int) vg.Length {
	return (page-2*pageMargin+gutter)/vg.Length(columns) - gutter
}

func wrap(style text.Style, content string, width vg.Length) []string {
	var lines []string
	for _, word := range strings.Fields(content) {
		if last := len(lines) - 1; last >= 0 && style.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, shorten(style, word, width))
		}
	}
	return lines
}

// shorten returns one line that fits the width, cut in the middle if need be,
// since names often differ at their ends.
func shorten(style text.Style, content string, width vg.Length) string {
	content = strings.Join(strings.Fields(content), " ")
	runes := []rune(content)
	for keep := min(len(runes)/2, 100); keep > 0 && style.Width(content) > width; keep-- {
		content = string(slices.Concat(runes[:keep], []rune("…"), runes[len(runes)-keep+1:]))
	}
	return content
}

// save writes a page as base.svg, and the same page with its text spelled as base.png and base.pdf.
func save(base string, page, spelled *drawing.Drawing) error {
	for _, format := range []struct {
		extension string
		encode    func() ([]byte, error)
	}{{".svg", page.SVG}, {".png", spelled.PNG}, {".pdf", spelled.PDF}} {
		data, err := format.encode()
		if err != nil {
			return fmt.Errorf("%s%s: %w", base, format.extension, err)
		}
		if err := fileio.Write(base+format.extension, data); err != nil {
			return err
		}
	}
	return nil
}
