package drawing

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// PDF embeds the glyphs that are used, as publishers ask.
func (d *Drawing) PDF() ([]byte, error) {
	height := d.height.Points()
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: d.width.Points(), Ht: height}})
	// With fixed dates and order, the same figure gives the same file.
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	styles := map[bool]string{false: "", true: "B"}
	for _, bold := range []bool{false, true} {
		doc.AddUTF8FontFromBytes("LiberationSans", styles[bold], slices.Clone(fontFile(bold))) // fpdf writes to it
	}
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	for n, i := range d.items {
		r, g, b := int(i.colour.R), int(i.colour.G), int(i.colour.B)
		switch i.kind {
		case stroke:
			dashes := make([]float64, len(i.dashes))
			for k, dash := range i.dashes {
				dashes[k] = dash.Points()
			}
			doc.SetDrawColor(r, g, b)
			doc.SetLineWidth(i.width.Points())
			doc.SetDashPattern(dashes, 0)
			pdfPath(doc, i.path, height, "D")
		case fill:
			doc.SetFillColor(r, g, b)
			pdfPath(doc, i.path, height, "F")
		case label:
			x, y := i.at.X.Points(), height-i.at.Y.Points()
			doc.SetFont("LiberationSans", styles[i.bold()], i.face.Font.Size.Points())
			doc.SetTextColor(r, g, b)
			doc.TransformBegin()
			doc.TransformRotate(i.angle*180/math.Pi, x, y)
			doc.Text(x, y, i.text)
			doc.TransformEnd()
		case picture:
			data, err := encodePNG(i.image)
			if err != nil {
				return nil, err
			}
			name, options, size := strconv.Itoa(n), fpdf.ImageOptions{ImageType: "png"}, i.box.Size()
			doc.RegisterImageOptionsReader(name, options, bytes.NewReader(data))
			left, top := i.box.Min.X.Points(), height-i.box.Max.Y.Points()
			doc.ImageOptions(name, left, top, size.X.Points(), size.Y.Points(), false, options, 0, "")
		}
	}
	var out bytes.Buffer
	err := doc.Output(&out)
	return out.Bytes(), err
}

func pdfPath(doc *fpdf.Fpdf, path vg.Path, height float64, style string) {
	for _, part := range path {
		x, y, r := part.Pos.X.Points(), height-part.Pos.Y.Points(), part.Radius.Points()
		switch part.Type {
		case vg.MoveComp:
			doc.MoveTo(x, y)
		case vg.LineComp:
			doc.LineTo(x, y)
		case vg.ArcComp:
			k := r * 4 * (math.Sqrt2 - 1) / 3 // makes a cubic a quarter circle
			doc.CurveBezierCubicTo(x+r, y-k, x+k, y-r, x, y-r)
			doc.CurveBezierCubicTo(x-k, y-r, x-r, y-k, x-r, y)
			doc.CurveBezierCubicTo(x-r, y+k, x-k, y+r, x, y+r)
			doc.CurveBezierCubicTo(x+k, y+r, x+r, y+k, x+r, y)
		case vg.CloseComp:
			doc.ClosePath()
		}
	}
	doc.DrawPath(style)
}
