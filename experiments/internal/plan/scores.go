package plan

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/work"
	"gvcsr/metrics"
	"gvcsr/results"
)

// checkMetrics refuses, before any work, an image that is too small for one of the spec's metrics.
func (p *Plan) checkMetrics(images []datasets.Image) error {
	const tooSmall = "%s: %s is %d×%d, but %s needs at least %d×%[6]d pixels; " +
		"use larger images or a larger crop, or take it out of metrics"
	for _, m := range p.Spec.Metrics {
		for _, img := range images {
			size := img.Gray.Rect.Size()
			if min(size.X, size.Y) < m.MinSide {
				return fmt.Errorf(tooSmall, p.Spec.Name, img.Name, size.X, size.Y, m.Name, m.MinSide)
			}
		}
	}
	return nil
}

// identifyMetrics sets the metrics' part of a key.
func (p *Plan) identifyMetrics() error {
	for _, m := range p.Spec.Metrics {
		p.metricsKey += fmt.Sprintf(" %q %q", m.Name, m.Version)
	}
	for _, m := range p.Spec.MetricPrograms {
		recipe, err := p.identify("metric "+m.Name, "", m.Metric)
		if err != nil {
			return m.At.Errorf("%w", err)
		}
		p.metricsKey += " " + recipe
	}
	return nil
}

// watchMetrics is watch for a cell that holds scores.
func (p *Plan) watchMetrics(cell *work.Cell) {
	for _, m := range p.Spec.MetricPrograms {
		p.watch(cell, m.Metric)
	}
}

// score returns a value for each metric.
func score(ctx context.Context, original, decoded image.Image, wanted []metrics.Metric) ([]float64, error) {
	var scores []float64
	for _, m := range wanted {
		value, err := m.Measure(ctx, original, decoded)
		if err == nil && math.IsNaN(value) { // a record would take it for no value, and a mean would pass over it
			err = errors.New("its value is not a number")
		}
		if err != nil {
			return nil, fmt.Errorf("metric %s: %w", m.Name, err)
		}
		scores = append(scores, value)
	}
	return scores, nil
}

func (p *Plan) addScores(r *results.Record, scores []float64) {
	for i, m := range p.Spec.Metrics {
		r.Set(results.QuantityOf(m), scores[i])
	}
}
