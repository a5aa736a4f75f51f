// Package spec turns the YAML of an experiment into a checked Spec. It reads no image and runs nothing.
//
// Start at Read and Document.Resolve, which lay the layers over each other; build then checks the result.
package spec

import (
	"gvcsr/baselines/codecs"
	"gvcsr/codec"
	"gvcsr/experiments/internal/claims"
	"gvcsr/experiments/internal/external"
	"gvcsr/experiments/internal/golden"
	"gvcsr/experiments/internal/tree"
	"gvcsr/metrics"
	"gvcsr/registry"
	"gvcsr/results"
)

// A Plot is a figure that a spec that compares curves can ask for.
type Plot string

// The plots. Each of a spec's metrics adds its [RatePlot].
const (
	RateDistortion     Plot = "rate-distortion"
	SparsityDistortion Plot = "sparsity-distortion"
	QualityTime        Plot = "quality-time"
	SizeTime           Plot = "size-time"
)

// AgainstTime reports whether the plot has a point for each method, at its time.
func (p Plot) AgainstTime() bool { return p == QualityTime || p == SizeTime }

// DC says what becomes of each patch's mean.
type DC string

// The paper removes the mean in its set codec (IV-B), and does not say what Figures 5 to 10 do.
const (
	DCRemoved DC = "removed"
	DCKept    DC = "kept"
)

// Entropy names the entropy coder of the runs and levels.
type Entropy string

// The entropy coders, of which the paper names neither.
const (
	Arithmetic   Entropy = "arithmetic"
	PlainHuffman Entropy = "huffman"
)

// A Spec is an experiment with every layer applied.
type Spec struct {
	Header
	Kind      Kind
	Form      Form // of the Kind
	Seed      uint64
	Metrics   []metrics.Metric // those that are measured beside the PSNR
	Panels    []Panel
	Figures   []View
	Style     Style                 // of the figures that Figures does not list
	Tables    map[string]TableStyle // by their names
	Claims    []claims.Claim
	Unjudged  []claims.Unjudged // claims about what a layer or an override took away
	Tolerance golden.Tolerance

	MetricPrograms []MetricProgram // of the Metrics that are not built in

	Absent  []Absence
	Notices []string

	// YAML gives this Spec again with no other file, flag or layer.
	YAML string

	written []string // the names of all methods
}

// Header holds the keys that no panel can override.
type Header struct {
	Name        string    `key:"name"`
	Title       string    `key:"title"`
	Description string    `key:"description"`
	Notes       []string  `key:"notes"`
	Plots       []Plot    `key:"plots"`
	Depth       int       `key:"depth" range:"8..16"` // bits in use in 16-bit files; 0 if not stated
	Anchor      string    `key:"anchor"`
	Overlays    []Overlay `key:"overlays"`
}

// An Overlay is a file of curves that were measured elsewhere.
type Overlay struct {
	At     tree.Place
	File   Path   `key:"file" required:"true"`
	Label  string `key:"label"`
	Credit string `key:"credit"`

	// If given, the curves are drawn only in panels that test the whole of Dataset, and whose Colour is this.
	Dataset string `key:"dataset"`
	Colour  *bool  `key:"colour"`
}

// An Absence is a dataset that the spec asks for and that is not on this machine.
type Absence struct {
	Role, Name string
	FellBack   bool  // the fallback stands in; otherwise the role's other datasets do alone
	Why        error // says how to get it
}

// A Panel is one comparison of methods under like conditions.
type Panel struct {
	Label         string // unique in the spec
	Base, Variant string // the labels of the panel as written, and of its variant if the spec has any

	// In a sweep, Swept holds the panel's values, and the panels of one Family differ in nothing else.
	Swept  []Swept
	Family string

	Conditions
	Pooling results.Pooling
	Atoms   int
	Methods []Method

	// Where seeds are listed, Replicas holds the panel under each, and SeedName is a replica's seed.
	Replicas []Panel
	SeedName string
}

// Conditions are shared by the methods of a panel.
type Conditions struct {
	Train   []string     `key:"train"`
	Test    []string     `key:"test"`
	Images  int          `key:"images" range:"0..1000000"`
	Crop    int          `key:"crop" range:"0..65536"`
	Colour  bool         `key:"colour"` // for Sets: read, code and score RGB
	Stills  bool         `key:"stills"` // for Sets: code each image on its own
	Patch   int          `key:"patch" range:"2..32"`
	Patches int          `key:"patches" range:"1..4000000"`
	Gamma   float64      `key:"gamma" range:"0.001..4096"`
	Seed    int64        `key:"seed" range:"0..2147483647"`
	Domain  codec.Domain `key:"domain" oneof:"pixel wavelet"`
	DC      DC           `key:"dc" oneof:"removed kept"`
	Entropy Entropy      `key:"entropy" oneof:"arithmetic huffman"`
	Tuning  Tuning       `key:"tuning"`
}

// Cut returns the way in which a method of the panel makes its patches.
func (c Conditions) Cut(m Method) codec.Cut {
	return codec.Cut{Size: c.Patch, Domain: m.Domain, KeepMeans: c.DC == DCKept}
}

// Tuning says how every method's settings are chosen.
type Tuning struct {
	Budget     int     `key:"budget" range:"1..1000"`
	Mosaic     int     `key:"mosaic" range:"16..1000000"` // its size in patches
	Steps      Ladder  `key:"steps"`
	Rates      Numbers `key:"rates"`
	Exhaustive bool    `key:"exhaustive"` // try all that is written, and nothing else
}

// A Method is one curve of a panel.
type Method struct {
	Name, Label string
	LaTeX       string          // if set, the label in LaTeX tables
	Origin      registry.Origin // empty for what is not in the table of methods
	Domain      codec.Domain    // its own, or else the panel's; empty for a codec
	Dictionary  Dictionary
	Sweep       Sweep
	Rates       []float64 // target rates: its own, or else the panel's
	Nonzeros    []float64 // if set, targets on the sparsity-distortion curve that replace the rates

	Codec     codecs.Codec // for Sets, and for a reference curve among Curves
	Settings  []float64    // of the Codec
	Reference float64      // for Timing: the seconds that the paper gives, or 0

	At tree.Place
}

// IsCodec reports whether the method is a whole codec rather than a sparse coder.
func (m Method) IsCodec() bool { return m.Codec != nil }

// A Coder is an outside program or, if Program is nil, a row of the table of methods with values.
type Coder struct {
	Values  registry.Values
	Program *external.Coder
	Setting string   // its parameters in words
	Edges   []string // swept parameters that lie at an end of their grid, or beyond it
	Position
}
