package kernel

import "math"

// A Shortlist finds the element of largest magnitude in start − Σ weight[k]·row(index[k]),
// as Correlations does and with the same bits. Long sums are bound by memory, so it takes them
// in float32, and again in float64 only for the elements that rounding could put first.
type Shortlist struct {
	exact *Correlations[float64]
	rough *Correlations[float32]

	rows    []float64
	rows32  func() []float32
	largest float64 // bounds the magnitudes in rows
	wait    int     // rows to sum in float64 before rows32 is worth its making

	start    []float64
	scale    float64   // brings start's peak to 1
	start32  []float32 // start times scale, or empty until it is needed
	weight32 []float32
	lanes    []int32
}

const (
	// shortlistFrom is the number of elements in the summed rows from which float32 saves time.
	shortlistFrom = 4096
	// shortlistAfter is about how many sums of a row in float32 make up for converting it.
	shortlistAfter = 32
	// shortlistLanes bounds the near ties that are worth settling one by one.
	shortlistLanes = 8
)

// NewShortlist returns one goroutine's memory for rows of length m, in which no magnitude exceeds largest.
// rows32 returns the same rows in float32, each padded with zeros to Pad32(m).
func NewShortlist(m int, rows []float64, rows32 func() []float32, largest float64) *Shortlist {
	rough := NewCorrelations[float32](Pad32(m))
	rough.maxima = Aligned[float32](Pad32(len(rough.maxima))) // for Above32
	return &Shortlist{
		exact: NewCorrelations[float64](m), rough: rough, rows: rows, rows32: rows32, largest: largest,
		wait: shortlistAfter * len(rows) / m, start32: Aligned[float32](Pad32(m))[:0],
	}
}

// Start sets start, which must then stay as it is, and returns Strongest for no rows.
func (s *Shortlist) Start(start []float64) (j int32, value float64) {
	s.start, s.start32 = start[:len(s.exact.C)], s.start32[:0]
	j, value = s.inFull(nil, nil)
	s.scale = 1 / math.Abs(value)
	return j, value
}

// Strongest returns the first element of largest magnitude, and its place.
func (s *Shortlist) Strongest(index []int32, weight []float64) (j int32, value float64) {
	// With AVX-512 the float64 kernels are as wide as those in float32.
	if !fusedPass() || len(index)*len(s.start) < shortlistFrom {
		return s.inFull(index, weight)
	}
	if s.wait > 0 {
		s.wait -= len(index)
		return s.inFull(index, weight)
	}
	limit, ok := s.screen(index, weight)
	if !ok {
		return s.inFull(index, weight)
	}
	j = -1
	for _, lane := range s.lanes { // each holds the peak of every eighth element in a block
		first := lane/8*block32 + lane%8
		for i := first; i < first+block32; i += 8 {
			if c := s.rough.C[i]; c < limit && -c < limit {
				continue
			}
			c := s.start[i]
			for k, row := range index {
				c = math.FMA(-weight[k], s.rows[int(row)*len(s.start)+int(i)], c)
			}
			if size, most := math.Abs(c), math.Abs(value); j < 0 || size > most || size == most && i < j {
				j, value = i, c
			}
		}
	}
	return j, value
}

// screen takes the sum in float32. It returns the magnitude that the strongest element has there
// at least, and sets lanes to those that reach it. It fails if float32 cannot tell them apart.
func (s *Shortlist) screen(index []int32, weight []float64) (limit float32, ok bool) {
	var total float64
	s.weight32 = s.weight32[:0]
	for _, w := range weight[:len(index)] {
		s.weight32 = append(s.weight32, float32(w*s.scale))
		total += math.Abs(w)
	}
	bound := 1 + total*s.scale*s.largest // on every partial sum
	if !(bound < 1e20 && s.scale > 1e-200) {
		return 0, false
	}
	if len(s.start32) == 0 {
		s.start32 = s.start32[:len(s.rough.C)]
		Narrow(s.start32, s.start, s.scale)
	}
	_, peak := s.rough.Strongest(s.start32, s.rows32(), index, s.weight32)
	// Each row's sum, the factors and the limit round once, by at most 2⁻²⁴ of the bound.
	// The strongest may err downwards, and the peak upwards.
	limit = peak - float32(float64(len(index)+4)*0x1p-23*bound)
	if !(limit > 0) {
		return 0, false
	}
	s.lanes = Above32(s.lanes[:0], s.rough.maxima, limit)
	return limit, len(s.lanes) <= shortlistLanes
}

func (s *Shortlist) inFull(index []int32, weight []float64) (j int32, value float64) {
	j, _ = s.exact.Strongest(s.start, s.rows, index, weight)
	return j, s.exact.C[j]
}
