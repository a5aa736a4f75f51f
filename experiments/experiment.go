// Package experiments reads, plans and runs the YAML specs that docs/specs.md describes.
package experiments

import (
	"context"
	"errors"
)

// An Experiment is a checked spec with its images found and its work planned.
type Experiment struct{ name, out string }

// Bundled lists the specs that are built in, such as "fig5.yaml", in the paper's order.
func Bundled() []string { return nil }

// Describe returns the title of a bundled spec.
func Describe(name string) (string, error) { return "", errors.ErrUnsupported }

// Open checks a spec whole and plans its work. The source is the path of a spec, the name
// of a bundled one, or the path of a manifest.json, whose run is then repeated.
func Open(ctx context.Context, source string, o Options) (*Experiment, error) {
	return nil, errors.ErrUnsupported
}

// Name returns the experiment's name, such as "fig5".
func (e *Experiment) Name() string { return e.name }

// Out returns the folder that Run writes into.
func (e *Experiment) Out() string { return e.out }

// Cells lists the work, and tells what the cache already holds. It computes nothing.
func (e *Experiment) Cells(ctx context.Context) ([]Cell, error) { return nil, errors.ErrUnsupported }

// Compute puts one shard of a stage into the cache, with whatever that needs of earlier stages.
func (e *Experiment) Compute(ctx context.Context, stage Stage, shard Shard) error {
	return errors.ErrUnsupported
}

// Freeze writes a manifest, named *.json, from which Open gives this very plan or an error.
func (e *Experiment) Freeze(path string) error { return errors.ErrUnsupported }

// Run computes what the cache lacks, writes every output and prints the tables.
func (e *Experiment) Run(ctx context.Context) error { return errors.ErrUnsupported }

// Update is Run without cached results. It records the numbers as golden.
func (e *Experiment) Update(ctx context.Context) error { return errors.ErrUnsupported }

// Check is Run without cached results. It compares the numbers with the golden ones.
func (e *Experiment) Check(ctx context.Context) error { return errors.ErrUnsupported }

// Replot draws the figures, tables and report of a finished run again, from its folder alone.
func Replot(ctx context.Context, dir string, o Options) error { return errors.ErrUnsupported }

// WriteIndex writes dir/index.html, which links to the reports of finished experiments.
func WriteIndex(dir string, finished []*Experiment) error { return errors.ErrUnsupported }
