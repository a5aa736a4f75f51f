package plan

import (
	"cmp"
	"strings"

	"gvcsr/experiments/internal/spec"
	"gvcsr/registry"
)

// First guesses at a cell's processor time, by which cells are ordered and the time left is told until
// their method has been measured. Only their ratios matter, and no result depends on them.
const (
	microsecond = 1e-6
	unknownCost = 10 // for a method that the tables lack
	encodeCost  = 2  // to encode and decode a patch
	updateCost  = 2  // of a learner, for each patch of a round
)

// coderCosts are in microseconds for a patch of 8×8 pixels at γ = 4.
var coderCosts = map[string]float64{
	"omp-l": 1.6, "omp-e": 2.4, "omp-p": 2.8, "ormp": 1.6, "spa": 4, "cosamp": 11, "rdomp": 11,
	"gisa": 35, "gvcsr": 19, "gvcsr-beam": 25, "rd-beam": 50,
}

// learnerCosts are those of the learners' own coding stages.
var learnerCosts = map[string]float64{
	"ksvd": 4, "mod": 3, "odl": 4, "rls": 5, "sgk": 3, "ssgk": 3, "gvcsr": 20, "rd": 40,
}

// codecCosts are in microseconds for a pixel.
var codecCosts = map[string]float64{
	"jpeg": 0.03, "jpeg2000": 0.17, "3d-spiht": 0.33, "sift-like": 6, "dense-like": 3.8,
	"hevc-intra-restricted": 0.45, "hevc-inter-restricted": 1.8, "hevc-intra": 0.65, "hevc-inter": 3.2,
	"x265-crf": 2.9, "av1": 7.4, "set-paper": 3.8, "set-paper-beam": 3.9, "set-paper-dct": 0.07, "set-predictive": 5,
}

// paceName names the cells that go at one pace. The methods of a spec may give one coder different parameters.
func paceName(m spec.Method) string {
	if m.Row() == nil {
		return m.Name
	}
	return m.Name + " " + m.Row().Name
}

// patchCost returns the seconds for a patch, given the microseconds of the tables.
func patchCost(panel spec.Panel, listed float64) float64 {
	return listed * microsecond * float64(panel.Patch*panel.Patch) / 64 * (panel.Gamma + 12) / 16
}

// CodingCost guesses the seconds in which a method codes and encodes so many pixels.
func CodingCost(panel spec.Panel, m spec.Method, pixels float64) float64 {
	return pixels / float64(panel.Patch*panel.Patch) * patchCost(panel, coderCost(m.Row())+encodeCost)
}

func coderCost(row *registry.Method) float64 {
	if row == nil {
		return unknownCost
	}
	return cmp.Or(coderCosts[row.Name], unknownCost)
}

// tuningCost follows what a refinement was seen to try: most of a small sweep, half of a large one, at six steps each.
func tuningCost(r *refinement, panel spec.Panel, m spec.Method, pixels float64) float64 {
	candidates, steps := float64(len(m.Sweep.Candidates)), float64(len(r.steps.Values))
	if !r.exhaustive {
		candidates, steps = min(candidates, 10+0.4*candidates), min(steps, 6)
	}
	codings := candidates
	if m.Row() != nil && m.Row().SharesWork() {
		codings = min(codings, 5)
	}
	perPatch := codings*coderCost(m.Row()) + candidates*steps*encodeCost
	return pixels / float64(panel.Patch*panel.Patch) * patchCost(panel, perPatch)
}

func codecCost(m spec.Method, pixels float64) float64 {
	name, _, _ := strings.Cut(m.Codec.Info().Name, " ")
	return cmp.Or(codecCosts[name], 1) * microsecond * pixels
}

// passes guesses how many passes over the patches a learner's first rounds amount to.
func passes(d spec.Dictionary, rounds float64) float64 {
	const warmupShare = 0.08 // of the patches, in a round of the warm-up
	if d.Program != nil {
		return rounds
	}
	warmup := d.Learner.Number("warmup")
	return warmupShare*min(rounds, warmup) + max(rounds-warmup, 0)
}

// allRounds returns the number of a learner's rounds, or a guess if it does not state them.
func allRounds(d spec.Dictionary) float64 {
	const usual = 20
	if d.Program != nil {
		return usual
	}
	return d.Learner.Number("warmup") + cmp.Or(d.Learner.Number("iterations"), usual)
}

func trainingCost(panel spec.Panel, d spec.Dictionary) float64 {
	coding := float64(unknownCost)
	switch {
	case d.File != "":
		return 0
	case d.Stage != nil:
		coding = coderCost(d.Stage.Values.Method())
	case d.Program == nil:
		coding = cmp.Or(learnerCosts[d.Learner.Method().Name], unknownCost)
	}
	return passes(d, allRounds(d)) * float64(panel.Patches) * patchCost(panel, coding+updateCost)
}
