package tables

import "gvcsr/results"

// Costs returns each method's BD-rate beside the ratio of its time to the anchor's,
// in each panel and as the means over the panels.
func Costs(records []results.Record, o Options) results.Table {
	c := compareAll(records, o)
	t := results.Table{
		Name: "bd-time", Title: "BD-rate and time" + o.against() + o.basis(c.panels), Header: []string{"Method"},
		Accents: map[results.TableCell]results.Accent{},
	}
	ratios := map[string][]float64{}
	for _, method := range c.methods {
		t.Rows = append(t.Rows, []string{o.label(method)})
	}
	add := func(name string, column map[string]deltas, ratio func(method string) float64) {
		t.Header = append(t.Header, name+": BD-rate (%)", name+": time (×)")
		for i, method := range c.methods {
			if d, ok := column[method]; ok {
				t.Accents[results.TableCell{Row: i, Column: len(t.Rows[i])}] = results.Accent{Signs: d.sign()}
				t.Rows[i] = append(t.Rows[i], signed(d.values[0], 2), fixed(ratio(method), 2))
			} else {
				t.Rows[i] = append(t.Rows[i], "–", "–")
			}
		}
	}
	for _, panel := range c.panels {
		anchor := meanOf(results.Select(records, panel, o.anchor(records, panel)), results.Seconds)
		add(panel, c.in(panel), func(method string) float64 {
			ratio := c.seconds[place{panel, method}] / anchor
			ratios[method] = append(ratios[method], ratio)
			return ratio
		})
	}
	if c.hasMeans() {
		add("Mean", c.means(), func(method string) float64 { return mean(ratios[method]) })
	}
	t.Notes = c.notes()
	return t
}
