package command

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"

	"gvcsr/internal/fileio"
	"gvcsr/internal/manifest"
	"gvcsr/plots"
	"gvcsr/registry"
	"gvcsr/results"
	"gvcsr/sparse"
)

// trainingFiles are the picture of the atoms and the learning curve, which go beside a dictionary.
// The curve's table is written first, and vouches for the pictures that share its stem.
type trainingFiles struct{ stem string }

func trainingFilesBeside(dictionary string) trainingFiles {
	if isMatrix(dictionary) {
		return trainingFiles{strings.TrimSuffix(dictionary, filepath.Ext(dictionary))}
	}
	return trainingFiles{dictionary}
}

// check refuses, before the work, to replace files that no training wrote.
func (f trainingFiles) check(inputs []string, force bool) error {
	foreign := func(string) error {
		if !manifest.Trained(f.stem) {
			return fmt.Errorf(
				"it does not seem to be from an earlier training, since %s-curve.csv holds no learning curve", f.stem)
		}
		return nil
	}
	for _, suffix := range []string{"-curve.csv", "-curve.svg", "-curve.png", "-curve.pdf", "-atoms.png"} {
		file := fileio.Output{Path: f.stem + suffix, Inputs: inputs, Force: force, Foreign: foreign}
		if err := file.Check(); err != nil {
			return err
		}
	}
	return nil
}

func (f trainingFiles) save(v registry.Values, d *sparse.Dictionary, rounds []sparse.Round) error {
	var table bytes.Buffer
	fmt.Fprintln(&table, manifest.CurveHeader)
	for _, r := range rounds {
		fmt.Fprintf(&table, "%d,%v,%v,%v,%.6f,%.6f\n",
			r.Number, r.Objective, r.Error, r.Nonzeros, r.Coding.Seconds(), r.Update.Seconds())
	}
	panel := func(label string, value func(sparse.Round) float64) plots.Panel {
		series := v.Method().Series()
		for _, r := range rounds {
			series.Points = append(series.Points, results.Point{X: float64(r.Number), Y: value(r)})
		}
		return plots.Panel{
			X:      plots.Axis{Label: "Iteration"},
			Y:      plots.Axis{Label: label},
			Series: []plots.Series{series},
		}
	}
	figure := plots.Figure{
		Name:   filepath.Base(f.stem + "-curve"),
		Title:  strings.TrimSpace(fmt.Sprintf("Learning a %d×%d dictionary: %s %s", d.N(), d.M(), v.Method().Name, v)),
		Panels: []plots.Panel{panel("Squared error per signal", func(r sparse.Round) float64 { return r.Error })},
	}
	if rounds[0].Objective != rounds[0].Error/2 { // the learner also pays for rate
		objective := panel("Objective per signal", func(r sparse.Round) float64 { return r.Objective })
		figure.Panels = append(figure.Panels, objective)
	}
	if err := fileio.Write(f.stem+"-curve.csv", table.Bytes()); err != nil {
		return err
	}
	if err := plots.SavePNG(f.stem+"-atoms.png", plots.Atoms(d)); err != nil {
		return err
	}
	return figure.Save(filepath.Dir(f.stem))
}
