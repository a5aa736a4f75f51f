package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/manifest"
	"gvcsr/plots"
	"gvcsr/results"
)

// styled gives a figure its style. Only the legends of the bundled specs say what is the paper's.
func (r *Run) styled(f plots.Figure, style spec.Style) plots.Figure {
	f.Style, f.Columns, f.Grouped = style.Style, style.Columns, r.Manifest.Bundled
	for i := range f.Panels {
		p := &f.Panels[i]
		if title, ok := style.Panels[p.Title]; ok {
			p.Title = title
		} else if len(f.Panels) == 1 && style.Title != nil && *style.Title == "" {
			p.Title = "" // it would be the figure's title by another name
		}
		p.X.Label = *cmp.Or(style.XLabel, &p.X.Label)
		p.Y.Label = *cmp.Or(style.YLabel, &p.Y.Label)
	}
	return f
}

// marked gives a table, which must have its name, the run's marks and all that it needs to stand in a paper.
func (r *Run) marked(t results.Table) results.Table {
	t.Mark = r.mark()
	t.Typesetting = r.Spec.Tables[t.Name].Typesetting
	t.Label = cmp.Or(t.Label, "tab:"+slug(r.Spec.Name)+"-"+slug(t.Name))
	t.Names = map[string]string{}
	for _, p := range r.Spec.Panels {
		for _, m := range p.Methods {
			label := r.Label(m.Name)
			t.Names[label] = cmp.Or(t.Names[label], m.LaTeX)
		}
	}
	return t
}

// CheckStyle finds before a run, as far as it can, what would keep its figures and tables from being as asked.
func CheckStyle(s *spec.Spec, m manifest.Manifest) error {
	for _, name := range slices.Sorted(maps.Keys(s.Tables)) {
		if !MayWrite(s, name+".csv") || IsStored(name+".csv") {
			const fault = "tables: the run has no table %q; a table is named as its files are, such as bd or claims"
			return s.Tables[name].At.Errorf(fault, name)
		}
	}
	if !s.Form.Compares() {
		return nil
	}
	r := Run{Spec: s, Manifest: m}
	r.Manifest.Missing = nil
	var outlines Page
	for _, v := range r.views() {
		if !v.plot.AgainstTime() { // its legend depends on the results
			outlines.Figures = append(outlines.Figures, r.outline(v))
		}
	}
	return outlines.checkFit()
}

// outline returns a view's figure with one point for each curve.
func (r *Run) outline(v view) Figure {
	panels := r.curvePanels(v, nil, v.axes())
	for i, p := range v.panels {
		for _, m := range p.Methods {
			series := plots.Series{Name: m.Name, Label: r.Label(m.Name), Origin: r.origin(m)}
			series.Points = []results.Point{{X: 1, Y: 1}, {X: 2, Y: 9}}
			panels[i].Series = append(panels[i].Series, series)
		}
	}
	v.style.X, v.style.Y = nil, nil
	return r.figure(v, panels)
}

// CheckStyle finds what only the results can show: a style that does not fit, or that names a curve in vain.
func (r *Run) CheckStyle(page Page) error {
	names := slices.Concat(r.Spec.WrittenMethods(), r.Spec.MethodNames())
	for _, o := range r.Manifest.Overlays {
		names = append(names, o.Name)
	}
	for _, f := range page.Figures {
		for _, p := range f.Panels {
			for _, s := range p.Series {
				names = append(names, s.Name)
			}
		}
	}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	for _, f := range page.Figures {
		for _, name := range slices.Sorted(maps.Keys(f.Style.Pens)) {
			// The spec has checked its own methods, and knows if a layer took one away.
			if !slices.Contains(names, name) && (!r.Spec.Form.Compares() || len(r.Spec.Overlays) > 0) {
				return fmt.Errorf("the style of figure %s: no curve is named %q%s",
					f.Name, name, tree.Hint(name, names))
			}
		}
	}
	return page.checkFit()
}

func (r Page) checkFit() error {
	for _, f := range r.Figures {
		if err := f.Check(); err != nil {
			return fmt.Errorf("the style of figure %s: %w", f.Name, err)
		}
	}
	return nil
}
