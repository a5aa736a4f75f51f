package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/claims"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/display"
	"gvcsr/internal/manifest"
	"gvcsr/results"
)

// Summary returns the lines that end a run whose report was written into dir.
func (r *Run) Summary(page Page, dir string) string {
	var lines []string
	for _, text := range slices.Concat([]string{r.Title()}, r.Marks(), page.Summary) {
		lines = append(lines, display.Wrap(display.Printable(text), display.Width())...)
	}
	// The path stays whole, so that it can be clicked or copied.
	return strings.Join(append(lines, "Report: "+filepath.Join(dir, FileName)), "\n") + "\n"
}

// findings sums the run up in a sentence or two.
func (r *Run) findings(verdicts []claims.Verdict) []string {
	var findings, counts []string
	if r.Spec.Form.Compares() {
		v := r.whole(r.comparedPlots()[0])
		best := headline(r.records(v), r.options(v))
		if best != "" {
			findings = append(findings, best)
		}
	}
	byOutcome := map[claims.Outcome]int{}
	for _, v := range verdicts {
		byOutcome[v.Outcome]++
	}
	for _, outcome := range []claims.Outcome{claims.Holds, claims.DoesNotHold, claims.Inconclusive} {
		if n := byOutcome[outcome]; n > 0 {
			counts = append(counts, fmt.Sprintf("%d “%s”", n, outcome))
		}
	}
	if n := len(r.Spec.Unjudged); n > 0 {
		counts = append(counts, fmt.Sprintf("%d not judged", n))
	}
	if len(counts) > 0 {
		findings = append(findings, "Verdicts: "+strings.Join(counts, ", ")+".")
	}
	return findings
}

// narrowVerdicts is the table of claims in two columns, since five of prose leave a terminal a word a line.
func narrowVerdicts(verdicts []claims.Verdict) results.Table {
	t := claims.Table(verdicts)
	t.Header, t.Rows = []string{"Verdict", "Claim, and its effect [95% interval]"}, nil
	for _, v := range verdicts {
		evidence := fmt.Sprintf("%s, needed %s. %s", v.Claim.Effect(v.Finding), v.Claim.Needed(), v.Basis())
		t.Rows = append(t.Rows, []string{string(v.Outcome), v.Statement()}, []string{"", "→ " + evidence})
	}
	return t
}

// EdgeWarning names each parameter that tuning chose at an end of its grid, with
// the number of points at which it did. It is empty if there is none.
func (r *Run) EdgeWarning() string {
	edges := r.edges(r.Manifest.Choices, func(method string) string { return method })
	if edges == "" {
		return ""
	}
	return "tuning chose the edge of a grid, so a wider one may do better (see settings.md): " + edges
}

// edgeNotes is EdgeWarning for the curves of one figure.
func (r *Run) edgeNotes(v view) []string {
	isHidden := func(c manifest.Choice) bool {
		return !slices.ContainsFunc(v.panels, func(p spec.Panel) bool {
			isIt := func(m spec.Method) bool { return m.Name == c.Method }
			return p.Label == c.Panel && slices.ContainsFunc(p.Methods, isIt)
		})
	}
	edges := r.edges(slices.DeleteFunc(slices.Clone(r.Manifest.Choices), isHidden), r.Label)
	if edges == "" {
		return nil
	}
	return []string{"Tuned to the edge of its grid, so a wider one may do better: " + edges + "."}
}

func (r *Run) edges(choices []manifest.Choice, name func(method string) string) string {
	type edge struct{ method, parameter string }
	var order []edge
	points, atEdge := map[string]int{}, map[edge]int{}
	for _, c := range choices {
		points[c.Method]++
		for _, parameter := range c.Edges {
			e := edge{c.Method, parameter}
			atEdge[e]++
			if atEdge[e] == 1 {
				order = append(order, e)
			}
		}
	}
	// The grids of a quick run are cut down to their ends.
	if len(order) == 0 || r.Manifest.Quick {
		return ""
	}
	var parts []string
	for _, e := range order {
		part := fmt.Sprintf("%s %s at %d of %d points", name(e.method), e.parameter, atEdge[e], points[e.method])
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}
