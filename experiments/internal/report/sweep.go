package report

import (
	"math"
	"slices"
	"strconv"

	"gvcsr/experiments/internal/spec"
	"gvcsr/plots"
	"gvcsr/registry"
	"gvcsr/results"
)

// sweepName is that of a sweep's table and its figure.
const sweepName = "sweep"

// A sweptRow holds one method's gain and time at one value of a sweep.
type sweptRow struct {
	row
	in        spec.Panel
	reference spec.Panel // whose anchor the gain is taken against
	training  float64    // seconds
}

// sweptRows sets each method against the anchor at the sweep's first value, so that gains at different values
// can be compared. Where the sweep changes the test images, it is the first value that has the same ones.
func (r *Run) sweptRows(v view) []sweptRow {
	o, records := r.options(v), r.records(v)
	var rows []sweptRow
	for _, p := range v.panels {
		first := slices.IndexFunc(v.panels, func(other spec.Panel) bool {
			return other.Family == p.Family && sameTest(other, p) && v.shows(other.Label, v.anchor)
		})
		reference := p
		if first >= 0 {
			reference = v.panels[first]
		}
		anchor := o.side(records, reference.Label, v.anchor)
		for _, method := range results.Methods(records, p.Label) {
			test := o.side(records, p.Label, method)
			own := row{panel: p.Label, method: method, seconds: meanOf(test.Records, results.Seconds)}
			own.Comparison = results.Compare(anchor, test, o.terms(p.Label))
			own.isAnchor = method == v.anchor && reference.Label == p.Label
			if own.isAnchor {
				own.level()
			}
			rows = append(rows, sweptRow{own, p, reference, r.trainingSeconds(p.Label, method)})
		}
	}
	return rows
}

func sameTest(a, b spec.Panel) bool {
	return slices.Equal(a.Test, b.Test) && a.Images == b.Images && a.Crop == b.Crop &&
		a.Colour == b.Colour && a.Stills == b.Stills && a.Pooling == b.Pooling
}

// trainingSeconds returns the time that a method's dictionary took, as the mean over the seeds.
// It is NaN for a method that is not trained.
func (r *Run) trainingSeconds(panel, method string) float64 {
	var seconds []float64
	for _, t := range r.Timings {
		if t.Panel == panel && t.Method == method && t.Stage == results.TrainingStage {
			seconds = append(seconds, t.Seconds)
		}
	}
	return mean(seconds)
}

// referenceText says what the gains are taken against.
func (r *Run) referenceText(v view, rows []sweptRow) string {
	first := spec.Describe(rows[0].reference.Swept)
	if slices.ContainsFunc(rows, func(s sweptRow) bool { return spec.Describe(s.reference.Swept) != first }) {
		return r.Label(v.anchor) + " on the same images"
	}
	return r.Label(v.anchor) + " at " + first
}

func (r *Run) sweepTable(v view, rows []sweptRow) results.Table {
	const interval = "95% interval"
	o := r.options(v)
	t := results.Table{Name: sweepName, Header: []string{"Panel"}}
	for _, s := range rows {
		for _, swept := range s.in.Swept {
			t.Header = appendNew(t.Header, swept.Key)
		}
	}
	t.Header = append(t.Header, "Method")
	rateColumn := len(t.Header)
	several := slices.ContainsFunc(rows, func(s sweptRow) bool { return s.in.Family != rows[0].in.Family })
	basis := o.basis(results.Panels(r.records(v)))
	t.Title = "Gain and time over the sweep, against " + r.referenceText(v, rows) + basis
	t.Header = append(t.Header, o.heading(results.InRate), interval, "Over images (%)", interval)
	t.Header = append(t.Header, o.heading(results.InQuality), timeHeading, "Training (s)", "Remarks")
	t.Accents = map[results.TableCell]results.Accent{}
	for i, s := range rows {
		overImages := ""
		if s.Rate.Images != nil {
			overImages = results.SignedText(s.Rate.Images.Value, 1)
		}
		place := make([]string, rateColumn-1)
		if several {
			place[0] = s.in.Family
		}
		for _, swept := range s.in.Swept {
			place[slices.Index(t.Header, swept.Key)] = swept.Value
		}
		t.Rows = append(t.Rows, slices.Concat(place, []string{
			r.Label(s.method),
			results.SignedText(s.Rate.Curves.Value, 1), intervalCell(s.Rate.Curves, 1),
			overImages, intervalCell(s.Rate.Images, 1),
			results.SignedText(s.Quality.Curves.Value, 2), SecondsText(s.seconds), SecondsText(s.training), "",
		}))
		t.Accents[results.TableCell{Row: i, Column: rateColumn}] = results.Accent{Signs: signs(s.Rate, ofCurves)}
		if math.IsNaN(s.Rate.Curves.Value) || s.Rate.Images != nil && len(s.Rate.Images.LeftOut) > 0 {
			t.Rows[i][len(t.Header)-1] = s.remarks()
		}
	}
	t.Notes = signNotes(t)
	return Tidy(t)
}

// sweepFigure draws gain and time against the first key of the sweep.
// Each value of the other keys has curves of its own.
func (r *Run) sweepFigure(v view, rows []sweptRow) Figure {
	type measure struct {
		label string
		log   bool
		of    func(sweptRow) float64
	}
	measures := []measure{
		{r.options(v).heading(results.InQuality), false, func(s sweptRow) float64 { return s.Quality.Curves.Value }},
		{"Coding time per image (s)", true, func(s sweptRow) float64 { return s.seconds }},
	}
	trainingVaries := func(s sweptRow) bool { return s.training > 0 && s.training != firstTraining(rows, s) }
	if slices.ContainsFunc(rows, trainingVaries) {
		measures = append(measures, measure{"Training time (s)", true, func(s sweptRow) float64 { return s.training }})
	}
	x, places := sweepAxis(rows)
	var families []string
	for _, s := range rows {
		families = appendNew(families, s.in.Family)
	}
	var panels []plots.Panel
	for _, family := range families {
		for _, m := range measures {
			panel := plots.Panel{X: x, Y: plots.Axis{Label: m.label, Log: m.log}}
			if len(families) > 1 {
				panel.Title = family
			}
			for _, s := range rows {
				if s.in.Family == family && !math.IsNaN(m.of(s)) {
					point := results.Point{X: places[s.in.Swept[0].Value], Y: m.of(s), Label: s.panel}
					r.addSweptPoint(&panel, s, point)
				}
			}
			panels = append(panels, panel)
		}
	}
	note := "Gains are those of the mean curves, against " + r.referenceText(v, rows) + "."
	v.name, v.title = sweepName, "Gain and time against "+rows[0].in.Swept[0].Key
	v.style.X, v.style.Y, v.style.XLabel, v.style.YLabel = nil, nil, nil, nil // they are meant for the curves
	return r.figure(v, panels, note)
}

// firstTraining returns the training time of a row's method at the first value of the sweep.
func firstTraining(rows []sweptRow, of sweptRow) float64 {
	sameCurve := func(s sweptRow) bool { return s.in.Family == of.in.Family && s.method == of.method }
	return rows[slices.IndexFunc(rows, sameCurve)].training
}

func (r *Run) addSweptPoint(panel *plots.Panel, s sweptRow, point results.Point) {
	series := registry.Series(s.method)
	series.Label, series.Origin = r.Label(s.method), plots.Unstated
	if others := spec.Describe(s.in.Swept[1:]); others != "" {
		series.Name += ", " + others
		series.Label += ", " + others
	}
	i := slices.IndexFunc(panel.Series, func(other plots.Series) bool { return other.Name == series.Name })
	if i < 0 {
		i, panel.Series = len(panel.Series), append(panel.Series, series)
	}
	points := panel.Series[i].Points
	after := slices.IndexFunc(points, func(p results.Point) bool { return p.X > point.X })
	if after < 0 {
		after = len(points)
	}
	panel.Series[i].Points = slices.Insert(points, after, point)
}

// sweepAxis places numbers by their values, and words in their order.
func sweepAxis(rows []sweptRow) (plots.Axis, map[string]float64) {
	axis, places := plots.Axis{Label: rows[0].in.Swept[0].Key}, map[string]float64{}
	var values []string
	numeric, lowest, highest := true, math.Inf(1), math.Inf(-1)
	for _, s := range rows {
		text := s.in.Swept[0].Value
		x, err := strconv.ParseFloat(text, 64)
		values, places[text] = appendNew(values, text), x
		numeric, lowest, highest = numeric && err == nil, min(lowest, x), max(highest, x)
	}
	if numeric {
		axis.Log = lowest > 0 && highest >= wideRates*lowest
		return axis, places
	}
	for i, text := range values {
		places[text] = float64(i + 1)
	}
	axis.Names = values
	return axis, places
}

// addSweep puts the sweep's figure and table before the others, since they are what it was run for.
func (r *Run) addSweep(parts *Parts) {
	v := r.whole(r.comparedPlots()[0])
	v.panels = slices.DeleteFunc(v.panels, func(p spec.Panel) bool { return len(p.Swept) == 0 })
	rows := r.sweptRows(v)
	if len(rows) == 0 {
		return
	}
	parts.Figures = slices.Insert(parts.Figures, 0, r.sweepFigure(v, rows))
	parts.Tables, parts.Details = []results.Table{r.sweepTable(v, rows)}, slices.Concat(parts.Tables, parts.Details)
}
