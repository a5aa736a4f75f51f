package results

// plainShare is how much of a curve another must beat to dominate it.
const plainShare = 0.75

// Dominates reports whether curve a is plainly better than b: it gives more
// quality for no more bits than three quarters or more of b, by log rate, and b
// does so to no part of a. Unlike a delta, this needs no overlap. If psnr is not
// nil, only the parts of the curves in that range need to be beaten.
func Dominates(a, b Curve, psnr *Range) bool {
	fa, fb, _, err := frontiers(a, b)
	return err == nil && fa.beats(fb, psnr) >= plainShare && fb.beats(fa, psnr) == 0
}

// beats returns the share of g at which f has a higher PSNR, at that rate or a lower one.
func (f frontier) beats(g frontier, psnr *Range) float64 {
	const samples = 200
	ours, theirs := newPCHIP(f.logRate, f.psnr), newPCHIP(g.logRate, g.psnr)
	rates := theirs.span()
	if psnr != nil {
		within, ok := g.ratesWithin(*psnr)
		if !ok {
			return 0
		}
		rates = within
	}
	beaten := 0
	for i := range samples {
		x := rates.Min + rates.width()*(float64(i)+0.5)/samples
		if x >= ours.span().Min && ours.at(min(x, ours.span().Max)) > theirs.at(x) {
			beaten++
		}
	}
	return float64(beaten) / samples
}
