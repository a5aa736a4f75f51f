package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/results"
)

// Rule says when a claim holds.
const Rule = "A comparison holds if its whole 95% interval meets the claim's bound, and fails if none of the " +
	"interval does. Otherwise it is inconclusive. A claim holds if all of its comparisons hold, " +
	"and its row shows the least favourable one."

const method = "Intervals are jackknife intervals over images (or timed repeats), and over seeds if the spec lists " +
	"them. A delta is taken between the two methods’ mean curves, unless it is called the images’ mean. " +
	"If the mean of the images’ own deltas has the opposite sign, the verdict is inconclusive."

const setNote = "The views of a set are coded together and show one scene. " +
	"A verdict speaks for the sets that it names, not for other scenes."

// Table returns one row for each claim, those that were not judged last.
func Table(verdicts []Verdict, unjudged ...Unjudged) results.Table {
	t := results.Table{
		Name:   "claims",
		Title:  "Verdicts",
		Header: []string{"Claim", "Verdict", "Effect [95% interval]", "Needed", "Decided by"},
		Notes:  []string{Rule, method},
	}
	for _, v := range verdicts {
		row := []string{v.Statement(), string(v.Outcome), v.Claim.Effect(v.Finding), v.Claim.Needed(), v.Basis()}
		t.Rows = append(t.Rows, row)
	}
	for _, u := range unjudged {
		t.Rows = append(t.Rows, []string{u.Statement(), "not judged", "", u.Claim.Needed(), u.Reason})
	}
	if slices.ContainsFunc(verdicts, func(v Verdict) bool { return len(v.Claim.Among) > 0 && v.Claim.Among[0].Set }) {
		t.Notes = append(t.Notes, setNote)
	}
	return t
}

// Details returns one row for each comparison of each claim.
func Details(verdicts []Verdict) results.Table {
	t := results.Table{
		Name:  "claims-details",
		Title: "The comparisons behind the verdicts",
		Header: []string{
			"Claim", "Comparison", "Verdict", "Effect [95% interval]", "Needed", "Remarks", "Mean over images",
		},
	}
	for i, v := range verdicts {
		number := cmp.Or(v.Claim.Number, i+1)
		for _, f := range v.Findings {
			t.Rows = append(t.Rows, []string{
				fmt.Sprint(number), v.Claim.under(f.About), string(f.Outcome),
				v.Claim.Effect(f), v.Claim.Needed(), f.Reason, v.Claim.OverImages(f),
			})
		}
		note := fmt.Sprintf("Claim %d: %s", number, v.Claim.words())
		if !slices.Contains(t.Notes, note) {
			t.Notes = append(t.Notes, note)
		}
	}
	return t
}

// Statement returns the claim in words, with its variant and its source.
func (v Verdict) Statement() string { return v.Claim.under(v.Claim.words()) }

// Statement returns the claim in words, with its source.
func (u Unjudged) Statement() string { return u.Claim.words() }

func (c Claim) words() string {
	if c.Source == "" {
		return c.Text
	}
	return c.Text + " (" + c.Source + ")"
}

func (c Claim) under(text string) string {
	if c.Variant == "" {
		return text
	}
	return c.Variant + ": " + text
}

// Basis names the comparison that decided the claim, and counts those that hold.
func (v Verdict) Basis() string {
	text := v.About
	if v.Reason != "" && text != "" {
		text += ": "
	}
	text += v.Reason
	if len(v.Findings) > 1 {
		held, small := 0, 0
		for _, f := range v.Findings {
			if f.Outcome == Holds {
				held++
			}
			if f.SmallOverlap {
				small++
			}
		}
		text += fmt.Sprintf(" (%d of %d hold", held, len(v.Findings))
		if small > 0 {
			text += fmt.Sprintf("; small overlap in %d", small)
		}
		text += ")"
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
	if c.ByImage {
		name += "images’ mean "
	}
	metric := c.metric()
	quality := metric.Label
	format, unit = fmt.Sprintf("%%+.%df", metric.Decimals), strings.TrimRight(" "+metric.Unit, " ")
	if c.Pooling != nil && *c.Pooling != results.MeanPSNR {
		name += c.Pooling.String() + " "
	}
	switch c.Measure {
	case BDRate:
		if c.Metric != nil {
			name += quality + " "
		}
		return name + "BD-rate", "%+.1f", "%"
	case PSNRAt:
		return name + quality, format, unit
	default:
		return name + "BD-" + quality, format, unit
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

// OverImages returns a finding's mean over images and its interval as text, or "" if it has none.
func (c Claim) OverImages(f Finding) string {
	_, format, unit := c.notation()
	if f.OverImages == nil {
		return ""
	}
	if math.IsNaN(f.OverImages.Value) {
		return "n/a"
	}
	text := fmt.Sprintf(format, f.OverImages.Value) + unit
	if interval, ok := f.OverImages.Interval(); ok {
		text += fmt.Sprintf(" ["+format+", "+format+"]", interval.Min, interval.Max)
	}
	return text
}

func (c Claim) spread(n int, of string, effects results.Range) string {
	_, format, unit := c.notation()
	return fmt.Sprintf("%d %s give "+format+" to "+format+"%s", n, of, effects.Min, effects.Max, unit)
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
