package testkit

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gvcsr/sparse"
)

// Dictionary returns m random atoms of length n.
func Dictionary(t testing.TB, n, m int, seed uint64) *sparse.Dictionary {
	t.Helper()
	d, err := sparse.NormalisedDictionary(n, Noise(n, m, 1, seed).Data)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// Noise returns k signals of Gaussian noise.
func Noise(n, k int, deviation float64, seed uint64) *sparse.Signals {
	s, random := sparse.NewSignals(n, k), rand.New(rand.NewPCG(seed, uint64(k)))
	for i := range s.Data {
		s.Data[i] = deviation * random.NormFloat64()
	}
	return s
}

// Planted returns k signals made of a few atoms each, and their codes, whose magnitudes lie between 50 and 100.
func Planted(d *sparse.Dictionary, k, atoms int, seed uint64) (*sparse.Signals, *sparse.Codes) {
	codes, random := sparse.NewCodes(d.M()), rand.New(rand.NewPCG(seed, 1))
	for range k {
		index, value := make([]int32, atoms), make([]float64, atoms)
		for i, j := range random.Perm(d.M())[:atoms] {
			index[i], value[i] = int32(j), (50+50*random.Float64())*float64(2*random.IntN(2)-1)
		}
		codes.Append(index, value)
	}
	s := sparse.NewSignals(d.N(), k)
	mat.NewDense(k, d.N(), s.Data).Mul(Dense(codes).T(), Atoms(d).T())
	return s, codes
}

// Atoms returns D, N×M.
func Atoms(d *sparse.Dictionary) *mat.Dense {
	return mat.DenseCopyOf(mat.NewDense(d.M(), d.N(), d.Atoms()).T())
}

// Matrix returns S, N×K.
func Matrix(s *sparse.Signals) *mat.Dense {
	return mat.DenseCopyOf(mat.NewDense(s.K, s.N, s.Data).T())
}

// Dense returns A, M×K.
func Dense(c *sparse.Codes) *mat.Dense {
	a := mat.NewDense(c.M, c.K(), nil)
	for k := range c.K() {
		index, value := c.At(k)
		for i, j := range index {
			a.Set(int(j), k, value[i])
		}
	}
	return a
}

// LeastSquares fits signal by the given atoms with a QR factorisation, and returns the coefficients and the residual.
func LeastSquares(t testing.TB, d *sparse.Dictionary, signal []float64, support []int32) (value, residual []float64) {
	t.Helper()
	s := mat.VecDenseCopyOf(mat.NewVecDense(len(signal), signal))
	if len(support) == 0 {
		return nil, s.RawVector().Data
	}
	chosen := mat.NewDense(d.N(), len(support), nil)
	for i, j := range support {
		chosen.SetCol(i, d.Atom(int(j)))
	}
	var a, fit mat.VecDense
	if err := a.SolveVec(chosen, s); err != nil {
		t.Fatal(err)
	}
	fit.MulVec(chosen, &a)
	s.SubVec(s, &fit)
	return a.RawVector().Data, s.RawVector().Data
}
