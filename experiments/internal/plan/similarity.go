package plan

import (
	"fmt"
	"image"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
	"gvcsr/metrics"
	"gvcsr/results"
)

// checkMetrics refuses, before any work, an image that is too small for one of the spec's metrics.
func (p *Plan) checkMetrics(images []datasets.Image) error {
	for _, metric := range p.spec.Metrics {
		least, why := metrics.MinSSIMSide, "its window"
		if metric == spec.MSSSIM {
			least, why = metrics.MinMSSSIMSide, "its five scales"
		}
		for _, img := range images {
			if size := img.Gray.Rect.Size(); min(size.X, size.Y) < least {
				return fmt.Errorf("%s: %s is %d×%d, but %s needs at least %d×%d pixels for %s; use larger images or a larger crop, or take it out of metrics",
					p.spec.Name, img.Name, size.X, size.Y, metric, least, least, why)
			}
		}
	}
	return nil
}

// metricsKey is the metrics' part of a key.
func (p *Plan) metricsKey() string { return fmt.Sprint(" with ", p.spec.Metrics) }

func similarities(original, decoded *image.Gray, wanted []spec.Metric) ([]float64, error) {
	var values []float64
	for _, metric := range wanted {
		index := metrics.SSIM
		if metric == spec.MSSSIM {
			index = metrics.MSSSIM
		}
		value, err := index(original, decoded)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

func (p *Plan) addSimilarities(r *results.Record, values []float64) {
	for i, metric := range p.spec.Metrics {
		if metric == spec.MSSSIM {
			r.MSSSIM = values[i]
		} else {
			r.SSIM = values[i]
		}
	}
}
