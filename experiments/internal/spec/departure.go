package spec

import (
	"slices"

	"gvcsr/registry"
)

// ChangedLabel takes the place of the paper's name on a method that Departs.
const ChangedLabel = "GVCSR, changed"

// Row returns the method's row in the table of coders, or nil if it has none.
func (m Method) Row() *registry.Method {
	if len(m.Sweep.Candidates) == 0 || m.Sweep.Candidates[0].Program != nil {
		return nil
	}
	return m.Sweep.Candidates[0].Values.Method()
}

// Departs reports whether the method runs the paper's coder with other constants than the paper's.
func (m Method) Departs() bool {
	row := m.Row()
	if row == nil || row.Origin != registry.Paper {
		return false
	}
	return slices.ContainsFunc(row.Params(), func(p registry.Param) bool {
		free := slices.Contains([]string{"alpha", "beta", "beta_k"}, p.Name)
		changes := func(c Coder) bool { return c.Values.Text(p.Name) != p.Default }
		return !free && slices.ContainsFunc(m.Sweep.Candidates, changes)
	})
}
