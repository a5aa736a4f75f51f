package coders_test

import (
	"context"
	"fmt"
	"log"

	"gvcsr/baselines/coders"
	"gvcsr/sparse"
)

// Four atoms in three dimensions, and a signal made of two of them: 2·d₂ + 10·d₃.
func problem() (*sparse.Dictionary, *sparse.Signals) {
	d, err := sparse.NewDictionary(3, []float64{1, 0, 0, 0, 1, 0, 0, 0, 1, 0.6, 0.8, 0})
	if err != nil {
		log.Fatal(err)
	}
	return d, &sparse.Signals{N: 3, K: 1, Data: []float64{6, 8, 2}}
}

func ExampleOMPL() {
	d, s := problem()
	codes, err := coders.OMPL{Sparsity: 2}.Code(context.Background(), d, s)
	if err != nil {
		log.Fatal(err)
	}
	atoms, coefficients := codes.At(0)
	fmt.Printf("%d %.3g\n", atoms, coefficients)
	// Output: [2 3] [2 10]
}

// One path serves every limit.
func ExampleCodeAll() {
	d, s := problem()
	sweep := []sparse.Coder{coders.OMPE{Error: 200}, coders.OMPE{Error: 5}, coders.OMPE{Error: 1}}
	results, err := coders.CodeAll(context.Background(), sweep, d, s)
	if err != nil {
		log.Fatal(err)
	}
	for _, codes := range results {
		fmt.Println(codes.Index)
	}
	// Output:
	// []
	// [3]
	// [2 3]
}
