package beam

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"gvcsr/internal/entropy"
	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

func TestLevelKeepsTheBestDistinctSupports(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.IntRange(1, 100).Draw(t, "width")
		l := newLevel(width)
		for range 2 {
			l.reset()
			var want []candidate
			for i, support := range rapid.SliceOfN(rapid.Uint64Range(0, 150), rapid.IntRange(0, 300).Draw(t, "least"), -1).Draw(t, "supports") {
				// Unlike supports share costs and hashes.
				c := candidate{cost: float64(support % 17), key: support<<32 | support%5, atom: int32(i)}
				l.keep(c)
				if !slices.ContainsFunc(want, func(old candidate) bool { return old.key == c.key }) {
					want = append(want, c)
				}
			}
			slices.SortStableFunc(want, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
			if want = want[:min(len(want), width)]; !slices.Equal(l.kept, want) {
				t.Fatalf("got %v, want %v", l.kept, want)
			}
		}
	})
}

func support(s *Searcher, signal []float64, price float64) []int32 {
	c0 := s.Vector()
	s.Project(c0, signal)
	return slices.Sorted(slices.Values(s.Support(c0, floats.Dot(signal, signal), price)))
}

func TestFloat32SearchesAsFloat64Does(t *testing.T) {
	// 150 atoms leave padding, and the last 10 repeat the first.
	atoms := testkit.Dictionary(t, 24, 140, 1).Atoms()
	d, err := sparse.NewDictionary(24, slices.Concat(atoms, atoms[:24*10]))
	if err != nil {
		t.Fatal(err)
	}
	const price = 40
	space, signals := NewSpace(d, 0), testkit.Noise(24, 200, 10, 2)
	fast, exact := space.NewSearcher(16), space.NewSearcher(16)
	exact.single = newDouble(exact)
	cost := func(s *Searcher, signal []float64) float64 {
		index := support(s, signal, price)
		_, r := testkit.LeastSquares(t, d, signal, index)
		return floats.Dot(r, r) + price*float64(len(index))
	}
	var same int
	for k := range signals.K {
		if math.Abs(cost(fast, signals.At(k))-cost(exact, signals.At(k))) < 1e-6 {
			same++
		}
	}
	if _, single := fast.tableau.(*vectors[float32]); !single || same < signals.K*98/100 {
		t.Errorf("%T reached the cost of float64 for %d of %d signals", fast.tableau, same, signals.K)
	}
}

func TestPlantedSupportsAtAnyScale(t *testing.T) {
	d := testkit.Dictionary(t, 32, 200, 1)
	signals, codes := testkit.Planted(d, 30, 3, 2)
	searcher := NewSpace(d, 0).NewSearcher(16)
	for _, scale := range []float64{1e-100, 1, 1e100} {
		for _, price := range []float64{10, 1e-8} { // the second is below the rounding errors of float32
			for k := range signals.K {
				want, _ := codes.At(k)
				signal := floats.ScaleTo(make([]float64, d.N()), scale, signals.At(k))
				if got := support(searcher, signal, price*scale*scale); !slices.Equal(got, want) {
					t.Fatalf("scale %g, price %g: got %v, want %v", scale, price, got, want)
				}
			}
		}
	}
}

func TestWideBeamFindsTheBestPairAmongManyAtoms(t *testing.T) {
	const n, m, price = 6, manyAtoms, 25
	d, signals := testkit.Dictionary(t, n, m, 1), testkit.Noise(n, 12, 10, 2)
	searcher := NewSpace(d, 0).NewSearcher(m)
	for k := range signals.K {
		cost := func(index ...int32) float64 {
			_, r := testkit.LeastSquares(t, d, signals.At(k), index)
			return floats.Dot(r, r) + price*float64(len(index))
		}
		least := math.Inf(1)
		for i := range int32(m) {
			for j := range i {
				least = min(least, cost(i, j))
			}
		}
		if got := cost(support(searcher, signals.At(k), price)...); got > least+1e-6 {
			t.Errorf("signal %d: the cost is %v, but a pair reaches %v", k, got, least)
		}
	}
}

func TestDirectionsFromPartialSumsKeepTheirBits(t *testing.T) {
	d, signals := testkit.Dictionary(t, 24, 150, 1), testkit.Noise(24, 10, 10, 2)
	s := NewSpace(d, 0).NewSearcher(24)
	var shortcuts int
	for k := range signals.K {
		support(s, signals.At(k), 40)
		v := s.single.(*vectors[float32])
		for id, n := range s.nodes {
			if n.direction == none {
				continue
			}
			ancestors, row := s.pathTo(n.parent), make([]float64, n.depth)
			v.row(row, n.atom, ancestors)
			want := slices.Clone(v.gram[int(n.atom)*v.stride:][:v.stride])
			for i, a := range ancestors {
				kernel.Combine32(want, want, v.step.Rows, v.stride, []int32{s.nodes[a].direction}, []float32{float32(row[i])})
			}
			if !slices.Equal(v.step.Rows[int(n.direction)*v.stride:][:v.stride], want) {
				t.Fatalf("signal %d: node %d has another direction than the whole sum gives", k, id)
			}
			if v.orthogonalise(int32(id)); len(v.step.Index) < len(ancestors) {
				shortcuts++
			}
		}
	}
	if shortcuts == 0 {
		t.Error("no direction started from a partial sum")
	}
}

func TestQuantisedKnowsItsErrorAndNeverLosesToTheEarlierCode(t *testing.T) {
	const step = 6
	d, signals := testkit.Dictionary(t, 24, 150, 1), testkit.Noise(24, 100, 10, 2)
	space := NewSpace(d, 0)
	estimate := entropy.FitRate(sparse.NewCodes(d.M()), step, 0)
	cost := Cost{Step: step, Lambda: 0.13 * step * step, AtomBits: estimate.AtomBits(0), Rate: estimate.NewRate()}
	code := func(width int, earlier *sparse.Codes) (codes *sparse.Codes, costs []float64) {
		s, codes := space.NewSearcher(width), sparse.NewCodes(d.M())
		for k := range signals.K {
			signal := signals.At(k)
			p := &gram.Patch{K: k, Signal: signal, Energy: floats.Dot(signal, signal), Correlation: s.Vector()}
			s.Project(p.Correlation, signal)
			index, level := s.Quantised(p, cost, earlier)
			residual, value := slices.Clone(signal), make([]float64, len(index))
			for i, j := range index {
				value[i] = step * float64(level[i])
				floats.AddScaled(residual, -value[i], d.Atom(int(j)))
			}
			squaredError := floats.Dot(residual, residual)
			if math.Abs(s.best.error-squaredError) > 1e-5*p.Energy {
				t.Fatalf("width %d, signal %d: the error is %v, not %v", width, k, squaredError, s.best.error)
			}
			codes.Append(index, value)
			costs = append(costs, squaredError+cost.Lambda*cost.Rate.Bits(index, level))
		}
		return codes, costs
	}
	wide, wideCosts := code(32, sparse.NewCodes(d.M()))
	if _, alone := code(1, sparse.NewCodes(d.M())); floats.Sum(alone) < 1.01*floats.Sum(wideCosts) {
		t.Fatal("width 1 is as good as 32, so these signals show nothing")
	}
	_, costs := code(1, wide)
	for k, got := range costs {
		if got > wideCosts[k]+0.1 {
			t.Errorf("signal %d costs %v, after %v", k, got, wideCosts[k])
		}
	}
}

func TestLevelsAreRoundedByErrorAndBits(t *testing.T) {
	codes := sparse.NewCodes(64)
	for range 1000 {
		codes.Append([]int32{5}, []float64{3})
	}
	atomBits := slices.Repeat([]float64{12}, 64)
	cost := Cost{AtomBits: atomBits, Rate: entropy.FitRate(codes, 1, 0).NewRate(), slope: 0.13}
	for x, want := range map[float64]float64{2.2: 3, -3.8: -3, 0.8: 0, 100.4: 100, -1e12: -MaxLevel} {
		if got := cost.level(x, &node{candidate: candidate{atom: 5}, pivot: 1}, 1); got != want {
			t.Errorf("where only 3 is cheap, %v becomes %v, want %v", x, got, want)
		}
	}
}
