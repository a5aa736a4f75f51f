package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gvcsr/experiments/internal/tree"
)

// shownKeys are those of a spec that say only how results are shown and judged. So do a method's namingKeys.
var (
	shownKeys  = []string{"style", "tables", "figures", "plots", "anchor", "claims", "title"}
	namingKeys = []string{"label", "latex", "origin"}
)

// names reports whether the override changes only what a method is called.
func (o override) names() bool {
	return len(o.path) == 3 && o.path[0] == "methods" && slices.Contains(namingKeys, o.path[2])
}

// Restate returns the YAML of a stored spec under overrides that change no measurement, and refuses all others.
func (d *Document) Restate(overrides []string) (string, error) {
	sets, err := parseSets(overrides)
	if err != nil {
		return "", err
	}
	for _, o := range sets {
		if o.names() {
			err = known(o.value.Place, "method", o.path[1:2], methodKeys(d.root))
		} else if !slices.Contains(shownKeys, o.path[0]) {
			err = fmt.Errorf("a replot cannot change %s, since it computes nothing; it can change %s, "+
				"and a method's %s",
				strings.Join(o.path, "."), strings.Join(shownKeys, ", "), strings.Join(namingKeys, ", "))
		}
		if err != nil {
			return "", err
		}
	}
	return d.layered(nil, false, sets).YAML()
}

// methodKeys lists the methods that a spec, its panels and its variants have, whether they run or not.
func methodKeys(root *tree.Node) (names []string) {
	for _, holder := range slices.Concat([]*tree.Node{root}, root.Get("panels").Each(), root.Get("variants").Each()) {
		for _, f := range holder.Get("methods").Entries() {
			if !slices.Contains(names, f.Key) {
				names = append(names, f.Key)
			}
		}
	}
	return names
}

// restyle applies the overrides that reach into lists, and reports whether this was one of them.
func (o override) restyle(root *tree.Node) (*tree.Node, bool) {
	// Either spelling replaces the other.
	if last := len(o.path) - 1; last == 3 && o.path[0] == "style" && slices.Contains(spellings, o.path[last]) {
		for _, key := range spellings {
			root = withoutStyle(root, append(o.path[:last:last], key))
		}
	}
	figures := root.Get("figures")
	switch {
	case o.names() && slices.Contains(methodKeys(root), o.path[1]):
		// It must not bring the method into panels that lack it.
		rename := func(holder *tree.Node) *tree.Node {
			if method := holder.Get(o.path[:2]...); method == nil || method.Kind != tree.Map {
				return holder
			}
			return holder.With(o.value, o.path...)
		}
		return mapLayers(rename(root), rename), true
	case figures == nil || figures.Kind == tree.Null:
		return root, false
	case o.path[0] == "style" && len(o.path) > 1:
		return withoutStyle(root, o.path).With(o.value, o.path...), true
	case o.path[0] == "figures" && len(o.path) > 2:
		figures = mapItems(figures, func(figure *tree.Node) *tree.Node { return figure })
		for i, figure := range figures.Items {
			spec := cmp.Or(root.Get("name"), root).Text
			if cmp.Or(figure.Get("name"), figure.Word(figureName(spec, i))).Text == o.path[1] {
				figures.Items[i] = figure.With(o.value, o.path[2:]...)
				return root.With(figures, "figures"), true
			}
		}
	}
	return root, false
}

var spellings = []string{"colour", "color"}

// withoutStyle takes a key of the style from the spec and from each of its figures.
func withoutStyle(root *tree.Node, path []string) *tree.Node {
	if figures := root.Get("figures"); figures != nil && figures.Kind != tree.Null {
		figures = mapItems(figures, func(figure *tree.Node) *tree.Node { return figure.Without(path...) })
		root = root.With(figures, "figures")
	}
	return root.Without(path...)
}

// figureName is that of figure i of a spec, unless it has its own.
func figureName(spec string, i int) string {
	if i == 0 {
		return spec
	}
	return fmt.Sprintf("%s-%d", spec, i+1)
}
