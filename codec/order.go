package codec

import (
	"math"

	"gvcsr/internal/num"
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
	sorted, err := sparse.NewDictionary(d.N(), num.Arrange(d.Atoms(), d.N(), num.Rising(roughness)))
	if err != nil {
		panic(err) // they are the atoms of a valid dictionary
	}
	return sorted
}
