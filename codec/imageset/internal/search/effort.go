package search

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// The tools of the encoder alone. They follow those of the format.
const (
	Pruning format.Tools = 1 << (format.CodedTools + iota)
	Sharpness
	LocalSteps
)

// ToolNames has the name of each tool, in the order of their bits.
var ToolNames = [...]string{"mixing", "filter", "intra", "atoms", "pruning", "sharpness", "local-steps"}

// An Effort is how hard the encoder searches. The decoder need not know it.
type Effort int

// The efforts. A Draft serves to find a step.
const (
	Normal Effort = iota
	Fast
	Fastest
	Draft
)

// slowTools save a hasty search too little for their time, in the encoder and in the decoder.
const slowTools = format.Mixing | format.LearnedIntra | format.Atoms | Sharpness

// without returns the tools that an effort leaves out. A grey draft keeps the learned filter, whose gain no earlier
// plane foretells.
func (e Effort) without(colour bool) format.Tools {
	switch {
	case e == Draft && colour:
		return slowTools | format.LearnedFilter
	case e == Draft || e == Fastest:
		return slowTools
	}
	return 0
}

// filters reports whether the learned filter, if it is in use, is run on a plane. It gains most in luma.
func (e Effort) filters(plane int) bool { return plane == 0 || e != Fastest }

// limits bound a search.
type limits struct {
	finalists  int   // predictions whose residual is quantised
	otherBases int   // bases quantised after the DCT
	slack      int64 // of the trellis while it compares those, in 1/256 bit
	finalSlack int64 // and for the winner, if that is more
	splitOdds  int16 // the least log-odds of winning at which a split is tried
	splits     int   // the most that are tried at a node
	lambdaCut  int64 // in percent; a narrow search does better with a lower λ
	hasty      bool  // whether the short cuts of hasty.go are taken
}

const allSplits = int(format.SplitKinds)

var (
	widest = limits{
		finalists: 3, otherBases: 2, slack: 11 * format.OneBit / 4, finalSlack: 11 * format.OneBit / 2,
		splitOdds: -4 * dsp.One, splits: allSplits,
	}
	wide = limits{
		finalists: 2, otherBases: 2, slack: 5 * format.OneBit / 2, splitOdds: -5 * dsp.One / 2, splits: allSplits,
	}
	narrow = limits{finalists: 1, slack: 5 * format.OneBit / 2, splitOdds: -3 * dsp.One / 2, splits: allSplits}
	hasty  = limits{
		finalists: 1, slack: 7 * format.OneBit / 2, splitOdds: -3 * dsp.One / 2, splits: 1, lambdaCut: 18, hasty: true,
	}
	sketchy = limits{finalists: 1, slack: 5 * format.OneBit / 2, splitOdds: -3 * dsp.One / 2, splits: 1, hasty: true}
)

// efforts has the limits for luma and for chroma, which has about a fifth of the bits.
var efforts = [...][2]limits{
	Normal:  {widest, wide},
	Fast:    {wide, narrow},
	Fastest: {hasty, hasty},
	Draft:   {sketchy, sketchy},
}

func (e Effort) limits(plane int) limits { return efforts[e][min(plane, 1)] }
