// Package plan turns a spec and its images into cells, and finished cells into records.
//
// New picks the planner for the spec's kind; Plan.curves is the one to read first.
package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/cache"
	"gvcsr/experiments/internal/corpus"
	"gvcsr/experiments/internal/external"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/manifest"
	"gvcsr/registry"
	"gvcsr/results"
)

// cellVersion is in every key. Raise it when a step between the images and
// the numbers changes that has no version of its own, such as cutting patches.
const cellVersion = "2"

// MaxCells bounds a plan. Figure 5 on all of Kodak has about 9,000.
const MaxCells = 250_000

// An Outcome is what the finished cells amount to.
type Outcome struct {
	results.Run
	Choices  []manifest.Choice
	Pictures []Picture
}

// A Plan is the work of one experiment.
type Plan struct {
	Cells []*work.Cell // the last cells; they lead to those they need

	Methods, Programs []manifest.Tool
	Missing           []manifest.Missing
	WithoutDeps       []string // the outside programs whose results cannot be reused

	spec          *spec.Spec
	corpus        *corpus.Corpus
	files         *external.Snapshot
	dictionaries  map[cache.Key]*dictionary
	codecVersions map[string]string // apart from Programs, where a user's program may bear a codec's name
	starts        []func() error    // each checks that some training can start
	group         int
	collectors    []func(*Outcome)
}

// New plans a spec. It computes nothing. Outside programs are identified by what files remembers of them.
func New(ctx context.Context, s *spec.Spec, c *corpus.Corpus, files *external.Snapshot) (*Plan, error) {
	p := &Plan{spec: s, corpus: c, files: files, dictionaries: map[cache.Key]*dictionary{}, codecVersions: map[string]string{}}
	if err := p.checkSize(); err != nil {
		return nil, err
	}
	add := map[spec.Kind]func(context.Context, spec.Panel) error{
		spec.Curves: p.curves, spec.Trace: p.trace, spec.Learning: p.learning, spec.Timing: p.timing,
		spec.Sets: p.sets, spec.Sheet: p.sheet, spec.Huffman: p.huffman,
	}[s.Kind]
	for _, panel := range s.Panels {
		for _, run := range panel.Runs() {
			if err := add(ctx, run); err != nil {
				return nil, err
			}
		}
	}
	return p, nil
}

func (p *Plan) checkSize() error {
	cells := 0
	for _, panel := range p.spec.Panels {
		images, seeds := len(p.corpus.Testing(panel)), len(panel.Runs())
		for _, m := range panel.Methods {
			switch p.spec.Kind {
			case spec.Curves:
				cells += seeds * (len(m.Candidates) + images*max(len(m.Rates), len(m.Nonzeros), len(m.Settings)))
			case spec.Sets:
				if cells += len(m.Settings); panel.Stills {
					cells += len(m.Settings) * (images - 1)
				}
			case spec.Timing:
				cells += p.spec.Repeats
			default:
				cells += seeds * (images + len(m.Settings))
			}
		}
	}
	if cells > MaxCells {
		return fmt.Errorf("%s has %d cells, past the limit of %d; split it into several specs", p.spec.Name, cells, MaxCells)
	}
	return nil
}

// CheckTraining refuses training images that are too few or too flat for their dictionaries.
func (p *Plan) CheckTraining() error {
	for _, start := range p.starts {
		if err := start(); err != nil {
			return err
		}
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

func (p *Plan) collect(f func(*Outcome)) { p.collectors = append(p.collectors, f) }

func (p *Plan) record(panel spec.Panel, method, setting, image string) results.Record {
	return results.NewRecord(results.Key{Experiment: p.spec.Name, Panel: panel.Label, Method: method, Setting: setting, Image: image, Seed: panel.SeedName})
}

// codedRecord is record for a coded image, with its weight in a pooled PSNR.
func (p *Plan) codedRecord(panel spec.Panel, method, setting string, img datasets.Image) results.Record {
	r := p.record(panel, method, setting, img.Name)
	r.Pixels = pixels(img.Gray)
	return r
}

func addTool(tools *[]manifest.Tool, name, version string) {
	if tool := (manifest.Tool{Name: name, Version: version}); !slices.Contains(*tools, tool) {
		*tools = append(*tools, tool)
	}
}

func newKey(parts ...string) cache.Key { return cache.NewKey(append(parts, cellVersion)...) }

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// joined puts a separator between the parts that are not empty.
func joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), separator)
}

func cellName(parts ...string) string { return joined(" / ", parts...) }

// panelName tells a panel's seeds apart in the names of cells.
func panelName(panel spec.Panel) string {
	if panel.SeedName == "" {
		return panel.Label
	}
	return panel.Label + ", seed " + panel.SeedName
}

func label(m spec.Method) string { return cmp.Or(m.Label, registry.Label(m.Name)) }
