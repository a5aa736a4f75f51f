package command

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"gvcsr/internal/fileio"
	"gvcsr/internal/methods"
	"gvcsr/plots"
	"gvcsr/results"
	"gvcsr/sparse"
)

// saveTraining writes the picture of the atoms and the learning curve, under names that begin with stem.
func saveTraining(stem string, v methods.Values, d *sparse.Dictionary, rounds []sparse.Round) error {
	var table bytes.Buffer
	table.WriteString("iteration,objective,error,nonzeros,coding_seconds,update_seconds\n")
	for _, r := range rounds {
		fmt.Fprintf(&table, "%d,%v,%v,%v,%.6f,%.6f\n", r.Number, r.Objective, r.Error, r.Nonzeros, r.Coding.Seconds(), r.Update.Seconds())
	}
	panel := func(label string, value func(sparse.Round) float64) plots.Panel {
		series := plots.Series{Name: v.Method().Name, Label: v.Method().Label}
		for _, r := range rounds {
			series.Points = append(series.Points, results.Point{X: float64(r.Number), Y: value(r)})
		}
		return plots.Panel{X: plots.Axis{Label: "Iteration"}, Y: plots.Axis{Label: label}, Series: []plots.Series{series}}
	}
	figure := plots.Figure{
		Name:   filepath.Base(stem + "-curve"),
		Title:  strings.TrimSpace(fmt.Sprintf("Learning a %d×%d dictionary: %s %s", d.N(), d.M(), v.Method().Name, v)),
		Panels: []plots.Panel{panel("Squared error per signal", func(r sparse.Round) float64 { return r.Error })},
	}
	if rounds[0].Objective != rounds[0].Error/2 { // the learner also pays for rate
		figure.Panels = append(figure.Panels, panel("Objective per signal", func(r sparse.Round) float64 { return r.Objective }))
	}
	return cmp.Or(
		fileio.Write(stem+"-curve.csv", table.Bytes()),
		plots.SavePNG(stem+"-atoms.png", plots.Atoms(d)),
		figure.Save(filepath.Dir(stem)),
	)
}
