package results

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gvcsr/internal/num"
)

// A Range is a closed interval.
type Range struct{ Min, Max float64 }

func (r Range) meet(s Range) Range { return Range{max(r.Min, s.Min), min(r.Max, s.Max)} }
func (r Range) join(s Range) Range { return Range{min(r.Min, s.Min), max(r.Max, s.Max)} }
func (r Range) width() float64     { return r.Max - r.Min }

// A Delta is a Bjøntegaard delta: the mean distance between two curves.
type Delta struct {
	Value float64
	// Overlap is the share of the curves' joint span that both cover, and that
	// Value therefore speaks for. Below [LowOverlap], read Value with care.
	Overlap float64
	// Dropped counts the points left out: those that are not finite or have no
	// rate, and those that another point of their curve matches or beats on both axes.
	Dropped int
}

// LowOverlap is the overlap below which a delta deserves a warning.
const LowOverlap = 0.75

// BDRate returns by how many per cent the test curve's rate (X) exceeds the
// anchor's at equal PSNR (Y); negative is better. Curves are interpolated by
// PCHIP. If psnr is not nil, only that range counts. An error gives the reason
// why there is no such figure.
func BDRate(anchor, test Curve, psnr *Range) (Delta, error) {
	a, t, dropped, err := frontiers(anchor, test)
	if err != nil {
		return Delta{}, err
	}
	delta, ok := meanGap(newPCHIP(a.psnr, a.logRate), newPCHIP(t.psnr, t.logRate), psnr)
	if !ok {
		return Delta{}, noOverlap("PSNR", psnr)
	}
	delta.Value, delta.Dropped = 100*(num.Exp2(delta.Value)-1), dropped
	return delta, nil
}

// BDPSNR returns by how many dB the test curve lies above the anchor at equal
// rate. If psnr is not nil, only the rates count at which the anchor lies in
// that range. In all else it is like [BDRate].
func BDPSNR(anchor, test Curve, psnr *Range) (Delta, error) {
	a, t, dropped, err := frontiers(anchor, test)
	if err != nil {
		return Delta{}, err
	}
	var rates *Range
	if psnr != nil {
		within, ok := a.ratesWithin(*psnr)
		if !ok {
			return Delta{}, noOverlap("rate", psnr)
		}
		rates = &within
	}
	delta, ok := meanGap(newPCHIP(a.logRate, a.psnr), newPCHIP(t.logRate, t.psnr), rates)
	if !ok {
		return Delta{}, noOverlap("rate", psnr)
	}
	delta.Dropped = dropped
	return delta, nil
}

// PSNRAt returns the PSNR of a curve at the given rate, interpolated as for
// [BDPSNR]. It does not extrapolate.
func PSNRAt(curve Curve, rate float64) (float64, error) {
	f, err := newFrontier(curve)
	if err != nil {
		return 0, err
	}
	psnr, x := newPCHIP(f.logRate, f.psnr), num.Log2(rate)
	if span := psnr.span(); !(span.Min <= x && x <= span.Max) {
		return 0, fmt.Errorf("%s runs from %.3g to %.3g, and so does not reach %g",
			curve.Name, num.Exp2(span.Min), num.Exp2(span.Max), rate)
	}
	return psnr.at(x), nil
}

// ErrNoOverlap is why two sound curves may have no delta.
var ErrNoOverlap = errors.New("the curves do not overlap")

func noOverlap(axis string, psnr *Range) error {
	if psnr != nil {
		axis += fmt.Sprintf(" between %g and %g dB", psnr.Min, psnr.Max)
	}
	return fmt.Errorf("%w in %s", ErrNoOverlap, axis)
}

func meanGap(anchor, test pchip, limit *Range) (Delta, bool) {
	both, either := anchor.span().meet(test.span()), anchor.span().join(test.span())
	if limit != nil {
		both, either = both.meet(*limit), either.meet(*limit)
	}
	if !(both.width() > 0) {
		return Delta{}, false
	}
	gap := (test.integral(both) - anchor.integral(both)) / both.width()
	return Delta{Value: gap, Overlap: both.width() / either.width()}, true
}

// A frontier holds the points of a curve that rise strictly on both axes.
type frontier struct{ logRate, psnr []float64 }

// ratesWithin returns the log rates at which the curve lies in a range of PSNR, if it ever does.
func (f frontier) ratesWithin(psnr Range) (Range, bool) {
	rate := newPCHIP(f.psnr, f.logRate)
	covered := rate.span().meet(psnr)
	return Range{rate.at(covered.Min), rate.at(covered.Max)}, covered.width() > 0
}

func frontiers(anchor, test Curve) (a, t frontier, dropped int, err error) {
	a, err = newFrontier(anchor)
	if err == nil {
		t, err = newFrontier(test)
	}
	return a, t, len(anchor.Points) + len(test.Points) - len(a.psnr) - len(t.psnr), err
}

func newFrontier(curve Curve) (frontier, error) {
	points := slices.DeleteFunc(slices.Clone(curve.Points), func(p Point) bool {
		return p.X <= 0 || !finite(p.X) || !finite(p.Y)
	})
	usable := len(points)
	slices.SortFunc(points, func(a, b Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(b.Y, a.Y)) })
	var f frontier
	for _, p := range points {
		x := num.Log2(p.X)
		if n := len(f.psnr); n == 0 || (x > f.logRate[n-1] && p.Y > f.psnr[n-1]) {
			f.logRate, f.psnr = append(f.logRate, x), append(f.psnr, p.Y)
		}
	}
	name := cmp.Or(curve.Name, "a curve")
	switch {
	case len(curve.Points) == 0:
		return f, fmt.Errorf("%s has no points", name)
	case usable < 2:
		return f, fmt.Errorf("%s has fewer than two points with a positive rate and a finite PSNR", name)
	case len(f.psnr) < 2:
		return f, fmt.Errorf("the PSNR of %s does not rise with its rate", name)
	}
	return f, nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
