package results

import (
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

const (
	seedColumn     = "seed"
	channelsColumn = "channels"
)

var (
	keyHeader = []string{"experiment", "panel", "method", "setting", "image"}

	// standardScores are the metrics whose columns points.csv has even if they were not measured.
	standardScores = []Quantity{"ssim", "ms_ssim"}

	// Both files have these columns in every version. Those that version 2 always
	// has after them, version 1 has only where they hold something.
	pointsHeader  = slices.Concat(keyHeader, names(columns))
	timingsHeader = slices.Concat(keyHeader, []string{"step", "x", "stage", "repeat", "seconds"})
)

func names(quantities []Quantity) []string {
	var header []string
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
	case r.field(q) == nil && !slices.Contains(standardScores, q): // nothing is known of its size
		return strconv.FormatFloat(v, 'g', 9, 64)
	default:
		return strconv.FormatFloat(v, 'f', 6, 64)
	}
}

// SetText sets the record's value of q from the form that [Record.Text] gives.
func (r *Record) SetText(q Quantity, text string) error {
	if text == "" {
		r.Set(q, math.NaN())
		return nil
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return fmt.Errorf("%s is %q, which is not a number", q, text)
	}
	r.Set(q, v)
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

func (r *Record) texts(quantities []Quantity) []string {
	var texts []string
	for _, q := range quantities {
		texts = append(texts, r.Text(q))
	}
	return texts
}

// Save writes points.csv and timings.csv into dir, with rows in the run's order. Both always have
// the same columns, after which points.csv has one for each further metric that was measured.
// The manifest beside them records their version.
func (run Run) Save(dir string) error {
	if err := fileio.Write(filepath.Join(dir, PointsFile), fileio.FormatCSV(run.pointRows())); err != nil {
		return err
	}
	return fileio.Write(filepath.Join(dir, TimingsFile), fileio.FormatCSV(run.timingRows()))
}

func (run Run) pointRows() [][]string {
	always := slices.Concat(columns, standardScores, []Quantity{Pixels})
	further := slices.DeleteFunc(Scored(run.Records), func(q Quantity) bool { return slices.Contains(always, q) })
	rows := [][]string{slices.Concat(keyHeader, names(always), []string{seedColumn, channelsColumn}, names(further))}
	for _, r := range run.Records {
		words := []string{fileio.GuardCell(r.Seed), fileio.GuardCell(string(r.Channels))}
		rows = append(rows, slices.Concat(r.cells(), r.texts(always), words, r.texts(further)))
	}
	return rows
}

func (run Run) timingRows() [][]string {
	rows := [][]string{slices.Concat(timingsHeader, []string{seedColumn})}
	add := func(r Record, stage, repeat string) {
		row := append(r.cells(), r.Text(Step), r.Text(X), fileio.GuardCell(stage), repeat, r.Text(Seconds))
		rows = append(rows, append(row, fileio.GuardCell(r.Seed)))
	}
	for _, r := range run.Records {
		if !math.IsNaN(r.Seconds) {
			add(r, codingStage, "")
		}
	}
	for _, t := range run.Timings {
		r := NewRecord(t.Key)
		r.Seconds = t.Seconds
		add(r, t.Stage, strconv.Itoa(t.Repeat))
	}
	return rows
}

// Load reads what [Run.Save] wrote, in any version. timings.csv may be absent. Each further column of
// points.csv is read as a metric, unless it holds text, as one does that someone has added for remarks.
func Load(dir string) (Run, error) {
	records, err := loadPoints(filepath.Join(dir, PointsFile))
	if err != nil {
		return Run{}, err
	}
	run := Run{Records: records}
	err = run.loadTimings(filepath.Join(dir, TimingsFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Run{}, err
	}
	return run, nil
}

func loadPoints(path string) ([]Record, error) {
	var records []Record
	holdsText := map[Quantity]bool{}
	err := eachRow(path, pointsHeader, func(key Key, header, cells []string) error {
		r := NewRecord(key)
		for i, name := range header {
			q := Quantity(name)
			if name == channelsColumn {
				r.Channels = Channels(fileio.UnguardCell(cells[i]))
			}
			if name == seedColumn || name == channelsColumn {
				continue
			}
			err := r.SetText(q, cells[i])
			if err != nil && (r.field(q) != nil || slices.Contains(standardScores, q)) {
				return err
			}
			if err != nil {
				holdsText[q] = true
			}
		}
		records = append(records, r)
		return nil
	})
	for q := range holdsText {
		for i := range records {
			records[i].Set(q, math.NaN())
		}
	}
	return records, err
}

// loadTimings gives the run's records their seconds, and adds the timed repeats.
func (run *Run) loadTimings(path string) error {
	type identity struct {
		Key
		point string
	}
	place := map[identity]int{}
	for i, r := range run.Records {
		place[identity{r.Key, r.Point()}] = i
	}
	return eachRow(path, timingsHeader, func(key Key, _, cells []string) error {
		r := NewRecord(key)
		step, x, stage, repeat, seconds := cells[0], cells[1], cells[2], cells[3], cells[4]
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
}

// eachRow visits the rows of a CSV file that has the required columns, in any order. It passes each row's key,
// and the names and cells of the columns after those of keyHeader, the required ones first.
func eachRow(path string, required []string, visit func(key Key, header, cells []string) error) error {
	text, err := fileio.ReadText(path, maxRunSize)
	if err != nil {
		return err
	}
	rows := fileio.NewRows(text)
	written, _ := rows.Next() // a fault leaves it without the columns
	order, header, err := findColumns(written, required)
	if err != nil {
		return fmt.Errorf("%s: line 1: %w", path, err)
	}
	seedAt := slices.Index(header, seedColumn)
	err = rows.Each(func(cells []string) error {
		if len(cells) != len(written) {
			return fmt.Errorf("wrong number of fields: %d, under %d columns", len(cells), len(written))
		}
		row := make([]string, len(order))
		for i, column := range order {
			row[i] = cells[column]
			if i >= len(keyHeader) {
				row[i] = rows.Number(row[i])
			}
		}
		seed := ""
		if seedAt >= 0 {
			seed = row[seedAt]
		}
		key := keyOf(row, seed)
		if key.Method == "" {
			return errors.New("the row names no method")
		}
		return visit(key, header[len(keyHeader):], row[len(keyHeader):])
	})
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// findColumns returns the places and the names of the required columns, and then those of the others that have a name.
func findColumns(written, required []string) (order []int, header []string, err error) {
	ours := slices.Concat(required, names(standardScores), []string{string(Pixels), seedColumn, channelsColumn})
	header, order = slices.Clone(required), slices.Repeat([]int{-1}, len(required))
	for column, name := range written {
		name = strings.TrimSpace(name)
		if slices.Contains(ours, strings.ToLower(name)) {
			name = strings.ToLower(name)
		}
		switch i := slices.Index(header, name); {
		case name == "":
		case i < 0:
			header, order = append(header, name), append(order, column)
		case order[i] < 0:
			order[i] = column
		default:
			return nil, nil, fmt.Errorf("two columns are named %s", name)
		}
	}
	if i := slices.Index(order, -1); i >= 0 {
		const format = "expected the columns %s, but there is no %s"
		return nil, nil, fmt.Errorf(format, strings.Join(required, ","), header[i])
	}
	return order, header, nil
}
