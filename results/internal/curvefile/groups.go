package curvefile

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// shortestCurve is the fewest rows that look like a curve by themselves.
const shortestCurve = 3

// findGroups settles which columns, beyond those of methods and panels, part the rows into curves.
func (f *file) findGroups(rows []*row) {
	if f.picture != none && find(f.header, f.options.Picture) == none {
		switch name := f.squeezed(f.picture); {
		case name == "image" && len(f.setting) == 0 && f.picturesStayApart:
			f.panels, f.picture = append(f.panels, f.picture), none
		case slices.Contains(fileNames, name) && f.namesPoints(rows):
			f.notef("%s differs in every row, so it is read as the name of a point", f.heading(f.picture))
			f.picture = none
		}
	}
	// Columns of words go first. Once they have parted the rows, an unknown setting no longer does.
	var words, numbers []int
	for _, column := range f.spare(rows) {
		if hasWords(rows, column) {
			words = append(words, column)
		} else {
			numbers = append(numbers, column)
		}
	}
	var pictures [][]*row
	for i, column := range slices.Concat(words, numbers) {
		if pictures == nil {
			pictures = splitBy(rows, append(f.parting(), f.seed, f.picture)...)
		}
		_, isRate := asRate(f.header[column])
		isWords := i < len(words)
		isMeasured := isRate || !isWords && measurement.MatchString(f.squeezed(column))
		if slices.ContainsFunc(pictures, func(own []*row) bool { return f.parts(own, column, isWords, isMeasured) }) {
			f.groups, pictures = append(f.groups, column), nil
		}
	}
}

// namesPoints reports whether the rows make sense as one picture, with a file for each point.
func (f *file) namesPoints(rows []*row) bool {
	return len(rows) > 1 && len(splitBy(rows, f.picture)) == len(rows) &&
		!slices.ContainsFunc(splitBy(rows, append(f.parting(), f.seed)...), f.clash)
}

func hasWords(rows []*row, column int) bool {
	return slices.ContainsFunc(rows, func(r *row) bool {
		cell := r.cell(column)
		return cell != "" && !isNumber(cell) && !strings.EqualFold(cell, "nan")
	})
}

// parts judges whether a column tells several curves apart among the rows of one picture.
func (f *file) parts(rows []*row, column int, isWords, isMeasured bool) bool {
	groups := splitBy(rows, column)
	if len(groups) < 2 || len(groups) == len(rows) {
		return false
	}
	repeated, long, blank := 0, 0, false
	for _, group := range groups {
		blank = blank || group[0].cell(column) == ""
		if len(group) > 1 {
			repeated++
		}
		if len(group) >= shortestCurve {
			long++
		}
	}
	switch {
	case isMeasured: // a rounded measurement is equal in neighbouring rows, but an option such as tune_psnr is not
		return long == len(groups) && overlap(groups)
	case repeated == len(groups):
		return true
	case !isWords && len(f.setting) > 0 && !f.clash(rows): // numbers repeat by chance
		return false
	}
	return repeated > 1 || !blank && (long > 0 || isWords && f.clash(rows))
}

type span struct{ min, max float64 }

func rateSpan(rows []*row) span {
	s := span{math.Inf(1), math.Inf(-1)}
	for _, r := range rows {
		s = span{min(s.min, r.rate), max(s.max, r.rate)}
	}
	return s
}

// overlap reports whether two of the groups share a range of rates.
func overlap(groups [][]*row) bool {
	var spans []span
	for _, rows := range groups {
		spans = append(spans, rateSpan(rows))
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.min, b.min) })
	for i := 1; i < len(spans); i++ {
		if spans[i].min < spans[i-1].max {
			return true
		}
	}
	return false
}

// clash reports rows that cannot all be points of one curve: two share a setting, or one beats another.
func (f *file) clash(rows []*row) bool {
	return len(f.setting) > 0 && len(splitBy(rows, f.setting...)) < len(rows) || len(beaten(rows)) > 0
}

// endless reports a point that lies on no axis of log rate and quality.
func (r *row) endless() bool { return r.rate == 0 || math.IsInf(r.quality, 0) || math.IsNaN(r.quality) }

func byRate(a, b *row) int { return cmp.Compare(a.rate, b.rate) }

// beaten returns the rows that another matches or beats on both axes.
func beaten(rows []*row) (lost []*row) {
	rows = slices.DeleteFunc(slices.Clone(rows), (*row).endless)
	slices.SortFunc(rows, func(a, b *row) int {
		return cmp.Or(byRate(a, b), cmp.Compare(b.quality, a.quality), a.line-b.line)
	})
	best := math.Inf(-1)
	for _, r := range rows {
		if r.quality <= best {
			lost = append(lost, r)
		}
		best = max(best, r.quality)
	}
	slices.SortFunc(lost, func(a, b *row) int { return a.line - b.line })
	return lost
}

// doubtMixture finds rows, in the file's order, that seem to be several curves though no column says so.
func (f *file) doubtMixture(rows []*row) {
	lost := beaten(rows)
	if len(lost) >= 2 && 3*len(lost) >= len(rows) {
		f.doubtf("%s (%d of %d rows) are worse than other rows in both rate and quality, "+
			"so the rows seem to be several curves; add a column that names the picture or codec",
			f.lines(lost...), len(lost), len(rows))
		return
	}
	// Stacked curves are runs of rising (or falling) rates, each of which starts over.
	var starts []*row
	start := 0
	for i := 1; i < len(rows); i++ {
		if (rows[i].rate > rows[i-1].rate) == (rows[1].rate > rows[0].rate) {
			continue
		}
		if i-start < shortestCurve {
			return
		}
		starts, start = append(starts, rows[i]), i
	}
	if len(starts) > 0 && len(rows)-start >= shortestCurve {
		f.doubtf("the rates start over at %s, so the rows seem to be several curves; sort them if they are one",
			f.lines(starts...))
	}
}
