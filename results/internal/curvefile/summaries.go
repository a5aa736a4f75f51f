package curvefile

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

var (
	summary = regexp.MustCompile(`(?i)^\W*` +
		`((grand )?(total|sum|mean|average|avg|overall|summary)s?|std|stdev|stddev|std\.? dev|median)(\W*$|[ :(])`)
	// Where these stand for a setting, they are one.
	pictureSummary = regexp.MustCompile(`(?i)^\W*(all|min|max|minimum|maximum)\W*$`)
)

// summaryLabel returns the cell, such as "Mean", by which a row claims to sum up others; or "".
func (f *file) summaryLabel(r *row) string {
	if picture := r.cell(f.picture); picture != "" {
		if f.summaryNames[picture] {
			return ""
		}
		if summary.MatchString(picture) || pictureSummary.MatchString(picture) {
			return picture
		}
	}
	first := slices.IndexFunc(r.cells, isFilled)
	for column, cell := range r.cells {
		labels := column == first && !slices.Contains(f.methods, column) && !slices.Contains(f.panels, column)
		if (labels || slices.Contains(f.setting, column)) && !looksNumeric(cell) && summary.MatchString(cell) {
			return cell
		}
	}
	return ""
}

// withoutSummaries leaves out the rows that sum up others. A method that has no others keeps them.
func (f *file) withoutSummaries(rows []*row) (kept []*row) {
	var passed []*row
	groups := splitBy(rows, f.parting()...)
	for _, group := range groups {
		var plain, labelled []*row
		for _, r := range group {
			if f.summaryLabel(r) == "" {
				plain = append(plain, r)
			} else {
				labelled = append(labelled, r)
			}
		}
		closesTable := len(groups) > 1 && group[0].label(f.parting()) == ""
		if len(labelled) == 0 || len(plain) == 0 && !closesTable {
			kept = append(kept, group...)
			continue
		}
		pictures := splitBy(plain, f.picture)
		for _, own := range splitBy(labelled, f.picture) {
			if len(plain) > 0 && f.isPicture(own, pictures) {
				f.summaryNames[own[0].cell(f.picture)] = true
			}
		}
		for _, r := range group {
			if f.summaryLabel(r) == "" {
				kept = append(kept, r)
			} else {
				passed = append(passed, r)
			}
		}
	}
	if len(passed) > 0 {
		f.notef("%s: skipped %.60q, which sums up other rows", f.lines(passed...), f.summaryLabel(passed[0]))
	}
	return kept
}

// isPicture reports whether the rows of a name such as "average" are those of a picture. They are
// if they are as many as each other picture has, and do not hold what the name says.
func (f *file) isPicture(own []*row, pictures [][]*row) bool {
	name := own[0].cell(f.picture)
	if name != f.summaryLabel(own[0]) {
		return false
	}
	var rates, qualities []float64
	for _, rows := range pictures {
		if len(rows) != len(own) {
			return false
		}
		p := mean(rows)
		rates, qualities = append(rates, p.rate), append(qualities, p.quality)
	}
	p := mean(own)
	if sumsUp(name, p.rate, rates) && sumsUp(name, p.quality, qualities) {
		return false
	}
	// Below the last picture, it may as well be a summary that is stale, or over more pictures.
	if own[0].line > pictures[len(pictures)-1][0].line {
		f.doubtf("%s: %.60q does not sum up the other rows; delete it, or rename it if it is a picture",
			f.lines(own...), name)
	}
	return true
}

// sumsUp reports whether a value can be what its name says. All are means over the settings,
// and those keep a mean or a sum, but only bound the other statistics.
func sumsUp(name string, value float64, others []float64) bool {
	rounding := 0.005 * (1 + math.Abs(value))
	switch word := squeezed(name); {
	case strings.HasPrefix(word, "std"), strings.HasPrefix(word, "median"):
		return true
	case math.IsNaN(value), math.IsInf(value, 0):
		return true
	case strings.HasPrefix(word, "min"):
		return value <= slices.Min(others)+rounding
	case strings.HasPrefix(word, "max"):
		return value >= slices.Max(others)-rounding
	}
	sum := floats.Sum(others)
	return math.Abs(value-sum/float64(len(others))) <= rounding || math.Abs(value-sum) <= rounding
}
