package spec

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gvcsr/experiments/internal/external"
	"gvcsr/experiments/internal/tree"
	"gvcsr/metrics"
	"gvcsr/results"
)

// metrics reads the spec's list of metrics. If the spec gives a tolerance for
// the PSNR, that bounds every other metric in dB too.
func (b *builder) metrics(list *tree.Node, toleranceGiven bool) error {
	for _, item := range list.Each() {
		m, err := b.metricOf(item)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(b.Metrics, func(other metrics.Metric) bool { return alike(other.Name, m.Name) }) {
			return list.Errorf("metrics lists %s twice", m.Name)
		}
		if toleranceGiven && m.Unit == metrics.Primary().Unit {
			m.Tolerance = b.Tolerance.PSNR
		}
		b.Metrics = append(b.Metrics, m)
	}
	if !b.Form.allows("metrics") {
		b.Metrics, b.MetricPrograms = nil, nil
	}
	b.Tolerance.Metrics = b.Metrics
	return nil
}

// metricOf returns the metric that one item of the list stands for. All else knows only the row that it returns.
func (b *builder) metricOf(item *tree.Node) (metrics.Metric, error) {
	if item.Kind == tree.Map {
		return b.outsideMetric(item)
	}
	if err := item.Want(tree.Scalar, "metrics"); err != nil {
		return metrics.Metric{}, err
	}
	all := metrics.All()
	if err := known(item.Place, "metric", []string{item.Text}, metricNames(all)); err != nil {
		return metrics.Metric{}, err
	}
	return all[slices.Index(metricNames(all), item.Text)], nil
}

type metricFile struct {
	Name      string      `key:"name" required:"true"`
	Better    string      `key:"better" required:"true" oneof:"higher lower"`
	Program   programFile `key:"program" required:"true"`
	Params    *tree.Node  `key:"params"`
	Label     string      `key:"label"`
	Decimals  int         `key:"decimals" range:"0..12"`
	Tolerance float64     `key:"tolerance" range:"0..1e9"`
}

func defaultMetric() metricFile { return metricFile{Decimals: 4, Tolerance: 1e-4} }

// A MetricProgram is the outside program that measures one of a spec's metrics.
type MetricProgram struct {
	external.Metric
	Name string
	At   tree.Place
}

func (b *builder) outsideMetric(item *tree.Node) (metrics.Metric, error) {
	f := defaultMetric()
	if err := cmp.Or(tree.Decode(item, "a metric", &f), item.Get("params").Want(tree.Map, "params")); err != nil {
		return metrics.Metric{}, err
	}
	if err := checkMetricName(f.Name); err != nil {
		return metrics.Metric{}, item.Get("name").Errorf("name: %w", err)
	}
	if f.Label != "" && !isLabel(f.Label) {
		return metrics.Metric{}, item.Errorf("label: want one line of at most 200 bytes")
	}
	program, err := f.Program.single(f.Params.Entries())
	tool := external.Metric{Program: program}
	b.MetricPrograms = append(b.MetricPrograms, MetricProgram{tool, f.Name, item.Place})
	return metrics.Metric{
		Name: f.Name, Column: f.Name, Label: cmp.Or(f.Label, f.Name), LowerIsBetter: f.Better == "lower",
		Decimals: f.Decimals, Tolerance: f.Tolerance, Measure: tool.Measure,
	}, err
}

var metricName = regexp.MustCompile(`^[A-Za-z][0-9A-Za-z_-]*$`)

// A metric's name is that of a column and ends those of plots and tables, so it cannot be one of these.
const (
	keyColumns    = "experiment panel method setting image seed seconds pixels channels "
	tableSuffixes = "time mean pooled worst poolings sparsity distortion bd"
)

func checkMetricName(name string) error {
	if len(name) > 40 || !metricName.MatchString(name) {
		return fmt.Errorf("want a letter, then up to 39 letters, digits, hyphens or underscores; found %q", name)
	}
	taken := slices.Concat(strings.Fields(keyColumns+tableSuffixes), metricNames(metrics.All()))
	for _, column := range results.Columns() {
		taken = append(taken, string(column))
	}
	isTaken := slices.ContainsFunc(taken, func(other string) bool { return alike(other, name) })
	if isTaken || strings.HasSuffix(strings.ToLower(name), "-distortion") {
		return fmt.Errorf("%s already names a metric, a column of points.csv or a table; choose another", name)
	}
	return nil
}

// alike reports whether two names differ at most in case, which some file systems ignore, or as - and _ do.
func alike(a, b string) bool {
	return strings.EqualFold(strings.ReplaceAll(a, "_", "-"), strings.ReplaceAll(b, "_", "-"))
}

func metricNames(list []metrics.Metric) []string {
	var names []string
	for _, m := range list {
		names = append(names, m.Name)
	}
	return names
}

// metric returns the one of that name, if the spec measures it.
func (s *Spec) metric(name string) (metrics.Metric, bool) {
	i := slices.Index(metricNames(s.Metrics), name)
	if i < 0 {
		return metrics.Metric{}, false
	}
	return s.Metrics[i], true
}

// RatePlot returns the plot of a metric against the rate.
func RatePlot(m metrics.Metric) Plot { return Plot("rate-" + m.Name) }

// MetricOf returns the metric that a plot shows or compares.
func (s *Spec) MetricOf(plot Plot) metrics.Metric {
	for _, m := range s.Metrics {
		if RatePlot(m) == plot {
			return m
		}
	}
	return metrics.Primary()
}

// checkPlot refuses a plot that does not exist, or whose metric the spec does not measure.
func (s *Spec) checkPlot(plot Plot) error {
	names := []string{string(RateDistortion), string(SparsityDistortion), string(QualityTime), string(SizeTime)}
	for _, m := range slices.Concat(s.Metrics, metrics.All()) {
		_, measured := s.metric(m.Name)
		if RatePlot(m) == plot && !measured {
			return fmt.Errorf("%s needs `metrics: [%s]`", plot, m.Name)
		}
		if !slices.Contains(names, string(RatePlot(m))) {
			names = append(names, string(RatePlot(m)))
		}
	}
	if !slices.Contains(names, string(plot)) {
		return fmt.Errorf("no plot is named %q%s", plot, tree.Hint(string(plot), names))
	}
	return nil
}
