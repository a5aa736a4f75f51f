package spec

import (
	"fmt"
	"slices"

	"gvcsr/experiments/internal/tree"
	"gvcsr/metrics"
)

// metrics reads the spec's list of metrics. If the spec gives a tolerance for
// the PSNR, that bounds every other metric in dB too.
func (b *builder) metrics(list *tree.Node, toleranceGiven bool) error {
	for _, item := range list.Each() {
		m, err := metricOf(item)
		if err != nil {
			return err
		}
		if _, listed := b.metric(m.Name); listed {
			return list.Errorf("metrics lists %s twice", m.Name)
		}
		if toleranceGiven && m.Unit == metrics.Primary().Unit {
			m.Tolerance = b.Tolerance.PSNR
		}
		b.Metrics = append(b.Metrics, m)
	}
	if !b.Form.allows("metrics") {
		b.Metrics = nil
	}
	b.Tolerance.Metrics = b.Metrics
	return nil
}

// metricOf returns the metric that one item of the list stands for. All else knows only the row that it returns.
func metricOf(item *tree.Node) (metrics.Metric, error) {
	if err := item.Want(tree.Scalar, "metrics"); err != nil {
		return metrics.Metric{}, err
	}
	all := metrics.All()
	if err := known(item.Place, "metric", []string{item.Text}, metricNames(all)); err != nil {
		return metrics.Metric{}, err
	}
	return all[slices.Index(metricNames(all), item.Text)], nil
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
	names := []string{string(RateDistortion), string(SparsityDistortion), string(QualityTime)}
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
