package results_test

import (
	"fmt"

	"gvcsr/results"
)

func ExampleBDRate() {
	anchor := results.Curve{Points: []results.Point{{X: 0.25, Y: 30}, {X: 0.5, Y: 33}, {X: 1, Y: 36}, {X: 2, Y: 39}}}
	test := results.Curve{Points: []results.Point{{X: 0.2, Y: 30}, {X: 0.4, Y: 33}, {X: 0.8, Y: 36}}}
	delta, err := results.BDRate(anchor, test, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%+.1f%% bits, over %.0f%% of the range of PSNR\n", delta.Value, 100*delta.Overlap)
	// Output: -20.0% bits, over 67% of the range of PSNR
}

// A codec that starves one image looks better by the mean PSNR than by the pooled.
func ExampleMeanCurve() {
	var records []results.Record
	for i, psnr := range []float64{40, 40, 28} {
		r := results.NewRecord(results.Key{Panel: "set", Method: "codec", Setting: "q=30", Image: fmt.Sprint(i)})
		r.BPP, r.PSNR = 0.5, psnr
		records = append(records, r)
	}
	for _, pooling := range []results.Pooling{results.MeanPSNR, results.PooledPSNR, results.WorstPSNR} {
		curve := results.MeanCurve(records, "set", "codec", results.RateDistortion().With(pooling))
		fmt.Printf("%s: %.1f dB\n", pooling, curve.Points[0].Y)
	}
	// Output:
	// mean: 36.0 dB
	// pooled: 32.3 dB
	// worst: 28.0 dB
}

func ExampleDominates() {
	dear := results.Curve{Points: []results.Point{{X: 1, Y: 30}, {X: 2, Y: 36}}}
	cheap := results.Curve{Points: []results.Point{{X: 0.1, Y: 31}, {X: 0.4, Y: 37}}}
	finer := results.Curve{Points: []results.Point{{X: 3, Y: 41}, {X: 4, Y: 44}}}
	_, err := results.BDPSNR(dear, cheap, nil)
	fmt.Println(err)
	fmt.Println(results.Dominates(cheap, dear, nil), results.Dominates(finer, dear, nil))
	// Output:
	// the curves do not overlap in rate
	// true false
}
