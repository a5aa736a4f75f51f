package registry

import (
	"slices"
	"strings"

	"gvcsr/baselines/codecs"
	"gvcsr/plots"
)

// Series returns a curve without points, with the label, the origin and the look that go with a name in a spec.
func Series(name string) plots.Series {
	s := plots.Series{Name: name, Label: name}
	if i := slices.IndexFunc(otherSeries, func(other plots.Series) bool { return other.Name == name }); i >= 0 {
		s = otherSeries[i]
	}
	if anchor, err := codecs.Find(name, codecs.All()); err == nil {
		s.Label = anchor.Info().Label
	}
	if strings.HasPrefix(name, "gvcsr-beam") || strings.HasPrefix(name, "rd-beam") {
		s.Origin = plots.Project
	}
	for _, m := range slices.Concat(Coders(), Learners(), SetCodecs()) {
		if m.Name == name {
			return m.Series()
		}
	}
	return s
}

// Label returns a name as legends and tables spell it.
func Label(name string) string { return Series(name).Label }

// Series returns the method's curve, without points.
func (m *Method) Series() plots.Series {
	return plots.Series{Name: m.Name, Label: m.Label, Origin: m.Origin.Group(), Look: m.Look}
}

// Group returns the part of a legend that such methods stand in.
func (o Origin) Group() plots.Origin {
	switch o {
	case Paper, Baseline:
		return plots.Paper
	case Control:
		return plots.Control
	case Ours:
		return plots.Project
	}
	return plots.Unstated
}

// otherSeries are the curves that have no row in the table. Here and there, curves that can meet
// in a figure differ in their markers, and those that tend to lie close in their dashes too.
var otherSeries = []plots.Series{
	// Variants in the bundled specs.
	{Name: "gvcsr-omp", Label: "GVCSR with OMP", Origin: plots.Paper,
		Look: plots.Look{Ink: plots.Grey, Dash: plots.Dotted, Marker: plots.Circle}},
	{Name: "gvcsr-tuned", Label: "GVCSR, tuned", Origin: plots.Project,
		Look: plots.Look{Ink: plots.Magenta, Dash: plots.DashDot, Marker: plots.Pentagon, Solid: true}},
	{Name: "gvcsr-warm", Label: "GVCSR, from OMP-P", Origin: plots.Project,
		Look: plots.Look{Ink: plots.Teal, Dash: plots.Dashed, Marker: plots.Square, Solid: true}},
	{Name: "rd-learned", Label: "RD-beam, own dictionary", Origin: plots.Project,
		Look: plots.Look{Ink: plots.Magenta, Dash: plots.Dotted, Marker: plots.Square, Solid: true}},
	{Name: "ksvd-exact", Label: "K-SVD, exact", Origin: plots.Control,
		Look: plots.Look{Ink: plots.Indigo, Dash: plots.Dashed, Marker: plots.Left}},

	// Image codecs. An anchor has its label in package codecs.
	{Name: "set-paper", Label: "GVCSR set codec", Origin: plots.Paper,
		Look: plots.Look{Ink: plots.Black, Marker: plots.Circle, Solid: true}},
	{Name: "set-paper-conditional", Label: "GVCSR set codec, read with a conditional μ", Origin: plots.Paper,
		Look: plots.Look{Ink: plots.Vermilion, Dash: plots.Dashed, Marker: plots.Square, Solid: true}},
	{Name: "set-paper-beam", Label: "GVCSR set codec with the beam", Origin: plots.Control,
		Look: plots.Look{Ink: plots.Wine, Dash: plots.DashDot, Marker: plots.Diamond, Solid: true}},
	{Name: "set-predictive", Label: "Predictive set codec", Origin: plots.Project,
		Look: plots.Look{Ink: plots.Vermilion, Marker: plots.Star, Solid: true}},
	{Name: "jpeg", Origin: plots.Paper,
		Look: plots.Look{Ink: plots.Grey, Dash: plots.DashDot, Marker: plots.Asterisk}},
	{Name: "jpeg2000", Origin: plots.Paper,
		Look: plots.Look{Ink: plots.Olive, Dash: plots.Dotted, Marker: plots.Bowtie}},
	{Name: "3d-spiht", Origin: plots.Paper,
		Look: plots.Look{Ink: plots.Pink, Dash: plots.LongDashed, Marker: plots.Diamond}},
	{Name: "hevc-intra-restricted", Origin: plots.Paper,
		Look: plots.Look{Ink: plots.Sky, Dash: plots.DashDot, Marker: plots.Square}},
	{Name: "hevc-inter-restricted", Origin: plots.Paper,
		Look: plots.Look{Ink: plots.Blue, Marker: plots.Up}},
	{Name: "hevc-intra", Origin: plots.Control,
		Look: plots.Look{Ink: plots.Indigo, Dash: plots.Dotted, Marker: plots.Hourglass}},
	{Name: "hevc-inter", Origin: plots.Control,
		Look: plots.Look{Ink: plots.Indigo, Dash: plots.Dashed, Marker: plots.Cross}},
	{Name: "x265-crf", Origin: plots.Control,
		Look: plots.Look{Ink: plots.Teal, Dash: plots.DashDotDot, Marker: plots.Plus}},
	{Name: "av1-intra", Origin: plots.Control,
		Look: plots.Look{Ink: plots.Magenta, Dash: plots.DashDotDot, Marker: plots.Pentagon}},
	{Name: "av1", Origin: plots.Control,
		Look: plots.Look{Ink: plots.Magenta, Dash: plots.Dashed, Marker: plots.Star}},
	{Name: "sift-like-restricted", Origin: plots.Paper,
		Look: plots.Look{Ink: plots.Green, Dash: plots.Dashed, Marker: plots.Left}},
	{Name: "dense-like-restricted", Origin: plots.Paper,
		Look: plots.Look{Ink: plots.Orange, Dash: plots.DashDotDot, Marker: plots.Right}},
	{Name: "sift-like", Origin: plots.Control,
		Look: plots.Look{Ink: plots.Green, Dash: plots.LongDashed, Marker: plots.Down}},
	{Name: "sift-like-even", Origin: plots.Control,
		Look: plots.Look{Ink: plots.Olive, Dash: plots.DashDot, Marker: plots.Hourglass, Solid: true}},
	{Name: "dense-like", Origin: plots.Control,
		Look: plots.Look{Ink: plots.Orange, Dash: plots.Dotted, Marker: plots.Circle}},

	// Quantities.
	{Name: "objective", Label: "Objective",
		Look: plots.Look{Ink: plots.Black, Marker: plots.Circle, Solid: true}},
	{Name: "distortion", Label: "Distortion",
		Look: plots.Look{Ink: plots.Blue, Dash: plots.Dashed, Marker: plots.Up}},
	{Name: "variance", Label: "Variance",
		Look: plots.Look{Ink: plots.Orange, Dash: plots.Dotted, Marker: plots.Square}},
	{Name: "rate", Label: "Rate",
		Look: plots.Look{Ink: plots.Orange, Dash: plots.Dotted, Marker: plots.Square}},
	{Name: "huffman", Label: "Huffman code",
		Look: plots.Look{Ink: plots.Black, Marker: plots.Circle, Solid: true}},
	{Name: "gaussian-bound", Label: "Gaussian bound",
		Look: plots.Look{Ink: plots.Vermilion, Dash: plots.LongDashed, Marker: plots.Up}},
	{Name: "laplacian-entropy", Label: "Laplacian entropy",
		Look: plots.Look{Ink: plots.Blue, Dash: plots.Dotted, Marker: plots.Down}},
	{Name: "nonzeros", Label: "Nonzeros",
		Look: plots.Look{Ink: plots.Green, Dash: plots.DashDot, Marker: plots.Down}},
}
