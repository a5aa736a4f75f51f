package num

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// gram returns BBᵀ for a random n×rank matrix B.
func gram(n, rank int) *mat.Dense {
	random := rand.New(rand.NewPCG(uint64(n), uint64(rank)))
	b, g := mat.NewDense(n, rank, nil), mat.NewDense(n, n, nil)
	b.Apply(func(_, _ int, _ float64) float64 { return random.NormFloat64() }, b)
	g.Mul(b, b.T())
	return g
}

func TestEigenRebuildsTheMatrix(t *testing.T) {
	for _, a := range []*mat.Dense{
		gram(1, 1), gram(2, 1), gram(5, 9), gram(64, 63), gram(64, 3), gram(100, 200),
		mat.NewDense(3, 3, nil), mat.DenseCopyOf(mat.NewDiagDense(3, []float64{2, 2, 2})),
	} {
		n, _ := a.Dims()
		values, vectors := SymmetricEigen(slices.Clone(a.RawMatrix().Data), n)
		q := mat.NewDense(n, n, vectors)
		var rebuilt, square mat.Dense
		rebuilt.Product(q.T(), mat.NewDiagDense(n, values), q)
		square.Mul(q, q.T())
		if !mat.EqualApprox(&rebuilt, a, 1e-10) || !mat.EqualApprox(&square, mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)), 1e-12) {
			t.Errorf("n = %d: QᵀΛQ ≠ A or Q is not orthogonal", n)
		}
	}
}

func TestCholeskySolvesAndRevealsRank(t *testing.T) {
	const n, rank = 50, 40
	a := gram(n, rank)
	var c Cholesky
	for i := range n {
		if _, ok := c.Append(mat.Row(nil, i, a), a.At(i, i), 1e-7); ok != (i < rank) {
			t.Fatalf("column %d of a matrix of rank %d: accepted = %v", i, rank, ok)
		}
	}
	c.Truncate(30)
	want := make([]float64, 30)
	for i := range want {
		want[i] = math.Sin(float64(i))
	}
	var b mat.VecDense
	b.MulVec(a.Slice(0, 30, 0, 30), mat.NewVecDense(30, want))
	got := b.RawVector().Data
	if c.Solve(got); !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCholeskySolvesAfterEachDeletion(t *testing.T) {
	const n = 31
	a, random := gram(n, 2*n), rand.New(rand.NewPCG(1, 2))
	var c Cholesky
	var kept []int
	for i := range n {
		c.Append(slices.Clone(a.RawRowView(i)), a.At(i, i), 0)
		kept = append(kept, i)
	}
	for len(kept) > 0 {
		want, x := make([]float64, len(kept)), make([]float64, len(kept))
		for k, column := range kept {
			want[k] = random.NormFloat64()
			for i, row := range kept {
				x[i] += a.At(row, column) * want[k]
			}
		}
		c.Solve(x)
		if !floats.EqualApprox(x, want, 1e-9) {
			t.Fatalf("on rows %v: got %v, want %v", kept, x, want)
		}
		i := random.IntN(len(kept))
		c.Delete(i, make([]float64, 2*n))
		kept = slices.Delete(kept, i, i+1)
	}
}
