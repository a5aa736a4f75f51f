package plan

import (
	"cmp"
	"slices"
	"strings"

	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/learn"
	"gvcsr/registry"
)

// First guesses at a cell's processor time, by which cells are ordered and the time left is told until
// their method has been measured. Only their ratios matter, and no result depends on them.
const (
	microsecond = 1e-6
	unknownCost = 10 // for a method that the tables lack
	encodeCost  = 2  // to encode and decode a patch
	ompCost     = 0.45
	updateCost  = 2 // of a learner, for each patch of a round
)

// coderCosts are in microseconds for a patch of 8×8 pixels at γ = 4.
var coderCosts = map[string]float64{
	"omp-l": 2, "omp-e": 2, "omp-p": 2.5, "ormp": 2, "spa": 5.5, "cosamp": 12, "rdomp": 10,
	"gisa": 20, "gvcsr": 10, "gvcsr-beam": 18, "rd-beam": 40, "ridge": 20,
}

// learnerCosts are those of the learners' coding stages, unless that is OMP, which costs ompCost for each atom.
var learnerCosts = map[string]float64{"gvcsr": 12, "rd": 30}

// codecCosts are in microseconds for a pixel.
var codecCosts = map[string]float64{
	"jpeg": 0.03, "jpeg2000": 0.17, "3d-spiht": 0.33, "sift-like": 6, "dense-like": 3.8,
	"sift-like-even": 6, "sift-like-restricted": 4.5, "dense-like-restricted": 2.5, "set-paper-conditional": 4,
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
	if sharesWork(m) {
		codings = float64(len(m.Sweep.Candidates))
	}
	perPatch := codings*coderCost(m.Row()) + candidates*steps*encodeCost
	return pixels / float64(panel.Patch*panel.Patch) * patchCost(panel, perPatch)
}

func codecCost(m spec.Method, pixels float64) float64 {
	name, _, _ := strings.Cut(m.Codec.Info().Name, " ")
	return cmp.Or(codecCosts[name], 1) * microsecond * pixels
}

// roundEnds returns how many patches a learner has coded after each round, or a guess if it does not state its rounds.
func roundEnds(panel spec.Panel, d spec.Dictionary) []float64 {
	const usualRounds, mostRounds = 20, 10_000
	warmup, iterations := 0.0, 0.0
	if d.Program == nil {
		warmup, iterations = d.Learner.Number("warmup"), d.Learner.Number("iterations")
	}
	ends, coded := make([]float64, int(min(max(warmup+cmp.Or(iterations, usualRounds), 1), mostRounds))), 0.0
	for i := range ends {
		coded += float64(learn.PartSize(i+1, int(warmup), d.Atoms, panel.Patches))
		ends[i] = coded
	}
	return ends
}

func trainingCost(panel spec.Panel, d spec.Dictionary) float64 {
	coding := float64(unknownCost)
	switch {
	case d.File != "":
		return 0
	case d.Stage != nil:
		coding = coderCost(d.Stage.Values.Method())
	case d.Program == nil:
		coding = cmp.Or(learnerCosts[d.Learner.Method().Name], ompCost*d.Learner.Number("sparsity"), unknownCost)
	}
	return slices.Max(roundEnds(panel, d)) * patchCost(panel, coding+updateCost)
}
