package plots

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"

	"gvcsr/internal/testkit"
	"gvcsr/results"
	"gvcsr/sparse"
)

const awkward = `=<b>"$5" & 100%_(γ)\`

var coders = strings.Fields("OMP-L OMP-E GVCSR OMP-P RD-beam")

// known holds the series that come with an origin and a look. That of OMP-P has OMP-L's marker.
var known = map[string]Series{
	"OMP-L":   {Origin: Paper, Look: Look{Ink: Sky, Dash: DashDot, Marker: Square}},
	"OMP-E":   {Origin: Paper, Look: Look{Ink: Blue, Marker: Up}},
	"GVCSR":   {Origin: Paper, Look: Look{Ink: Black, Marker: Circle, Solid: true}},
	"OMP-P":   {Origin: Control, Look: Look{Ink: Grey, Marker: Square}},
	"RD-beam": {Origin: Project, Look: Look{Ink: Wine, Marker: Diamond, Solid: true}},
}

func panelOf(title string, names ...string) Panel {
	p := Panel{Title: title, X: AxisOf(results.BPP), Y: AxisOf(results.PSNR)}
	for i, name := range names {
		s := known[name]
		s.Name = name
		for _, rate := range []float64{0.2, 0.3, 0.45, 0.65, 0.9, 1.2} {
			psnr := 34 + 3*math.Log2(rate) + 0.3*float64(i)
			s.Points = append(s.Points, results.Point{X: rate, Y: psnr, Label: fmt.Sprint("at ", rate)})
		}
		p.Series = append(p.Series, s)
	}
	return p
}

func fourPanels() Figure {
	f := Figure{Name: "f", Title: "Rate-distortion", Grouped: true}
	for gamma := 4; gamma <= 16; gamma += 4 {
		f.Panels = append(f.Panels, panelOf(fmt.Sprint("γ = ", gamma), coders...))
	}
	return f
}

// texts returns what a reader of the SVG sees.
func texts(t interface{ Fatalf(string, ...any) }, figure interface{ SVG() ([]byte, error) }) string {
	svg, err := figure.SVG()
	if err != nil || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Fatalf("%v in %s", err, svg)
	}
	var seen strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return strings.Join(strings.Fields(seen.String()), " ")
		}
		if err != nil {
			t.Fatalf("%v in %s", err, svg)
		}
		if text, ok := token.(xml.CharData); ok {
			seen.Write(text)
		}
	}
}

func expectText(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %s", want, text)
		}
	}
}

func TestFigureNamesAllThatItShowsAndLacks(t *testing.T) {
	f := fourPanels()
	f.Mark, f.Notes = "Fallback data", []string{"A footnote."}
	f.Panels[0].Series[0].Points[5].Y = math.Inf(1)
	f.Panels[1].Series[1].Points = nil
	for i := range f.Panels {
		f.Panels[i].Missing = []string{"HEVC: install x265"}
	}
	expectText(t, texts(t, f), "Fallback data", "(d) γ = 16", "Rate (bits per pixel)", "PSNR (dB)",
		"0.2 0.4 0.6 0.8 1.0 1.2",
		"In the paper OMP-L OMP-E GVCSR Added controls OMP-P Ours, not the paper’s RD-beam",
		"Missing: HEVC: install x265. Not shown: 1 of 6 points of OMP-L (not finite), in γ = 4. "+
			"Missing: OMP-E has no points, in γ = 8. A footnote.")
	if svg, _ := f.SVG(); len(svg) > 60_000 {
		t.Errorf("the SVG has %d bytes", len(svg))
	}
}

func TestLooksAreDistinctAndStable(t *testing.T) {
	var strangers []string
	for i := range 12 {
		strangers = append(strangers, fmt.Sprint("mine-", i))
	}
	alone := entriesOf([]Panel{panelOf("", "mine")})[0]
	for _, names := range [][]string{coders, strangers} {
		list := entriesOf([]Panel{panelOf("", slices.Concat([]string{"mine"}, names)...)})
		if list[0].Look != alone.Look {
			t.Errorf("beside %s, a user's curve looks like %v, and alone like %v", names[0], list[0], alone)
		}
		for i, a := range list {
			if usual, ok := known[a.name]; ok && a.Look != usual.Look && a.name != "OMP-P" {
				t.Errorf("%s looks like %v, not %v", a.name, a.Look, usual.Look)
			}
			for _, b := range list[:i] {
				if a.sameMarker(b.Look) {
					t.Errorf("without colour, %s and %s have the same marker", a.name, b.name)
				}
			}
		}
	}
}

func TestAnyValuesCanBeDrawn(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-2, 50),
		rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, math.Inf(1), math.NaN()}))
	axis := rapid.Custom(func(t *rapid.T) Axis {
		a := Axis{Label: rapid.String().Draw(t, "label"), Log: rapid.Bool().Draw(t, "log")}
		if rapid.Bool().Draw(t, "fixed") {
			a.Range = &results.Range{Min: value.Draw(t, "min"), Max: value.Draw(t, "max")}
		}
		return a
	})
	series := rapid.Custom(func(t *rapid.T) Series {
		s := Series{Name: rapid.String().Draw(t, "name"), Shape: Shape(rapid.IntRange(0, 2).Draw(t, "shape"))}
		for range rapid.IntRange(0, 4).Draw(t, "points") {
			s.Points = append(s.Points, results.Point{X: value.Draw(t, "x"), Y: value.Draw(t, "y"), Label: "p"})
			s.Spread = append(s.Spread, results.Range{Min: value.Draw(t, "low"), Max: value.Draw(t, "high")})
		}
		return s
	})
	rapid.Check(t, func(t *rapid.T) {
		var f Figure
		for range rapid.IntRange(0, 3).Draw(t, "panels") {
			curves := rapid.SliceOfN(series, 0, 3).Draw(t, "series")
			f.Panels = append(f.Panels, Panel{X: axis.Draw(t, "x"), Y: axis.Draw(t, "y"), Series: curves})
		}
		texts(t, f) // fails on malformed XML or a coordinate that is no number
	})
}

func TestSaveWritesThreeFormats(t *testing.T) {
	f := Figure{Name: "f", Title: "\x00😀", Panels: []Panel{panelOf(awkward, awkward)}}
	expectText(t, texts(t, f), awkward)
	var files [2][]byte
	dir := t.TempDir()
	for i := range files {
		if err := f.Save(dir); err != nil {
			t.Fatal(err)
		}
		files[i], _ = os.ReadFile(filepath.Join(dir, "f.pdf"))
	}
	if !bytes.HasPrefix(files[0], []byte("%PDF")) || !bytes.Equal(files[0], files[1]) {
		t.Error("the same figure does not give the same PDF")
	}
	data, _ := os.ReadFile(filepath.Join(dir, "f.png"))
	if config, err := png.DecodeConfig(bytes.NewReader(data)); err != nil || config.Width != 944 {
		t.Errorf("PNG: %+v, %v", config, err)
	}
	text, err := exec.Command(testkit.NeedProgram(t, "pdftotext"), filepath.Join(dir, "f.pdf"), "-").Output()
	if err != nil {
		t.Fatal(err)
	}
	expectText(t, string(text), awkward, "PSNR (dB)")
}

func TestTicks(t *testing.T) {
	for want, axis := range map[string]Axis{
		"28 30 32 34 36 38":         {Range: &results.Range{Min: 27.3, Max: 38.1}},
		"−0.2 −0.1 0.0 0.1 0.2 0.3": {Range: &results.Range{Min: -0.2, Max: 0.3}},
		"0 5e6 1e7 1.5e7 2e7":       {Range: &results.Range{Min: 0, Max: 2e7}},
		"0.05 0.1 0.2 0.5 1 2":      {Range: &results.Range{Min: 0.04, Max: 3}, Log: true},
		"0.0010 0.0015 0.0020":      {Range: &results.Range{Min: 0.00061, Max: 0.0021}, Log: true},
		"1e−8 1e−6 1e−4 1e−2 1e0":   {Range: &results.Range{Min: 1e-9, Max: 10}, Log: true},
	} {
		expectText(t, texts(t, Figure{Panels: []Panel{{X: axis}}}), want)
	}
	expectText(t, texts(t, Figure{Panels: []Panel{{X: Axis{Names: []string{"ksvd", "sgk", "mod"}}}}}), "ksvd sgk mod")
	rounds := Series{Points: []results.Point{{X: 1}, {X: 2}, {X: 3}, {X: 4}}}
	expectText(t, texts(t, Figure{Panels: []Panel{{Series: []Series{rounds}}}}), "1 2 3 4")
}

func TestPanelsShareAxesOnlyIfAlike(t *testing.T) {
	panels := []Panel{panelOf("", "a"), panelOf("", "a", "b")}
	panels[1].Series[1].Points[5].X = 5
	got := fitted(panels)
	if *got[0].Y.Range != *got[1].Y.Range || got[0].X.Range.Max > 1.3 || panels[0].Y.Range != nil {
		t.Errorf("x: %v and %v; y: %v and %v", got[0].X.Range, got[1].X.Range, got[0].Y.Range, got[1].Y.Range)
	}
}

func TestSpreadIsDrawnWithinTheAxis(t *testing.T) {
	panel := panelOf("", "a")
	plain, _ := Figure{Panels: []Panel{panel}}.SVG()
	panel.Series[0].Spread = []results.Range{{Min: 27, Max: 28}} // within the range of the points
	barred, _ := Figure{Panels: []Panel{panel}}.SVG()
	if bytes.Count(barred, []byte("<path")) != bytes.Count(plain, []byte("<path"))+1 {
		t.Errorf("no bar in %s", barred)
	}
	panel.Series[0].Spread[0].Max = 50
	if top := fitted([]Panel{panel})[0].Y.Range.Max; top < 50 {
		t.Errorf("the axis ends at %g", top)
	}
}

func TestTwoDozenPanelsFitAPage(t *testing.T) {
	f := Figure{Title: "Variants"}
	seven := strings.Fields("omp-l omp-e rdomp cosamp spa gisa gvcsr")
	for i := range 24 {
		title := fmt.Sprint("a variant with a long name that takes two lines ", i)
		f.Panels = append(f.Panels, panelOf(title, seven...))
	}
	expectText(t, texts(t, f), "PSNR (dB) Rate (bits per pixel)", "takes two lines 23")
	f.Panels[1].Y.Label = "SSIM"
	expectText(t, texts(t, f), "PSNR (dB) against Rate", "lines 1: SSIM against Rate")
	page, _ := f.render()
	if _, height := page.Size(); height > 9.7*vg.Inch {
		t.Errorf("the figure is %.1f inches high", height/vg.Inch)
	}
}

func TestSheet(t *testing.T) {
	wide, tall := image.NewGray(image.Rect(5, 5, 305, 105)), image.NewRGBA(image.Rect(0, 0, 1, 900))
	sheet := Sheet{Name: "s", Mark: "Synthetic", Tiles: []Tile{{awkward, wide}, {"tall", tall}, {"none", nil}}}
	expectText(t, texts(t, sheet), "Synthetic", awkward, "tall", "none")
	if svg, _ := sheet.SVG(); bytes.Count(svg, []byte("<image ")) != 2 {
		t.Errorf("not two images in %s", svg)
	}
	if err := sheet.Save(t.TempDir()); err != nil {
		t.Error(err)
	}
	if got := thumbnail(wide, vg.Point{X: 72, Y: 36}).Bounds().Size(); got != image.Pt(200, 100) {
		t.Errorf("a thumbnail one inch wide has %v pixels", got)
	}
}

func TestAtoms(t *testing.T) {
	d, err := sparse.NewDictionary(4, []float64{0, -1, 0, 0, 0.5, 0.5, -0.5, -0.5})
	if err != nil {
		t.Fatal(err)
	}
	sheet := Atoms(d) // 2×2 patches of 12×12 pixels a value, 2 pixels apart
	var got []uint8
	for _, y := range []int{8, 20} {
		for _, x := range []int{8, 20, 34, 46} {
			got = append(got, sheet.GrayAt(x, y).Y)
		}
	}
	want := []uint8{128, 0, 255, 255, 128, 128, 0, 0}
	if !slices.Equal(got, want) || sheet.Rect.Size() != image.Pt(54, 28) {
		t.Errorf("got %v in %v, want %v", got, sheet.Rect, want)
	}
}

func BenchmarkSave(b *testing.B) {
	f, dir := fourPanels(), b.TempDir()
	for b.Loop() {
		if err := f.Save(dir); err != nil {
			b.Fatal(err)
		}
	}
}
