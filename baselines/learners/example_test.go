package learners_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"gvcsr/baselines/learners"
	"gvcsr/sparse"
)

// K-SVD finds the directions that noisy signals lie along: here, the four axes.
func ExampleKSVD() {
	const n = 4
	random, signals := rand.New(rand.NewPCG(1, 1)), sparse.NewSignals(n, 400)
	for k := range signals.K {
		for i := range n {
			signals.At(k)[i] = random.NormFloat64()
		}
		signals.At(k)[k%n] += 10
	}
	start, err := learners.Initial(signals, n, 1)
	if err != nil {
		log.Fatal(err)
	}

	ksvd := learners.NewKSVD(1) // one atom for each signal
	ksvd.Tolerance = 0.001      // stop once the error has levelled off
	var last sparse.Round
	d, err := ksvd.Learn(context.Background(), start, signals, func(r sparse.Round) { last = r })
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println("stopped early:", last.Number < ksvd.Iterations)
	for i := range n {
		var nearest float64
		for j := range d.M() {
			nearest = max(nearest, math.Abs(d.Atom(j)[i]))
		}
		fmt.Printf("axis %d: cosine %.2f\n", i, nearest)
	}
	// Output:
	// stopped early: true
	// axis 0: cosine 1.00
	// axis 1: cosine 1.00
	// axis 2: cosine 1.00
	// axis 3: cosine 1.00
}
