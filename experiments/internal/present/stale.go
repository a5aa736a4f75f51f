package present

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"gvcsr/experiments/internal/claims"
	"gvcsr/experiments/internal/golden"
	"gvcsr/experiments/internal/spec"
	"gvcsr/results"
)

// Supersede removes from dir the outputs of an earlier run of the same experiment that r
// has not replaced, since they would pass for its own. It keeps those that r overlays.
func (r *Run) Supersede(earlier *Run, dir string) error {
	if earlier.Spec.Name != r.Spec.Name {
		return nil
	}
	current := r.files()
	for _, file := range append(earlier.files(), golden.MarkdownFile, golden.JUnitFile) {
		path := filepath.Join(dir, file)
		if slices.Contains(current, file) || r.isOverlay(path) {
			continue
		}
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (r *Run) isOverlay(path string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(r.Spec.Overlays, func(o spec.Overlay) bool {
		other, err := os.Stat(string(o.File))
		return err == nil && os.SameFile(info, other)
	})
}

// files lists the outputs whose names depend on the spec.
func (r *Run) files() []string {
	var files []string
	main, details := r.tables()
	for _, f := range r.figures() {
		details = append(details, f.Tables...)
		files = append(files, f.Name+".svg", f.Name+".png", f.Name+".pdf")
	}
	for _, s := range r.sheets() {
		files = append(files, s.Name+".svg", s.Name+".png", s.Name+".pdf")
	}
	if len(r.Spec.Claims) > 0 {
		details = append(details, claims.Table(nil), claims.Details(nil))
	}
	if slices.ContainsFunc(r.Spec.Claims, func(c claims.Claim) bool { return c.Variant != "" }) {
		details = append(details, results.Table{Name: variantsName})
	}
	for _, t := range slices.Concat(main, details) {
		files = append(files, t.Name+".md", t.Name+".csv", t.Name+".tex")
	}
	for _, e := range r.exports() {
		files = append(files, e.file)
	}
	for _, p := range r.Manifest.Pictures {
		files = append(files, p.File)
	}
	return files
}
