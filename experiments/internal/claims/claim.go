// Package claims judges statements about results: whether each holds, does not
// hold or is inconclusive, by a 95% interval of its effect.
//
// Start with [Claim.Judge], which splits a claim into comparisons. gain.go, time.go
// and series.go measure them, and verdict.go decides. docs/reference/verdicts.md has the reasons.
package claims

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gvcsr/metrics"
	"gvcsr/results"
)

// A Kind is a form of claim.
type Kind string

// The kinds of claim.
const (
	Beats      Kind = "beats"      // A gains at least Margin on B
	Grows      Kind = "grows"      // that gain rises by at least Margin from the first panel to the last
	Time       Kind = "time"       // A takes at most Factor times B's time
	Falls      Kind = "falls"      // series A ends at least Margin per cent below its start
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
	Panels []string // by their Base; empty means all

	Mean     bool // about the mean over panels, not about each panel
	Measure  Measure
	Sparsity bool           // use the sparsity-distortion curves, not the rate-distortion curves
	At       float64        // bpp, or nonzeros with Sparsity; 0 for none
	Range    *results.Range // PSNR range of a Bjøntegaard delta
	Rates    *results.Range // the rates of B over whose qualities a Bjøntegaard delta is taken
	Margin   float64        // may be negative, for "is competitive with"
	Factor   float64
	Stages   []string // timed stages to add up; empty means all
	Steadily bool     // at every step, not only from end to end
	From     float64  // the x at which a series starts to count; 0 for its first point

	ByImage bool             // the mean of the images' own deltas decides, and not the delta of the mean curves
	Metric  *metrics.Metric  // in place of the PSNR, or nil
	Pooling *results.Pooling // nil for each panel's own

	// A claim is judged once for each variant of its spec, among that variant's panels.
	Number  int // its place among the spec's claims, from 1, which its variants share
	Variant string
	Among   []Panel // nil for all that the run has

	Labels map[string]string // of curves, by their names; one without a label is shown by its name
}

func (c Claim) label(curve string) string { return cmp.Or(c.Labels[curve], curve) }

// Unjudged is a claim that a run cannot speak to, since it lacks something that the claim names.
type Unjudged struct {
	Claim  Claim
	Reason string
}

// A Panel is what a claim must know of a panel beyond its records.
type Panel struct {
	Label   string // as the records have it
	Base    string // the label without its variant
	Pooling results.Pooling
	Methods []string
	Set     bool   // its images are coded together
	Rounds  bool   // its series follow the rounds of a learner
	Dataset string // that its images are from, unless their names say so

	Untrained []string // the methods whose dictionary is the same file under every seed
}

// Validate reports why the claim cannot be judged, whatever the results.
func (c Claim) Validate() error {
	gain := c.Kind == Beats || c.Kind == Grows
	series := c.Kind == Falls || c.Kind == Rises
	both := slices.IndexFunc(c.A, func(a string) bool { return slices.Contains(c.B, a) })
	switch {
	case !gain && !series && c.Kind != Time && c.Kind != Correlates:
		return fmt.Errorf("unknown kind of claim %q: use beats, grows, time, falls, rises or correlates", c.Kind)
	case len(c.A) == 0:
		return errors.New("the claim does not say which method it is about; give it the key method")
	case both >= 0:
		return fmt.Errorf("the claim compares %q with itself", c.A[both])
	case series && len(c.B) > 0:
		return fmt.Errorf("a claim of kind %s is about a single curve; remove its key against", c.Kind)
	case math.IsNaN(c.Margin) || math.IsInf(c.Margin, 0):
		return errors.New("the margin must be a finite number")
	case c.Kind == Correlates && math.Abs(c.Margin) > 1:
		return fmt.Errorf("a correlation cannot reach %g", c.Margin)
	case c.Kind == Time && !(c.Factor > 0):
		return errors.New("a claim of kind time needs a factor above 0")
	case c.Kind == Grows && len(c.Panels) == 1:
		return errors.New("a claim of kind grows needs two or more panels")
	case !(c.At >= 0):
		return fmt.Errorf("at, the point where the curves are compared, must be above 0, not %g", c.At)
	case c.Measure == BDRate && c.Kind == Beats && c.Margin >= 100:
		return fmt.Errorf("no method can save %g%% of the bits", c.Margin)
	case c.Range != nil && !(c.Range.Min < c.Range.Max):
		return fmt.Errorf("the PSNR range from %g to %g is empty", c.Range.Min, c.Range.Max)
	case c.idleKey() != "":
		return fmt.Errorf("a claim of kind %s has no use for %s", c.Kind, c.idleKey())
	case gain:
		return c.validateMeasure()
	}
	return nil
}

// idleKey names, as a spec does, a field that is set but that the kind would
// ignore. The verdict would then not be about what its author wrote.
func (c Claim) idleKey() string {
	for _, key := range []struct {
		name  string
		set   bool
		kinds []Kind
	}{
		{"measure", c.Measure != "", []Kind{Beats, Grows}},
		{"psnr_range", c.Range != nil, []Kind{Beats, Grows}},
		{"bpp_range", c.Rates != nil, []Kind{Beats, Grows}},
		{"by_image", c.ByImage, []Kind{Beats, Grows}},
		{"metric", c.Metric != nil, []Kind{Beats, Grows}},
		{"psnr", c.Pooling != nil, []Kind{Beats, Grows}},
		{"from", c.From != 0, []Kind{Falls, Rises, Correlates}},
		{"curve", c.Sparsity, []Kind{Beats, Grows, Time}},
		{"at", c.At != 0, []Kind{Beats, Grows, Time}},
		{"margin", c.Margin != 0, []Kind{Beats, Grows, Falls, Rises, Correlates}},
		{"mean", c.Mean, []Kind{Beats, Time, Falls, Rises, Correlates}},
		{"steadily", c.Steadily, []Kind{Grows, Falls, Rises}},
		{"factor", c.Factor != 0, []Kind{Time}},
		{"stages", len(c.Stages) > 0, []Kind{Time}},
	} {
		if key.set && !slices.Contains(key.kinds, c.Kind) {
			return key.name
		}
	}
	return ""
}

func (c Claim) validateMeasure() error {
	if c.Metric != nil && (c.Sparsity || c.Range != nil || c.Pooling != nil) {
		const fault = "%s is always the mean over the decoded images, so a claim about it cannot have psnr, " +
			"psnr_range or the sparsity-distortion curve"
		return fmt.Errorf(fault, c.Metric.Label)
	}
	if c.Sparsity && c.Rates != nil {
		return errors.New("a sparsity-distortion curve has no rates, and so takes no bpp_range")
	}
	switch c.Measure {
	case "", BDPSNR, BDRate:
		if c.At > 0 {
			return errors.New("a Bjøntegaard delta is not taken at one point; remove the key at, " +
				"or use the measure psnr")
		}
	case PSNRAt:
		if c.At == 0 || c.Range != nil || c.Rates != nil || c.ByImage {
			return errors.New("the measure psnr compares the curves at one point, so it needs the key at, " +
				"and cannot have psnr_range, bpp_range or by_image")
		}
	default:
		return fmt.Errorf("unknown measure %q: use bd-psnr, bd-rate or psnr", c.Measure)
	}
	return nil
}
