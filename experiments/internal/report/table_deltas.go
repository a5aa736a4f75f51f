package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/results"
)

// directions are the two deltas, in the order in which they are shown.
var directions = []results.Direction{results.InRate, results.InQuality}

// deltaTable returns each method's Bjøntegaard deltas in every form, and its time, in each panel and as the mean
// over the panels. Its rows, which programs read as CSV, always have the same columns.
func deltaTable(records []results.Record, o tableOptions) results.Table {
	s := compareAll(records, o)
	t := results.Table{
		Name:   "bd",
		Title:  "Bjøntegaard deltas" + o.against() + o.basis(s.panels),
		Header: slices.Concat([]string{"Panel", "Method"}, o.headings(), []string{timeHeading, "Remarks"}),
	}
	for _, d := range directions {
		t.Header = append(t.Header, formHeadings(o.deltaName(d))...)
		t.Printed = append(t.Printed, s.printed(d))
	}
	for _, r := range slices.Concat(s.groups()...) {
		cells := slices.Concat([]string{r.panel, o.label(r.method)}, o.deltaCells(r.Comparison))
		cells = append(cells, SecondsText(r.seconds), r.remarks())
		for _, d := range directions {
			cells = append(cells, formCells(r.In(d), o.decimals(d)+1)...)
		}
		t.Rows = append(t.Rows, cells)
	}
	if slices.ContainsFunc(s.rows, func(r row) bool { return r.Rate.Images != nil }) {
		t.Notes = []string{"Mean curves: the delta between the two curves that are averaged over all images. " +
			"Mean over images: the mean of each image’s own delta."}
	}
	t.Notes = slices.Concat(t.Notes, s.notes(), o.Notes)
	return t
}

// headings name the cells of deltaCells.
func (o tableOptions) headings() []string {
	return []string{o.heading(results.InRate), o.heading(results.InQuality)}
}

// deltaCells returns the two deltas of the mean curves.
func (o tableOptions) deltaCells(c results.Comparison) []string {
	var cells []string
	for _, d := range directions {
		cells = append(cells, results.SignedText(c.In(d).Curves.Value, o.decimals(d)+1))
	}
	return cells
}

// formHeadings name the cells of formCells.
func formHeadings(delta string) []string {
	var headings []string
	for _, ending := range []string{
		"low", "high",
		"over images", "over images low", "over images high", "images counted",
		"worst image", "worst image low", "worst image high",
	} {
		headings = append(headings, delta+" "+ending)
	}
	return headings
}

// formCells returns all of a delta but the value of the mean curves. What does not apply is empty.
func formCells(f results.Forms, decimals int) []string {
	cells := func(g *results.Gain) []string {
		if g == nil {
			return []string{"", "", ""}
		}
		value := results.SignedText(g.Value, decimals)
		interval, ok := g.Interval()
		if !ok {
			return []string{value, "", ""}
		}
		return []string{value, results.SignedText(interval.Min, decimals), results.SignedText(interval.Max, decimals)}
	}
	counted := ""
	if f.Images != nil && f.Images.Images > 0 {
		counted = fmt.Sprint(f.Images.Images - len(f.Images.LeftOut))
	}
	return slices.Concat(cells(f.Curves)[1:], cells(f.Images), []string{counted}, cells(f.Worst))
}

// poolingsTable returns the deltas by the mean, the pooled and the worst image's PSNR, side by side,
// as means over the panels.
func poolingsTable(records []results.Record, o tableOptions) results.Table {
	panels := results.Panels(records)
	t := results.Table{Name: "bd-poolings", Header: []string{"Method"}}
	t.Accents = map[results.TableCell]results.Accent{}
	t.Title = "BD-rate (%) and BD-PSNR (dB)" + o.against() + ", by the mean, the pooled and the worst image’s PSNR"
	t.Title += o.rgb(panels)
	if len(panels) > 1 {
		t.Title += fmt.Sprintf(", averaged over %d sets", len(panels))
	}
	var byPooling [][]row
	for _, pooling := range []results.Pooling{results.MeanPSNR, results.PooledPSNR, results.WorstPSNR} {
		byPooling = append(byPooling, compareAll(records, o.Pooled(pooling)).means())
	}
	for _, r := range byPooling[0] {
		t.Rows = append(t.Rows, []string{o.label(r.method)})
	}
	for _, d := range directions {
		for i, name := range []string{"Mean", "Pooled", "Worst"} {
			t.Header = append(t.Header, name+o.unit(d))
			o.addColumn(&t, 0, byPooling[i], d, ofCurves)
		}
	}
	t.Notes = signNotes(t)
	return t
}

// seedsTable returns how far the seeds spread each method's deltas and its curve. It has no
// rows if no panel has several seeds.
func seedsTable(records []results.Record, o tableOptions) results.Table {
	s := compareAll(records, o)
	t := results.Table{
		Name:   "seeds",
		Title:  "How the mean curves’ deltas vary with the seed" + o.against() + o.basis(s.panels),
		Header: []string{"Panel", "Method", "Seeds"},
		Notes: []string{"Deltas are taken for each seed separately. The widest bar is the most by which the seeds " +
			"differ at any point of the curve, in the unit of the vertical axis."},
	}
	for _, d := range directions {
		t.Header = append(t.Header, o.heading(d), "Least"+o.unit(d), "Greatest"+o.unit(d))
	}
	t.Header = append(t.Header, "Widest bar", "Remarks")
	for _, r := range s.rows {
		seeds := len(results.Seeds(records, r.panel))
		if seeds < 2 {
			continue
		}
		cells := []string{r.panel, o.label(r.method), fmt.Sprint(seeds)}
		for _, d := range directions {
			g := r.In(d).Curves
			for _, value := range []float64{g.Value, g.Spread.Min, g.Spread.Max} {
				if math.IsNaN(g.Value) {
					value = g.Value
				}
				cells = append(cells, results.SignedText(value, o.decimals(d)+1))
			}
		}
		widest := 0.0
		for _, bar := range results.Spread(records, r.panel, r.method, o.terms(r.panel).Axes) {
			widest = max(widest, bar.Max-bar.Min)
		}
		t.Rows = append(t.Rows, append(cells, fixed(widest, 3), r.remarks()))
		t.Notes = appendNew(t.Notes, r.Notes()...)
	}
	return Tidy(t)
}

// perImageTable returns the deltas of each image's own curves.
func perImageTable(records []results.Record, o tableOptions) results.Table {
	o = o.Pooled(results.MeanPSNR)
	o.NamePooling = false
	t := results.Table{
		Name:   "per-image",
		Title:  "Each image" + o.against() + o.basis(results.Panels(records)),
		Header: slices.Concat([]string{"Panel", "Image", "Method"}, o.headings(), []string{"Remarks"}),
	}
	for _, panel := range results.Panels(records) {
		anchorName := o.anchor(records, panel)
		anchor := o.side(records, panel, anchorName)
		byImage := map[string][][]string{}
		for _, method := range results.Methods(records, panel) {
			if method == anchorName {
				continue
			}
			contest := results.NewContest(anchor, o.side(records, panel, method), o.terms(panel))
			for i, image := range contest.Images {
				c := results.Comparison{Metric: contest.Metric}
				c.Rate.Curves = new(contest.OfImage(results.InRate, i))
				c.Quality.Curves = new(contest.OfImage(results.InQuality, i))
				cells := slices.Concat([]string{panel, image, o.label(method)}, o.deltaCells(c))
				byImage[image] = append(byImage[image], append(cells, strings.Join(c.Remarks(), "; ")))
				t.Notes = appendNew(t.Notes, c.Notes()...)
			}
		}
		for _, image := range results.Images(records, panel) {
			t.Rows = append(t.Rows, byImage[image]...)
		}
		if o.Panels[panel].Set {
			const note = "An image of a set has no rate of its own, so its curve has the rates of the set."
			t.Notes = appendNew(t.Notes, note)
		}
	}
	return Tidy(t)
}
