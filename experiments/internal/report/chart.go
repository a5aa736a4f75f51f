package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gvcsr/plots"
	"gvcsr/results"
)

// A Figure is a drawing, with what the page shows beside it.
type Figure struct {
	plots.Figure
	Images []ImageCurves
	Tables []results.Table

	// PageOnly says that the run's folder has no files of it.
	PageOnly bool
}

// ImageCurves are a figure's panels, in its order, for one image alone.
type ImageCurves struct {
	Image  string
	Panels []plots.Panel
}

// Live reports whether the page draws the figure as a chart. One of labelled points reads best as it is printed.
func (f Figure) Live() bool {
	keys, _ := f.Keys()
	return len(keys) > 0 && !slices.ContainsFunc(keys, func(k plots.Key) bool { return k.Shape == plots.Scatter })
}

// charts are a page's figures as charts.js reads them. What several have in common is stored once.
type charts struct {
	Figures  []chart
	Settings []string // the labels of points
	Lines    []polyline

	settings, lines map[string]int
}

type chart struct {
	Title, Mark string
	Notes       []string
	Live        bool
	Keys        []plots.Key
	Images      []string
	Panels      []chartPanel
}

type chartPanel struct {
	Title      string
	X, Y       chartAxis
	LabelAlone string // of Y for one image, of which "pooled" would be untrue
	// Curves has those of all images together, and then those of each of the chart's Images.
	Curves [][]chartCurve
}

type chartAxis struct {
	Label    string
	Log      bool
	Min, Max *float64 // nil to fit the curves
	Names    []string // of the values 1, 2 and so on
}

// A chartCurve is the index of a key and that of a line.
type chartCurve [2]int

// A polyline is a JSON array of points. Each has x, y, the index of its setting, and with seeds the ends of the spread.
type polyline string

func (l polyline) MarshalJSON() ([]byte, error) { return []byte(l), nil }

func newCharts(figures []Figure) *charts {
	c := &charts{settings: map[string]int{}, lines: map[string]int{}}
	for _, f := range figures {
		c.Figures = append(c.Figures, c.chart(f))
	}
	return c
}

func (c *charts) chart(f Figure) chart {
	keys, places := f.Keys()
	one := chart{Title: f.Title, Mark: f.Mark, Notes: f.Footnotes(), Live: f.Live(), Keys: keys, Images: []string{}}
	for i, whole := range f.Panels {
		panel := chartPanel{Title: whole.Title, X: axisOf(whole.X, f.Style.X), Y: axisOf(whole.Y, f.Style.Y)}
		panel.Curves = append(panel.Curves, c.curves(whole, whole, places[i]))
		for _, alone := range f.Images {
			panel.Curves = append(panel.Curves, c.curves(alone.Panels[i], whole, places[i]))
			panel.LabelAlone = alone.Panels[i].Y.Label
		}
		one.Panels = append(one.Panels, panel)
	}
	for _, alone := range f.Images {
		one.Images = append(one.Images, alone.Image)
	}
	return one
}

func axisOf(a plots.Axis, styled *results.Range) chartAxis {
	axis := chartAxis{Label: a.Label, Log: a.Log, Names: a.Names}
	a.Range = cmp.Or(styled, a.Range)
	if a.Range != nil && canShow(a, a.Range.Min) {
		axis.Min = &a.Range.Min
	}
	if a.Range != nil && canShow(a, a.Range.Max) {
		axis.Max = &a.Range.Max
	}
	return axis
}

func canShow(a plots.Axis, value float64) bool {
	return math.Abs(value) < 1e100 && (value > 0 || !a.Log)
}

// curves returns those of a panel, each with the key of its namesake in the panel of all images.
func (c *charts) curves(panel, whole plots.Panel, keys []int) []chartCurve {
	curves := []chartCurve{}
	for _, s := range panel.Series {
		namesake := slices.IndexFunc(whole.Series, func(other plots.Series) bool { return other.Name == s.Name })
		points := c.points(s, whole)
		if namesake >= 0 && len(points) > 0 {
			curves = append(curves, chartCurve{keys[namesake], intern(&c.Lines, c.lines, polyline(array(points)))})
		}
	}
	return curves
}

// points leaves out those that the panel's axes cannot show.
func (c *charts) points(s plots.Series, on plots.Panel) []string {
	number := func(value float64) string { return strconv.FormatFloat(value, 'g', 9, 64) } // as in points.csv
	var points []string
	for i, p := range s.Points {
		if !canShow(on.X, p.X) || !canShow(on.Y, p.Y) {
			continue
		}
		point := []string{number(p.X), number(p.Y), strconv.Itoa(intern(&c.Settings, c.settings, p.Label))}
		if i < len(s.Spread) && canShow(on.Y, s.Spread[i].Min) && canShow(on.Y, s.Spread[i].Max) {
			point = append(point, number(s.Spread[i].Min), number(s.Spread[i].Max))
		}
		points = append(points, array(point))
	}
	return points
}

func array(items []string) string { return "[" + strings.Join(items, ",") + "]" }

// intern returns the place of an item in a list, to which it adds the item if need be.
func intern[T ~string](list *[]T, places map[string]int, item T) int {
	place, ok := places[string(item)]
	if !ok {
		place = len(*list)
		places[string(item)] = place
		*list = append(*list, item)
	}
	return place
}
