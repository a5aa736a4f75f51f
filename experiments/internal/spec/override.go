package spec

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"gvcsr/experiments/internal/tree"
)

// An override is one -set.
type override struct {
	path  []string
	value *tree.Node
}

func parseSets(texts []string) ([]override, error) {
	var sets []override
	for _, text := range texts {
		o, err := parseOverride("-set", text)
		if err != nil {
			return nil, err
		}
		sets = append(sets, o)
	}
	return sets, nil
}

func parseOverride(flag, text string) (override, error) {
	key, value, ok := strings.Cut(text, "=")
	path := strings.Split(strings.TrimSpace(key), ".")
	if !ok || slices.Contains(path, "") || len(path) > tree.MaxDepth {
		return override{}, fmt.Errorf("%s %s: want KEY=VALUE, such as seed=2 or tuning.mosaic=256", flag, text)
	}
	dir, err := os.Getwd()
	if err != nil {
		return override{}, err
	}
	at := tree.Place{Source: flag + " " + key, Dir: dir}
	n := commaList(strings.TrimSpace(key), at.Word(value))
	// Only a list, a map, a quotation or null is YAML, so that a path may hold # or :.
	trimmed := strings.TrimSpace(value)
	if trimmed == "" || trimmed == "null" || strings.ContainsAny(trimmed[:1], `[{"'`) {
		n, err = tree.Parse(at, []byte(value))
	}
	if err != nil {
		return override{}, err
	}
	spelled, err := respell((*tree.Node)(nil).With(n, path[0]))
	if err != nil {
		return override{}, err
	}
	path[0] = spelled.Fields[0].Key
	return override{path, spelled.Fields[0].Value}, nil
}

// apply sets the value, in every panel and variant too.
func (o override) apply(root *tree.Node) *tree.Node {
	if restyled, ok := o.restyle(root); ok {
		return restyled
	}
	return o.uncoverAll(withoutRival(o.keepInView(root), o.layer()).With(o.value, o.path...))
}

func (o override) layer() *tree.Node { return (*tree.Node)(nil).With(o.value, o.path...) }

// uncoverAll takes from the spec whatever would hide the override's value.
func (o override) uncoverAll(root *tree.Node) *tree.Node {
	hiding := [][]string{o.path}
	switch {
	case o.path[0] == "seed":
		root, hiding = root.Without("seeds"), append(hiding, []string{"seeds"})
	case o.path[0] == "seeds" && len(o.value.Each()) > 0 && formOf(root).allows("seeds"):
		hiding = append(hiding, []string{"seed"}) // see overlay
	}
	if rival := rivalOf(o.layer()); rival != nil {
		hiding = append(hiding, rival)
	}
	for _, path := range hiding {
		for _, key := range layerLists {
			if !slices.Contains(layerLists, path[0]) && len(root.Get(key).Each()) <= maxPanels {
				root = uncover(root, key, path)
			}
		}
	}
	return root
}

// uncover takes a path from each of the panels or variants. Those that this leaves alike become one.
func uncover(root *tree.Node, key string, path []string) *tree.Node {
	var kept []*tree.Node
	changed := false
	for _, item := range root.Get(key).Each() {
		changed = changed || item.Get(path...) != nil
		bare := item.Without(path...).Without(sweptKey)
		alike := func(other *tree.Node) bool { return tree.Equal(other.Without("label"), bare.Without("label")) }
		if !slices.ContainsFunc(kept, alike) {
			kept = append(kept, bare)
		}
	}
	if !changed {
		return root
	}
	if len(kept) == 1 && key == "panels" {
		kept[0] = kept[0].Without("label") // it may speak of the value that is gone
	}
	return root.With(&tree.Node{Place: root.Get(key).Place, Kind: tree.List, Items: kept}, key)
}

// keepInView sees to it that the spec's figures show the methods that the override brings.
// A new method joins every view; a new choice of methods or plots gets the plain figure of them all.
func (o override) keepInView(root *tree.Node) *tree.Node {
	figures := root.Get("figures")
	switch {
	case figures == nil || figures.Kind == tree.Null:
		return root
	case len(o.path) == 1 && slices.Contains([]string{"only", "methods", "plots"}, o.path[0]):
		if figures.Line == 0 {
			return root // the views are an override too
		}
		return root.Without("figures")
	case o.path[0] != "methods" || root.Get(o.path[:2]...) != nil:
		return root
	}
	return root.With(mapItems(figures, func(view *tree.Node) *tree.Node {
		listed := view.Get("methods")
		if listed == nil {
			return view
		}
		items := append(slices.Clip(listed.Each()), listed.Word(o.path[1]))
		return view.With(&tree.Node{Place: listed.Place, Kind: tree.List, Items: items}, "methods")
	}), "figures")
}

// commaList reads a,b as the list [a, b] where the key takes a list, unless a path is called that.
func commaList(key string, n *tree.Node) *tree.Node {
	lists := []string{"train", "test", "only", "plots", "metrics", "seeds", "rungs", "rivals", "bpp_range"}
	if !slices.Contains(lists, key) || !strings.Contains(n.Text, ",") {
		return n
	}
	if _, err := os.Stat(beside(n, n.Text)); err == nil {
		return n
	}
	list := &tree.Node{Place: n.Place, Kind: tree.List}
	for name := range strings.SplitSeq(n.Text, ",") {
		list.Items = append(list.Items, n.Word(strings.TrimSpace(name)))
	}
	return list
}

// idle reports whether the override strikes out something that is not there, as after a slip of the pen.
func (o override) idle(root *tree.Node) bool {
	has := func(n *tree.Node) bool { return n.Get(o.path...) != nil }
	parts := slices.Concat(root.Get("panels").Each(), root.Get("variants").Each())
	return o.value.Kind == tree.Null && !has(root) && !slices.ContainsFunc(parts, has)
}
