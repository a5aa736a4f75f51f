package entropy

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gvcsr/sparse"
)

func TestTablesChargeWhatTheMeterDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, m := range []int{1, 2, 7, 8, 9, 70, 256, 1000, tabledAtoms, tabledAtoms + 1} {
		patch := func() (index, level []int32) {
			for range random.IntN(1 + random.IntN(3)*random.IntN(45)) {
				index = append(index, random.Int32N(1+random.Int32N(int32(m))))
			}
			slices.Sort(index)
			for range slices.Compact(index) {
				level = append(level, (1+random.Int32N(1+random.Int32N(80)))*(1-2*random.Int32N(2)))
			}
			return index[:len(level)], level
		}
		codes := sparse.NewCodes(m)
		for range 100 {
			index, level := patch()
			value := make([]float64, len(level))
			for i, q := range level {
				value[i] = float64(q)
			}
			codes.Append(index, value)
		}
		rate := FitRate(codes, 1, 10).NewRate()
		for k := range 1000 {
			rate.Seek(k % codes.K())
			index, level := patch()
			if got, want := rate.Bits(index, level), rate.metered(index, level); got != want {
				t.Fatalf("%d atoms: %v with levels %v costs %v bits, want %v", m, index, level, got, want)
			}
		}
	}
}

func TestOnwardIsWhatACountChangesInOtherPatches(t *testing.T) {
	const m, patches = 30, 60
	random := rand.New(rand.NewPCG(1, 2))
	for _, columns := range []int{0, 1, 6} {
		counts, codes := make([]int, patches), sparse.NewCodes(m)
		for k := range counts {
			counts[k] = random.IntN(5)
			codes.Append([]int32{1, 4, 9, 16}[:counts[k]], []float64{1, 1, 1, 1}[:counts[k]])
		}
		e := FitRate(codes, 1, columns)
		others := func(k, count int) float64 {
			changed := slices.Clone(counts)
			changed[k] = count
			var meter Meter
			for i, n := range counts {
				if i != k {
					e.model.Count(&meter, Activity(func(i int) int { return changed[i] }, i, columns), n)
				}
			}
			return meter.Bits
		}
		rate := e.NewRate()
		for k := range counts {
			rate.Seek(k)
			if got, want := rate.Onward(3)-rate.Onward(0), others(k, 3)-others(k, 0); got != want {
				t.Fatalf("%d columns, patch %d: three atoms add %v bits, want %v", columns, k, got, want)
			}
		}
	}
}
