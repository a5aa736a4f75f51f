package tables

import (
	"strconv"

	"gvcsr/results"
)

// Pair returns the deltas of one pair of curves as lines of text, and whether
// at least one of the two exists.
func Pair(anchor, test results.Curve, psnr *results.Range) (text string, ok bool) {
	deltas := results.Compare(sideOf(anchor), sideOf(test), results.Terms{Range: psnr})
	return deltas.Text(), deltas.Exists()
}

func sideOf(curve results.Curve) results.Side {
	side := results.Side{Name: curve.Name}
	for i, p := range curve.Points {
		r := results.NewRecord(results.Key{Setting: strconv.Itoa(i)})
		r.BPP, r.PSNR = p.X, p.Y
		side.Records = append(side.Records, r)
	}
	return side
}
