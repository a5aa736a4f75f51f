package predictive

import (
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/neural"
)

// An Effort is how hard the encoder searches. The decoder need not know it.
type Effort int

// The efforts. A Draft serves to find a step.
const (
	Normal Effort = iota
	Fast
	Draft
)

type effort struct {
	finalists  int   // predictions whose residual is quantised
	otherBases int   // bases quantised after the cosine
	slack      int64 // of the trellis while it compares those, in 1/256 bit
	finalSlack int64 // and for the winner, if that is more
	cutOdds    int16 // the least log-odds of winning at which a cut is tried
	fan        int   // the steps between the intra directions first tried
}

var efforts = [...]effort{
	Normal: {finalists: 3, otherBases: 2, slack: 11 * entropy.OneBit / 4, finalSlack: 11 * entropy.OneBit / 2, cutOdds: -4 * neural.One, fan: 8},
	Fast:   {finalists: 2, otherBases: 2, slack: 5 * entropy.OneBit / 2, cutOdds: -5 * neural.One / 2, fan: 8},
	Draft:  {finalists: 1, slack: 5 * entropy.OneBit / 2, cutOdds: -3 * neural.One / 2, fan: 16},
}

// on returns the effort for a plane. Chroma has about a fifth of the bits, and gets the next one down.
func (e Effort) on(plane int) effort { return efforts[min(e+Effort(min(plane, 1)), Draft)] }
