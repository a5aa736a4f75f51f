package report

import (
	"math"
	"slices"
	"strconv"

	"gvcsr/plots"
	"gvcsr/results"
)

// A Figure is a drawing, with what the page shows beside it.
type Figure struct {
	plots.Figure
	Images []ImageCurves
	Tables []results.Table
}

// ImageCurves are a figure's panels, in its order, for one image alone.
type ImageCurves struct {
	Image  string
	Panels []plots.Panel
}

// A chart is a figure as charts.js reads it.
type chart struct {
	Keys     []plots.Key
	Settings []string // the labels of points, each once
	Images   []string
	Panels   []chartPanel

	settings map[string]int
}

type chartPanel struct {
	Title      string
	X, Y       plots.Axis
	LabelAlone string // of Y, for one image
	// Curves has those of all images together, and then those of each of the chart's Images.
	Curves [][]chartCurve
}

type chartCurve struct {
	Key    int
	Points [][]number // x, y, the index of the setting, and with seeds the ends of the spread
}

// A number has the nine digits that points.csv has at most.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	return strconv.AppendFloat(nil, float64(n), 'g', 9, 64), nil
}

// live returns nil for a figure of labelled points, which reads best as it is drawn.
func live(f Figure) *chart {
	c := &chart{settings: map[string]int{}, Images: []string{}}
	var places [][]int
	c.Keys, places = f.Keys()
	if len(c.Keys) == 0 || slices.ContainsFunc(c.Keys, func(k plots.Key) bool { return k.Shape == plots.Scatter }) {
		return nil
	}
	for i, whole := range f.Panels {
		curves := func(p plots.Panel) []chartCurve {
			list := []chartCurve{}
			for _, s := range p.Series {
				k := slices.IndexFunc(whole.Series, func(other plots.Series) bool { return other.Name == s.Name })
				if points := c.points(s, whole); k >= 0 && len(points) > 0 {
					list = append(list, chartCurve{places[i][k], points})
				}
			}
			return list
		}
		panel := chartPanel{Title: whole.Title, X: whole.X, Y: whole.Y, Curves: [][]chartCurve{curves(whole)}}
		for _, alone := range f.Images {
			panel.Curves = append(panel.Curves, curves(alone.Panels[i]))
			panel.LabelAlone = alone.Panels[i].Y.Label
		}
		c.Panels = append(c.Panels, panel)
	}
	for _, alone := range f.Images {
		c.Images = append(c.Images, alone.Image)
	}
	return c
}

// points leaves out those that the panel's axes cannot show.
func (c *chart) points(s plots.Series, on plots.Panel) [][]number {
	shows := func(a plots.Axis, v float64) bool { return math.Abs(v) < 1e100 && (v > 0 || !a.Log) }
	var points [][]number
	for i, p := range s.Points {
		if !shows(on.X, p.X) || !shows(on.Y, p.Y) {
			continue
		}
		if _, ok := c.settings[p.Label]; !ok {
			c.settings[p.Label], c.Settings = len(c.Settings), append(c.Settings, p.Label)
		}
		point := []number{number(p.X), number(p.Y), number(c.settings[p.Label])}
		if i < len(s.Spread) && shows(on.Y, s.Spread[i].Min) && shows(on.Y, s.Spread[i].Max) {
			point = append(point, number(s.Spread[i].Min), number(s.Spread[i].Max))
		}
		points = append(points, point)
	}
	return points
}
