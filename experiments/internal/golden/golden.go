// Package golden records the numbers of a run, checks later runs against them, and says how two runs differ.
//
// Start at [New] and [Compare] for a check, and at [Summarise] and [Changes] for two runs.
package golden

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gvcsr/internal/fileio"
	"gvcsr/internal/manifest"
	"gvcsr/results"
)

// A golden file is CSV, one point a line, so that an update reads well as a diff. The first cell
// of a line says what the line holds, and the line "columns" names the cells of a point.
// Version 1 had no metrics and no seeds, and version 2 no overrides and no panels.
const (
	magic   = "gvcsr-golden"
	version = 3
	maxSize = 64 << 20
)

// A Call says how a run was asked for.
type Call struct {
	Experiment string
	Quick      bool
	Overrides  []string
}

// Golden holds a run's numbers, rounded as points.csv has them, and what they were computed from.
type Golden struct {
	Panels     []Panel // the file keeps their labels, channels and crops
	BySparsity bool    // as in a Side; the file does not keep it

	call   Call
	images []image
	layout
	records []results.Record
}

// A layout says which columns a point has beside results.Columns.
type layout struct {
	scores []results.Quantity
	seeded bool
}

func (l layout) quantities() []results.Quantity { return append(results.Columns(), l.scores...) }

func (l layout) columns() []string {
	row := []string{"columns", "panel", "method", "setting", "image"}
	for _, q := range l.quantities() {
		row = append(row, string(q))
	}
	if l.seeded {
		row = append(row, "seed")
	}
	return row
}

func parseLayout(row []string) (layout, error) {
	l := layout{seeded: slices.Contains(row, "seed")}
	for _, name := range row[min(len(row), len(layout{}.columns())):] {
		if name != "seed" {
			l.scores = append(l.scores, results.Quantity(name))
		}
	}
	if !slices.Equal(row, l.columns()) {
		return l, fmt.Errorf("expected the line %s", strings.Join(l.columns(), ","))
	}
	return l, nil
}

type image struct{ role, dataset, name, sha256 string }

func imagesOf(data []manifest.Dataset) (images []image) {
	for _, dataset := range data {
		for _, i := range dataset.Images {
			images = append(images, image{dataset.Role, filepath.Base(dataset.Name), i.Name, i.SHA256})
		}
	}
	return images
}

// New returns the golden numbers of a run.
func New(call Call, data []manifest.Dataset, records []results.Record) Golden {
	g := Golden{call: call, images: imagesOf(data), layout: layout{scores: results.Scored(records), seeded: true}}
	for _, r := range records {
		r.Experiment = ""
		rounded := results.NewRecord(r.Key)
		for _, q := range g.quantities() {
			_ = rounded.SetText(q, r.Text(q)) // it reads all that Text writes
		}
		g.records = append(g.records, rounded)
	}
	return g
}

func guarded(cells ...string) []string {
	for i := range cells {
		cells[i] = fileio.GuardCell(cells[i])
	}
	return cells
}

// Write stores the golden file at path.
func (g Golden) Write(path string) error {
	rows := [][]string{
		{magic, strconv.Itoa(version)},
		guarded("experiment", g.call.Experiment),
		{"quick", strconv.FormatBool(g.call.Quick)},
	}
	for _, override := range g.call.Overrides {
		rows = append(rows, guarded("set", override))
	}
	for _, i := range g.images {
		rows = append(rows, guarded("image", i.role, i.dataset, i.name, i.sha256))
	}
	for _, p := range g.Panels {
		rows = append(rows, guarded("panel", p.Label, string(p.Channels), strconv.Itoa(p.Crop)))
	}
	rows = append(rows, g.columns())
	for _, r := range g.records {
		row := guarded("point", r.Panel, r.Method, r.Setting, r.Image)
		for _, q := range g.quantities() {
			row = append(row, r.Text(q))
		}
		if g.seeded {
			row = append(row, fileio.GuardCell(r.Seed))
		}
		rows = append(rows, row)
	}
	return fileio.Write(path, fileio.FormatCSV(rows))
}

var magicLine = regexp.MustCompile(magic + `"?[,;\t]`)

// Foreign fails if the file at path holds no golden numbers. One that a merge has left with conflicts still does.
func Foreign(path string) error {
	text, err := fileio.ReadText(path, maxSize)
	if err != nil || !magicLine.Match(text) {
		return errors.New("it holds no golden numbers")
	}
	return nil
}

// Read loads the golden file at path.
func Read(path string) (Golden, error) {
	text, err := fileio.ReadText(path, maxSize)
	if err != nil {
		return Golden{}, err
	}
	return Parse(path, text)
}

// Parse reads the content of a golden file. Errors begin with name.
func Parse(name string, data []byte) (Golden, error) {
	rows := fileio.NewRows(data)
	first, _ := rows.Next() // a fault leaves it without the magic word
	if len(first) < 2 || first[0] != magic {
		return Golden{}, fmt.Errorf("%s: not a golden file; -update writes one", name)
	}
	n, err := strconv.Atoi(first[1])
	if err != nil || n < 1 || n > version {
		const format = "%s: golden file of version %s; this gvcsr reads versions 1 to %d"
		return Golden{}, fmt.Errorf(format, name, first[1], version)
	}
	var g Golden
	if err := rows.Each(func(row []string) error { return g.parseLine(row, rows) }); err != nil {
		return Golden{}, fmt.Errorf("%s: %w", name, err)
	}
	return g, nil
}

func (g *Golden) parseLine(row []string, rows fileio.Rows) (err error) {
	filled := len(row) // a spreadsheet pads all lines to one length
	for row[filled-1] == "" {
		filled--
	}
	fits := func(cells int) bool { return filled <= cells && cells <= len(row) }
	text := func(i int) string { return fileio.UnguardCell(row[i]) }
	switch kind := strings.ToLower(strings.TrimSpace(row[0])); {
	case kind == "experiment" && fits(2):
		g.call.Experiment = text(1)
	case kind == "set" && fits(2):
		g.call.Overrides = append(g.call.Overrides, text(1))
	case kind == "quick" && fits(2):
		g.call.Quick, err = strconv.ParseBool(row[1])
	case kind == "image" && fits(5):
		g.images = append(g.images, image{text(1), text(2), text(3), text(4)})
	case kind == "panel" && fits(4):
		p := Panel{Label: text(1), Channels: results.Channels(row[2])}
		p.Crop, err = strconv.Atoi(row[3])
		g.Panels = append(g.Panels, p)
	case kind == "columns":
		g.layout, err = parseLayout(row[:filled])
	case kind == "point" && fits(len(g.columns())):
		r := results.NewRecord(results.Key{Panel: text(1), Method: text(2), Setting: text(3), Image: text(4)})
		if g.seeded {
			r.Seed = text(len(g.columns()) - 1)
		}
		for i, q := range g.quantities() {
			err = errors.Join(err, r.SetText(q, rows.Number(row[5+i])))
		}
		g.records = append(g.records, r)
	default:
		err = fmt.Errorf("a golden file has no line of %d cells that begins with %q", len(row), row[0])
	}
	return err
}
