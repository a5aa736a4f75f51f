package report

import (
	"bytes"
	"embed"
	"encoding/base64"
	"html/template"
	"image"
	"image/png"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"gvcsr/experiments/internal/claims"
	"gvcsr/internal/fileio"
	"gvcsr/internal/manifest"
	"gvcsr/plots"
	"gvcsr/results"
)

// FileName is the name of the report in a run's folder.
const FileName = "report.html"

// A Page is all that the report of one run shows. web/report.html lays it out, and needs no other file.
// It is whole without JavaScript; with it, charts.js replaces each drawing by a live chart,
// crops.js sets two methods' crops side by side, and downloads.js hands out the figures and tables.
type Page struct {
	Manifest            manifest.Manifest // with all the marks that are to be shown
	CodedSizes          CodedSizes
	Description         string
	Summary             []string // the findings, a sentence each
	Warning             string
	Terms               Terms
	Overviews           []Figure // shown before the Figures, and not saved
	Figures             []Figure
	Sheets              []plots.Sheet
	Verdicts            []claims.Verdict
	Unjudged            []claims.Unjudged
	Claims, Comparisons *results.Table // both of those as tables, if there are any
	Variants            *results.Table // the verdicts under each variant, if there are any
	Tables              []results.Table
	Details             []results.Table // long ones, shown folded
	Atoms               []Tile
	Crops               []Gallery
	Stored              []string // the files of measurements beside the page
}

// CodedSizes holds the sizes at which each test image was coded, by the names of its dataset and itself.
type CodedSizes map[[2]string][]image.Point

// Of returns those of one image.
func (c CodedSizes) Of(dataset, name string) []image.Point { return c[[2]string{dataset, name}] }

// A Gallery shows one part of an image: the original, then its reconstructions.
type Gallery struct {
	Title string
	Tiles []Tile
}

// A Tile is a picture. That of a reconstruction has the figures of the whole image.
type Tile struct {
	plots.Tile
	Method    string // its label; empty for any other picture
	BPP, PSNR float64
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

//go:embed web/*.html web/*.css web/*.js
var files embed.FS

// templates are parsed on first use, which spares the start of every command.
var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"svg":             svg,
		"stacked":         stacked,
		"png":             dataURL,
		"link":            link,
		"charts":          newCharts,
		"cells":           cells,
		"figureDownloads": figureDownloads,
		"sheetDownloads":  sheetDownloads,
		"tableDownloads":  tableDownloads,
		"script":          embedded[template.JS],
		"style":           embedded[template.CSS],
		"rule":            func() string { return claims.Rule },
		"class":           func(o claims.Outcome) string { return strings.ReplaceAll(string(o), " ", "-") },
		"duration":        duration,
	}).ParseFS(files, "web/*.html"))
})

// embedded joins some of our own files, which may therefore be trusted as script or style.
func embedded[T ~string](names ...string) (T, error) {
	var all []byte
	for _, name := range names {
		data, err := files.ReadFile("web/" + name)
		if err != nil {
			return "", err
		}
		all = append(all, data...)
	}
	return T(all), nil
}

// Charts returns all the figures of the page.
func (r Page) Charts() []Figure { return slices.Concat(r.Overviews, r.Figures) }

// A shownTable is a table with the sentences that explain it.
type shownTable struct {
	results.Table
	Explained []string
}

// Shown is for the template, whose parts take one argument.
func (r Page) Shown(t results.Table) shownTable { return shownTable{t, r.Terms.OfTable(t)} }

// Write stores the report at path.
func (r Page) Write(path string) error {
	return fileio.Stream(path, func(w io.Writer) error { return templates().ExecuteTemplate(w, "report.html", r) })
}

// WriteIndex stores a page that leads to several reports.
func WriteIndex(path string, entries []Entry) error {
	return fileio.Stream(path, func(w io.Writer) error {
		return templates().ExecuteTemplate(w, "index.html", entries)
	})
}

func svg(figure interface{ SVG() ([]byte, error) }) (template.HTML, error) {
	data, err := figure.SVG()
	return template.HTML(data), err // the drawing escapes its text
}

// stacked returns the figure for a narrow screen.
func stacked(f Figure) Figure {
	f.Figure = f.Narrow()
	return f
}

func dataURL(img image.Image) (template.URL, error) {
	var data bytes.Buffer
	err := png.Encode(&data, img)
	text := base64.StdEncoding.EncodeToString(data.Bytes())
	return template.URL("data:image/png;base64," + text), err // it holds no user's text
}

// link escapes the characters of a file's name that mean something in a URL.
func link(dir, file string) string {
	return (&url.URL{Path: filepath.ToSlash(filepath.Join(dir, file))}).String()
}

// A cell is one of a table, with what its style depends on.
type cell struct {
	Text string
	results.Accent
	Numeric, Signed bool // of its column

	// The first cells of a row name it. A narrow screen keeps the last of them in view, with the others above it.
	IsName bool
	Prefix string
}

// cells returns the header and the rows, all of one length.
func cells(t results.Table) [][]cell {
	rows := slices.Concat([][]string{t.Header}, t.Rows)
	grid := make([][]cell, len(rows))
	name := nameColumn(t)
	for j := range len(slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) })) {
		column := cell{Numeric: t.Numeric(j), IsName: j == name}
		for at, a := range t.Accents {
			column.Signed = column.Signed || (at.Column == j && a.Signs != "")
		}
		for i, row := range rows {
			c := column
			c.Accent = t.Accents[results.TableCell{Row: i - 1, Column: j}]
			if j < len(row) {
				c.Text = row[j]
			}
			if c.IsName {
				c.Prefix = leading(row, j)
			}
			grid[i] = append(grid[i], c)
		}
	}
	return grid
}

// nameColumn returns the last of the leading columns that it takes to tell the rows apart.
func nameColumn(t results.Table) int {
	const mostNames = 3 // such as a panel, an image and a method
	for j := range mostNames - 1 {
		names := map[string]bool{}
		for _, row := range t.Rows {
			names[leading(row, j+1)] = true
		}
		if len(names) == len(t.Rows) || j+1 >= len(t.Header) || t.Numeric(j+1) {
			return j
		}
	}
	return mostNames - 1
}

func leading(row []string, n int) string { return strings.Join(row[:min(n, len(row))], " · ") }

func duration(seconds float64) time.Duration {
	return time.Duration(seconds * float64(time.Second)).Round(100 * time.Millisecond)
}
