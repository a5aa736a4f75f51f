package claims

import (
	"fmt"
	"math"

	"gvcsr/results"
)

const method = "Intervals are 95% percentile bootstraps over images (or timed repeats, or the points of a correlation). " +
	"A claim holds if every one of its comparisons does; its row shows the least favourable."

// Table returns one row for each claim.
func Table(verdicts []Verdict) results.Table {
	t := results.Table{
		Name:   "claims",
		Title:  "Verdicts",
		Header: []string{"Claim", "Verdict", "Effect [95% interval]", "Needed", "Decided by"},
		Notes:  []string{method},
	}
	for _, v := range verdicts {
		t.Rows = append(t.Rows, []string{v.Statement(), string(v.Outcome), v.Claim.Effect(v.Finding), v.Claim.Needed(), v.Basis()})
	}
	return t
}

// Details returns one row for each comparison of each claim.
func Details(verdicts []Verdict) results.Table {
	t := results.Table{
		Name:   "claims-details",
		Title:  "The comparisons behind the verdicts",
		Header: []string{"Claim", "Comparison", "Verdict", "Effect [95% interval]", "Needed", "Remarks"},
	}
	for i, v := range verdicts {
		for _, f := range v.Findings {
			t.Rows = append(t.Rows, []string{fmt.Sprint(i + 1), f.About, string(f.Outcome), v.Claim.Effect(f), v.Claim.Needed(), f.Reason})
		}
		t.Notes = append(t.Notes, fmt.Sprintf("Claim %d: %s", i+1, v.Statement()))
	}
	return t
}

// Statement returns the claim in words, with its source.
func (v Verdict) Statement() string {
	if v.Claim.Source == "" {
		return v.Claim.Text
	}
	return v.Claim.Text + " (" + v.Claim.Source + ")"
}

// Basis names the comparison that decided the claim, and counts those that hold.
func (v Verdict) Basis() string {
	text := v.About
	if v.Reason != "" && text != "" {
		text += ": "
	}
	text += v.Reason
	if len(v.Findings) > 1 {
		held := 0
		for _, f := range v.Findings {
			if f.Outcome == Holds {
				held++
			}
		}
		text += fmt.Sprintf(" (%d of %d hold)", held, len(v.Findings))
	}
	return text
}

// notation returns the name of the claim's effect, the format of its number, and its unit.
func (c Claim) notation() (name, format, unit string) {
	switch c.Kind {
	case Time:
		return "time", "%.3g", "×"
	case Falls, Rises:
		if c.Steadily {
			return "worst step", "%+.3g", "%"
		}
		return "change", "%+.1f", "%"
	case Correlates:
		return "r", "%.3f", ""
	case Grows:
		name = "change in "
	case Beats:
	}
	switch c.Measure {
	case BDRate:
		return name + "BD-rate", "%+.1f", "%"
	case PSNRAt:
		return name + "PSNR", "%+.2f", " dB"
	default:
		return name + "BD-PSNR", "%+.2f", " dB"
	}
}

// Effect returns a finding's effect and interval as text.
func (c Claim) Effect(f Finding) string {
	name, format, unit := c.notation()
	if math.IsNaN(f.Effect) {
		return "n/a"
	}
	text := name + " " + fmt.Sprintf(format, f.Effect) + unit
	if !math.IsNaN(f.Low) {
		text += fmt.Sprintf(" ["+format+", "+format+"]", f.Low, f.High)
	}
	return text
}

// Needed returns the bound that the claim sets on its effect, as text.
func (c Claim) Needed() string {
	_, _, unit := c.notation()
	bound, upper := c.bound()
	relation := "≥"
	switch {
	case bound == 0 && upper:
		relation = "<"
	case bound == 0:
		relation = ">"
	case upper:
		relation = "≤"
	}
	return fmt.Sprintf("%s %g%s", relation, bound, unit)
}
