package num

import (
	"cmp"
	"slices"
)

// Rising returns the positions in key, from that of its smallest value to that of its largest.
func Rising(key []float64) []int32 {
	return positions(len(key), func(a, b int32) int { return cmp.Compare(key[a], key[b]) })
}

// Falling returns the positions in key, from that of its largest value to that of its smallest.
func Falling(key []float64) []int32 {
	return positions(len(key), func(a, b int32) int { return cmp.Compare(key[b], key[a]) })
}

func positions(n int, compare func(a, b int32) int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, compare)
	return order
}

// ByUse ranks m atoms by how often index names them, the most used first.
func ByUse(m int, index []int32) []int32 {
	uses := make([]float64, m)
	for _, j := range index {
		uses[j]++
	}
	return Falling(uses)
}

// Arrange returns a copy of atoms, each of length n, in which atom order[k] comes k-th.
func Arrange(atoms []float64, n int, order []int32) []float64 {
	arranged := make([]float64, 0, n*len(order))
	for _, j := range order {
		arranged = append(arranged, atoms[int(j)*n:][:n]...)
	}
	return arranged
}
