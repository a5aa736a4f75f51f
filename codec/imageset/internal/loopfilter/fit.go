package loopfilter

import (
	"context"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/num/par"
)

// moments holds the normal equations of a least-squares filter: in row k, the
// products of input k with the inputs up to it, and last with the error.
type moments [taps][taps + 1]int64

func (m *moments) add(o *moments) {
	for k := range m {
		for j := range m[k] {
			m[k][j] += o[k][j]
		}
	}
}

func dot(a, b *[classSide * classSide]int16) int64 {
	var sum int32
	for i := 0; i < len(a); i += 4 {
		sum += int32(a[i])*int32(b[i]) + int32(a[i+1])*int32(b[i+1]) + int32(a[i+2])*int32(b[i+2]) + int32(a[i+3])*int32(b[i+3])
	}
	return int64(sum)
}

// Fit returns the bank that brings the plane nearest to source, if a bit costs lambda
// in squared samples. It merges classes greedily and keeps the best stage.
func (w *Wiener) Fit(ctx context.Context, source *dsp.Plane, lambda float64) (Bank, error) {
	bands := make([][classes]moments, par.Chunks(w.plane.H, bandRows))
	err := w.eachCell(ctx, func(band, x, y, class int, c *cell) {
		var miss [classSide * classSide]int16
		dsp.Subtract(dsp.Block{Pix: miss[:], Stride: classSide}, source.At(x, y), w.plane.At(x, y), dsp.Size{W: classSide, H: classSide})
		m := &bands[band][class]
		for k := range c {
			for j := range k + 1 {
				m[k][j] += dot(&c[k], &c[j])
			}
			m[k][taps] += dot(&c[k], &miss)
		}
	})
	if err != nil {
		return Bank{}, err
	}
	clusters := make([]cluster, classes)
	for class := range clusters {
		for band := range bands {
			clusters[class].add(&bands[band][class])
		}
		clusters[class].members = 1 << class
		clusters[class].solve(lambda)
	}
	var best Bank
	for lowest := 0.0; ; clusters = mergeClosest(clusters, lambda) {
		if bank, cost := assemble(clusters, lambda); cost < lowest {
			best, lowest = bank, cost
		}
		if len(clusters) == 1 {
			return best, nil
		}
	}
}

// A cluster is a set of classes that share a filter.
type cluster struct {
	moments
	members uint
	filter  [taps]int32
	cost    float64 // the change in squared error, plus the filter's bits
}

func tapPrice(tap float64) float64 { return 1.5 + float64(1.5*float64(dsp.Log2(int(math.Abs(tap)))+1)) }

// solve finds the filter by coordinate descent, first in reals and then in integers.
func (c *cluster) solve(lambda float64) {
	const realPasses, wholePasses = 24, 4
	var x [taps]float64
	// pull is half the fall in error for each unit of tap k, given the other taps.
	pull := func(k int) float64 {
		sum := float64(c.moments[k][taps] << tapShift)
		for j, v := range x {
			if j != k {
				sum -= float64(v * float64(c.moments[max(j, k)][min(j, k)]))
			}
		}
		return sum
	}
	cost := func(k int, tap, pull float64) float64 {
		change := tap * (float64(tap*float64(c.moments[k][k])) - float64(2*pull))
		return float64(change/(1<<(2*tapShift))) + float64(lambda*tapPrice(tap))
	}
	for pass := range realPasses + wholePasses {
		for k := range x {
			p := pull(k)
			x[k] = min(max(p/float64(c.moments[k][k]+1), 1-1<<tapBits), 1<<tapBits-1)
			if pass >= realPasses {
				if x[k] = math.Round(x[k]); cost(k, math.Trunc(x[k]*0.99), p) < cost(k, x[k], p) {
					x[k] = math.Trunc(x[k] * 0.99)
				}
			}
		}
	}
	// Taking the taps out one at a time adds up the whole change.
	c.cost = 0
	for k, tap := range x {
		c.filter[k] = int32(tap)
		c.cost += cost(k, tap, pull(k))
		x[k] = 0
	}
}

func mergeClosest(clusters []cluster, lambda float64) []cluster {
	var best cluster
	into, from, lowest := 0, 1, math.Inf(1)
	for j := range clusters {
		for i := range j {
			both := clusters[i]
			both.add(&clusters[j].moments)
			both.members |= clusters[j].members
			both.solve(lambda)
			if rise := both.cost - clusters[i].cost - clusters[j].cost; rise < lowest {
				best, into, from, lowest = both, i, j, rise
			}
		}
	}
	clusters[into] = best
	return slices.Delete(clusters, from, from+1)
}

func assemble(clusters []cluster, lambda float64) (b Bank, cost float64) {
	cost = float64(lambda * float64(classes*(dsp.Log2(len(clusters)-1)+1)))
	for i, c := range clusters {
		b.filters, cost = append(b.filters, c.filter), cost+c.cost
		for class := range b.choice {
			if c.members>>class&1 == 1 {
				b.choice[class] = i
			}
		}
	}
	return b, cost
}
