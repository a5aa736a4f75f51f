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

// limits bound a search.
type limits struct {
	finalists  int   // predictions whose residual is quantised
	otherBases int   // bases quantised after the DCT
	slack      int64 // of the trellis while it compares those, in 1/256 bit
	finalSlack int64 // and for the winner, if that is more
	splitOdds  int16 // the least log-odds of winning at which a split is tried
	fan        int   // the steps between the intra directions first tried
}

var efforts = [...]limits{
	Normal: {
		finalists: 3, otherBases: 2, slack: 11 * format.OneBit / 4, finalSlack: 11 * format.OneBit / 2,
		splitOdds: -4 * dsp.One, fan: 8,
	},
	Fast:    {finalists: 2, otherBases: 2, slack: 5 * format.OneBit / 2, splitOdds: -5 * dsp.One / 2, fan: 8},
	Fastest: {finalists: 1, slack: 5 * format.OneBit / 2, splitOdds: -3 * dsp.One / 2, fan: 16},
	Draft:   {finalists: 1, slack: 5 * format.OneBit / 2, splitOdds: -3 * dsp.One / 2, fan: 16},
}

// limits returns those for a plane. Chroma has about a fifth of the bits, and gets the next effort down.
func (e Effort) limits(plane int) limits { return efforts[min(e+Effort(min(plane, 1)), Draft)] }
