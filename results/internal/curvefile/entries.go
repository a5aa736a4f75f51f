package curvefile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gvcsr/internal/fileio"
	"gvcsr/results/internal/sheet"
)

// An entry is a row that is a measurement.
type entry struct {
	sheet.Row
	rate, quality float64
}

// headingName is that of a column which is added to a table whose rows stand under headings.
const headingName = "heading"

// entries reads the rows, and finds the columns that have a meaning.
func (f *file) entries() ([]entry, error) {
	f.picture, f.seed = -1, -1
	if f.json {
		return f.arrayEntries()
	}
	rows, err := f.measurements()
	if err != nil {
		return nil, err
	}
	f.findRoles(rows)
	for _, column := range slices.Concat(f.methods, f.panels, []int{f.picture}) {
		f.fillDown(rows, column)
	}
	if rows, err = f.chosen(rows); err != nil {
		return nil, err
	}
	var entries []entry
	var numbers sheet.Numbers
	for _, row := range f.withoutSummaries(rows) {
		e, err := f.entry(row, &numbers)
		if err != nil {
			return nil, f.errorf("line %d: %w", row.Line, err)
		}
		entries = append(entries, e)
	}
	if len(entries) == 0 {
		return nil, f.errorf("no row has a %s and a %s", f.header(f.rates[0].column), f.header(f.qualities[0].column))
	}
	return entries, nil
}

// measurements leaves out the rows of units, remarks and repeated headers.
func (f *file) measurements() (rows []sheet.Row, err error) {
	width, heading, headed := len(f.names), "", false
	var empty []int
	for _, row := range f.table.Rows {
		r, q, filled := row.Cell(f.rates[0].column), row.Cell(f.qualities[0].column), row.Filled()
		rates, qualities := []rate(nil), []quality(nil)
		if !sheet.LooksNumeric(r) || !sheet.LooksNumeric(q) {
			rates, qualities = f.axes(row.Cells)
		}
		switch first := row.Cells[filled[0]]; {
		case len(rates) > 0 && len(qualities) > 0:
			if !slices.EqualFunc(row.Cells, f.table.Header[:len(row.Cells)], func(a, b string) bool { return squeezed(a) == squeezed(b) }) {
				return nil, f.errorf("line %d: a second table starts here, with other columns; keep one table to a file", row.Line)
			}
		case len(rows) == 0 && !sheet.LooksNumeric(r) && !sheet.LooksNumeric(q) && (squeezed(q) == "db" || unitOf(squeezed(r)) >= 0):
			if err := f.stateUnit(r); err != nil && unitOf(squeezed(r)) >= 0 {
				return nil, f.errorf("line %d: %w", row.Line, err)
			}
		case len(filled) == 1 && !sheet.LooksNumeric(first):
			f.warnf("line %d: passed over %.60q, which is not a point", row.Line, first)
			heading = first
		case r+q == "":
			empty = append(empty, row.Line)
		default:
			cells := make([]string, width+1)
			for i, cell := range row.Cells {
				cells[i] = fileio.UnguardCell(cell)
			}
			cells[width], headed = heading, headed || heading != ""
			rows = append(rows, sheet.Row{Line: row.Line, Cells: cells})
		}
	}
	if len(empty) > 0 {
		f.warnf("passed over %s, with neither rate nor quality", f.rows(empty...))
	}
	if headed && !f.ignores(headingName) {
		f.table.Header, f.names = append(f.table.Header, headingName), append(f.names, headingName)
	}
	return rows, nil
}

// stateUnit takes the unit of the rate from a row of units, or from behind a number.
func (f *file) stateUnit(text string) error {
	i, r := unitOf(squeezed(text)), &f.rates[0]
	switch {
	case i < 0:
		return fmt.Errorf("%s ends in %q, which is no unit of a rate", f.header(r.column), text)
	case r.unit != unstated && r.unit != units[i].name:
		return fmt.Errorf("a rate in %s, among rates in %s", units[i].name, r.unit)
	}
	r.unit = units[i].name
	return nil
}

var unitSuffix = regexp.MustCompile(`^(.*\d)[\s\p{Zs}]*([A-Za-z/]+)$`)

func (f *file) entry(row sheet.Row, numbers *sheet.Numbers) (e entry, err error) {
	e.Row = row
	r, q := f.rates[0].column, f.qualities[0].column
	if e.quality, err = numbers.Read(f.table.Header[q], strings.TrimSuffix(row.Cell(q), "dB")); err != nil {
		return e, err
	}
	text := row.Cell(r)
	if match := unitSuffix.FindStringSubmatch(text); match != nil {
		text, err = match[1], f.stateUnit(match[2])
	}
	var numberErr error
	if e.rate, numberErr = numbers.Read(f.table.Header[r], text); err != nil || numberErr != nil {
		return e, errors.Join(err, numberErr)
	}
	if e.rate < 0 || math.IsInf(e.rate, 0) {
		return e, fmt.Errorf("%s is %s; a rate is finite and not negative", f.table.Header[r], text)
	}
	return e, nil
}

// columns returns the places of those of the names that the header has, in the order of the names.
// A column that an option gave some meaning has no other.
func (f *file) columns(names ...string) (places []int) {
	for _, name := range names {
		i := slices.Index(f.names, name)
		if i >= 0 && name != "" && i != f.rates[0].column && i != f.qualities[0].column && name != squeezed(f.options.Picture) && name != squeezed(f.options.Setting) {
			places = append(places, i)
		}
	}
	return places
}

// find returns the column that a user means by name, or -1.
func (f *file) find(name string) int {
	if name == "" {
		return -1
	}
	return slices.IndexFunc(f.table.Header, func(header string) bool { return squeezed(header) == squeezed(name) })
}

func (f *file) findRoles(rows []sheet.Row) {
	used := func(names ...string) []int {
		return slices.DeleteFunc(f.columns(names...), func(column int) bool {
			return !slices.ContainsFunc(rows, func(r sheet.Row) bool { return r.Cell(column) != "" })
		})
	}
	f.methods, f.panels = used(methodNames...), used(panelNames...)
	if seeds := used("seed"); len(seeds) > 0 {
		f.seed = seeds[0]
	}
	if f.picture = f.find(f.options.Picture); f.picture < 0 {
		f.picture = f.likeliestPicture(rows, used(pictureNames...))
	}
	if column := f.find(f.options.Setting); column >= 0 {
		f.setting = []int{column}
	} else if f.setting = used(jointSettingNames...); len(f.setting) == 0 {
		f.setting = used(settingNames...)
		f.setting = f.setting[:min(len(f.setting), 1)]
	}
}

// likeliestPicture returns the first candidate, or -1. But a column of coded files, which
// differs in every row, yields to one that groups the rows.
func (f *file) likeliestPicture(rows []sheet.Row, candidates []int) int {
	if len(candidates) == 0 {
		return -1
	}
	count := func(column int) int { return len(distinct(rows, func(r sheet.Row) string { return r.Cell(column) })) }
	if slices.Contains(fileNames, f.names[candidates[0]]) && count(candidates[0]) == len(rows) {
		for _, column := range candidates[1:] {
			if n := count(column); n > 1 && n < len(rows) {
				return column
			}
		}
	}
	return candidates[0]
}

// fillDown completes a column whose names stand only in the first row of their block, as merged cells are saved.
func (f *file) fillDown(rows []sheet.Row, column int) {
	if len(rows) < 2 || rows[0].Cell(column) == "" || rows[1].Cell(column) != "" {
		return
	}
	for i, row := range rows[1:] {
		if row.Cells[column] == "" {
			row.Cells[column] = rows[i].Cells[column]
		}
	}
	f.warnf("read each empty cell of %s as the one above it", f.header(column))
}

// chosen returns the rows that the option Where asks for.
func (f *file) chosen(rows []sheet.Row) ([]sheet.Row, error) {
	wanted := map[int][]string{}
	for _, condition := range f.options.Where {
		name, value, _ := strings.Cut(condition, "=")
		column := f.find(name)
		if column < 0 {
			return nil, f.errorf("%s: no such column among %s", condition, quoted(f.table.Header, 30))
		}
		f.fillDown(rows, column)
		values := distinct(rows, func(r sheet.Row) string { return canonical(r.Cell(column)) })
		if value = canonical(strings.TrimSpace(value)); !slices.Contains(values, value) {
			return nil, f.errorf("%s: no such value among %s", condition, quoted(values, 12))
		}
		wanted[column] = append(wanted[column], value)
	}
	return slices.DeleteFunc(rows, func(r sheet.Row) bool {
		for column, values := range wanted {
			if !slices.Contains(values, canonical(r.Cell(column))) {
				return true
			}
		}
		return false
	}), nil
}

// canonical spells 22, 22.0 and 22,0 alike.
func canonical(cell string) string {
	if v, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64); err == nil && sheet.IsNumber(cell) && math.Abs(v) < 1<<53 {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return cell
}

var (
	summary = regexp.MustCompile(`(?i)^\W*((grand )?(total|sum|mean|average|avg|overall|summary)s?|std|stdev|stddev|std\.? dev|median)(\W*$|[ :(])`)
	// Where these stand for a setting, they are one.
	pictureSummary = regexp.MustCompile(`(?i)^\W*(all|min|max|minimum|maximum)\W*$`)
)

// withoutSummaries leaves out rows such as "Mean", unless a method has no others.
func (f *file) withoutSummaries(rows []sheet.Row) []sheet.Row {
	named := slices.Concat(f.methods, f.panels)
	label := func(row sheet.Row) string {
		if pictureSummary.MatchString(row.Cell(f.picture)) {
			return row.Cell(f.picture)
		}
		for _, column := range slices.Concat([]int{f.picture}, f.setting, row.Filled()[:1]) {
			if !slices.Contains(named, column) && summary.MatchString(row.Cell(column)) {
				return row.Cell(column)
			}
		}
		return ""
	}
	hasPoints := map[string]bool{}
	for _, row := range rows {
		hasPoints[joined(row, named)] = hasPoints[joined(row, named)] || label(row) == ""
	}
	var passed []int
	var first string
	rows = slices.DeleteFunc(rows, func(row sheet.Row) bool {
		// A row that names no method closes the table.
		if label(row) == "" || !hasPoints[joined(row, named)] && (joined(row, named) != "" || len(hasPoints) == 1) {
			return false
		}
		if passed = append(passed, row.Line); first == "" {
			first = label(row)
		}
		return true
	})
	if len(passed) > 0 {
		f.warnf("%s: passed over %.60q, which sums up other rows", f.rows(passed...), first)
	}
	return rows
}

// joined returns the cells of a row that are filled, among those in the columns.
func joined(row sheet.Row, columns []int) string {
	var parts []string
	for _, column := range columns {
		if cell := row.Cell(column); cell != "" {
			parts = append(parts, cell)
		}
	}
	return strings.Join(parts, ", ")
}

// distinct returns the keys of the items, in order of first appearance.
func distinct[T any](items []T, key func(T) string) (keys []string) {
	seen := map[string]bool{}
	for _, item := range items {
		if k := key(item); !seen[k] {
			seen[k], keys = true, append(keys, k)
		}
	}
	return keys
}
