package solvers_test

import (
	"context"
	"fmt"
	"log"

	"gvcsr/solvers"
	"gvcsr/sparse"
)

// Algorithm 1 keeps the coefficients that are worth their price α, and drops the noise.
func ExampleADMM() {
	d, err := sparse.NewDictionary(3, []float64{1, 0, 0, 0, 1, 0, 0, 0, 1})
	if err != nil {
		log.Fatal(err)
	}
	s := &sparse.Signals{N: 3, K: 2, Data: []float64{90, 1, -1, 2, -60, 40}}

	const alpha, betaK = 20, 0.01
	codes, err := solvers.NewADMM(alpha, betaK).Code(context.Background(), d, s)
	if err != nil {
		log.Fatal(err)
	}
	for k := range s.K {
		index, value := codes.At(k)
		fmt.Printf("atoms %v, coefficients %.0f\n", index, value)
	}
	// Output:
	// atoms [0], coefficients [90]
	// atoms [1 2], coefficients [-60 40]
}

// The signals lie on two lines, and the learner turns the atoms onto them.
func ExampleLearner() {
	s := sparse.NewSignals(2, 40)
	for k := range s.K {
		line, length := [][2]float64{{0.96, 0.28}, {-0.28, 0.96}}[k%2], float64(50+k)
		s.At(k)[0], s.At(k)[1] = length*line[0], length*line[1]
	}
	start, err := sparse.NewDictionary(2, []float64{1, 0, 0, 1})
	if err != nil {
		log.Fatal(err)
	}

	learner := solvers.NewLearner(400, 0.01)
	learner.Iterations = 3
	d, err := learner.Learn(context.Background(), start, s, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", d.Atoms())
	// Output: [0.96 0.28 -0.28 0.96]
}
