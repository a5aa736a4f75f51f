package imageset

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/paper"
	"gvcsr/codec/imageset/internal/pipeline"
	"gvcsr/codec/imageset/internal/search"
)

// An Effort is how hard predictive mode searches. Fastest also leaves out tools that are slow to decode.
type Effort int

// The efforts.
const (
	Normal  = Effort(search.Normal)
	Fast    = Effort(search.Fast)
	Fastest = Effort(search.Fastest)
)

var effortNames = []string{Normal: "normal", Fast: "fast", Fastest: "fastest"}

// String returns "normal", "fast" or "fastest".
func (e Effort) String() string {
	if e >= 0 && int(e) < len(effortNames) {
		return effortNames[e]
	}
	return fmt.Sprintf("Effort(%d)", int(e))
}

// ParseEffort undoes Effort.String.
func ParseEffort(name string) (Effort, error) {
	if e := slices.Index(effortNames, name); e >= 0 {
		return Effort(e), nil
	}
	return 0, fmt.Errorf("effort must be normal, fast or fastest, not %q", name)
}

// Tools is a set of the parts of predictive mode that can be switched off, to measure
// what each gives. The file still decodes. docs/results/set-codec.md has those.
type Tools uint

// ToolNames returns the name of each tool.
func ToolNames() []string { return slices.Clone(search.ToolNames[:]) }

// String returns the names of the tools, with commas between them.
func (t Tools) String() string {
	var names []string
	for i, name := range search.ToolNames {
		if t>>i&1 == 1 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ",")
}

// ParseTools undoes Tools.String.
func ParseTools(list string) (t Tools, err error) {
	for name := range strings.FieldsSeq(strings.ReplaceAll(list, ",", " ")) {
		i := slices.Index(search.ToolNames[:], name)
		if i < 0 {
			return 0, fmt.Errorf("%q is not a coding tool; the tools are %s", name, strings.Join(ToolNames(), ", "))
		}
		t |= 1 << i
	}
	return t, nil
}

// Settings are those of Compress. Exactly one of Step, PSNR and Bytes is set.
type Settings struct {
	Mode Mode
	// Step is the quantiser step in grey levels, from 0.25 to 1024, and is rounded
	// to 1/64. Predictive mode lowers it for images that others refer to.
	Step float64
	// PSNR is the least of every photo, in dB. Compress aims at no more than 0.2 dB above it,
	// but a photo that its parent predicts almost for free may stay finer.
	PSNR float64
	// Bytes is the largest size of the file. Compress aims at no more than 3% below it.
	Bytes int64
	// Even gives every photo the same PSNR, at a Step or a size too, which costs bits.
	Even bool

	// These two are for predictive mode.
	Effort  Effort
	Without Tools

	// Sources, unless nil, holds a hash of each picture that a photo was made from, for Set.MadeFrom.
	Sources []Hash

	// Progress, if set, is called as each pass begins and then many times a photo, by one goroutine at a time.
	Progress func(Progress)
}

// DefaultStep is a step at which the loss is hard to see.
const DefaultStep = 8

// A Hash is a SHA-256 of a source picture.
type Hash = [sha256.Size]byte

const sourceModulus = 1 << container.SourceBits

// sumOf stands for a list of hashes in a few bytes. A sum ignores their order, and Add can extend it.
func sumOf(hashes []Hash) (sum uint64) {
	for _, h := range hashes {
		sum += binary.BigEndian.Uint64(h[:]) >> (64 - container.SourceBits)
	}
	return sum % sourceModulus
}

// Progress tells how far a pass over the photos has come. Pass 0 finds how they relate, and the later ones code
// them. A target size may take a few drafts, which are quick, before its full pass.
type Progress struct {
	Pass         int
	Draft        bool
	Share        float64 // of the pass's work, from 0 to 1
	Done, Images int
	Bytes        int64   // so far; once all are done, of the whole file
	PSNR         float64 // pooled, so far
}

// reporter returns report as the pipeline takes it.
func reporter(report func(Progress)) func(pipeline.Progress) {
	if report == nil {
		return nil
	}
	return func(now pipeline.Progress) { report(Progress(now)) }
}

// Validate reports settings that are out of range or at odds.
func (s Settings) Validate() error {
	_, modeErr := ParseMode(s.Mode.String())
	_, effortErr := ParseEffort(s.Effort.String())
	given := slices.DeleteFunc([]float64{s.Step, s.PSNR, float64(s.Bytes)}, func(v float64) bool { return v == 0 })
	switch {
	case modeErr != nil || effortErr != nil:
		return errors.Join(modeErr, effortErr)
	case s.Without>>len(search.ToolNames) != 0:
		return fmt.Errorf("%#x is not a valid set of coding tools", uint(s.Without))
	case s.Mode != Predictive && (s.Effort != Normal || s.Without != 0):
		return fmt.Errorf("%v mode has no effort to choose and no tools to switch off; only predictive mode does",
			s.Mode)
	case len(given) != 1:
		return errors.New("give exactly one target above 0: a step, a PSNR or a size")
	case s.Bytes < 0:
		return fmt.Errorf("the size must be above 0 bytes, not %d", s.Bytes)
	case !(s.PSNR >= 0) || math.IsInf(s.PSNR, 1):
		return fmt.Errorf("the PSNR must be a number above 0 dB, not %v", s.PSNR)
	case s.Step != 0:
		return CheckStep(s.Step)
	}
	return nil
}

// The range of a quantiser step, in grey levels.
const (
	MinStep = float64(container.MinStep) / container.StepUnit
	MaxStep = float64(container.MaxStep) / container.StepUnit
)

// CheckStep reports a quantiser step that is out of range.
func CheckStep(step float64) error {
	if !(step >= MinStep && step <= MaxStep) {
		return fmt.Errorf("step must be from %v to %v, not %v", MinStep, MaxStep, step)
	}
	return nil
}

func (s Settings) internal() pipeline.Settings {
	p := pipeline.Settings{
		Mode:    container.Paper,
		Step:    int(math.Round(s.Step * container.StepUnit)),
		PSNR:    s.PSNR,
		Bytes:   s.Bytes,
		Even:    s.Even,
		Alone:   s.Mode == PaperDCT,
		Effort:  search.Effort(s.Effort),
		Without: format.Tools(s.Without),
		Sources: sumOf(s.Sources),
	}
	switch s.Mode {
	case Predictive:
		p.Mode = container.Predictive
	case Paper:
		p.Search = paper.Algorithm1
	case PaperConditional:
		p.Search = paper.Conditional
	case PaperBeam, PaperDCT:
		p.Search = paper.Beam
	}
	p.Progress = reporter(s.Progress)
	return p
}
