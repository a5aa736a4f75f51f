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
		key, value, ok := strings.Cut(text, "=")
		path := strings.Split(strings.TrimSpace(key), ".")
		if !ok || slices.Contains(path, "") || len(path) > tree.MaxDepth {
			return nil, fmt.Errorf("-set %s: want KEY=VALUE, such as seed=2 or tuning.mosaic=256", text)
		}
		dir, err := os.Getwd()
		if err != nil {
			return nil, err
		}
		at := tree.Place{Source: "-set " + key, Dir: dir}
		n := at.Word(value)
		// Only a list, a map, a quotation or null is YAML, so that a path may hold # or :.
		if trimmed := strings.TrimSpace(value); trimmed == "" || trimmed == "null" || strings.ContainsAny(trimmed[:1], `[{"'`) {
			if n, err = tree.Parse(at, []byte(value)); err != nil {
				return nil, err
			}
		} else {
			n = commaList(strings.TrimSpace(key), n)
		}
		sets = append(sets, override{path, n})
	}
	return sets, nil
}

// apply sets the value, and takes from the panels whatever would hide it. Panels that this leaves alike become one.
func (o override) apply(root *tree.Node) *tree.Node {
	root = root.With(o.value, o.path...)
	if o.path[0] == "panels" || len(root.Get("panels").Each()) > maxPanels {
		return root
	}
	var kept []*tree.Node
	changed := false
	for _, panel := range root.Get("panels").Each() {
		bare := panel.Without(o.path...)
		changed = changed || bare != panel
		if !slices.ContainsFunc(kept, func(k *tree.Node) bool { return tree.Equal(k.Without("label"), bare.Without("label")) }) {
			kept = append(kept, bare)
		}
	}
	if !changed {
		return root
	}
	if len(kept) == 1 {
		kept[0] = kept[0].Without("label") // it may speak of the value that is gone
	}
	return root.With(&tree.Node{Place: root.Get("panels").Place, Kind: tree.List, Items: kept}, "panels")
}

// commaList reads a,b as the list [a, b] where the key takes names, unless a path is called that.
func commaList(key string, n *tree.Node) *tree.Node {
	if !slices.Contains([]string{"train", "test", "only", "plots"}, key) || !strings.Contains(n.Text, ",") {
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
	return o.value.Kind == tree.Null && !has(root) && !slices.ContainsFunc(root.Get("panels").Each(), has)
}
