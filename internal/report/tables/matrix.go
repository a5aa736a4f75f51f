package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gvcsr/results"
)

const (
	// Below half, a verdict needs one curve to dominate the other.
	halfOverlap = 0.5
	// With more panels than these, and than methods, the panels run down the page.
	mostPanelsAcross = 7
)

// A matrix has a row for each method, and a column for each figure in each panel.
type matrix []column

type column struct {
	header string
	figure int               // 0 for the delta of the rate, 1 for that of the quality
	deltas map[string]deltas // by method
}

func (m *matrix) add(header string, figure int, d map[string]deltas) {
	*m = append(*m, column{header, figure, d})
}

// cells returns the deltas in no order.
func (m matrix) cells() []deltas {
	var all []deltas
	for _, c := range m {
		for _, d := range c.deltas {
			all = append(all, d)
		}
	}
	return all
}

func (d deltas) sign() string {
	switch {
	case d.overlap < halfOverlap:
		return "‡"
	case d.overlap < results.LowOverlap:
		return "†"
	}
	return ""
}

// table marks the best of each column: all that tie as printed, unless nothing else has a figure.
func (m matrix) table(title string, of comparison) results.Table {
	t := results.Table{Title: title, Header: []string{"Method"}, Accents: map[results.TableCell]results.Accent{}}
	for _, method := range of.methods {
		t.Rows = append(t.Rows, []string{of.label(method)})
	}
	for j, c := range m {
		t.Header = append(t.Header, c.header)
		scores, best, figures := make([]float64, len(of.methods)), math.Inf(-1), 0
		for i, method := range of.methods {
			text := "–"
			if d, ok := c.deltas[method]; ok {
				text = signed(d.values[c.figure], 1+c.figure)
			}
			t.Rows[i], scores[i] = append(t.Rows[i], text), math.NaN()
			if value, err := strconv.ParseFloat(text, 64); err == nil {
				scores[i] = value * float64(2*c.figure-1) // less rate is better, and more quality
				best, figures = max(best, scores[i]), figures+1
			}
		}
		for i, method := range of.methods {
			if !math.IsNaN(scores[i]) {
				t.Accents[results.TableCell{Row: i, Column: 1 + j}] = results.Accent{Best: scores[i] == best && figures > 1, Signs: c.deltas[method].sign()}
			}
		}
	}
	return t
}

func transposed(t results.Table, corner string) results.Table {
	turned := results.Table{Title: t.Title, Header: []string{corner}, Accents: map[results.TableCell]results.Accent{}}
	for _, header := range t.Header[1:] {
		turned.Rows = append(turned.Rows, []string{header})
	}
	for i, row := range t.Rows {
		turned.Header = append(turned.Header, row[0])
		for j, cell := range row[1:] {
			turned.Rows[j] = append(turned.Rows[j], cell)
			turned.Accents[results.TableCell{Row: j, Column: 1 + i}] = t.Accents[results.TableCell{Row: i, Column: 1 + j}]
		}
	}
	return turned
}

func (c comparison) in(panel string) map[string]deltas {
	column := map[string]deltas{}
	for _, method := range c.methods {
		if d, ok := c.deltas[place{panel, method}]; ok {
			column[method] = d
		}
	}
	return column
}

func (c comparison) means() map[string]deltas {
	column := map[string]deltas{}
	for _, method := range c.methods {
		if d, _, ok := c.overall(method); ok {
			column[method] = d
		}
	}
	return column
}

// alone returns both figures and the times of one panel's own methods.
func (c comparison) alone(panel, title string) results.Table {
	column := c.in(panel)
	c.panels = []string{panel}
	c.methods = slices.DeleteFunc(slices.Clone(c.methods), func(method string) bool { _, ok := column[method]; return !ok })
	var m matrix
	for figure, name := range c.deltaHeader() {
		m.add(name, figure, column)
	}
	if panel != "" {
		title += " (" + panel + ")"
	}
	return c.timed(m.table(title, c))
}

// printed returns a table of methods against panels for each figure. If there is one
// panel, or half of such a table would be empty, it returns a table for each panel.
func (c comparison) printed(title string) []results.Table {
	var parts []results.Table
	if len(c.panels) == 1 || 2*len(c.deltas) <= len(c.panels)*len(c.methods) {
		for _, panel := range c.panels {
			parts = append(parts, c.alone(panel, title))
		}
		return parts
	}
	for figure, name := range c.deltaHeader() {
		var m matrix
		for _, panel := range c.panels {
			m.add(panel, figure, c.in(panel))
		}
		if c.hasMeans() {
			m.add("Mean", figure, c.means())
		}
		t := m.table(name+c.against()+c.basis(c.panels), c)
		if len(c.panels) > max(mostPanelsAcross, len(c.methods)) {
			t = transposed(t, "Panel")
		} else if figure == 1 {
			t = c.timed(t)
		}
		parts = append(parts, t)
	}
	return parts
}

// timed appends each method's time, as the mean over its panels.
func (c comparison) timed(t results.Table) results.Table {
	t.Header = append(t.Header, "Time (s/image)")
	for i, method := range c.methods {
		_, seconds, _ := c.overall(method)
		t.Rows[i] = append(t.Rows[i], duration(seconds))
	}
	return tidy(t)
}

func signNotes(all []deltas) []string {
	if !slices.ContainsFunc(all, func(d deltas) bool { return d.sign() != "" }) {
		return nil
	}
	return []string{"The two curves overlap in less than 75% (†) or 50% (‡) of their joint span; for a mean, in some panel."}
}

// notes carries the remarks of the long form over to the printed one.
func (c comparison) notes() []string {
	var all []deltas
	var overlaps, dropped, failures []string
	for _, method := range c.methods {
		if d, _, _ := c.overall(method); d.sign() != "" {
			all, overlaps = append(all, d), append(overlaps, c.label(method)+" "+percent(d.overlap))
		}
		if d, _, _ := c.overall(method); d.dropped > 0 {
			dropped = append(dropped, fmt.Sprintf("%s %d of %d", c.label(method), d.dropped, d.points))
		}
		var reasons []string
		for _, panel := range c.panels {
			reasons = append(reasons, c.deltas[place{panel, method}].failures...)
		}
		if slices.Sort(reasons); len(reasons) > 0 {
			failures = append(failures, "n/a for "+c.label(method)+": "+strings.Join(slices.Compact(reasons), "; ")+".")
		}
	}
	notes := signNotes(all)
	if len(overlaps) > 0 {
		notes[0] += " The least overlap: " + strings.Join(overlaps, "; ") + "."
	}
	if len(dropped) > 0 {
		notes = append(notes, "Points left out, of the method’s and the anchor’s: "+strings.Join(dropped, "; ")+". "+droppedNote)
	}
	if c.index() != "" {
		notes = append(notes, fmt.Sprintf("%s is taken in dB, as −10 log₁₀(1 − %[1]s).", c.index()))
	}
	return append(notes, failures...)
}
