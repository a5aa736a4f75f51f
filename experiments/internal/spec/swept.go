package spec

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"gvcsr/experiments/internal/tree"
)

// A sweep runs a key of the spec at several values, each as a variant without a label. Such variants,
// and panels that would share a name, are named by what differs between them. That is worked
// out once and written into the spec under sweptKey, so that a manifest keeps the names.
const sweptKey = "swept"

// Swept is one key in which a panel or a variant differs from its fellows, with its value there.
type Swept struct {
	Key   string `key:"key" required:"true"` // in short words
	Value string `key:"value" required:"true"`
}

// Describe returns the values in words, such as "patch = 6, γ = 4".
func Describe(values []Swept) string {
	var parts []string
	for _, v := range values {
		parts = append(parts, v.Key+" = "+v.Value)
	}
	return strings.Join(parts, ", ")
}

// IsSweep reports whether the spec's variants are the values of a sweep.
func (s *Spec) IsSweep() bool {
	return slices.ContainsFunc(s.Panels, func(p Panel) bool { return len(p.Swept) > 0 })
}

// parseSweep reads KEY=A,B,C as an override whose value is the list of all values.
func parseSweep(text string) (override, error) {
	key, values, _ := strings.Cut(text, "=")
	if !strings.ContainsAny(values, `[{"'`) { // as for -set, a plain value may hold # or :
		words := strings.Split(values, ",")
		for i, word := range words {
			word = strings.TrimSpace(word)
			if word != "null" && word != "" {
				words[i] = "'" + word + "'"
			}
		}
		values = strings.Join(words, ",")
	}
	o, err := parseOverride("-sweep", key+"=["+values+"]")
	if err != nil {
		return o, err
	}
	if len(o.value.Items) < 2 {
		return o, fmt.Errorf("-sweep %s: want KEY=A,B,C with two values or more, such as patch=6,8", text)
	}
	for i, item := range o.value.Items {
		if slices.ContainsFunc(o.value.Items[:i], func(earlier *tree.Node) bool { return tree.Equal(earlier, item) }) {
			return o, fmt.Errorf("-sweep %s: %s is listed twice", key, valueText(item))
		}
	}
	return o, nil
}

func parseSweeps(texts []string) ([]override, error) {
	var sweeps []override
	for _, text := range texts {
		o, err := parseSweep(text)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(sweeps, func(other override) bool { return slices.Equal(other.path, o.path) }) {
			return nil, o.value.Errorf("the key is swept twice")
		}
		sweeps = append(sweeps, o)
	}
	return sweeps, nil
}

// sweepAll gives the spec a variant for each combination of the sweeps' values, under each of its own variants.
func sweepAll(root *tree.Node, sweeps []override) (_ *tree.Node, err error) {
	for _, o := range sweeps {
		root, err = o.sweep(root)
		if err != nil {
			return nil, err
		}
	}
	return root, nil
}

func (o override) sweep(root *tree.Node) (*tree.Node, error) {
	form, allowed := formOf(root), panelKeyNames()
	allowed = slices.DeleteFunc(allowed, func(key string) bool { return !form.allows(key) })
	if !form.allows("variants") {
		return nil, o.value.Errorf("a spec of kind %s has no panels that could differ", form.Name)
	}
	if !slices.Contains(allowed, o.path[0]) {
		hint := tree.Hint(o.path[0], allowed)
		return nil, o.value.Errorf("%s cannot differ between the panels of a run%s", o.path[0], hint)
	}
	// The values replace the spec's own, as -set's does: they do not merge with it, nor need its dataset.
	root = o.uncoverAll(root.Without(o.path...))
	earlier := root.Get("variants").Each()
	if len(earlier) == 0 || earlier[0].Kind == tree.Null {
		earlier = []*tree.Node{nil}
	}
	if n := len(earlier) * len(o.value.Items); n > maxPanels {
		return nil, o.value.Errorf("%d variants exceed the limit of %d", n, maxPanels)
	}
	variants := &tree.Node{Place: o.value.Place, Kind: tree.List}
	for _, variant := range earlier {
		for _, value := range o.value.Items {
			variants.Items = append(variants.Items, variant.Without(sweptKey).With(value, o.path...))
		}
	}
	return root.With(variants, "variants"), nil
}

func panelKeyNames() (names []string) {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[panelKeys]()) {
		if key := field.Tag.Get("key"); key != "" {
			names = append(names, key)
		}
	}
	return names
}

// nameLayers writes what differs into the panels and variants that would otherwise share a name.
func nameLayers(root *tree.Node) *tree.Node {
	for _, key := range layerLists {
		written := root.Get(key)
		if written == nil || written.Kind != tree.List || len(written.Items) > maxPanels {
			continue
		}
		root = root.With(mapItems(written, func(item *tree.Node) *tree.Node {
			fellows := slices.DeleteFunc(slices.Clone(written.Items), func(other *tree.Node) bool {
				return valueText(other.Get("label")) != valueText(item.Get("label"))
			})
			named := key == "panels" && item.Get("label") == nil && haveOwnNames(root, fellows)
			if named || item.Kind != tree.Map || item.Get(sweptKey) != nil {
				return item
			}
			if differing := differences(root, item, fellows); len(differing.Items) > 0 {
				return item.With(differing, sweptKey)
			}
			return item
		}), key)
	}
	return root
}

// haveOwnNames reports whether panels without labels differ in γ or, as sets, in their datasets.
func haveOwnNames(root *tree.Node, panels []*tree.Node) bool {
	key := "gamma"
	if formOf(root).Sets {
		key = "test"
	}
	var names []string
	for _, panel := range panels {
		value := tree.Merge(root, panel).Get(key)
		if value == nil {
			value = root.Word(fmt.Sprint(defaults().Gamma))
		}
		for _, item := range value.Each() {
			names = append(names, valueText(item))
		}
	}
	slices.Sort(names)
	return len(slices.Compact(slices.Clone(names))) == len(names)
}

// differences lists the keys whose values are not the same in all fellows, with the item's values.
func differences(root, item *tree.Node, fellows []*tree.Node) *tree.Node {
	var paths [][]string
	for _, fellow := range fellows {
		for _, path := range leaves(fellow.Without("label").Without(sweptKey), nil) {
			if !slices.ContainsFunc(paths, func(other []string) bool { return slices.Equal(other, path) }) {
				paths = append(paths, path)
			}
		}
	}
	list := &tree.Node{Place: item.Place, Kind: tree.List}
	for _, path := range paths {
		value := func(layer *tree.Node) *tree.Node { return tree.Merge(root, layer).Get(path...) }
		var distinct []*tree.Node
		for _, fellow := range fellows {
			if !slices.ContainsFunc(distinct, func(other *tree.Node) bool { return same(other, value(fellow)) }) {
				distinct = append(distinct, value(fellow))
			}
		}
		if len(distinct) > 1 {
			entry := (*tree.Node)(nil).With(item.Word(shortKey(path)), "key")
			list.Items = append(list.Items, entry.With(item.Word(distinctText(value(item), distinct)), "value"))
		}
	}
	return list
}

func same(a, b *tree.Node) bool { return a == b || a != nil && b != nil && tree.Equal(a, b) }

// leaves returns the paths of the values in a map that are not maps themselves.
func leaves(n *tree.Node, path []string) (paths [][]string) {
	if n.Kind != tree.Map {
		return [][]string{path}
	}
	for _, f := range n.Fields {
		paths = append(paths, leaves(f.Value, append(slices.Clip(path), f.Key))...)
	}
	return paths
}

// shortKey words methods.rd-beam.params.width as "rd-beam width".
func shortKey(path []string) string {
	words := slices.DeleteFunc(slices.Clone(path), func(key string) bool {
		return slices.Contains([]string{"methods", "params", "program"}, key)
	})
	if slices.Equal(path, []string{"gamma"}) {
		return "γ"
	}
	return strings.Replace(strings.Join(words, " "), "dictionary learner", "learner", 1)
}

// distinctText is valueText, with a number where that of another value is the same.
func distinctText(value *tree.Node, all []*tree.Node) string {
	text := valueText(value)
	alike := slices.DeleteFunc(slices.Clone(all), func(other *tree.Node) bool { return valueText(other) != text })
	if len(alike) == 1 {
		return text
	}
	number := 1 + slices.IndexFunc(alike, func(other *tree.Node) bool { return same(other, value) })
	return fmt.Sprintf("%s (%d)", text, number)
}

// valueText puts a value into a few words. Of a path it keeps the last part.
func valueText(n *tree.Node) string {
	const longest = 40
	switch {
	case n == nil:
		return "default"
	case n.Kind == tree.Null:
		return "none"
	case n.Kind == tree.Scalar:
		return filepath.Base(n.Text)
	}
	var parts []string
	for _, item := range n.Items {
		parts = append(parts, valueText(item))
	}
	for _, f := range n.Fields {
		parts = append(parts, f.Key+": "+valueText(f.Value))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	text := []rune(strings.Join(parts, ", "))
	if len(text) > longest {
		text = append(text[:longest], '…')
	}
	return "[" + string(text) + "]"
}
