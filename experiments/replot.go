package experiments

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/report"
	"gvcsr/sparse"
)

// replotKeys are the keys of a spec that say how results are shown and judged.
var replotKeys = []string{"figures", "plots", "anchor", "claims", "title"}

// Replot draws the figures, tables and report of a finished run again, from its folder alone.
// They go into the same folder or, with a copy of the measurements, into o.Out.
// Of the spec's keys, o.Set may change only those that say how results are shown and judged.
func Replot(ctx context.Context, dir string, o Options) error {
	o = o.withDefaults()
	ctx = sparse.WithJobs(ctx, o.Jobs)
	for _, set := range o.Set {
		key, _, _ := strings.Cut(set, "=")
		if !slices.Contains(replotKeys, strings.TrimSpace(key)) {
			return invalid(fmt.Errorf("a replot cannot change %s, since it computes nothing; it takes %s", key, strings.Join(replotKeys, ", ")))
		}
	}
	run, err := report.Load(dir, o.Set...)
	if err != nil {
		return invalid(err)
	}
	run.Manifest, err = located(run.Manifest, dir)
	if err != nil {
		return invalid(err)
	}
	out := folder{dir: cmp.Or(o.Out, dir), force: o.Force}
	inPlace := sameFile(out.dir, dir)
	if inPlace {
		out.keeps = func(name string) bool { return report.IsStored(name) || isCheckFile(name) }
	}
	err = out.check(func(name string) bool {
		return report.MayWrite(run.Spec, name) && !(inPlace && report.IsStored(name))
	})
	if err != nil {
		return invalid(err)
	}
	var drawn drawing
	err = out.replace(ctx, func(staged string) (err error) {
		drawn, err = draw(ctx, run, staged, out.dir, o.Set)
		if err != nil || !inPlace {
			return err
		}
		return removeStored(staged)
	})
	if err != nil {
		return err
	}
	return drawn.print(out.dir, o.Stdout, o.Progress)
}

// removeStored takes the copies of the measurements away again, since the originals stay as they are.
func removeStored(dir string) error {
	names, err := contents(dir)
	for _, name := range names {
		if err == nil && report.IsStored(name) {
			err = os.Remove(filepath.Join(dir, name))
		}
	}
	return err
}
