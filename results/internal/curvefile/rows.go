package curvefile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gvcsr/internal/fileio"
)

// headingName is that of a column which is added to a table whose rows stand under headings.
const headingName = "heading"

// measurements returns the chosen rows with their numbers, and finds the columns that have a meaning.
func (f *file) measurements() ([]*row, error) {
	f.picture, f.seed = none, none
	if f.arrays != nil {
		return f.arrayRows()
	}
	rows, err := f.rows(f.text)
	if err != nil {
		return nil, f.errorf("%w", err)
	}
	rows, err = f.withoutRemarks(rows)
	if err != nil {
		return nil, err
	}
	f.findRoles(rows)
	merged := append(f.parting(), f.picture)
	if f.picture != none {
		merged = append(merged, f.setting...)
	}
	for _, column := range merged {
		fillDown(rows, column)
	}
	rows, err = f.chosen(rows)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, f.errorf("no row has a %s and a %s", f.heading(f.rates[0].column), f.heading(f.qualities[0].column))
	}
	return f.withNumbers(rows)
}

// withoutRemarks leaves out the rows that hold no measurement: units, headings and the header over again.
func (f *file) withoutRemarks(all []*row) ([]*row, error) {
	rows := all[:0]
	var passed []*row
	heading, headed := "", false
	for _, r := range all {
		rate, quality := r.cell(f.rates[0].column), r.cell(f.qualities[0].column)
		wordy := !looksNumeric(rate) && !looksNumeric(quality)
		first := r.cells[slices.IndexFunc(r.cells, isFilled)]
		switch {
		case wordy && rate != "" && slices.EqualFunc(r.cells, f.header[:len(r.cells)], sameName):
		case wordy && len(rows) == 0 && unitOf(squeezed(rate)) >= 0:
			if err := f.stateUnit(rate); err != nil {
				return nil, f.errorf("line %d: %w", r.line, err)
			}
		case wordy && len(rows) == 0 && squeezed(quality) == "db":
		case count(r.cells, isFilled) == 1 && !looksNumeric(first):
			heading = first
			passed = append(passed, r)
		case rate == "" && quality == "":
			passed = append(passed, r)
		case wordy && count(r.cells, looksNumeric) == 0 && f.hasAxes(r.cells):
			return nil, f.errorf("line %d: a second table starts here, with other columns; keep one table to a file",
				r.line)
		default:
			for i, cell := range r.cells {
				r.cells[i] = fileio.UnguardCell(cell)
			}
			if heading != "" {
				r.set(len(f.header), heading)
				headed = true
			}
			rows = append(rows, r)
		}
	}
	if len(passed) > 0 {
		f.notef("skipped %s, with no measurement", f.lines(passed...))
	}
	if headed {
		f.header = append(f.header, headingName)
	}
	return rows, nil
}

func sameName(a, b string) bool { return squeezed(a) == squeezed(b) }

// fillDown completes a column whose names stand only in the first row of their block, as merged cells are saved.
func fillDown(rows []*row, column int) {
	if len(rows) < 2 || rows[0].cell(column) == "" || rows[1].cell(column) != "" {
		return
	}
	for i, r := range rows[1:] {
		if r.cell(column) == "" {
			r.set(column, rows[i].cell(column))
		}
	}
}

// chosen returns the rows that the option Where asks for.
func (f *file) chosen(rows []*row) ([]*row, error) {
	wanted := map[int][]string{}
	for _, condition := range f.options.Where {
		name, value, _ := strings.Cut(condition, "=")
		value = canonical(strings.TrimSpace(value))
		column := find(f.header, name)
		if column == none {
			return nil, f.errorf("%s: no such column among %s", condition, quoted(f.header, 30))
		}
		fillDown(rows, column)
		if !slices.ContainsFunc(rows, func(r *row) bool { return canonical(r.cell(column)) == value }) {
			return nil, f.errorf("%s: no such value among %s", condition, quoted(values(rows, column), 12))
		}
		wanted[column] = append(wanted[column], value)
	}
	for column, alternatives := range wanted {
		rows = slices.DeleteFunc(rows, func(r *row) bool {
			return !slices.Contains(alternatives, canonical(r.cell(column)))
		})
	}
	return rows, nil
}

// withNumbers returns the rows with their rates and qualities, but without those that sum up others.
func (f *file) withNumbers(rows []*row) ([]*row, error) {
	var numbers numberReader
	var open []*row
	unread := map[*row]error{} // a summary need not have numbers
	for _, r := range rows {
		isOpen, err := f.readNumbers(r, &numbers)
		switch {
		case err != nil && f.summaryLabel(r) == "":
			return nil, f.errorf("line %d: %w", r.line, err)
		case err != nil:
			r.rate, r.quality, unread[r] = math.NaN(), math.NaN(), err
		case isOpen:
			open = append(open, r)
		}
	}
	column := f.rates[0].column
	for _, r := range open {
		// Whoever separates cells by commas writes a decimal point.
		if numbers.mark == "" && f.separator == ',' && strings.Contains(r.cell(column), ".") {
			numbers.mark = "."
		}
		var err error
		r.rate, err = numbers.settle(f.header[column], r.cell(column), r.rate)
		if err != nil {
			return nil, f.errorf("line %d: %w", r.line, err)
		}
	}
	rows = f.withoutSummaries(rows)
	if i := slices.IndexFunc(rows, func(r *row) bool { return unread[r] != nil }); i >= 0 {
		return nil, f.errorf("line %d: %w", rows[i].line, unread[rows[i]])
	}
	return rows, nil
}

var unitSuffix = regexp.MustCompile(`^(.*\d)[\s\p{Zs}]*([A-Za-z/]+)$`)

// readNumbers reports whether the rate is left open, as numberReader.read does.
func (f *file) readNumbers(r *row, numbers *numberReader) (open bool, err error) {
	rate, quality := f.rates[0].column, f.qualities[0].column
	r.quality, _, err = numbers.read(f.header[quality], strings.TrimSuffix(r.cell(quality), "dB"), false)
	if err != nil {
		return false, err
	}
	text := r.cell(rate)
	if strings.TrimRight(text, digits) == text {
		if match := unitSuffix.FindStringSubmatch(text); match != nil {
			text = match[1]
			if err := f.stateUnit(match[2]); err != nil {
				return false, err
			}
		}
	}
	r.rate, open, err = numbers.read(f.header[rate], text, f.rates[0].unit != bpp)
	if r.rate < 0 || math.IsInf(r.rate, 0) {
		return false, fmt.Errorf("%s is %s; a rate is finite and not negative", f.header[rate], text)
	}
	return open, err
}

// stateUnit takes the unit of the rate from a row of units, or from behind a number.
func (f *file) stateUnit(text string) error {
	i, r := unitOf(squeezed(text)), &f.rates[0]
	switch {
	case i < 0:
		return fmt.Errorf("%s ends in %.60q, which is not a unit of rate", f.heading(r.column), text)
	case r.unit != unstated && r.unit != units[i].name:
		return fmt.Errorf("this rate is in %s, but the others are in %s", units[i].name, r.unit)
	}
	r.unit = units[i].name
	return nil
}

// splitBy groups the rows that agree in the columns, in order of first appearance.
func splitBy(rows []*row, columns ...int) (groups [][]*row) {
	if !slices.ContainsFunc(columns, func(column int) bool { return column != none }) {
		return [][]*row{rows}
	}
	places := map[string]int{}
	for _, r := range rows {
		key := r.key(columns)
		at, seen := places[key]
		if !seen {
			at = len(groups)
			places[key] = at
			groups = append(groups, nil)
		}
		groups[at] = append(groups[at], r)
	}
	return groups
}

func (r *row) key(columns []int) (key string) {
	for _, column := range columns {
		if column != none {
			key += canonical(r.cell(column)) + "\x00"
		}
	}
	return key
}

// values returns what a column holds, in order of first appearance.
func values(rows []*row, column int) (cells []string) {
	for _, group := range splitBy(rows, column) {
		cells = append(cells, group[0].cell(column))
	}
	return cells
}

// label joins those of the row's cells in the columns that are filled.
func (r *row) label(columns []int) string {
	var parts []string
	for _, column := range columns {
		if cell := r.cell(column); cell != "" {
			parts = append(parts, cell)
		}
	}
	return strings.Join(parts, ", ")
}
