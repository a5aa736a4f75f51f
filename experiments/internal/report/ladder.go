package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/experiments/internal/spec"
	"gvcsr/plots"
	"gvcsr/registry"
	"gvcsr/results"
)

// The names of a ladder's tables, and the end of its figure's.
const (
	RungsName   = "rungs"
	RivalsName  = "rivals"
	GainsEnding = "-gains"
)

// A Ladder names methods of which each changes one thing in the one before, and those that they are set against.
type Ladder struct {
	Rungs, Rivals []string
	Rates         *results.Range // over which deltas are taken; nil for all
}

// A climb is a ladder in one panel, with only the methods that have run there.
type climb struct {
	Ladder
	written []string // all rungs, run or not
	panel   string
	records []results.Record
	options tableOptions
}

// Ladder returns the run's comparisons, led by what each rung gains on the one before and on the rivals.
func (r *Run) Ladder(l Ladder) Parts {
	parts, v := r.Comparisons(), r.whole(spec.RateDistortion)
	var climbs []climb
	for _, p := range v.panels {
		c := climb{Ladder: l, written: l.Rungs, panel: p.Label, records: r.Records, options: r.options(v)}
		isAbsent := func(method string) bool { return len(results.Select(r.Records, p.Label, method)) == 0 }
		c.Rungs = slices.DeleteFunc(slices.Clone(l.Rungs), isAbsent)
		c.Rivals = slices.DeleteFunc(slices.Clone(l.Rivals), isAbsent)
		if len(c.Rungs) > 0 {
			climbs = append(climbs, c)
		}
	}
	if len(climbs) == 0 {
		return parts
	}
	tables := []results.Table{r.rungsTable(climbs)}
	climbs = slices.DeleteFunc(climbs, func(c climb) bool { return len(c.Rivals) == 0 })
	if len(climbs) > 0 {
		tables = append(tables, rivalsTable(climbs))
		parts.Figures = slices.Insert(parts.Figures, min(1, len(parts.Figures)), r.gainsFigure(climbs))
	}
	parts.Tables = slices.Concat(tables, parts.Tables)
	return parts
}

func (c climb) contest(anchor, test string) *results.Contest {
	terms := c.options.terms(c.panel)
	terms.Rates = c.Rates
	side := func(method string) results.Side { return c.options.side(c.records, c.panel, method) }
	return results.NewContest(side(anchor), side(test), terms)
}

// cells returns a gain and its interval, and notes in the table what the gain does not speak for.
func (c climb) cells(t *results.Table, d results.Direction, anchor, test string) []string {
	contest := c.contest(anchor, test)
	g, decimals := contest.OverImages(d), c.options.decimals(d)
	pair := c.options.label(test) + " against " + c.options.label(anchor)
	if len(g.LeftOut) > 0 {
		t.Notes = appendNew(t.Notes, fmt.Sprintf("The mean for %s leaves out %s.", pair, g.LeftOutText()))
	}
	overlap := contest.MeanOverlap(results.InRate)
	if overlap < results.LowOverlap {
		const note = "For %s, the images’ own curves overlap by only %s in the mean."
		t.Notes = appendNew(t.Notes, fmt.Sprintf(note, pair, results.ShareText(overlap)))
	}
	return []string{results.SignedText(g.Value, decimals), g.IntervalText(decimals)}
}

// method says how the deltas are taken.
func (l Ladder) method() string {
	const mean = "Each figure is the mean of the images’ own deltas"
	if l.Rates == nil {
		return mean + "."
	}
	return fmt.Sprintf("%s. Each delta is taken where the two curves overlap and the method compared against "+
		"needs %g to %g bpp.",
		mean, l.Rates.Min, l.Rates.Max)
}

func (r *Run) rungsTable(climbs []climb) results.Table {
	t := results.Table{
		Name: RungsName, Title: "Each rung against the one before",
		Header: []string{"Panel", "Rung"}, Notes: []string{climbs[0].method()},
	}
	for _, d := range directions {
		t.Header = append(t.Header, climbs[0].options.heading(d), "95% interval")
	}
	t.Header = append(t.Header, timeHeading, "Training (s)")
	for _, c := range climbs {
		for i, rung := range c.Rungs {
			row := []string{c.panel, r.Label(rung)}
			for _, d := range directions {
				cells := []string{"", ""}
				if i > 0 {
					cells = c.cells(&t, d, c.Rungs[i-1], rung)
				}
				row = append(row, cells...)
			}
			if i > 0 && c.Rungs[i-1] != c.written[slices.Index(c.written, rung)-1] {
				const note = "%s is set against %s, since the rungs between them did not run."
				t.Notes = appendNew(t.Notes, fmt.Sprintf(note, r.Label(rung), r.Label(c.Rungs[i-1])))
			}
			coding := meanOf(results.Select(r.Records, c.panel, rung), results.Seconds)
			t.Rows = append(t.Rows, append(row, SecondsText(coding), SecondsText(r.trainingSeconds(c.panel, rung))))
		}
	}
	return Tidy(t)
}

func rivalsTable(climbs []climb) results.Table {
	t := results.Table{
		Name: RivalsName, Title: "BD-rate (%) of each rung against each rival, with its 95% interval",
		Header: []string{"Panel", "Rung"}, Notes: []string{climbs[0].method()},
	}
	var rivals []string
	for _, c := range climbs {
		rivals = appendNew(rivals, c.Rivals...)
	}
	for _, rival := range rivals {
		t.Header = append(t.Header, climbs[0].options.label(rival))
	}
	for _, c := range climbs {
		for _, rung := range c.Rungs {
			row := []string{c.panel, c.options.label(rung)}
			for _, rival := range rivals {
				cell := "–"
				if slices.Contains(c.Rivals, rival) {
					cell = strings.Join(c.cells(&t, results.InRate, rival, rung), " ")
				}
				row = append(row, cell)
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return Tidy(t)
}

// gainsFigure draws the bits that each rung needs beside the first rival's. The rivals are level lines.
func (r *Run) gainsFigure(climbs []climb) Figure {
	var panels []plots.Panel
	for _, c := range climbs {
		panels = append(panels, c.gainsPanel())
	}
	v := r.whole(spec.SizeTime) // a plot whose style does not take the axes of the curves
	v.name += GainsEnding
	f := r.figure(v, panels, climbs[0].method()+" Bars are 95% intervals.")
	f.Grouped = false
	f.Notes = slices.DeleteFunc(f.Notes, func(note string) bool { return note == spreadNote })
	return f
}

func (c climb) gainsPanel() plots.Panel {
	label, base := c.options.label, c.Rivals[0]
	panel := plots.Panel{Title: c.panel}
	panel.Y.Label = fmt.Sprintf("Bits at equal PSNR, against %s (%%)", label(base))
	rungs := registry.Series(c.Rungs[len(c.Rungs)-1]) // the line ends at the last rung, and so has its look
	rungs.Label = "Sparse codes, one change at a time"
	for i, rung := range c.Rungs {
		panel.X.Names = append(panel.X.Names, label(rung))
		g := c.contest(base, rung).OverImages(results.InRate)
		interval, ok := g.Interval()
		if !ok {
			interval = results.Range{Min: g.Value, Max: g.Value}
		}
		rungs.Points = append(rungs.Points, results.Point{X: float64(i + 1), Y: g.Value})
		rungs.Spread = append(rungs.Spread, interval)
	}
	panel.Series = []plots.Series{rungs}
	for _, rival := range c.Rivals {
		g := c.contest(base, rival).OverImages(results.InRate)
		if math.IsNaN(g.Value) {
			panel.Missing = append(panel.Missing, fmt.Sprintf("%s: %v", label(rival), g.Err))
			continue
		}
		line := registry.Series(rival)
		line.Label, line.Shape = label(rival), plots.Bound
		line.Points = []results.Point{{X: 0.5, Y: g.Value}, {X: float64(len(c.Rungs)) + 0.5, Y: g.Value}}
		panel.Series = append(panel.Series, line)
	}
	return panel
}
