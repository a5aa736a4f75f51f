package plan

import (
	"context"
	"fmt"

	"gvcsr/experiments/internal/spec"
)

// Searched is the end of a refinement, with each choice's setting, step and edges in words.
type Searched struct {
	Choices []string
	Trials  int
}

// Search tunes the first method of a panel on made-up trials.
func Search(
	ctx context.Context, panel spec.Panel, measure func(context.Context, int, spec.Coder, float64) (Trial, error),
) (Searched, error) {
	r := newRefinement(panel, panel.Methods[0])
	r.measure = measure
	if err := r.run(ctx); err != nil {
		return Searched{}, err
	}
	s := Searched{Trials: r.count()}
	for _, t := range r.choose() {
		s.Choices = append(s.Choices, fmt.Sprintf("%s %g %v", r.candidates[t.Candidate].Setting, t.Step, r.edges(t)))
	}
	return s, nil
}
