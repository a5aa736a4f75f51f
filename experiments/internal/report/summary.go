package report

import (
	"fmt"
	"slices"
	"strings"

	"gvcsr/experiments/internal/claims"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/display"
	"gvcsr/internal/manifest"
)

// findings sums the run up in a sentence or two.
func (r *Run) findings(verdicts []claims.Verdict) []string {
	var findings []string
	if r.Spec.Form.Compares() {
		v := r.whole(r.comparedPlots()[0])
		best := headline(r.records(v), r.options(v))
		if best != "" {
			findings = append(findings, best)
		}
	}
	counts := countOutcomes(verdicts)
	if n := len(r.Spec.Unjudged); n > 0 {
		counts = display.Joined(", ", counts, fmt.Sprintf("%d not judged", n))
	}
	if counts != "" {
		findings = append(findings, "Verdicts: "+counts+".")
	}
	return findings
}

var outcomes = []claims.Outcome{claims.Holds, claims.DoesNotHold, claims.Inconclusive}

func count(verdicts []claims.Verdict, outcome claims.Outcome) (n int) {
	for _, v := range verdicts {
		if v.Outcome == outcome {
			n++
		}
	}
	return n
}

func countOutcomes(verdicts []claims.Verdict) string {
	var counts []string
	for _, outcome := range outcomes {
		if n := count(verdicts, outcome); n > 0 {
			counts = append(counts, fmt.Sprintf("%d “%s”", n, outcome))
		}
	}
	return strings.Join(counts, ", ")
}

// EdgeWarning names each parameter that tuning chose at an end of its grid, with
// the number of points at which it did. It is empty if there is none.
func (r *Run) EdgeWarning() string {
	edges := r.edges(r.Manifest.Choices, func(method string) string { return method })
	if edges == "" {
		return ""
	}
	return "tuning chose the edge of a grid, so a wider grid may do better (see settings.md): " + edges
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
	return []string{"Tuning chose the edge of a grid, so a wider grid may do better: " + edges + "."}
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
