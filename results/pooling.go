package results

import (
	"fmt"
	"math"
	"slices"

	"gvcsr/internal/num"
)

// A Pooling says how the PSNRs of several images become one.
type Pooling int

// The poolings. Under the last two, the images count as one set: its rate is all bits over all pixels.
const (
	MeanPSNR   Pooling = iota // the mean of the images' PSNRs
	PooledPSNR                // the PSNR of the mean squared error over all pixels
	WorstPSNR                 // the lowest PSNR of an image
)

var poolingNames = []string{"mean", "pooled", "worst"}

// String returns the pooling's name in a spec.
func (p Pooling) String() string {
	if p < 0 || int(p) >= len(poolingNames) {
		return fmt.Sprintf("Pooling(%d)", int(p))
	}
	return poolingNames[p]
}

// ParsePooling is the inverse of [Pooling.String].
func ParsePooling(name string) (Pooling, error) {
	if i := slices.Index(poolingNames, name); i >= 0 {
		return Pooling(i), nil
	}
	return 0, fmt.Errorf("unknown pooling %q: use mean, pooled or worst", name)
}

// pooling returns the one that applies. Only a PSNR has any but the mean.
func (a Axes) pooling() Pooling {
	if a.Y != PSNR && a.Y != UnquantisedPSNR {
		return MeanPSNR
	}
	return a.Pooling
}

// Point sums up the images of one point, which is one group of [ByPoint].
// Records that lack either quantity are left out; ok is false if all do.
// Images count as equal in size unless all have their Pixels.
func (a Axes) Point(images []Record) (p Point, ok bool) {
	var sum pool
	for _, share := range a.shares(images) {
		sum = sum.plus(share)
	}
	p, ok = sum.point(a.pooling())
	if ok {
		p.Label = images[0].Setting
	}
	return p, ok
}

// A pool holds the weighted sums over some of a point's images. The zero value holds none.
type pool struct {
	x, y, weight float64 // under PooledPSNR, y sums squared errors
	worst        float64
}

// shares returns a pool for each image of a point.
func (a Axes) shares(images []Record) []pool {
	lacksSize := func(r Record) bool { return !(r.Pixels > 0) }
	bySize := a.pooling() != MeanPSNR && !slices.ContainsFunc(images, lacksSize)
	shares := make([]pool, len(images))
	for i := range images {
		x, y := images[i].Value(a.X), images[i].Value(a.Y)
		if math.IsNaN(x) || math.IsNaN(y) {
			continue
		}
		weight, summand := 1.0, y
		if bySize {
			weight = images[i].Pixels
		}
		if a.pooling() == PooledPSNR {
			summand = relativeError(y)
		}
		shares[i] = pool{x: float64(weight * x), y: float64(weight * summand), weight: weight, worst: y}
	}
	return shares
}

func (p pool) plus(q pool) pool {
	switch {
	case p.weight == 0:
		return q
	case q.weight == 0:
		return p
	}
	return pool{x: p.x + q.x, y: p.y + q.y, weight: p.weight + q.weight, worst: min(p.worst, q.worst)}
}

func (p pool) point(pooling Pooling) (Point, bool) {
	if p.weight == 0 {
		return Point{}, false
	}
	x, y := p.x/p.weight, p.y/p.weight
	switch {
	case pooling == WorstPSNR, pooling == PooledPSNR && y == 0:
		y = p.worst
	case pooling == PooledPSNR:
		y = -10 * num.Log10(y)
	}
	return Point{X: x, Y: y}, true
}

// relativeError returns the mean squared error as a share of the peak's square.
func relativeError(psnr float64) float64 {
	if math.IsInf(psnr, 1) {
		return 0
	}
	return num.Exp(-psnr * (math.Ln10 / 10))
}
