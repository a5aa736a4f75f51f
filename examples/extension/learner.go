package main

import (
	"context"
	"slices"
	"time"

	"gvcsr/sparse"
)

// gradientDescent codes the signals, moves each atom down the gradient of ‖S − DA‖², and repeats.
type gradientDescent struct {
	coder      sparse.Coder
	rate       float64
	iterations int
}

func (g gradientDescent) Learn(
	ctx context.Context, d *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (*sparse.Dictionary, error) {
	for number := 1; number <= g.iterations; number++ {
		start := time.Now()
		codes, err := g.coder.Code(ctx, d, s)
		if err != nil {
			return nil, err
		}
		round := sparse.Round{
			Number:   number,
			Nonzeros: float64(codes.Nonzeros()) / float64(s.K),
			Coding:   time.Since(start),
		}
		atoms, squares := g.step(d, s, codes)
		d, err = sparse.NormalisedDictionary(s.N, atoms)
		if err != nil {
			return nil, err
		}
		round.Error, round.Objective = squares/float64(s.K), squares/float64(s.K)
		round.Update = time.Since(start) - round.Coding
		if observe != nil {
			observe(round)
		}
	}
	return d, nil
}

// step returns the moved atoms, and the squared error before the move.
func (g gradientDescent) step(
	d *sparse.Dictionary, s *sparse.Signals, codes *sparse.Codes,
) (atoms []float64, squares float64) {
	energy := make([]float64, d.M()) // of each atom's coefficients
	for i, j := range codes.Index {
		energy[j] += float64(codes.Value[i] * codes.Value[i])
	}
	atoms, residual := slices.Clone(d.Atoms()), make([]float64, s.N)
	for k := range s.K {
		index, value := codes.At(k)
		copy(residual, s.At(k))
		for i, j := range index {
			addScaled(residual, -value[i], d.Atom(int(j)))
		}
		for i, j := range index {
			addScaled(atoms[int(j)*s.N:], g.rate*value[i]/energy[j], residual)
		}
		squares += dot(residual, residual)
	}
	return atoms, squares
}
