package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gvcsr/experiments/internal/claims"
	"gvcsr/experiments/internal/tree"
	"gvcsr/results"
)

const maxViews = 32

// A View is one figure drawn from a run. Nothing in it is left to a default.
type View struct {
	Name    string   // of its files
	Title   string   // empty for the spec's
	Methods []string // those that run, in the order of the legend
	Panels  []string // labels, in the spec's order
	Plot    Plot
	Pooling *results.Pooling // nil for each panel's own
	Anchor  string           // one of Methods
	Style   Style            // its own, laid over the spec's
}

type viewFile struct {
	Name    string     `key:"name"`
	Title   string     `key:"title"`
	Methods []string   `key:"methods"`
	Panels  []string   `key:"panels"`
	Plot    Plot       `key:"plot"`
	PSNR    string     `key:"psnr" oneof:"mean pooled worst"`
	Anchor  string     `key:"anchor"`
	Style   *tree.Node `key:"style"`
}

// Pools reports whether anything shown or judged needs another PSNR than the mean over images.
func (s *Spec) Pools() bool {
	return s.Form.Sets ||
		slices.ContainsFunc(s.Panels, func(p Panel) bool { return p.Pooling != results.MeanPSNR }) ||
		slices.ContainsFunc(s.Figures, func(v View) bool { return v.Pooling != nil }) ||
		slices.ContainsFunc(s.Claims, func(c claims.Claim) bool { return c.Pooling != nil })
}

// plots checks the spec's plots.
func (b *builder) plots(root *tree.Node) error {
	if !b.Form.allows("plots") {
		return nil
	}
	if len(b.Plots) == 0 {
		return root.Get("plots").Errorf("plots: the list is empty")
	}
	var kept []Plot
	for _, plot := range b.Plots {
		if err := b.canDraw(plot); err == nil {
			kept = append(kept, plot)
		} else if b.strict || b.Form.hasPlot(plot) {
			return root.Get("plots").Errorf("plots: %w", err)
		} else { // one command may run specs of every kind, and their manifests keep its overrides
			b.Notices = append(b.Notices, fmt.Sprintf("%s: %v", b.Name, err))
		}
	}
	b.Plots = kept
	if kept == nil {
		b.Plots = []Plot{RateDistortion}
	}
	return nil
}

func (f Form) hasPlot(plot Plot) bool {
	return !f.Sets || plot != SparsityDistortion
}

func (b *builder) canDraw(plot Plot) error {
	if !b.Form.hasPlot(plot) {
		return fmt.Errorf("a spec of kind %s has no use for %s", b.Form.Name, plot)
	}
	return b.checkPlot(plot)
}

// views reads the spec's figures. One that a layer has left without methods or panels is not drawn.
func (b *builder) views(list, style *tree.Node) error {
	if !b.Form.allows("figures") {
		return nil
	}
	if len(list.Each()) > maxViews {
		return list.Errorf("%d figures exceed the limit of %d", len(list.Each()), maxViews)
	}
	var names []string
	for i, n := range list.Each() {
		f := viewFile{Name: figureName(b.Name, i), Plot: b.Plots[0]}
		if err := tree.Decode(n, "a figure", &f); err != nil {
			return err
		}
		// Some file systems take no notice of case.
		if !isFileName(f.Name) || slices.Contains(names, strings.ToLower(f.Name)) {
			return n.Errorf("name: %q cannot be the name of a file, or another figure already has it", f.Name)
		}
		names = append(names, strings.ToLower(f.Name))
		view, err := b.view(f, n.Place)
		if err != nil {
			return err
		}
		view.Style, err = b.figureStyle(f.Plot, style, f.Style)
		if err != nil {
			return err
		}
		if len(view.Methods) > 0 {
			b.Figures = append(b.Figures, view)
		}
	}
	return nil
}

func (b *builder) view(f viewFile, at tree.Place) (View, error) {
	if err := b.canDraw(f.Plot); err != nil {
		return View{}, at.Errorf("plot: %w", err)
	}
	v := View{Name: f.Name, Title: f.Title, Plot: f.Plot, Pooling: pooling(f.PSNR)}
	var shown Spec
	var panelNames []string
	for _, p := range b.Panels {
		names := []string{p.Label, p.Base, p.Variant}
		chosen := func(name string) bool { return slices.Contains(f.Panels, name) }
		if f.Panels == nil || slices.ContainsFunc(names, chosen) {
			v.Panels, shown.Panels = append(v.Panels, p.Label), append(shown.Panels, p)
		}
		names = slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
		panelNames = append(panelNames, names...)
	}
	err := cmp.Or(known(at, "method", f.Methods, b.MethodNames()), known(at, "panel", f.Panels, panelNames))
	if err != nil && (b.strict || at.Line == 0) {
		return v, err
	}
	running := shown.MethodNames()
	if f.Methods == nil {
		f.Methods = running
	}
	for _, name := range f.Methods {
		if slices.Contains(running, name) && !slices.Contains(v.Methods, name) {
			v.Methods = append(v.Methods, name)
		}
	}
	if f.Anchor != "" && b.strict && !slices.Contains(v.Methods, f.Anchor) {
		return v, at.Errorf("anchor: the figure shows no method named %q", f.Anchor)
	}
	for _, name := range slices.Concat([]string{f.Anchor, b.Anchor}, v.Methods) {
		if v.Anchor == "" && slices.Contains(v.Methods, name) {
			v.Anchor = name
		}
	}
	return v, nil
}
