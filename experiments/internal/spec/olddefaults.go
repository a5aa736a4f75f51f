package spec

import (
	"fmt"
	"slices"

	"gvcsr/experiments/internal/tree"
	"gvcsr/registry"
)

// A learnerDefault is the value that a built-in learner's parameter had when a manifest of version 1 was written.
type learnerDefault struct{ name, value string }

var firstLearnerDefaults = []learnerDefault{{"sparsity", "8"}, {"alpha", "60"}, {"beta_k", "0.01"}}

// pin returns the spec with the value stated wherever it was left to the default.
func (d learnerDefault) pin(root *tree.Node) (*tree.Node, error) {
	want, unstated, err := d.valuesIn(root)
	if err != nil || len(unstated) == 0 {
		return root, nil // whoever opens the spec reports what is wrong with it
	}
	// The shared dictionary serves unless one of the learners lacks the parameter.
	shared, apart := root.With(root.Word(d.value), "dictionary", "params", d.name), root
	for _, method := range unstated {
		apart = apart.With(root.Word(d.value), "methods", method, "dictionary", "params", d.name)
	}
	for _, pinned := range []*tree.Node{shared, apart} {
		got, left, err := d.valuesIn(pinned)
		if err == nil && len(left) == 0 && slices.Equal(got, want) {
			return pinned, nil
		}
	}
	return nil, fmt.Errorf("its spec leaves %s to the default, which was %s at the time of the run; "+
		"state that value in the dictionary of %s",
		d.name, d.value, unstated[0])
}

// valuesIn lists the value that each method's learner had, and the methods that do not state theirs.
func (d learnerDefault) valuesIn(root *tree.Node) (values, unstated []string, err error) {
	s, err := build(root, nil, false)
	if err != nil {
		return nil, nil, err
	}
	for _, p := range s.Panels {
		for _, m := range p.Methods {
			v := m.Dictionary.Learner
			if v.Method() == nil || v.Method().Origin == registry.Added {
				continue
			}
			value := v.Text(d.name)
			if value != "" && !v.Given(d.name) {
				value = d.value
				unstated = append(unstated, m.Name)
			}
			values = append(values, value)
		}
	}
	return values, unstated, nil
}
