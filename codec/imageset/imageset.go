// Package imageset compresses a set of similar photos into one .gvs file, and
// rebuilds them from that file alone. docs/tasks/photos.md shows its use, and
// docs/formats/container.md the format. To read the code, start with internal/pipeline.
//
// [Compress] makes a set, [Open] and [OpenFile] read one, and [Set.Add] extends it.
//
// All give the same bytes and pixels on every CPU and for any number of jobs (see sparse.WithJobs).
package imageset

import (
	"fmt"
	"slices"

	"gvcsr/codec/imageset/internal/container"
)

// Revision is the encoder's. It rises whenever Compress may return other bytes for the same input, and so
// serves as a cache key. The file format has a version of its own.
const Revision = 7

// The errors of Open and Extract wrap one of these, unless the context ended or a read failed.
var (
	// ErrCorrupt marks a file that was cut short or altered, or that passes a limit of the format.
	ErrCorrupt = container.ErrCorrupt
	// ErrUnsupported marks a file of another kind, or of an unknown version, mode, model or required section.
	ErrUnsupported = container.ErrUnsupported
)

// A Mode is a way of coding an image from those before it.
type Mode int

const (
	// Predictive predicts each block from warped references or from its neighbours.
	Predictive = Mode(container.Predictive)
	// Paper learns a dictionary from the warped parent, as in the paper's Figure 11.
	Paper = Mode(container.Paper)
	// PaperBeam is a control for Paper: the dictionaries are learned alike, but
	// solvers.Beam codes over them in place of Algorithm 1. It writes Paper's format.
	PaperBeam = Paper + 1
	// PaperDCT is a control for PaperBeam: it learns nothing, and codes every image
	// as a root, over the DCT. It writes Paper's format.
	PaperDCT = Paper + 2
	// PaperConditional is another reading of Paper: in the encoder's Algorithm 1, μ grows only
	// once the codes have nearly stopped moving. It writes Paper's format.
	PaperConditional = Paper + 3
)

var modeNames = []string{
	Predictive: "predictive", Paper: "paper",
	PaperBeam: "paper-beam", PaperDCT: "paper-dct", PaperConditional: "paper-conditional",
}

// String returns "predictive", "paper", "paper-conditional", "paper-beam" or "paper-dct".
func (m Mode) String() string {
	if m >= 0 && int(m) < len(modeNames) {
		return modeNames[m]
	}
	return fmt.Sprintf("Mode(%d)", int(m))
}

// ParseMode undoes Mode.String.
func ParseMode(name string) (Mode, error) {
	if m := slices.Index(modeNames, name); m >= 0 {
		return Mode(m), nil
	}
	const variants = "paper-conditional, paper-beam and paper-dct"
	return 0, fmt.Errorf("mode must be predictive or paper (or its variants, %s), not %q", variants, name)
}
