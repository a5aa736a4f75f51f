// Package claims judges statements about results: whether each holds, does not
// hold or is inconclusive, by a bootstrap interval of its effect.
package claims

import "gvcsr/results"

// A Kind is a form of claim.
type Kind string

// The kinds of claim. Each lists the fields of a Claim that it reads, besides A and Panels.
const (
	Beats      Kind = "beats"      // A gains at least Margin on B: Measure, Sparsity, At, Range, Mean
	Grows      Kind = "grows"      // that gain rises, by more than Margin, from each panel to the next
	Time       Kind = "time"       // A takes at most Factor times B's time: At, Sparsity, Stages, Mean
	Falls      Kind = "falls"      // series A ends at least Margin per cent below its start: Steadily, Mean
	Rises      Kind = "rises"      // the reverse
	Correlates Kind = "correlates" // Pearson's r of series A and B, or of A's x and y, is at least Margin
)

// A Measure says how a gain is measured.
type Measure string

// The measures of a gain.
const (
	BDPSNR Measure = "bd-psnr" // dB; the default
	BDRate Measure = "bd-rate" // per cent saved: a Margin of 10 asks for a BD-rate of −10% or better
	PSNRAt Measure = "psnr"    // dB, at the bpp or the nonzeros given by At
)

// A Claim is a statement about the curves of one run. It is about every pair of
// a curve in A and a curve in B.
type Claim struct {
	Text   string // the claim in words
	Source string // who makes it, and where
	Kind   Kind
	A, B   []string // for Beats, Grows and Time, an empty B means all other curves
	Panels []string // empty means all

	Mean     bool // about the mean over panels, not about each panel
	Measure  Measure
	Sparsity bool           // use the sparsity-distortion curves, not the rate-distortion curves
	At       float64        // bpp, or nonzeros with Sparsity; 0 for none
	Range    *results.Range // PSNR range of a Bjøntegaard delta
	Margin   float64        // may be negative, for "is competitive with"
	Factor   float64
	Stages   []string // timed stages to add up; empty means all
	Steadily bool     // at every step of the series, not only from end to end
}

// An Outcome is the answer to a claim.
type Outcome string

// The outcomes.
const (
	Holds        Outcome = "holds"
	DoesNotHold  Outcome = "does not hold"
	Inconclusive Outcome = "inconclusive"
)

// A Finding is one of the comparisons that make up a claim.
type Finding struct {
	About     string // which curves, in which panel
	Outcome   Outcome
	Effect    float64 // NaN if it cannot be measured
	Low, High float64 // its 95% interval; NaN if there is none
	Reason    string  // why there is no effect or no interval
}

// A Verdict is a judged claim. Its Finding is the least favourable of its Findings.
type Verdict struct {
	Claim Claim
	Finding
	Findings []Finding
}
