package golden

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/internal/display"
	"gvcsr/metrics"
	"gvcsr/results"
)

// none stands for a value that one run lacks.
const none = "–"

// A verdict says how a curve of the second run stands against the first.
type verdict int

const (
	better verdict = iota
	worse
	unclear
	different // it has no rate and quality, by which it could be better
	same
	notCompared
)

var verdictWords = []string{"better", "worse", "not clearly better or worse", "different", "the same", "not compared"}

// A Summary says for each curve how much better or worse the second of two runs is.
type Summary struct {
	headline string
	second   string // the name of that run
	rows     []row
	groups   []group
	notes    []string

	panelSizes map[string]int // in curves
}

// A row judges one curve by one measure of quality. The first of a curve's rows is the one that counts.
type row struct {
	curveID
	measure        string
	verdict        verdict
	words          string // the verdict with its size
	curves, images string // the two forms of the BD-rate, with their intervals
	remarks        []string
}

// A group holds curves of which there is one thing to say, and no number.
type group struct {
	heading string
	ids     []curveID
}

// Summarise compares the curves of two runs. Those within the tolerance count as the same.
func Summarise(first, second Side, tolerance Tolerance) Summary {
	s := Summary{second: second.Name, panelSizes: map[string]int{}}
	key := func(c curve) curveID { return c.curveID }
	if len(results.Panels(first.Records)) == 1 && len(results.Panels(second.Records)) == 1 {
		key = func(c curve) curveID { return curveID{method: c.method} } // a label may tell of the very change
	}
	counts := make([]int, len(verdictWords))
	pair(curvesOf(first.Records), curvesOf(second.Records), key, func(a, b *curve) {
		id := cmp.Or(b, a).curveID
		s.panelSizes[id.panel]++
		rows, err := s.judge([2]Side{first, second}, a, b, tolerance)
		if err != nil {
			counts[notCompared]++
			s.group("Not compared, since "+err.Error(), id)
			return
		}
		counts[rows[0].verdict]++
		if rows[0].verdict == same {
			s.group(display.Joined(", ", append([]string{"The same"}, rows[0].remarks...)...), id)
			return
		}
		for _, r := range rows {
			r.curveID = id
			s.rows = append(s.rows, r)
		}
	})
	s.headline = headline(first.Name, second.Name, counts)
	return s
}

func (s *Summary) group(heading string, id curveID) {
	i := slices.IndexFunc(s.groups, func(g group) bool { return g.heading == heading })
	if i < 0 {
		i, s.groups = len(s.groups), append(s.groups, group{heading: heading})
	}
	s.groups[i].ids = append(s.groups[i].ids, id)
}

func headline(first, second string, counts []int) string {
	var parts, sentences []string
	for v, n := range counts[:notCompared] {
		if n > 0 {
			parts = append(parts, verdictWords[v]+" in "+countCurves(n))
		}
	}
	if last := len(parts) - 1; last >= 0 {
		listed := display.Joined(" and ", strings.Join(parts[:last], ", "), parts[last])
		sentences = append(sentences, fmt.Sprintf("Against %s, %s is %s.", first, second, listed))
	}
	if n := counts[notCompared]; n > 0 {
		sentences = append(sentences, countCurves(n)+" could not be compared.")
	}
	return cmp.Or(strings.Join(sentences, " "), "Neither run has numbers to compare.")
}

func countCurves(n int) string {
	if n == 1 {
		return "1 curve"
	}
	return fmt.Sprintf("%d curves", n)
}

// judge returns at least one row for a curve, or the reason why its two runs cannot be compared.
func (s *Summary) judge(sides [2]Side, a, b *curve, tolerance Tolerance) ([]row, error) {
	first, second := sides[0], sides[1]
	if a == nil {
		return nil, errors.New("absent from " + first.Name)
	}
	if b == nil {
		return nil, errors.New("absent from " + second.Name)
	}
	m := match{names: [2]string{first.Name, second.Name}, records: [2][]results.Record{a.records, b.records}}
	var hasRates [2]bool
	m.panels[0], hasRates[0] = panelNamed(first.Panels, a.panel)
	m.panels[1], hasRates[1] = panelNamed(second.Panels, b.panel)
	if hasRates[0] != hasRates[1] {
		return nil, errors.New("only one of the runs has rate-distortion curves")
	}
	if hasRates[0] {
		if err := m.makeAlike(); err != nil {
			return nil, err
		}
	}
	old, now := m.records[0], m.records[1]
	differences := tolerance.differences(old, now, sharedQuantities(old, now))
	if len(differences) == 0 {
		return []row{{verdict: same, remarks: m.remarks}}, nil
	}
	if !hasRates[0] {
		s.note("Only a curve of quality against rate has a BD-rate, so other curves are not called better or worse.")
		return []row{{verdict: different, words: verdictWords[different], remarks: []string{gist(differences)}}}, nil
	}
	if a.panel != b.panel {
		s.note(fmt.Sprintf("The panel is %s in %s, and %s in %s.", a.panel, first.Name, b.panel, second.Name))
	}
	if n := countRetuned(differences); n > 0 {
		m.remarks = append(m.remarks, fmt.Sprintf("%d of %d points retuned", n, len(results.ByPoint(old))))
	}
	var rows []row
	for _, terms := range m.measures(first, second) {
		anchor, test := results.Side{Name: first.Name, Records: old}, results.Side{Name: second.Name, Records: now}
		c := results.Compare(anchor, test, terms)
		r := judged(c)
		r.measure = measureName(terms)
		rows = append(rows, r)
		s.note(c.Notes()...)
	}
	rows[0].remarks = append(m.remarks, rows[0].remarks...)
	return rows, nil
}

func (s *Summary) note(notes ...string) {
	for _, note := range notes {
		if !slices.Contains(s.notes, note) {
			s.notes = append(s.notes, note)
		}
	}
}

// gist gives the last difference, which in a trace is where it ended.
func gist(differences []difference) string {
	last := differences[len(differences)-1].String()
	if len(differences) == 1 {
		return last
	}
	return fmt.Sprintf("%d differences, the last being %s", len(differences), last)
}

func countRetuned(differences []difference) (n int) {
	for _, d := range differences {
		if d.change == retuned {
			n++
		}
	}
	return n
}

// measures returns the terms of each row: the PSNR as the second run pools it, for a set
// under the other poolings too, and then each metric that both runs have. A study of sparsity leads with that.
func (m *match) measures(first, second Side) []results.Terms {
	by := func(metric metrics.Metric, pooling results.Pooling) results.Terms {
		axes := results.Axes{X: results.BPP, Y: results.QuantityOf(metric), Pooling: pooling}
		return results.Terms{Axes: axes, Metric: metric, Set: m.isSet()}
	}
	own := m.panels[1].Pooling
	all := []results.Terms{by(metrics.Primary(), own)}
	for _, pooling := range []results.Pooling{results.PooledPSNR, results.MeanPSNR, results.WorstPSNR} {
		if m.isSet() && pooling != own {
			all = append(all, by(metrics.Primary(), pooling))
		}
	}
	if first.BySparsity && second.BySparsity && !math.IsNaN(m.records[1][0].UnquantisedNonzeros) {
		all = slices.Insert(all, 0, results.Terms{Axes: results.SparsityDistortion().With(own)})
	}
	measured := sharedQuantities(m.records[0], m.records[1])
	for _, metric := range second.Metrics {
		isIt := func(other metrics.Metric) bool {
			return other.Column == metric.Column && other.LowerIsBetter == metric.LowerIsBetter
		}
		if slices.ContainsFunc(first.Metrics, isIt) && slices.Contains(measured, results.QuantityOf(metric)) {
			all = append(all, by(metric, results.MeanPSNR))
		}
	}
	return all
}

const bySparsity = "sparsity"

func measureName(terms results.Terms) string {
	if terms.Axes.X != results.BPP {
		return bySparsity
	}
	if terms.Axes.Y == results.PSNR && (terms.Set || terms.Axes.Pooling != results.MeanPSNR) {
		return terms.Axes.Pooling.String() + " " + terms.Metric.Label
	}
	return terms.Metric.Label
}

// judged goes by the BD-rate of the mean curves. Curves too far apart to have one may still share rates.
func judged(c results.Comparison) row {
	r := row{curves: gainText(c.Rate.Curves), images: gainText(c.Rate.Images), remarks: c.Remarks()}
	forms, sign, unit, decimals := c.Rate, -1.0, "%", 2
	if math.IsNaN(forms.Curves.Value) {
		forms, sign, decimals = c.Quality, c.Metric.Sign(), max(c.Metric.Decimals, 2)
		unit = " " + cmp.Or(c.Metric.Unit, c.Metric.Label)
	}
	gain := sign * forms.Curves.Value
	size := fmt.Sprintf("%.*f", decimals, math.Abs(gain))
	switch {
	case math.IsNaN(gain):
		r.verdict, r.words = notCompared, verdictWords[notCompared]
		return r
	case strings.Trim(size, "0.") == "":
		r.verdict, r.words = unclear, "no better or worse"
		return r
	case gain < 0:
		r.verdict = worse
	}
	r.words = size + unit + " " + verdictWords[r.verdict]
	interval, ok := forms.Curves.Interval()
	if forms.Disagree() || ok && interval.Min <= 0 && interval.Max >= 0 {
		r.verdict, r.words = unclear, r.words+", but not clearly"
	}
	return r
}

func gainText(g *results.Gain) string {
	if g == nil {
		return ""
	}
	if math.IsNaN(g.Value) {
		return "n/a"
	}
	return results.SignedText(g.Value, 2) + " " + g.IntervalText(2)
}
