package spec

import (
	"errors"
	"fmt"
	"slices"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/tree"
)

// A Variant says which layers to lay over a Document.
type Variant struct {
	Quick bool
	Set   []string
	Sweep []string // each KEY=A,B,C

	// Locate finds a dataset written in a spec in dir, and returns a name that holds
	// from any folder. If it is nil, datasets are taken as written.
	Locate func(name, dir string) (string, error)
}

// Resolve applies the layers, from weakest to strongest: the spec, its fallback
// where data is absent, its quick section, each panel, each variant, and the overrides.
func (d *Document) Resolve(v Variant) (*Spec, error) {
	sets, err := parseSets(v.Set)
	if err != nil {
		return nil, err
	}
	if err := d.checkAsWritten(len(sets)+len(v.Sweep) > 0); err != nil {
		return nil, err
	}
	sweeps, err := parseSweeps(v.Sweep)
	if err != nil {
		return nil, err
	}
	var absent []Absence
	if v.Locate != nil {
		absent, err = d.absences(d.layered(nil, v.Quick, sets), slices.Concat(sets, sweeps), v.Locate)
	}
	if err != nil {
		return nil, err
	}
	root, err := sweepAll(d.layered(absent, v.Quick, sets), sweeps)
	if err != nil {
		return nil, err
	}
	root = nameLayers(root)
	if v.Locate != nil {
		root, err = locateAll(root, absent, v.Locate)
	}
	if err != nil {
		return nil, err
	}
	s, err := build(root, sets, false)
	if err != nil {
		return nil, err
	}
	s.Absent = absent
	if v.Quick && !d.resolved && d.root.Get("quick") == nil {
		s.Notices = append(s.Notices, s.Name+": the spec has no quick section, so -quick runs it at full size")
	}
	before := d.layered(absent, v.Quick, nil)
	for _, o := range sets {
		if o.idle(before) {
			notice := fmt.Sprintf("%s: %s removes nothing, since the spec has no such key", s.Name, o.value.Source)
			s.Notices = append(s.Notices, notice)
		}
		before = o.apply(before)
	}
	s.YAML, err = pinPaths(root).YAML()
	if err != nil {
		return nil, err
	}
	_, err = Parse(s.Name+", with all its overrides applied", s.YAML) // or its manifest would be past the limits
	return s, err
}

// checkAsWritten finds faults in the parts of a spec that this run does not use.
// A spec may leave it to overrides to complete it; it is then checked with them only.
func (d *Document) checkAsWritten(overridden bool) error {
	if d.resolved {
		return nil
	}
	for _, section := range []string{"quick", "fallback"} {
		if err := d.root.Get(section).Want(tree.Map, section); err != nil {
			return err
		}
	}
	base := nameLayers(d.layered(nil, false, nil))
	if _, err := build(base, nil, true); err != nil {
		_, lenient := build(base, nil, false)
		if overridden && lenient != nil {
			return nil
		}
		return err
	}
	for _, section := range []string{"quick", "fallback"} {
		if _, err := build(nameLayers(overlay(base, d.root.Get(section))), nil, false); err != nil {
			return err
		}
	}
	return nil
}

func (d *Document) layered(absent []Absence, quick bool, sets []override) *tree.Node {
	root := d.root.Without("quick").Without("fallback")
	fellBack := func(role string) bool {
		return slices.ContainsFunc(absent, func(a Absence) bool { return a.FellBack && a.Role == role })
	}
	// A user's own images are never cut down because the training images are absent.
	for _, f := range d.root.Get("fallback").Entries() {
		role := "train"
		if root.Get("train") == nil || slices.Contains([]string{"test", "images", "crop"}, f.Key) {
			role = "test"
		}
		if fellBack(role) {
			root = withoutRival(root, (*tree.Node)(nil).With(f.Value, f.Key))
			root = root.With(tree.Merge(root.Get(f.Key), f.Value), f.Key)
		}
	}
	if quick {
		section := d.root.Get("quick")
		for _, role := range []string{"train", "test"} {
			if fellBack(role) {
				section = section.Without(role)
			}
		}
		root = overlay(root, section)
	}
	for _, o := range sets {
		root = o.apply(root)
	}
	return root
}

// absences lists the absent datasets that the spec's fallback makes up for.
func (d *Document) absences(
	root *tree.Node, sets []override, locate func(name, dir string) (string, error),
) ([]Absence, error) {
	var all []Absence
	for _, role := range []string{"train", "test"} {
		overridden := slices.ContainsFunc(sets, func(o override) bool { return o.path[0] == role })
		if overridden || d.root.Get("fallback", role) == nil {
			continue
		}
		var absent []Absence
		for _, n := range root.Get(role).Each() {
			_, err := locate(fromHome(n.Text), n.Dir)
			if why, ok := errors.AsType[*datasets.AbsentError](err); ok {
				absent = append(absent, Absence{Role: role, Name: n.Text, Why: why})
			} else if err != nil && n.Kind == tree.Scalar {
				return nil, n.Errorf("%s: %w", role, err)
			}
		}
		for i := range absent {
			absent[i].FellBack = len(absent) == len(root.Get(role).Each())
		}
		all = append(all, absent...)
	}
	return all, nil
}

// locateAll rewrites every dataset as Locate names it, and drops those that are excused.
func locateAll(root *tree.Node, excused []Absence, locate func(name, dir string) (string, error)) (*tree.Node, error) {
	var failure error
	rewrite := func(holder *tree.Node, excused []Absence) *tree.Node {
		for _, role := range []string{"train", "test"} {
			written := holder.Get(role)
			nested := func(n *tree.Node) bool { return n.Kind != tree.Scalar }
			if written == nil || slices.ContainsFunc(written.Each(), nested) {
				continue // build names the fault
			}
			list := &tree.Node{Place: written.Place, Kind: tree.List}
			for _, n := range written.Each() {
				name, err := locate(fromHome(n.Text), n.Dir)
				excuses := func(a Absence) bool { return a.Role == role && a.Name == n.Text }
				switch {
				case err == nil:
					list.Items = append(list.Items, n.Word(name))
				case failure == nil && !slices.ContainsFunc(excused, excuses):
					failure = n.Errorf("%s: %w", role, err)
				}
			}
			holder = holder.With(list, role)
		}
		return holder
	}
	root = rewrite(root, excused)
	if !formOf(root).Sets {
		root = mapLayers(root, func(panel *tree.Node) *tree.Node { return rewrite(panel, nil) })
		return root, failure
	}
	// The panels of sets share the spec's datasets out, so one whose own are all excused is left out.
	root = mapLayers(root, func(panel *tree.Node) *tree.Node { return rewrite(panel, excused) })
	if panels := root.Get("panels"); len(excused) > 0 && panels != nil && panels.Kind == tree.List {
		left := slices.DeleteFunc(slices.Clone(panels.Items), func(panel *tree.Node) bool {
			return panel.Get("test") != nil && len(panel.Get("test").Each()) == 0
		})
		root = root.With(&tree.Node{Place: panels.Place, Kind: tree.List, Items: left}, "panels")
	}
	return root, failure
}

// layerLists are the keys whose items override the spec's own keys.
var layerLists = []string{"panels", "variants"}

// mapLayers returns root with f applied to every panel and variant.
func mapLayers(root *tree.Node, f func(*tree.Node) *tree.Node) *tree.Node {
	for _, key := range layerLists {
		if written := root.Get(key); written != nil && written.Kind != tree.Null {
			root = root.With(mapItems(written, f), key)
		}
	}
	return root
}

func mapItems(written *tree.Node, f func(*tree.Node) *tree.Node) *tree.Node {
	list := &tree.Node{Place: written.Place, Kind: tree.List}
	for _, item := range written.Each() {
		list.Items = append(list.Items, f(item))
	}
	return list
}

// pinPaths spells out the folder of every relative path, which YAML alone would lose.
func pinPaths(n *tree.Node) *tree.Node {
	out := &tree.Node{Place: n.Place, Kind: n.Kind, Text: n.Text}
	for _, item := range n.Items {
		out.Items = append(out.Items, pinPaths(item))
	}
	for _, f := range n.Fields {
		switch {
		case f.Key == "params" || f.Key == "sweep": // a program may have parameters of any name
		case f.Value.Kind == tree.Scalar && (f.Key == "file" || f.Key == "dir"):
			f.Value = f.Value.Word(beside(f.Value, f.Value.Text))
		default:
			f.Value = pinPaths(f.Value)
		}
		out.Fields = append(out.Fields, f)
	}
	for _, key := range []string{"command", "encode"} {
		if command := n.Get(key); command != nil && command.Kind == tree.List && n.Get("dir") == nil {
			out = out.With(command.Word(command.Dir), "dir")
		}
	}
	return out
}
