package tables

import "gvcsr/results"

// Means returns every point of every curve, as the mean over images, and for sets under
// the other poolings too. Series that have only x and y are left out.
func Means(records []results.Record, o Options) results.Table {
	t := results.Table{
		Name:  "means",
		Title: "Points of the curves, as means over images" + o.rgb(o.panels(records)),
		Header: []string{
			"Panel", "Method", "Setting", "Step", "bpp", "PSNR (dB)", "Nonzeros", "Unquantised PSNR (dB)", "Unquantised nonzeros", "Time (s/image)",
			"Pooled bpp", "Pooled PSNR (dB)", "Worst PSNR (dB)", "SSIM", "MS-SSIM", "Seed",
		},
	}
	pools := o.Sets
	for _, pooling := range o.Pooling {
		pools = pools || pooling != results.MeanPSNR
	}
	for _, panel := range o.panels(records) {
		for _, method := range results.Methods(records, panel) {
			for _, point := range results.ByPoint(results.Select(records, panel, method)) {
				cell := func(q results.Quantity, decimals int) string { return fixed(meanOf(point, q), decimals) }
				if cell(results.PSNR, 0)+cell(results.UnquantisedPSNR, 0) == "" {
					continue
				}
				var rate, pooled, worst string
				if p, ok := results.RateDistortion().With(results.PooledPSNR).Point(point); ok && pools {
					w, _ := results.RateDistortion().With(results.WorstPSNR).Point(point)
					rate, pooled, worst = fixed(p.X, 4), fixed(p.Y, 3), fixed(w.Y, 3)
				}
				t.Rows = append(t.Rows, []string{
					panel, o.label(method), point[0].Setting, point[0].Text(results.Step),
					cell(results.BPP, 4), cell(results.PSNR, 3), cell(results.Nonzeros, 3),
					cell(results.UnquantisedPSNR, 3), cell(results.UnquantisedNonzeros, 3), duration(meanOf(point, results.Seconds)),
					rate, pooled, worst, cell(results.SSIM, 5), cell(results.MSSSIM, 5), point[0].Seed,
				})
			}
		}
	}
	return tidy(t)
}
