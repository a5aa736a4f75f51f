package experiments

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/report"
	"gvcsr/internal/manifest"
	"gvcsr/sparse"
)

// Replot draws the figures, tables and report of a finished run again, from its folder alone.
// They go into the same folder or, with a copy of the measurements, into o.Out.
//
// Of the spec's keys, o.Set may change only those that say how results are shown and judged.
// The manifest takes the changes, so it describes the folder, and the next replot builds on them.
func Replot(ctx context.Context, dir string, o Options) error {
	o = o.withDefaults()
	ctx = sparse.WithJobs(ctx, o.Jobs)
	run, err := report.Load(dir, o.Set...)
	if err != nil {
		return invalid(err)
	}
	if err := report.CheckStyle(run.Spec, run.Manifest); err != nil {
		return invalid(err)
	}
	out := folder{dir: cmp.Or(o.Out, dir), force: o.Force}
	inPlace, restated := sameFile(out.dir, dir), len(o.Set) > 0
	stays := func(name string) bool {
		return inPlace && report.IsStored(name) && (name != manifest.FileName || !restated)
	}
	if inPlace {
		out.keeps = func(name string) bool { return stays(name) || isCheckFile(name) }
	}
	err = out.check(func(name string) bool { return report.MayWrite(run.Spec, name) && !stays(name) })
	if err != nil {
		return invalid(err)
	}
	var drawn drawing
	err = out.replace(ctx, func(staged string) (err error) {
		if !inPlace || run.Manifest.Version == 1 {
			if err := relocate(run, dir, out.dir); err != nil {
				return err
			}
		}
		if !inPlace {
			err = run.Save(ctx, staged)
		} else if restated {
			err = run.Manifest.Write(filepath.Join(staged, manifest.FileName))
		}
		if err != nil {
			return err
		}
		drawn, err = show(ctx, run, staged)
		return err
	})
	if err != nil {
		return err
	}
	return drawn.print(out.dir, o.Stdout, o.Progress)
}

// relocate gives a run that lies in one folder the paths that it is to have in another.
func relocate(run *report.Run, from, to string) (err error) {
	run.Manifest, err = located(run.Manifest, from)
	if err != nil {
		return invalid(err)
	}
	if run.Manifest.Version == 1 {
		nameDictionariesAsNow(run)
	}
	run.Manifest, err = portable(run.Manifest, to)
	return err
}

// nameDictionariesAsNow cuts down the paths by which version 1 named dictionaries' files.
func nameDictionariesAsNow(run *report.Run) {
	for _, path := range slices.Backward(run.Spec.Inputs()) { // a file before the folder that holds it
		shorten := strings.NewReplacer(path, filepath.Base(path)).Replace
		for i, program := range run.Manifest.Programs {
			run.Manifest.Programs[i].Name = shorten(program.Name)
		}
		for i, picture := range run.Pictures {
			run.Pictures[i].Label = shorten(picture.Label)
		}
		for i, picture := range run.Manifest.Pictures {
			run.Manifest.Pictures[i].Label = shorten(picture.Label)
		}
	}
}
