package plots

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"

	"gvcsr/internal/testkit"
	"gvcsr/plots/internal/drawing"
	"gvcsr/results"
)

func TestTextKeepsItsSizeAtTheStatedWidth(t *testing.T) {
	f := fourPanels()
	f.Mark, f.Notes, f.Style = "Quick run", []string{"A footnote."}, Style{Width: 3.5, Height: 5, Font: 9}
	f.Panels[0].Series[0].Shape = Scatter
	dir := t.TempDir()
	if err := f.Save(dir); err != nil {
		t.Fatal(err)
	}
	for _, phrase := range testkit.Phrases(t, filepath.Join(dir, "f.pdf")) {
		if phrase.Size != 9 {
			t.Errorf("in the PDF, %q has %g pt", phrase.Text, phrase.Size)
		}
	}
	pdf, _ := f.PDF()
	expectText(t, string(pdf), "/MediaBox [0 0 252.00 360.00]")
	svg, _ := f.SVG()
	expectText(t, string(svg), `width="252pt" height="360pt" viewBox="0 0 252 360"`)
	if bytes.Count(svg, []byte(`font-size="9"`)) != bytes.Count(svg, []byte("<text")) {
		t.Errorf("other sizes in %s", svg)
	}
	png, _ := os.ReadFile(filepath.Join(dir, "f.png"))
	_, density, _ := bytes.Cut(png, []byte("pHYs"))
	metres := float64(binary.BigEndian.Uint32(png[16:])) / float64(binary.BigEndian.Uint32(density))
	if math.Abs(metres/0.0254-3.5) > 0.005 {
		t.Errorf("the PNG is %g m wide", metres)
	}
}

// inkBoxes returns the room that each line of text takes in an SVG, from the baseline to the top of capitals.
func inkBoxes(t *rapid.T, svg []byte) (boxes []vg.Rectangle, lines []string) {
	var page struct {
		Texts []struct {
			X      vg.Length `xml:"x,attr"`
			Y      vg.Length `xml:"y,attr"`
			Size   vg.Length `xml:"font-size,attr"`
			Weight string    `xml:"font-weight,attr"`
			Turn   string    `xml:"transform,attr"`
			Text   string    `xml:",chardata"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal(svg, &page); err != nil {
		t.Fatal(err)
	}
	for _, text := range page.Texts {
		length, height := drawing.Text(text.Size, text.Weight != "").Width(text.Text), 0.7*text.Size
		box := vg.Rectangle{Min: vg.Point{X: text.X, Y: text.Y - height}, Max: vg.Point{X: text.X + length, Y: text.Y}}
		if text.Turn != "" {
			box.Min, box.Max = vg.Point{X: text.X - height, Y: text.Y - length}, vg.Point{X: text.X, Y: text.Y}
		}
		boxes, lines = append(boxes, box), append(lines, text.Text)
	}
	return boxes, lines
}

func TestAStyleIsMetOrRefused(t *testing.T) {
	const long = "Matching pursuit with a price on each atom"
	words := rapid.SampledFrom([]string{"A", "PSNR (dB)", long, strings.Repeat("w", 50)})
	places := []Place{"", Below, Above, Beside, TopLeft, BottomRight, Nowhere}
	met := 0
	rapid.Check(t, func(t *rapid.T) {
		f := Figure{Title: words.Draw(t, "title"), Mark: "Quick", Grouped: rapid.Bool().Draw(t, "grouped")}
		f.Style = Style{
			Width:  rapid.SampledFrom([]float64{1.7, 3.5, 7.16}).Draw(t, "width"),
			Height: rapid.SampledFrom([]float64{0, 0, 2, 4}).Draw(t, "height"),
			Font:   rapid.SampledFrom([]float64{0, 7, 11}).Draw(t, "font"),
			Legend: rapid.SampledFrom(places).Draw(t, "legend"),
		}
		names := slices.Clone(coders[:rapid.IntRange(0, 5).Draw(t, "coders")])
		names = append(names, words.Draw(t, "name"))
		x, y := words.Draw(t, "x"), words.Draw(t, "y")
		for range rapid.IntRange(1, 6).Draw(t, "panels") {
			p := panelOf(words.Draw(t, "panel"), names...)
			p.X.Label, p.Y.Label = x, y
			f.Panels = append(f.Panels, p)
		}
		page, err := f.render()
		if err != nil {
			return
		}
		met++
		width, height := page.Size()
		if width != vg.Length(f.Style.Width)*vg.Inch ||
			(f.Style.Height > 0 && math.Abs(height.Points()-72*f.Style.Height) > 0.01) {
			t.Fatalf("the figure measures %v by %v", width, height)
		}
		svg, _ := page.SVG()
		boxes, lines := inkBoxes(t, svg)
		for i, a := range boxes {
			if a.Min.X < 0 || a.Min.Y < 0 || a.Max.X > width || a.Max.Y > height || strings.Contains(lines[i], "…") {
				t.Fatalf("%q is cut off", lines[i])
			}
			for j, b := range boxes[:i] {
				if a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y {
					t.Fatalf("%q at %v covers %q at %v", lines[i], a, lines[j], b)
				}
			}
		}
	})
	if met < 20 {
		t.Errorf("only %d styles were met", met)
	}
}

func TestAStyleThatCannotFitNamesItsCause(t *testing.T) {
	for want, style := range map[string]Style{
		"a width of 1.00 in":      {Width: 1, Font: 12},
		"a height of 1.00 in":     {Width: 3.5, Height: 1},
		"the legend is":           {Width: 3.5, Height: 2.8, Legend: TopLeft},
		"misses the curves":       {X: &results.Range{Min: 30, Max: 40}},
		"cannot be divided into ": {Y: &results.Range{Min: 30, Max: 30}},
	} {
		f := fourPanels()
		f.Style = style
		if err := f.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v, want %q", style, err, want)
		}
	}
}

func TestTheHeightThatARefusalNamesIsEnough(t *testing.T) {
	f := fourPanels()
	f.Style = Style{Width: 3.5, Height: 1.5}
	_, advice, _ := strings.Cut(f.Check().Error(), "give it a height of ")
	if _, err := fmt.Sscan(advice, &f.Style.Height); err != nil || f.Check() != nil {
		t.Errorf("%s: %v, %v", advice, err, f.Check())
	}
}

func TestWarningsOutliveTheTitleAndTheFooter(t *testing.T) {
	f := fourPanels()
	f.Mark, f.Notes, f.Panels[0].Missing = "Fallback data", []string{"A footnote."}, []string{"HEVC"}
	f.Style = Style{Title: new(""), Footer: new(""), Legend: Nowhere}
	shown := func() string { return strings.TrimPrefix(texts(t, f), f.Title) } // which stays for screen readers
	expectText(t, shown(), "Fallback data", "Missing: HEVC")
	f.Style.HideWarnings = true
	for _, gone := range []string{"Fallback", "Missing", "footnote", f.Title, "OMP-L"} {
		if strings.Contains(shown(), gone) {
			t.Errorf("%q stands in %s", gone, shown())
		}
	}
}

func TestAPenChangesOnlyWhatItStates(t *testing.T) {
	f := fourPanels()
	f.Grouped = false
	before, _ := f.Keys()
	f.Style.Pens = map[string]Pen{"OMP-L": {Ink: new(Ink(0x123456))}, "OMP-E": {Dash: new(Dotted), Bare: true}}
	after, _ := f.Keys()
	if k := after[0]; k.Colour != "#123456" || k.Marker != before[0].Marker || len(k.Dashes) != len(before[0].Dashes) {
		t.Errorf("%+v became %+v", before[0], k)
	}
	if k := after[1]; k.Colour != before[1].Colour || k.Marker != "" || len(k.Dashes) != 2 {
		t.Errorf("%+v became %+v", before[1], k)
	}
	if strings.Contains(texts(t, f), "paper") {
		t.Error("a legend that is not grouped speaks of the paper")
	}
}

func TestAnAccentIsDrawnAlikeHoweverItIsStored(t *testing.T) {
	composed, _ := Figure{Notes: []string{"Bj\u00f6rk"}}.SVG()
	apart, _ := Figure{Notes: []string{"Bjo\u0308rk"}}.SVG()
	if !bytes.Equal(composed, apart) {
		t.Errorf("%s\nand\n%s", composed, apart)
	}
}
