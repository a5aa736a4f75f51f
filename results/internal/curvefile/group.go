package curvefile

import (
	"cmp"
	"slices"
	"strings"

	"gvcsr/results/internal/sheet"
)

// splitBy groups entries that agree in the columns, in order of first appearance.
func splitBy(entries []entry, columns ...int) (groups [][]entry) {
	place := map[string]int{}
	for _, e := range entries {
		key := e.key(columns)
		if _, ok := place[key]; !ok {
			place[key], groups = len(groups), append(groups, nil)
		}
		groups[place[key]] = append(groups[place[key]], e)
	}
	return groups
}

func (e entry) key(columns []int) string {
	var b strings.Builder
	for _, column := range columns {
		b.WriteString(canonical(e.Cell(column)) + "\x00")
	}
	return b.String()
}

func (f *file) splitting() []int { return slices.Concat(f.methods, f.panels, f.groups) }

// group settles which columns, beyond those of methods and panels, tell curves apart.
func (f *file) group(entries []entry) {
	if f.json {
		return
	}
	if f.picture >= 0 && f.find(f.options.Picture) < 0 {
		switch name := f.names[f.picture]; {
		case name == "image" && len(f.setting) == 0 && f.picturesStayApart:
			f.panels, f.picture = append(f.panels, f.picture), -1
		case slices.Contains(fileNames, name) && f.namesPoints(entries):
			f.warnf("%s differs in every row, so it is read as the name of a point, not of a picture", f.header(f.picture))
			f.picture = -1
		}
	}
	// Columns of words go first. Once they have split the rows, one of numbers, such as an unknown setting, no longer groups them.
	for _, words := range []bool{true, false} {
		for _, column := range f.unknown() {
			if hasWords(entries, column) != words {
				continue
			}
			sure, maybe := false, false
			for _, rows := range splitBy(entries, append(f.splitting(), f.seed, f.picture)...) {
				s, m := f.splits(rows, column, words)
				sure, maybe = sure || s, maybe || m
			}
			if sure {
				f.groups = append(f.groups, column)
			} else if maybe {
				f.warnf("read as one curve rows that differ in %s", f.header(column))
			}
		}
	}
}

// namesPoints reports whether the rows make sense as one picture, with a file for each point.
func (f *file) namesPoints(entries []entry) bool {
	return len(entries) > 1 && len(splitBy(entries, f.picture)) == len(entries) &&
		!slices.ContainsFunc(splitBy(entries, append(f.splitting(), f.seed)...), f.clash)
}

// unknown returns the columns without a meaning.
func (f *file) unknown() (columns []int) {
	known := slices.Concat(f.splitting(), f.setting, []int{f.seed, f.picture, f.rates[0].column, f.qualities[0].column})
	for i, name := range f.names {
		if name != "" && !slices.Contains(known, i) {
			columns = append(columns, i)
		}
	}
	return columns
}

func hasWords(entries []entry, column int) bool {
	return slices.ContainsFunc(entries, func(e entry) bool {
		cell := e.Cell(column)
		return cell != "" && !sheet.IsNumber(cell) && !strings.EqualFold(cell, "nan")
	})
}

// splits judges whether a column tells several curves apart among the rows of one picture.
// Numbers repeat by chance more often than words do, so they need more evidence.
func (f *file) splits(rows []entry, column int, words bool) (sure, maybe bool) {
	groups := splitBy(rows, column)
	if len(groups) < 2 || len(groups) == len(rows) {
		return false, false
	}
	if _, isRate := asRate(f.names[column]); isRate || !words && measurement.MatchString(f.names[column]) {
		return overlapping(groups)
	}
	curves, named, blank := 0, false, false // a group of two rows could be a curve
	for _, g := range groups {
		if blank = blank || g[0].Cell(column) == ""; len(g) > 1 {
			curves, named = curves+1, named || g[0].Cell(column) != ""
		}
	}
	clash := f.clash(rows)
	sure = curves == len(groups) || curves > 1 && (words || clash) || words && clash && !blank
	return sure, curves > 1 || named && (words || slices.ContainsFunc(groups, isCurve))
}

// shortestCurve is the fewest rows that look like a curve by themselves.
const shortestCurve = 3

func isCurve(rows []entry) bool { return len(rows) >= shortestCurve }

// overlapping judges the groups of a column that is named like a measurement, but may be an option
// such as tune_psnr. A rounded measurement is equal in neighbouring rows; curves share a range.
func overlapping(groups [][]entry) (sure, maybe bool) {
	if slices.ContainsFunc(groups, func(rows []entry) bool { return len(rows) < 2 }) {
		return false, false
	}
	var spans []span
	for _, rows := range groups {
		spans = append(spans, Curve{Points: asPoints(rows)}.span())
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.min, b.min) })
	for i := 1; i < len(spans); i++ {
		maybe = maybe || spans[i].min < spans[i-1].max
	}
	maybe = maybe || len(beaten(asPoints(slices.Concat(groups...)))) > 1
	return maybe && !slices.ContainsFunc(groups, func(rows []entry) bool { return !isCurve(rows) }), maybe
}

// clash reports rows that cannot all be points of one curve: two share a setting, or one beats another.
func (f *file) clash(rows []entry) bool {
	return len(f.setting) > 0 && len(splitBy(rows, f.setting...)) < len(rows) || len(beaten(asPoints(rows))) > 0
}

func asPoints(rows []entry) (points []Point) {
	for _, e := range rows {
		points = append(points, Point{Rate: e.rate, Quality: e.quality, line: e.Line})
	}
	return points
}

// beaten returns the lines of the points that another matches or beats on both axes.
func beaten(points []Point) (lines []int) {
	points = slices.DeleteFunc(slices.Clone(points), Point.endless)
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Or(cmp.Compare(a.Rate, b.Rate), cmp.Compare(b.Quality, a.Quality)) })
	best := 0
	for i := 1; i < len(points); i++ {
		if points[i].Quality > points[best].Quality {
			best = i
		} else {
			lines = append(lines, points[i].line)
		}
	}
	slices.Sort(lines)
	return lines
}

// curveName names a curve by what tells it from the others, or else by the file.
func (f *file) curveName(e entry, manyPanels bool) string {
	name := cmp.Or(joined(e.Row, slices.Concat(f.methods, f.groups)), f.name)
	if manyPanels {
		name += " (" + joined(e.Row, f.panels) + ")"
	}
	return name
}
