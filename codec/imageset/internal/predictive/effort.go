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
	refined    int   // references that get a sub-pixel search
}

var efforts = [...]effort{
	Normal: {finalists: 2, otherBases: 2, slack: 5 * entropy.OneBit, cutOdds: -4 * neural.One, fan: 8, refined: 2},
	Fast:   {finalists: 2, otherBases: 1, slack: 3 * entropy.OneBit, cutOdds: -5 * neural.One / 2, fan: 8, refined: 2},
	Draft:  {finalists: 1, slack: 3 * entropy.OneBit, cutOdds: -neural.One, fan: 16, refined: 2},
}
