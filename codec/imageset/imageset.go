// Package imageset compresses a set of similar grey photos into one .gvs file, and
// rebuilds them from that file alone. docs/set-codec.md describes the pipeline and
// docs/formats/image-set.md the format. To read the code, start with internal/pipeline.
//
// Encode gives the same bytes, and Decode the same pixels, on every CPU and for
// any number of jobs (see sparse.WithJobs).
package imageset

import (
	"context"
	"fmt"
	"image"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/paper"
	"gvcsr/codec/imageset/internal/pipeline"
)

// Version changes whenever Encode may return other bytes for the same input. It
// serves as a cache key; the file format has a version of its own.
const Version = 1

// Decode's errors wrap one of these, unless its context ended.
var (
	// ErrCorrupt marks a file that was cut short or altered, or that passes a limit of the format.
	ErrCorrupt = container.ErrCorrupt
	// ErrUnsupported marks a file of another kind, or of an unknown version or mode.
	ErrUnsupported = container.ErrUnsupported
)

// A Mode is a way of coding an image from those before it.
type Mode int

const (
	// Predictive predicts each block from warped references or from its neighbours.
	Predictive = Mode(pipeline.Predictive)
	// Paper learns a dictionary from the warped parent, as in the paper's Figure 11.
	Paper = Mode(pipeline.Paper)
	// PaperBeam is a control for Paper: the dictionaries are learned alike, but
	// solvers.Beam codes over them in place of Algorithm 1. It writes Paper's format.
	PaperBeam = Paper + 1
	// PaperDCT is a control for PaperBeam: it learns nothing, and codes every image
	// as a root, over the DCT. It writes Paper's format.
	PaperDCT = Paper + 2
)

var modeNames = []string{Predictive: "predictive", Paper: "paper", PaperBeam: "paper-beam", PaperDCT: "paper-dct"}

// String returns "predictive", "paper", "paper-beam" or "paper-dct".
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
	return 0, fmt.Errorf("mode must be predictive or paper (or its controls, paper-beam and paper-dct), not %q", name)
}

// Options are the settings of Encode.
type Options struct {
	Mode Mode
	// Step is the quantiser step in grey levels, from 0.25 to 1024, and is rounded
	// to 1/64. Predictive mode lowers it for images that others refer to.
	Step float64
}

// Validate reports a setting that is out of range.
func (o Options) Validate() error {
	if _, err := ParseMode(o.Mode.String()); err != nil {
		return err
	}
	const least, most = float64(container.MinStep) / container.StepUnit, container.MaxStep / container.StepUnit
	if !(o.Step >= least && o.Step <= most) {
		return fmt.Errorf("step must be from %v to %v, not %v", least, most, o.Step)
	}
	return nil
}

func (o Options) settings() pipeline.Settings {
	s := pipeline.Settings{Mode: pipeline.Paper, Step: int(math.Round(o.Step * container.StepUnit))}
	switch o.Mode {
	case Predictive:
		s.Mode = pipeline.Predictive
	case Paper:
		s.Search = paper.Algorithm1
	case PaperBeam, PaperDCT:
		s.Search, s.Alone = paper.Beam, o.Mode == PaperDCT
	}
	return s
}

// An Image is a picture with its name. The name is a file's base name: 1 to 240
// bytes of printable UTF-8 without / or \, and neither "." nor "..". Names within
// a set differ. Decode refuses a file that breaks these rules.
type Image struct {
	Name string
	Gray *image.Gray
}

// Encoded is a coded set.
type Encoded struct {
	Data   []byte  // the .gvs file
	Images []Coded // in the order given
}

// Coded tells how one image was coded.
type Coded struct {
	Image      // what Decode will return
	Bytes  int // its share of Data, with its name and warps; the shares add up to len(Data)
	Parent int // its parent in the spanning tree, or −1 if it was coded on its own
}

// Encode codes 1 to 4096 images, of up to 16384 pixels a side and 2²⁶ pixels each.
func Encode(ctx context.Context, images []Image, options Options) (*Encoded, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	inputs := make([]pipeline.Image, len(images))
	for i, img := range images {
		inputs[i] = pipeline.Image(img)
	}
	file, results, err := pipeline.Encode(ctx, inputs, options.settings())
	if err != nil {
		return nil, err
	}
	data, shares := file.Marshal()
	encoded := &Encoded{data, make([]Coded, len(images))}
	for k, entry := range file.Entries {
		parent := -1
		if len(entry.Links) > 0 {
			parent = file.Entries[entry.Links[0].Source].Place
		}
		encoded.Images[entry.Place] = Coded{Image{entry.Name, results[k].Gray}, shares[k], parent}
	}
	return encoded, nil
}

// Decode returns the images of a .gvs file, in the order in which Encode got them.
// It checks the checksum and every limit before it allocates any image.
func Decode(ctx context.Context, data []byte) ([]Image, error) {
	file, err := container.Parse(data)
	if err != nil {
		return nil, err
	}
	greys, err := pipeline.Decode(ctx, file)
	if err != nil {
		return nil, err
	}
	images := make([]Image, len(greys))
	for k, entry := range file.Entries {
		images[entry.Place] = Image{entry.Name, greys[k]}
	}
	return images, nil
}
