package kernel

// Extension is one step of orthogonal least squares over m atoms, from the support
// whose correlations and squared norms are Src to the one with a further atom.
type Extension[T float32 | float64] struct {
	// As in Combine, U is set to Start − Σ Weight[k]·row(Index[k]). The rows of Rows have m elements.
	U, Start, Rows []T
	Index          []int32
	Weight         []T

	// As in Deflate, Score and Dst are then set from Src and U.
	Score, Dst, Src, Bonus []T
	Step, Inverse, Floor   T

	// As in Above, Found is then set to the atoms whose score is at least Limit, which is positive.
	Found []int32
	Limit T

	set []uint64
}

// Extend does the step and returns the largest score. m is a multiple of eight.
func Extend(e *Extension[float64]) float64 {
	Combine(e.U, e.Start, e.Rows, len(e.U), e.Index, e.Weight)
	peak := Deflate(e.Score, e.Dst, e.Src, e.U, e.Bonus, e.Step, e.Inverse, e.Floor)
	e.Found = e.Found[:0]
	if peak >= e.Limit {
		e.Found = Above(e.Found, e.Score, e.Limit)
	}
	return peak
}

// longRow is the length from which three loops of AVX-512 are quicker than one of AVX2.
const longRow = 512

// Extend32 is Extend, for an m from Pad32.
func Extend32(e *Extension[float32]) float32 {
	m := wholeBlocks(len(e.U))
	e.Found = e.Found[:0]
	if active == plain || active == avx512 && m >= longRow {
		Combine32(e.U, e.Start, e.Rows, m, e.Index, e.Weight)
		peak := Deflate32(e.Score[:m], e.Dst, e.Src, e.U, e.Bonus, e.Step, e.Inverse, e.Floor)
		if peak >= e.Limit {
			e.Found = Above32(e.Found, e.Score[:m], e.Limit)
		}
		return peak
	}
	if len(e.set) != m/block32 {
		e.set = make([]uint64, m/block32)
	}
	checkRows(e.Rows, m, e.Index, m)
	peak := extend32SIMD(e.set, e.U, e.Start[:m], e.Rows, m, e.Index, e.Weight[:len(e.Index)],
		e.Score[:m], e.Dst[:2*m], e.Src[:2*m], e.Bonus[:m], -e.Step, -e.Inverse, e.Floor, e.Limit)
	if peak >= e.Limit {
		e.Found = appendBits(e.Found, e.set, 0)
	}
	return peak
}
