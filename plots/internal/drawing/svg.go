package drawing

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
)

// SVG returns the drawing as an svg element. It has no ids and no style sheet,
// so any number of them can stand in one HTML page.
func (d *Drawing) SVG() ([]byte, error) {
	var out bytes.Buffer
	width, height := tenths(d.width), tenths(d.height)
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%spt" height="%spt" `+
		`viewBox="0 0 %[1]s %[2]s" role="img" `+
		`font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round">`+"\n", width, height)
	fmt.Fprintf(&out, "<title>%s</title>\n", escape(d.title))
	fmt.Fprintf(&out, `<rect width="%s" height="%s" fill="#fff"/>`+"\n", width, height)
	for _, i := range d.items {
		colour := fmt.Sprintf("#%02x%02x%02x", i.colour.R, i.colour.G, i.colour.B)
		switch i.kind {
		case stroke:
			fmt.Fprintf(&out, `<path fill="none" stroke="%s" stroke-width="%s"`, colour, tenths(i.width))
			if len(i.dashes) > 0 {
				fmt.Fprintf(&out, ` stroke-dasharray="%s"`, tenths(i.dashes...))
			}
			fmt.Fprintf(&out, ` d="%s"/>`, d.outline(i.path))
		case fill:
			fmt.Fprintf(&out, `<path fill="%s" d="%s"/>`, colour, d.outline(i.path))
		case label:
			d.svgText(&out, &i, colour)
		case picture:
			data, err := encodePNG(i.image)
			if err != nil {
				return nil, err
			}
			size := i.box.Size()
			fmt.Fprintf(&out, `<image x="%s" y="%s" width="%s" height="%s" preserveAspectRatio="none"`,
				tenths(i.box.Min.X), tenths(d.height-i.box.Max.Y), tenths(size.X), tenths(size.Y))
			fmt.Fprintf(&out, ` href="data:image/png;base64,%s"/>`, base64.StdEncoding.EncodeToString(data))
		}
		out.WriteByte('\n')
	}
	out.WriteString("</svg>\n")
	return out.Bytes(), nil
}

func (d *Drawing) svgText(out *bytes.Buffer, i *item, colour string) {
	x, y := tenths(i.at.X), tenths(d.height-i.at.Y)
	fmt.Fprintf(out, `<text x="%s" y="%s" font-size="%s"`, x, y, tenths(i.face.Font.Size))
	if len(i.text) > 4 { // so that the layout holds in a viewer that has only wider fonts
		fmt.Fprintf(out, ` textLength="%s" lengthAdjust="spacingAndGlyphs"`, tenths(i.face.Width(i.text)))
	}
	if colour != "#000000" {
		fmt.Fprintf(out, ` fill="%s"`, colour)
	}
	if i.bold() {
		out.WriteString(` font-weight="bold"`)
	}
	if i.angle != 0 {
		fmt.Fprintf(out, ` transform="rotate(%.0f %s %s)"`, -i.angle*180/math.Pi, x, y)
	}
	fmt.Fprintf(out, ">%s</text>", escape(i.text))
}

func (d *Drawing) outline(path vg.Path) string {
	var out strings.Builder
	for _, part := range path {
		x, y, r := part.Pos.X, d.height-part.Pos.Y, part.Radius
		switch part.Type {
		case vg.MoveComp:
			out.WriteString("M" + tenths(x, y))
		case vg.LineComp:
			out.WriteString(" " + tenths(x, y)) // further points of a move are lines
		case vg.ArcComp:
			out.WriteString("a" + tenths(r, r, 0, 1, 0, -2*r, 0, r, r, 0, 1, 0, 2*r, 0))
		case vg.CloseComp:
			out.WriteString("z")
		}
	}
	return out.String()
}

// tenths rounds to 0.1 pt, which is finer than a printer resolves at 600 dpi.
func tenths(lengths ...vg.Length) string {
	texts := make([]string, len(lengths))
	for i, length := range lengths {
		texts[i] = strconv.FormatFloat(math.Round(length.Points()*10)/10+0, 'f', -1, 64)
	}
	return strings.Join(texts, " ")
}

func escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a builder cannot fail
	return out.String()
}
