package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/manifest"
	"gvcsr/results"
)

// overlay adds the curves of a file to the manifest, or a note on why they are left out.
func (e *Experiment) overlay(from spec.Overlay) error {
	reader := results.CurveReader{RGB: e.spec.Panels[0].Colour}
	if from.Colour != nil {
		reader.RGB = *from.Colour
	} else if slices.ContainsFunc(e.spec.Panels, func(p spec.Panel) bool { return p.Colour != reader.RGB }) {
		return errors.New("some panels are grey and some in colour; " +
			"give the overlay `colour: true` or `colour: false` to say which panels it belongs in")
	}
	curves, notes, err := readOverlay(reader, string(from.File))
	if err != nil {
		return err
	}
	reader.Pooling = results.PooledPSNR
	pooled, _, err := readOverlay(reader, string(from.File))
	if err != nil {
		return err
	}
	var panels []string
	for _, p := range e.spec.Panels {
		if p.Colour == reader.RGB && (from.Dataset == "" || e.corpus.TestsWhole(p, from.Dataset)) {
			panels = append(panels, p.Label)
		}
	}
	switch len(panels) {
	case 0:
		name := filepath.Base(string(from.File))
		curves = nil
		notes = []string{fmt.Sprintf("The curves of %s are left out: they hold only for %s.", name, conditions(from))}
	case len(e.spec.Panels):
		panels = nil
	}
	for _, note := range notes {
		e.options.Progress.Notice(note)
	}
	e.manifest.Notes = append(e.manifest.Notes, notes...)
	if len(curves) > 0 && from.Credit != "" {
		e.manifest.Notes = append(e.manifest.Notes, from.Credit)
	}
	for i, curve := range curves {
		o := manifest.Overlay{Name: cmp.Or(from.Label, curve.Name), Credit: from.Credit, Panels: panels}
		if from.Label != "" && len(curves) > 1 {
			o.Name += " " + curve.Name
		}
		for e.hasCurve(o.Name) {
			o.Name += " (imported)"
		}
		for k, p := range curve.Points {
			if !math.IsInf(p.X+p.Y, 0) { // neither JSON nor an axis can hold it
				o.BPP, o.PSNR = append(o.BPP, p.X), append(o.PSNR, p.Y)
				o.PooledPSNR = append(o.PooledPSNR, pooled[i].Points[k].Y)
			}
		}
		if slices.Equal(o.PooledPSNR, o.PSNR) {
			o.PooledPSNR = nil
		}
		e.manifest.Overlays = append(e.manifest.Overlays, o)
	}
	return nil
}

func (e *Experiment) hasCurve(name string) bool {
	return slices.Contains(e.spec.MethodNames(), name) ||
		slices.ContainsFunc(e.manifest.Overlays, func(o manifest.Overlay) bool { return o.Name == name })
}

// readOverlay looks among the bundled files first. Only a bundled spec's paths are relative, so no other can match.
func readOverlay(reader results.CurveReader, file string) ([]results.Curve, []string, error) {
	if text, err := bundled.ReadFile(file); err == nil {
		return reader.Parse(file, text)
	}
	reader.Channels = ChannelsOf(file)
	return reader.Read(file)
}

// ChannelsOf tells what the PSNR in a points.csv of version 1 is over, by the manifest beside it; later versions
// have a column for that. It returns nothing for any other file, or for a run in both grey and colour.
func ChannelsOf(path string) results.Channels {
	if filepath.Base(path) != results.PointsFile {
		return ""
	}
	m, err := manifest.Read(filepath.Join(filepath.Dir(path), manifest.FileName))
	if err != nil || m.Version > 1 {
		return ""
	}
	grey := slices.ContainsFunc(m.Datasets, func(d manifest.Dataset) bool { return !d.Colour })
	colour := slices.ContainsFunc(m.Datasets, func(d manifest.Dataset) bool { return d.Colour })
	switch {
	case grey == colour:
		return ""
	case colour:
		return results.RGB
	}
	return results.Luma
}

func conditions(o spec.Overlay) string {
	text := "images"
	if o.Dataset != "" {
		text = "the whole of " + o.Dataset + ", uncropped"
	}
	switch {
	case o.Colour == nil:
		return text
	case *o.Colour:
		return text + ", in colour"
	}
	return text + ", in grey"
}
