package report

import (
	"image"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gvcsr/experiments/internal/claims"
	"gvcsr/internal/manifest"
	"gvcsr/plots"
	"gvcsr/results"
)

const awkward = `<blink>"$_%`

func written(t *testing.T, write func(path string) error) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), FileName)
	if err := write(path); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if html := string(data); strings.Contains(html, "<blink") || strings.Contains(html, "ZgotmplZ") {
		t.Fatalf("a label became markup, or was refused:\n%s", html)
	}
	return string(data)
}

func TestReportIsSelfContainedAndKeepsTextAsText(t *testing.T) {
	panel := plots.Panel{Title: "panel" + awkward, Series: []plots.Series{{Name: "series" + awkward}}}
	tile := func(label string) []Tile {
		picture := plots.Tile{Label: label + awkward, Image: image.NewGray(image.Rect(0, 0, 4, 4))}
		return []Tile{{Tile: picture, Method: awkward}}
	}
	html := written(t, Page{
		Manifest: manifest.Manifest{
			Title: "title" + awkward, Marks: []string{"mark" + awkward}, Spec: "spec" + awkward,
			Missing:  []manifest.Missing{{Method: "missing" + awkward}},
			Datasets: []manifest.Dataset{{Images: []manifest.Image{{Name: "image" + awkward}}}},
		},
		Figures:  []Figure{{Figure: plots.Figure{Panels: []plots.Panel{panel, panel}}}},
		Sheets:   []plots.Sheet{{Tiles: []plots.Tile{tile("sheet")[0].Tile}}},
		Verdicts: []claims.Verdict{claims.Claim{Text: "claim" + awkward}.Judge(results.Run{})},
		Unjudged: []claims.Unjudged{{Reason: "reason" + awkward}},
		Claims:   &results.Table{},
		Tables:   []results.Table{{Header: []string{"head" + awkward}, Rows: [][]string{{"1", "cell" + awkward}}}},
		Details:  []results.Table{{Title: "detail" + awkward}},
		Atoms:    tile("atoms"),
		Crops:    []Gallery{{Tiles: tile("crop")}},
	}.Write)
	const parts = "title mark spec missing image panel series sheet claim reason head cell detail atoms crop"
	for part := range strings.FieldsSeq(parts) {
		if !strings.Contains(html, part+"&lt;blink&gt;&#34;$_%") {
			t.Errorf("the %s is not on the page", part)
		}
	}
	if outside := regexp.MustCompile(`src="[^d].{20}|<link[^>]*href="[^d]|url\(`).FindString(html); outside != "" {
		t.Errorf("the page needs %s", outside)
	}
	if empty := written(t, Page{}.Write); strings.Contains(empty, "<h2>Figures") {
		t.Error("an empty report has a section of figures")
	}
}

func TestIndexLinksToEachRun(t *testing.T) {
	entries := []Entry{{Name: awkward, Dir: "a #1 50%", Figures: []string{"f?"}}, {Name: "b", Dir: "b", Failure: "disk full"}}
	html := written(t, func(path string) error { return WriteIndex(path, entries) })
	for _, want := range []string{`href="a%20%231%2050%25/report.html"`, `src="a%20%231%2050%25/f%3F.svg"`, "b failed: disk full"} {
		if !strings.Contains(html, want) {
			t.Errorf("no %s in\n%s", want, html)
		}
	}
	if strings.Contains(html, "b/report.html") {
		t.Error("a failed run has a link to a report")
	}
}

func TestOnlyABundledSpecSpeaksOfThePaper(t *testing.T) {
	const description = "Table 2 of the paper"
	if said := (Terms{}).Explain(description); said != nil {
		t.Errorf("a user's own paper is explained as %q", said)
	}
	html := written(t, Page{Description: description, Terms: Terms{Paper: true}}.Write)
	if !strings.Contains(html, "The paper is Zhang") {
		t.Error("the page does not say which paper it means")
	}
}
