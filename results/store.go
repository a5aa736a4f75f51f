package results

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gvcsr/internal/fileio"
)

// The files of a run. Only the second differs from one run of a spec to the next.
const (
	PointsFile  = "points.csv"
	TimingsFile = "timings.csv"
)

// maxRunSize bounds the files that Load reads; it is about two million records.
const maxRunSize = 256 << 20

// codingStage marks the rows of timings.csv that hold a record's Seconds. They have no repeat.
const codingStage = "image"

// seedColumn is appended to both files if the run has seeds.
const seedColumn = "seed"

var (
	keyHeader     = []string{"experiment", "panel", "method", "setting", "image"}
	timingsHeader = slices.Concat(keyHeader, []string{"step", "x", "stage", "repeat", "seconds"})
)

func pointsHeader(quantities []Quantity) []string {
	header := slices.Clone(keyHeader)
	for _, q := range quantities {
		header = append(header, string(q))
	}
	return header
}

// Text returns the record's value of q as points.csv has it: empty for NaN,
// "inf" for infinity, and with a fixed number of digits.
func (r *Record) Text(q Quantity) string {
	switch v := r.Value(q) + 0; { // adding zero clears the sign of −0
	case math.IsNaN(v):
		return ""
	case math.IsInf(v, 1):
		return "inf"
	case math.IsInf(v, -1):
		return "-inf"
	case q == Step || q == X || q == Y:
		return strconv.FormatFloat(v, 'g', 9, 64)
	case q == Pixels:
		return strconv.FormatFloat(v, 'f', 0, 64)
	default:
		return strconv.FormatFloat(v, 'f', 6, 64)
	}
}

// SetText sets the record's value of q from the form that [Record.Text] gives.
func (r *Record) SetText(q Quantity, text string) error {
	field := r.field(q)
	if field == nil {
		return fmt.Errorf("unknown quantity %q", q)
	}
	if text == "" {
		*field = math.NaN()
		return nil
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return fmt.Errorf("%s is %q, which is not a number", q, text)
	}
	*field = v
	return nil
}

func (k Key) cells() []string {
	cells := []string{k.Experiment, k.Panel, k.Method, k.Setting, k.Image}
	for i := range cells {
		cells[i] = fileio.GuardCell(cells[i])
	}
	return cells
}

func keyOf(row []string, seed string) Key {
	cell := func(i int) string { return fileio.UnguardCell(row[i]) }
	return Key{cell(0), cell(1), cell(2), cell(3), cell(4), fileio.UnguardCell(seed)}
}

// Save writes points.csv and timings.csv into dir, with rows in the run's order.
// After its [Columns], points.csv has the [Similarities] that were measured, then
// pixels if they differ within a panel, and then seed if the run has seeds.
func (run Run) Save(dir string) error {
	quantities := slices.Concat(columns, Similarities(run.Records))
	if sizesDiffer(run.Records) {
		quantities = append(quantities, Pixels)
	}
	seeded := slices.ContainsFunc(run.Records, func(r Record) bool { return r.Seed != "" }) ||
		slices.ContainsFunc(run.Timings, func(t Timing) bool { return t.Seed != "" })
	line := func(seed string, cells []string, more ...string) []string {
		if seeded {
			more = append(more, fileio.GuardCell(seed))
		}
		return slices.Concat(cells, more)
	}
	points, timings := [][]string{line(seedColumn, pointsHeader(quantities))}, [][]string{line(seedColumn, timingsHeader)}
	for _, r := range run.Records {
		row := r.cells()
		for _, q := range quantities {
			row = append(row, r.Text(q))
		}
		points = append(points, line(r.Seed, row))
		if !math.IsNaN(r.Seconds) {
			timings = append(timings, line(r.Seed, r.cells(), r.Text(Step), r.Text(X), codingStage, "", r.Text(Seconds)))
		}
	}
	for _, t := range run.Timings {
		seconds := (&Record{Seconds: t.Seconds}).Text(Seconds)
		timings = append(timings, line(t.Seed, t.cells(), "", "", fileio.GuardCell(t.Stage), strconv.Itoa(t.Repeat), seconds))
	}
	if err := fileio.Write(filepath.Join(dir, PointsFile), fileio.FormatCSV(points)); err != nil {
		return err
	}
	return fileio.Write(filepath.Join(dir, TimingsFile), fileio.FormatCSV(timings))
}

func sizesDiffer(records []Record) bool {
	first := map[string]float64{}
	for i := range records {
		if r := &records[i]; r.Pixels > 0 {
			if first[r.Panel] = cmp.Or(first[r.Panel], r.Pixels); first[r.Panel] != r.Pixels {
				return true
			}
		}
	}
	return false
}

// Load reads what [Run.Save] wrote. timings.csv may be absent.
func Load(dir string) (Run, error) {
	type identity struct {
		Key
		point string
	}
	var run Run
	place, stored := map[identity]int{}, slices.Concat(columns, []Quantity{SSIM, MSSSIM, Pixels})
	err := eachRow(filepath.Join(dir, PointsFile), pointsHeader(columns), func(row []string, cell func(string) string) error {
		r := NewRecord(keyOf(row, cell(seedColumn)))
		for _, q := range stored {
			if err := r.SetText(q, cell(string(q))); err != nil {
				return err
			}
		}
		place[identity{r.Key, r.Point()}] = len(run.Records)
		run.Records = append(run.Records, r)
		return nil
	})
	if err != nil {
		return Run{}, err
	}
	err = eachRow(filepath.Join(dir, TimingsFile), timingsHeader, func(row []string, cell func(string) string) error {
		r, rest := NewRecord(keyOf(row, cell(seedColumn))), row[len(keyHeader):]
		step, x, stage, repeat, seconds := rest[0], rest[1], rest[2], rest[3], rest[4]
		if err := errors.Join(r.SetText(Step, step), r.SetText(X, x), r.SetText(Seconds, seconds)); err != nil {
			return err
		}
		if repeat != "" {
			n, err := strconv.Atoi(repeat)
			if err != nil {
				return fmt.Errorf("repeat is %q, which is not a count", repeat)
			}
			run.Timings = append(run.Timings, Timing{r.Key, fileio.UnguardCell(stage), n, r.Seconds})
			return nil
		}
		i, ok := place[identity{r.Key, r.Point()}]
		if !ok {
			return fmt.Errorf("%s has no row for this time; the two files are from different runs", PointsFile)
		}
		run.Records[i].Seconds = r.Seconds
		return nil
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Run{}, err
	}
	return run, nil
}

// eachRow visits the rows of a CSV file that begins with the given columns.
// cell returns the row's text in a column, or "" if the file has no such column.
func eachRow(path string, header []string, visit func(row []string, cell func(column string) string) error) error {
	text, err := fileio.ReadText(path, maxRunSize)
	if err != nil {
		return err
	}
	reader := csv.NewReader(bytes.NewReader(text))
	first, err := reader.Read()
	if err != nil || len(first) < len(header) || !slices.Equal(first[:len(header)], header) {
		return fmt.Errorf("%s: line 1: expected the columns %s", path, strings.Join(header, ","))
	}
	err = fileio.EachRow(reader, func(row []string) error {
		return visit(row, func(column string) string {
			if i := slices.Index(first, column); i >= 0 {
				return row[i]
			}
			return ""
		})
	})
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
