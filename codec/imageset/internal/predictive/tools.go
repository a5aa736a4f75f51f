package predictive

import (
	"slices"

	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/models"
	"gvcsr/codec/imageset/internal/neural"
)

// Tools is a set of the parts of the codec that can be switched off, to measure them.
type Tools uint

// The tools. A payload names those before Pruning that it does without.
const (
	Mixing Tools = 1 << iota
	Filter
	LearnedIntra
	Atoms
	Pruning
	Sharpness
	LocalSteps

	codedTools = 4
)

// ToolNames has the name of each tool, in the order of their bits.
var ToolNames = [...]string{"mixing", "filter", "intra", "atoms", "pruning", "sharpness", "local-steps"}

func codeTools(c *entropy.Coder, without Tools) Tools {
	if !c.Bit(without&(1<<codedTools-1) != 0, anyToolOff.At(0, 0, 0)) {
		return without
	}
	return without | Tools(c.Raw(int(without), codedTools))
}

// strip returns s less the models of the tools in t.
func (t Tools) strip(s models.Set) *models.Set {
	if t&Mixing != 0 {
		s.Block, s.Level, s.Partition = nil, nil, nil
	}
	if t&Filter != 0 {
		s.Filters = [2]*neural.Net{}
	}
	if t&LearnedIntra != 0 {
		s.Intra = [intra.Kinds]*neural.Net{}
	}
	if t&Pruning != 0 {
		s.Cuts = nil
	}
	return &s
}

// PriorShift is how many low bits of a weight a stored prior leaves out.
const PriorShift = 6

// Features returns the number of weights in a prior.
func Features() int { return contextCount }

// startingModel returns the weights that a plane starts from: those that the same
// plane of the parent ended with, or else the prior.
func (h *Header) startingModel(plane int) entropy.Model {
	if len(h.Links) > 0 && plane < len(h.Links[0].Source.models) {
		return slices.Clone(h.Links[0].Source.models[plane])
	}
	m := make(entropy.Model, 2*Features())
	for i, w := range h.Models.Priors[min(plane, 1)] {
		m[i] = int32(w) << PriorShift
	}
	return m
}
