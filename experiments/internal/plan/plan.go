// Package plan turns a spec and its images into cells, and finished cells into records.
//
// The spec's [Kind] fills the plan. Read [Plan.Curves] first: a point's rate and PSNR are measured
// in measure.go, and its cell's key is made by curve.key in curves.go.
package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/corpus"
	"gvcsr/experiments/internal/external"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/display"
	"gvcsr/internal/manifest"
	"gvcsr/registry"
	"gvcsr/results"
)

// cellVersion is in every key. Raise it when a step between the images and
// the numbers changes that has no version of its own, such as cutting patches.
const cellVersion = "2"

// MaxCells bounds a plan. Figure 5 on all of Kodak has about 4,600.
const MaxCells = 250_000

// An Outcome is what the finished cells amount to.
type Outcome struct {
	results.Run
	Choices  []manifest.Choice
	Pictures []Picture
}

// A Kind is a sort of experiment, as far as its work goes.
type Kind interface {
	// Plan adds the cells of one panel under one seed, and says how their results become records.
	Plan(ctx context.Context, p *Plan, panel spec.Panel) error
}

// A Plan is the work of one experiment.
type Plan struct {
	Spec   *spec.Spec
	Corpus *corpus.Corpus
	Cells  []*work.Cell // the last cells; they lead to those they need

	Methods, Programs []manifest.Tool
	Missing           []manifest.Missing
	WithoutDeps       []string // the outside programs whose results cannot be reused
	Notes             []string // for every figure

	files         *external.Snapshot
	dictionaries  map[work.Key]*Dictionary
	codecVersions map[string]string // apart from Programs, where a user's program may bear a codec's name
	demands       []demand
	metricsKey    string
	group         int
	hasScenes     bool
	collectors    []func(*Outcome)
}

// New plans a spec. It computes nothing. Outside programs are identified by what files remembers of them.
func New(ctx context.Context, s *spec.Spec, c *corpus.Corpus, files *external.Snapshot) (*Plan, error) {
	p := &Plan{Spec: s, Corpus: c, files: files}
	p.dictionaries, p.codecVersions = map[work.Key]*Dictionary{}, map[string]string{}
	if err := cmp.Or(p.checkSize(p.expectedCells()), p.identifyMetrics()); err != nil {
		return nil, err
	}
	kind := s.Kind.(Kind) // package kinds has no others
	for _, panel := range s.Panels {
		for _, run := range panel.Runs() {
			err := kind.Plan(ctx, p, run)
			if err := cmp.Or(err, p.checkSize(len(p.Cells))); err != nil {
				return nil, err
			}
		}
	}
	return p, nil
}

// expectedCells counts the cells that the methods' tunings and points will take, before any is made.
func (p *Plan) expectedCells() (cells int) {
	for _, panel := range p.Spec.Panels {
		images := len(p.Corpus.Testing(panel))
		if p.Spec.IsSet(panel) {
			images = 1
		}
		for _, m := range panel.Methods {
			points := max(len(m.Rates), len(m.Nonzeros), len(m.Settings))
			cells += len(panel.Runs()) * (1 + images*points)
		}
	}
	return cells
}

func (p *Plan) checkSize(cells int) error {
	if cells > MaxCells {
		return fmt.Errorf("%s needs %d separate computations, which exceeds the limit of %d; "+
			"split it into several specs",
			p.Spec.Name, cells, MaxCells)
	}
	return nil
}

// Outcome gathers the results, in the spec's order. Every cell must be done.
func (p *Plan) Outcome() *Outcome {
	o := new(Outcome)
	for _, collect := range p.collectors {
		collect(o)
	}
	return o
}

// NewCell returns a cell of a group of its own, named after its panel and the given words.
func (p *Plan) NewCell(stage work.Stage, panel spec.Panel, name ...string) work.Cell {
	p.group++
	return work.Cell{Stage: stage, Name: cellName(panelName(panel), cellName(name...)), Group: p.group}
}

// Add puts a cell into the plan, and with it those that it needs.
func (p *Plan) Add(cell *work.Cell) { p.Cells = append(p.Cells, cell) }

// Collect has f called once all cells are done, to add their results to the outcome.
func (p *Plan) Collect(f func(*Outcome)) { p.collectors = append(p.collectors, f) }

// Record returns a record that has no values yet.
func (p *Plan) Record(panel spec.Panel, method, setting, image string) results.Record {
	return results.NewRecord(results.Key{
		Experiment: p.Spec.Name, Panel: panel.Label,
		Method: method, Setting: setting, Image: image, Seed: panel.SeedName,
	})
}

// codedRecord is record for a coded image, with its weight in a pooled PSNR.
func (p *Plan) codedRecord(panel spec.Panel, method, setting string, img datasets.Image) results.Record {
	r := p.Record(panel, method, setting, img.Name)
	r.Pixels = pixels(img.Gray)
	return r
}

func (p *Plan) note(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if !slices.Contains(p.Notes, text) {
		p.Notes = append(p.Notes, text)
	}
}

func addTool(tools *[]manifest.Tool, name, version string) {
	tool := manifest.Tool{Name: name, Version: version}
	if !slices.Contains(*tools, tool) {
		*tools = append(*tools, tool)
	}
}

// NewKey names a result by all that it depends on. The parts are:
//
//   - for a dictionary (dictionary.go): the training images' hashes, the patches' size, number, seed, means and
//     domain, the number of atoms, and the learner's recipe or the file's hash;
//   - for a sparse coder's point (curve.key in curves.go): that dictionary, the coder's recipe, the image's hash,
//     the bitstream's version and entropy coder, the step and the metrics;
//   - for a codec's point (sets.go): its name and version, the setting, the images' hashes and the metrics.
//
// A recipe is a method's name, version and parameters (registry.Values.Key), or what Plan.identify finds of an
// outside program. Package work adds the shape of the result.
func NewKey(parts ...string) work.Key { return work.NewKey(append(parts, cellVersion)...) }

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

func cellName(parts ...string) string { return display.Joined(" / ", parts...) }

// panelName tells a panel's seeds apart in the names of cells.
func panelName(panel spec.Panel) string {
	if panel.SeedName == "" {
		return panel.Label
	}
	return panel.Label + ", seed " + panel.SeedName
}

func label(m spec.Method) string { return cmp.Or(m.Label, registry.Label(m.Name)) }
