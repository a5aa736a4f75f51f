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

// Point sums up the images of one point, which is one group of [ByPoint].
// Records that lack either quantity are left out; ok is false if all do.
// Images count as equal in size unless all have their Pixels.
func (a Axes) Point(images []Record) (p Point, ok bool) {
	pooling := a.Pooling
	if a.Y != PSNR && a.Y != UnquantisedPSNR {
		pooling = MeanPSNR
	}
	bySize := pooling != MeanPSNR && !slices.ContainsFunc(images, func(r Record) bool { return !(r.Pixels > 0) })
	var sumX, sumY, total float64
	worst := math.Inf(1)
	for i := range images {
		x, y, weight := images[i].Value(a.X), images[i].Value(a.Y), 1.0
		if math.IsNaN(x) || math.IsNaN(y) {
			continue
		}
		if bySize {
			weight = images[i].Pixels
		}
		if worst = min(worst, y); pooling == PooledPSNR {
			y = relativeError(y)
		}
		sumX, sumY, total = sumX+float64(weight*x), sumY+float64(weight*y), total+weight
	}
	if total == 0 {
		return Point{}, false
	}
	p = Point{sumX / total, sumY / total, images[0].Setting}
	if pooling == WorstPSNR || (pooling == PooledPSNR && p.Y == 0) {
		p.Y = worst
	} else if pooling == PooledPSNR {
		p.Y = -10 * num.Log10(p.Y)
	}
	return p, true
}

// relativeError returns the mean squared error as a share of the peak's square.
func relativeError(psnr float64) float64 {
	if math.IsInf(psnr, 1) {
		return 0
	}
	return num.Exp(-psnr * (math.Ln10 / 10))
}
