// Package page writes report.html, which needs no other file, and the index of several reports.
package page

import (
	"embed"
	"encoding/base64"
	"html/template"
	"image"
	"io"
	"net/url"
	"path/filepath"
	"strings"
	"time"

	"gvcsr/experiments/internal/claims"
	"gvcsr/internal/fileio/atomicfile"
	"gvcsr/internal/report/drawing"
	"gvcsr/internal/report/manifest"
	"gvcsr/plots"
	"gvcsr/results"
)

// FileName is the name of the report in a run's folder.
const FileName = "report.html"

// A Report is all that the page of one run shows.
type Report struct {
	Manifest    manifest.Manifest
	Description string
	Figures     []plots.Figure
	Sheets      []plots.Sheet
	Verdicts    []claims.Verdict
	Tables      []results.Table
	Details     []results.Table // long ones, shown folded
	Atoms       []plots.Tile
	Crops       []Crops
}

// Crops show one part of an image side by side: the original, then its reconstructions.
type Crops struct {
	Title string
	Tiles []plots.Tile
}

// An Entry is a run on the index page.
type Entry struct {
	Name, Title string
	Dir         string // of its report, from the index's folder
	Marks       []string
	Verdicts    []claims.Verdict
	Figures     []string // base names of the SVG files in Dir
	Seconds     float64
	Failure     string // why the run has no report
}

//go:embed *.html style.css
var files embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"svg":      svg,
	"stacked":  stacked,
	"png":      dataURL,
	"link":     link,
	"numeric":  numericColumns,
	"details":  claims.Details,
	"method":   func() []string { return claims.Table(nil).Notes },
	"class":    func(o claims.Outcome) string { return strings.ReplaceAll(string(o), " ", "-") },
	"duration": duration,
}).ParseFS(files, "*"))

// Write stores the report at path.
func (r Report) Write(path string) error {
	return atomicfile.Stream(path, func(w io.Writer) error { return templates.ExecuteTemplate(w, "report.html", r) })
}

// WriteIndex stores a page that leads to several reports.
func WriteIndex(path string, entries []Entry) error {
	return atomicfile.Stream(path, func(w io.Writer) error { return templates.ExecuteTemplate(w, "index.html", entries) })
}

func svg(figure interface{ SVG() ([]byte, error) }) (template.HTML, error) {
	data, err := figure.SVG()
	return template.HTML(data), err // the drawing escapes its text
}

// stacked returns the figure for a narrow screen.
func stacked(f plots.Figure) plots.Figure {
	f.Columns = 1
	return f
}

func dataURL(img image.Image) (template.URL, error) {
	data, err := drawing.PNG(img)
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(data)), err // it holds no user's text
}

// link escapes the characters of a file's name that mean something in a URL.
func link(dir, file string) string {
	return (&url.URL{Path: filepath.ToSlash(filepath.Join(dir, file))}).String()
}

func numericColumns(t results.Table) []bool {
	width := len(t.Header)
	for _, row := range t.Rows {
		width = max(width, len(row))
	}
	numeric := make([]bool, width)
	for j := range numeric {
		numeric[j] = t.Numeric(j)
	}
	return numeric
}

func duration(seconds float64) time.Duration {
	return time.Duration(seconds * float64(time.Second)).Round(100 * time.Millisecond)
}
