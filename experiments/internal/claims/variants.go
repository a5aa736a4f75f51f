package claims

import (
	"fmt"
	"math"
	"slices"

	"gvcsr/results"
)

// ByVariant returns a row for each variant and a column for each claim. A cell
// has the verdict and the effect that decided it. Without variants there are no rows.
func ByVariant(verdicts []Verdict) results.Table {
	t := results.Table{Name: "variants", Title: "Verdicts under each variant", Header: []string{"Variant"}}
	var numbers []int
	var variants []string
	for _, v := range verdicts {
		c := v.Claim
		if c.Variant == "" {
			continue
		}
		if !slices.Contains(numbers, c.Number) {
			name, _, _ := c.notation()
			numbers, t.Header = append(numbers, c.Number), append(t.Header, fmt.Sprint("Claim ", c.Number))
			note := fmt.Sprintf("Claim %d: %s. It needs %s %s.", c.Number, c.words(), name, c.Needed())
			t.Notes = append(t.Notes, note)
		}
		if !slices.Contains(variants, c.Variant) {
			variants, t.Rows = append(variants, c.Variant), append(t.Rows, []string{c.Variant})
		}
		row, column := &t.Rows[slices.Index(variants, c.Variant)], 1+slices.Index(numbers, c.Number)
		for len(*row) <= column {
			*row = append(*row, "")
		}
		(*row)[column] = v.brief()
	}
	if len(t.Rows) > 0 {
		t.Notes = append(t.Notes, "Each entry shows the claim's least favourable comparison. "+
			"The table of verdicts has the intervals and remarks.")
	}
	return t
}

func (v Verdict) brief() string {
	_, format, unit := v.Claim.notation()
	text := string(v.Outcome)
	if !math.IsNaN(v.Effect) {
		text += ": " + fmt.Sprintf(format, v.Effect) + unit
	}
	if v.SmallOverlap {
		text += " (small overlap)"
	}
	return text
}
