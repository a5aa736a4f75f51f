package main

import (
	"cmp"
	"log"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/codec/imageset/internal/transform"
)

const (
	basisScale = 1 << transform.Precision
	// inertia is the number of specimens that it takes to move a basis far.
	inertia = 60
)

// fitBases learns each class's bases as sparse orthonormal transforms (Sezer et al., IEEE TIP 2015):
// each specimen goes to the basis that suits it best, if that beats the fixed ones, and each basis
// then turns towards its specimens' sparse codes. Without a start, they begin as KLTs.
func fitBases(start residual.Rotations, specimens []residual.Specimen, passes int) residual.Rotations {
	classes := make([][]*residual.Specimen, residual.Classes)
	for i := range specimens {
		classes[specimens[i].Class] = append(classes[specimens[i].Class], &specimens[i])
	}
	rotations, saved := make(residual.Rotations, residual.Classes*residual.Alternatives*residual.Rotated*residual.Rotated), 0.0
	for class, members := range classes {
		n := residual.RotatedIn(class)
		var bases [residual.Alternatives]*mat.Dense
		for a := range bases {
			if start == nil {
				bases[a] = klt(members, n, a)
				continue
			}
			bases[a] = mat.NewDense(n, n, nil)
			from := start.Matrix(class, a)
			bases[a].Apply(func(i, k int, _ float64) float64 { return float64(from.Row(i, n)[k]) / basisScale }, bases[a])
		}
		for pass := range passes {
			if gain := refine(&bases, members, n); pass == passes-1 {
				saved += gain
			}
		}
		for a, basis := range bases {
			for i := range n {
				for k, v := range basis.RawRowView(i) {
					rotations.Matrix(class, a).Row(i, n)[k] = int16(math.Round(v * basisScale))
				}
			}
		}
	}
	log.Printf("bases: %d examples, burden lowered by %.4f", len(specimens), saved/float64(len(specimens)))
	return rotations
}

// klt returns the principal axes of the specimens, each of unit length, for which the first
// alternative takes those that a sine basis suits and the second the rest.
func klt(members []*residual.Specimen, n, alternative int) *mat.Dense {
	scatter, x := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for i := range n {
		scatter.SetSym(i, i, inertia/float64(4*(i+2)))
	}
	for _, s := range members {
		if s.Lead > 0 == (alternative == 0) {
			for i := range n {
				x.SetVec(i, float64(s.Cosine[i]))
			}
			scatter.SymRankOne(scatter, 1/(mat.Dot(x, x)+1), x)
		}
	}
	var svd mat.SVD
	svd.Factorize(scatter, mat.SVDThinU)
	var axes mat.Dense
	svd.UTo(&axes)
	return &axes
}

// refine makes one pass, and returns the burden that the bases saved before it.
func refine(bases *[residual.Alternatives]*mat.Dense, members []*residual.Specimen, n int) (saved float64) {
	var pulls [residual.Alternatives]mat.Dense
	var usage [residual.Alternatives][residual.Rotated]float64
	for a := range pulls {
		pulls[a].Scale(inertia/4, bases[a])
	}
	for _, s := range members {
		cosine := residual.Burden(s.Cosine[:n])
		best, lowest, fixed := -1, cosine-s.Lead, cosine-s.Lead
		var code [residual.Rotated]float32
		for a, basis := range bases {
			var c [residual.Rotated]float32
			for i, x := range s.Cosine[:n] {
				for k, v := range basis.RawRowView(i) {
					c[k] += x * float32(v)
				}
			}
			if burden := residual.Burden(c[:n]); burden < lowest {
				best, lowest, code = a, burden, c
			}
		}
		if best < 0 {
			continue
		}
		saved += float64(fixed - lowest)
		energy := float32(16)
		for k, v := range code[:n] { // shrinking by the slope of the burden makes a pass lower it
			code[k] = v * v * v / (1 + v*v)
			energy += v * v
			usage[best][k] += float64(residual.Burden(code[k : k+1]))
		}
		// Large specimens would otherwise hold the basis where it is.
		weight := 4 / math.Sqrt(float64(energy))
		for i, x := range s.Cosine[:n] {
			row := pulls[best].RawRowView(i)
			for k := range row {
				row[k] += weight * float64(x*code[k])
			}
		}
	}
	for a := range bases {
		// The orthogonal Procrustes problem.
		var svd mat.SVD
		var u, v mat.Dense
		svd.Factorize(&pulls[a], mat.SVDThin)
		svd.UTo(&u)
		svd.VTo(&v)
		bases[a].Mul(&u, v.T())
		sortColumns(bases[a], usage[a][:n])
	}
	return saved
}

// sortColumns puts the most used vectors first, where the scan codes them most cheaply.
func sortColumns(basis *mat.Dense, usage []float64) {
	order := make([]int, len(usage))
	for k := range order {
		order[k] = k
	}
	// A few specimens are not enough to change the order.
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(usage[b]-float64(b), usage[a]-float64(a)) })
	basis.PermuteCols(order, false)
}
