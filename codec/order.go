package codec

import (
	"cmp"
	"slices"

	"gvcsr/sparse"
)

// SortAtoms returns d with the atoms that codes uses most at the front. That
// shortens the runs of zeros, and so lowers the rate of every coder.
func SortAtoms(d *sparse.Dictionary, codes *sparse.Codes) *sparse.Dictionary {
	uses, order := make([]int, d.M()), make([]int, d.M())
	for _, j := range codes.Index {
		uses[j]++
	}
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(uses[b], uses[a]) })
	atoms := make([]float64, 0, len(d.Atoms()))
	for _, j := range order {
		atoms = append(atoms, d.Atom(j)...)
	}
	sorted, err := sparse.NewDictionary(d.N(), atoms)
	if err != nil {
		panic(err) // they are the atoms of a valid dictionary
	}
	return sorted
}
