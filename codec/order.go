package codec

import (
	"cmp"
	"math"
	"slices"

	"gvcsr/sparse"
)

// SortByRoughness returns d, whose atoms are square patches, with the smoothest
// first. Like a zigzag scan, that puts together the atoms that a patch tends to
// use together, which lowers the rate of every coder (section 4).
func SortByRoughness(d *sparse.Dictionary) *sparse.Dictionary {
	side, roughness := int(math.Sqrt(float64(d.N()))), make([]float64, d.M())
	for j := range roughness {
		atom := d.Atom(j)
		for i, v := range atom {
			if i%side > 0 {
				roughness[j] += float64((v - atom[i-1]) * (v - atom[i-1]))
			}
			if i >= side {
				roughness[j] += float64((v - atom[i-side]) * (v - atom[i-side]))
			}
		}
	}
	return sortedBy(d, roughness)
}

// SortAtoms returns d with the atoms that codes uses most at the front, which
// shortens the runs of zeros. For patches of photos, SortByRoughness does better.
func SortAtoms(d *sparse.Dictionary, codes *sparse.Codes) *sparse.Dictionary {
	rarity := make([]float64, d.M())
	for _, j := range codes.Index {
		rarity[j]--
	}
	return sortedBy(d, rarity)
}

// sortedBy returns the atoms of d by rising key, and ties in their old order.
func sortedBy(d *sparse.Dictionary, key []float64) *sparse.Dictionary {
	order := make([]int, d.M())
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(key[a], key[b]) })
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
