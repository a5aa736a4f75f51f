package report

import (
	"slices"

	"gvcsr/experiments/internal/spec"
	"gvcsr/plots"
)

// overviews returns a chart of the whole run for each plot whose figures show only parts of it. The page opens
// with them, so that any methods can be seen together, and so that its first chart has what its headline speaks of.
func (r *Run) overviews() []Figure {
	if !r.Spec.Form.Compares() {
		return nil
	}
	var figures []Figure
	views := r.views()
	for i, plot := range r.comparedPlots() {
		whole := r.whole(plot)
		own := slices.DeleteFunc(slices.Clone(views), func(v view) bool { return v.plot != plot })
		needed := len(own) > 0 && !slices.ContainsFunc(own, whole.isWithin)
		if i == 0 && len(views) > 0 {
			needed = needed || !whole.isWithin(views[0])
		}
		if !needed {
			continue
		}
		whole.name, whole.title = r.Spec.Name+"-all", "All methods"
		if i > 0 {
			whole.name += "-" + string(plot)
		}
		// The rest of the style is for print, and may have no room for all methods.
		whole.style = spec.Style{Style: plots.Style{Pens: whole.style.Pens}, Panels: whole.style.Panels}
		f := r.viewFigure(whole)
		f.PageOnly = true
		figures = append(figures, f)
	}
	return figures
}

// isWithin reports whether another view shows every curve of v.
func (v view) isWithin(other view) bool {
	for _, p := range v.panels {
		if slices.ContainsFunc(p.Methods, func(m spec.Method) bool { return !other.shows(p.Label, m.Name) }) {
			return false
		}
	}
	return true
}
