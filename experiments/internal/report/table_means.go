package report

import (
	"math"
	"slices"

	"gvcsr/metrics"
	"gvcsr/results"
)

// meansTable returns every point of every curve, as the mean over images, and for sets under
// the other poolings too. Series that have only x and y are left out.
func meansTable(records []results.Record, scored []metrics.Metric, o tableOptions) results.Table {
	panels := results.Panels(records)
	t := results.Table{
		Name:  "means",
		Title: "Points of the curves, as means over images" + o.rgb(panels),
		Header: []string{
			"Panel", "Method", "Setting", "Step", "bpp", "PSNR (dB)", "Nonzeros",
			"Unquantised PSNR (dB)", "Unquantised nonzeros", timeHeading,
			"Pooled bpp", "Pooled PSNR (dB)", "Worst PSNR (dB)",
		},
	}
	for _, m := range scored {
		t.Header = append(t.Header, m.Label)
	}
	t.Header = append(t.Header, "Seed")
	pools := o.NamePooling || !slices.Equal(o.poolings(panels), []results.Pooling{results.MeanPSNR})
	for _, panel := range panels {
		for _, method := range results.Methods(records, panel) {
			for _, point := range results.ByPoint(results.Select(records, panel, method)) {
				if math.IsNaN(meanOf(point, results.PSNR)) && math.IsNaN(meanOf(point, results.UnquantisedPSNR)) {
					continue
				}
				names := []string{panel, o.label(method), point[0].Setting, point[0].Text(results.Step)}
				t.Rows = append(t.Rows, append(names, meanCells(point, scored, pools)...))
			}
		}
	}
	return Tidy(t)
}

func meanCells(point []results.Record, scored []metrics.Metric, pools bool) []string {
	cell := func(q results.Quantity, decimals int) string { return fixed(meanOf(point, q), decimals) }
	cells := []string{
		cell(results.BPP, 4), cell(results.PSNR, 3), cell(results.Nonzeros, 3),
		cell(results.UnquantisedPSNR, 3), cell(results.UnquantisedNonzeros, 3),
		SecondsText(meanOf(point, results.Seconds)),
	}
	pooled, ok := results.RateDistortion().With(results.PooledPSNR).Point(point)
	worst, _ := results.RateDistortion().With(results.WorstPSNR).Point(point)
	if ok && pools {
		cells = append(cells, fixed(pooled.X, 4), fixed(pooled.Y, 3), fixed(worst.Y, 3))
	} else {
		cells = append(cells, "", "", "")
	}
	for _, m := range scored {
		cells = append(cells, cell(results.QuantityOf(m), m.Decimals+3))
	}
	return append(cells, point[0].Seed)
}
