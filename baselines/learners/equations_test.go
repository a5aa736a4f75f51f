package learners

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gvcsr/baselines/coders"
	"gvcsr/internal/learn"
	"gvcsr/sparse"
)

// Each test here follows a learner's printed equations for one pass, with
// dense matrices, and compares the dictionaries.
const (
	n, m     = 9, 14
	sparsity = 3
	seed     = 7
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

type literal struct {
	t       *testing.T
	signals *sparse.Signals
	start   *sparse.Dictionary
	s, d    *mat.Dense
	random  *rand.Rand // draws what the learner draws
}

func newLiteral(t *testing.T, k int) *literal {
	r, s := rand.New(rand.NewPCG(1, 1)), sparse.NewSignals(n, k)
	for i := range s.Data {
		s.Data[i] = r.NormFloat64()
	}
	start := must(Initial(s, m, 1))
	return &literal{t, s, start, columns(s.Data), columns(start.Atoms()), learn.NewTraining(start, s, seed).Rand}
}

func columns(data []float64) *mat.Dense {
	return mat.DenseCopyOf(mat.NewDense(len(data)/n, n, data).T())
}

func product(factors ...mat.Matrix) *mat.Dense {
	var p mat.Dense
	p.Product(factors...)
	return &p
}

// combination returns xa + yb.
func combination(x float64, a mat.Matrix, y float64, b mat.Matrix) *mat.Dense {
	var sum mat.Dense
	sum.Apply(func(i, j int, v float64) float64 { return x*v + y*b.At(i, j) }, a)
	return &sum
}

func (l *literal) dictionary() *sparse.Dictionary {
	return must(sparse.NormalisedDictionary(n, mat.DenseCopyOf(l.d.T()).RawMatrix().Data))
}

// code returns OMP's codes of s, for atoms of any norm.
func (l *literal) code(s mat.Matrix) *mat.Dense {
	_, k := s.Dims()
	signals := &sparse.Signals{N: n, K: k, Data: mat.DenseCopyOf(s.T()).RawMatrix().Data}
	codes, a := must(coders.OMPL{Sparsity: sparsity}.Code(l.t.Context(), l.dictionary(), signals)), mat.NewDense(m, k, nil)
	for column := range k {
		index, value := codes.At(column)
		for i, j := range index {
			a.Set(int(j), column, value[i]/mat.Norm(l.d.ColView(int(j)), 2))
		}
	}
	return a
}

// refitAtoms replaces each atom and its coefficients g by what refit makes of E and g.
func (l *literal) refitAtoms(refit func(e, g *mat.Dense) (atom, coefficients *mat.Dense)) {
	a := l.code(l.s)
	for _, j := range learn.Shuffled(l.random, m) {
		g := mat.DenseCopyOf(a.RowView(int(j)))
		a.SetRow(int(j), make([]float64, g.RawMatrix().Rows))
		e := combination(1, l.s, -1, product(l.d, a))
		e.Apply(func(_, k int, v float64) float64 {
			if g.At(k, 0) == 0 {
				return 0
			}
			return v
		}, e)
		atom, g := refit(e, g)
		l.d.SetCol(int(j), mat.Col(nil, 0, atom))
		a.SetRow(int(j), mat.Col(nil, 0, g))
	}
}

func (l *literal) compare(learner sparse.Learner, tolerance float64) {
	l.t.Helper()
	got, want := must(learner.Learn(l.t.Context(), l.start, l.signals, nil)), l.dictionary()
	if mat.EqualApprox(columns(want.Atoms()), columns(l.start.Atoms()), 0.05) {
		l.t.Fatal("the equations left the start as it was")
	}
	for i, v := range got.Atoms() {
		if math.Abs(v-want.Atoms()[i]) > tolerance {
			l.t.Fatalf("atom %d is\n%v, want\n%v", i/n, got.Atom(i/n), want.Atom(i/n))
		}
	}
}

func over(x *mat.Dense, divisor float64) *mat.Dense { return combination(1/divisor, x, 0, x) }

func TestExactKSVD(t *testing.T) {
	l := newLiteral(t, 6000) // over one chunk of users for each atom
	l.refitAtoms(func(e, g *mat.Dense) (*mat.Dense, *mat.Dense) {
		var svd mat.SVD
		var u mat.Dense
		svd.Factorize(e, mat.SVDThinU)
		svd.UTo(&u)
		atom := mat.DenseCopyOf(u.ColView(0))
		atom = over(atom, math.Copysign(1, product(atom.T(), e, g).At(0, 0)))
		return atom, product(e.T(), atom)
	})
	l.compare(KSVD{Sparsity: sparsity, Iterations: 1, Seed: seed, Exact: true}, 1e-7)
}

func powerStep(e, g *mat.Dense) (atom, coefficients *mat.Dense) {
	atom = over(product(e, g), product(e, g).Norm(2))
	return atom, product(e.T(), atom)
}

func sgkStep(e, g *mat.Dense) (atom, coefficients *mat.Dense) {
	return over(product(e, g), product(g.T(), g).At(0, 0)), g
}

func TestApproximateKSVD(t *testing.T) {
	l := newLiteral(t, 300)
	l.refitAtoms(powerStep)
	l.compare(KSVD{Sparsity: sparsity, Iterations: 1, Seed: seed}, 1e-12)
}

func TestSGK(t *testing.T) {
	l := newLiteral(t, 300)
	l.refitAtoms(sgkStep)
	l.compare(SGK{Sparsity: sparsity, Iterations: 1, Seed: seed}, 1e-12)
	// With as many base atoms as dimensions, any atom is sparse in the base.
	l.compare(SparseSGK{Sparsity: sparsity, AtomSparsity: n, Iterations: 1, Seed: seed}, 1e-5)
}

func TestMOD(t *testing.T) {
	l := newLiteral(t, 300)
	var transposed mat.Dense
	if err := transposed.Solve(l.code(l.s).T(), l.s.T()); err != nil {
		t.Fatal(err)
	}
	l.d.Copy(transposed.T())
	l.compare(MOD{Sparsity: sparsity, Iterations: 1}, 1e-8)
}

// prior returns x times the identity, where x is the given power of the signals' mean energy.
func (l *literal) prior(power float64) *mat.Dense {
	x := math.Pow(math.Pow(l.s.Norm(2), 2)/float64(l.signals.K), power)
	return mat.DenseCopyOf(mat.NewDiagDense(m, slices.Repeat([]float64{x}, m)))
}

func TestODL(t *testing.T) {
	const batch, forgetting = 30, 15
	l := newLiteral(t, 300) // its weights pass the point at which the moments are rescaled
	p, step := l.prior(1), 0.0
	q := product(l.d, p)
	for which := range slices.Chunk(learn.Shuffled(l.random, l.signals.K), batch) {
		s := mat.NewDense(n, batch, nil)
		for i, k := range which {
			s.SetCol(i, l.signals.At(int(k)))
		}
		a, beta := l.code(s), 1.0
		if step++; step > 1 {
			beta = math.Pow(1-1/step, forgetting)
		}
		p, q = combination(beta, p, 1, product(a, a.T())), combination(beta, q, 1, product(s, a.T()))
		for j := range m {
			u := combination(1, l.d.ColView(j), 1/p.At(j, j), combination(1, q.ColView(j), -1, product(l.d, p.ColView(j))))
			l.d.SetCol(j, mat.Col(nil, 0, over(u, max(1, u.Norm(2)))))
		}
	}
	l.compare(ODL{Sparsity: sparsity, Iterations: 1, Batch: batch, Forgetting: forgetting, Seed: seed}, 1e-9)
}

func TestRLSRecursion(t *testing.T) {
	const memory = 10
	l := newLiteral(t, 200)
	c := l.prior(-1)
	for i, k := range learn.Shuffled(l.random, l.signals.K) {
		lambda := 1 - sparsity/float64(memory*m)*math.Pow(max(0, 1-float64(i)/(0.9*float64(l.signals.K))), 3)
		s := l.s.ColView(int(k))
		a := l.code(s)
		r, u := combination(1, s, -1, product(l.d, a)), over(product(c, a), lambda)
		gain := 1 / (1 + product(a.T(), u).At(0, 0))
		l.d, c = combination(1, l.d, gain, product(r, u.T())), combination(1/lambda, c, -gain, product(u, u.T()))
	}
	l.compare(RLS{Sparsity: sparsity, Iterations: 1, Batch: 1, Memory: memory, Seed: seed}, 1e-5)
	l.compare(RLS{Sparsity: sparsity, Iterations: 1, Batch: 1, Memory: memory, Seed: seed, Recursive: true}, 1e-9)
}

// A pass in batches is a whole pass on each batch in turn.
func TestBatches(t *testing.T) {
	const batch = 100
	for learner, step := range map[sparse.Learner]func(e, g *mat.Dense) (_, _ *mat.Dense){
		KSVD{Sparsity: sparsity, Iterations: 1, Seed: seed, Batch: batch}: powerStep,
		SGK{Sparsity: sparsity, Iterations: 1, Seed: seed, Batch: batch}:  sgkStep,
	} {
		l := newLiteral(t, 3*batch)
		for which := range slices.Chunk(learn.Shuffled(l.random, l.signals.K), batch) {
			l.s = mat.NewDense(n, batch, nil)
			for i, k := range which {
				l.s.SetCol(i, l.signals.At(int(k)))
			}
			l.refitAtoms(step)
		}
		l.compare(learner, 1e-11)
	}
}
