package spec

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/display"
	"gvcsr/internal/param"
	"gvcsr/results"
	"gvcsr/sparse"
)

// panelKeys are the keys that a panel or a variant may override.
type panelKeys struct {
	Conditions
	Seeds      []int64    `key:"seeds" range:"0..2147483647"`
	PSNR       string     `key:"psnr" oneof:"mean pooled"`
	Dictionary *tree.Node `key:"dictionary"`
	Methods    *tree.Node `key:"methods"`
	Only       *tree.Node `key:"only"`
}

type panelFile struct {
	Label string  `key:"label"`
	Swept []Swept `key:"swept"`
	panelKeys
}

// pooling returns what a psnr key names, or nil if it was not written. Its tag has refused all other text.
func pooling(written string) *results.Pooling {
	p, err := results.ParsePooling(written)
	if err != nil {
		return nil
	}
	return &p
}

// A layer is a panel or a variant as written.
type layer struct {
	written string  // its label, as the spec has it
	swept   []Swept // what tells it from others with that label
	keys    *tree.Node
}

func (l layer) label() string { return display.Joined(", ", l.written, Describe(l.swept)) }

// layers reads a list of panels or variants. A spec without one has a single layer that changes nothing.
func (b *builder) layers(root, items *tree.Node, key, what string) ([]layer, error) {
	written := items.Each()
	if len(written) == 0 || !b.Form.allows(key) {
		return []layer{{keys: &tree.Node{Place: root.Place, Kind: tree.Map}}}, nil
	}
	if len(written) > maxPanels {
		return nil, items.Errorf("%d %s exceed the limit of %d", len(written), key, maxPanels)
	}
	var list []layer
	for _, n := range written {
		var own panelFile
		keys := n.Without("label").Without(sweptKey)
		if err := cmp.Or(tree.Decode(n, what, &own), b.checkKeys(keys, nil)); err != nil {
			return nil, err
		}
		l := layer{own.Label, own.Swept, keys}
		if l.label() != "" && !isLabel(l.label()) {
			return nil, n.Errorf("label: want one line of at most 200 bytes")
		}
		list = append(list, l)
	}
	return list, nil
}

// panels builds every panel under every variant, variant by variant.
func (b *builder) panels(root, panelList, variantList *tree.Node) error {
	panels, err := b.layers(root, panelList, "panels", "a panel")
	if err != nil {
		return err
	}
	variants, err := b.layers(root, variantList, "variants", "a variant")
	if err != nil {
		return err
	}
	if n := len(panels) * len(variants); n > maxPanels {
		return variantList.Errorf("%d panels under %d variants exceed the limit of %d in all",
			len(panels), len(variants), maxPanels)
	}
	for _, variant := range variants {
		for _, own := range panels {
			panel, err := b.labelled(root, own, variant, len(panels) == 1)
			if err != nil {
				return err
			}
			if b.Form.Sets {
				b.Panels = append(b.Panels, panel.perTestSet(own.label(), variant)...)
			} else if panel.Methods != nil || !b.Form.allows("methods") {
				b.Panels = append(b.Panels, panel)
			}
			labels := b.panelLabels()
			for i, label := range labels {
				if slices.Contains(labels[:i], label) {
					const fault = "two panels are named %q; give each panel its own label, " +
						"or put the sets in folders with different names"
					return own.keys.Errorf(fault, label)
				}
			}
		}
	}
	if len(b.Panels) == 0 {
		return root.Errorf("no method is left to run")
	}
	return nil
}

// labelled builds one panel under one variant. A panel that is alone goes by its variant's label.
func (b *builder) labelled(root *tree.Node, own, variant layer, alone bool) (Panel, error) {
	base, f := overlay(root.Without("claims"), own.keys), defaults()
	if err := tree.Decode(base, "the spec", &f); err != nil {
		return Panel{}, err
	}
	p, err := b.panel(root, overlay(base, variant.keys))
	if err != nil {
		return p, err
	}
	p.Base, p.Variant = cmp.Or(own.label(), fmt.Sprintf("γ = %g", f.Gamma)), variant.label()
	if own.label() == "" && gives(own.keys, "domain") {
		p.Base += ", " + string(f.Domain)
	}
	p.Swept, p.Family = variant.swept, display.Joined(", ", variant.written, p.Base)
	switch {
	case p.Variant == "":
		p.Label = p.Base
	case alone:
		p.Label = p.Variant
	case own.label() == "" && p.Gamma != f.Gamma:
		return p, variant.keys.Errorf("this variant changes gamma, by which the panels are named; " +
			"give each panel a label")
	default:
		p.Label = p.Variant + ", " + p.Base
	}
	for i := range p.Replicas {
		r := &p.Replicas[i]
		r.Label, r.Base, r.Variant = p.Label, p.Base, p.Variant
	}
	return p, nil
}

// overlay is tree.Merge, except that a layer's one seed replaces a list of seeds below it,
// and that a basis and a dictionary of another sort replace each other.
func overlay(base, over *tree.Node) *tree.Node {
	if over.Get("seed") != nil {
		base = base.Without("seeds")
	}
	return tree.Merge(withoutRival(base, over), over)
}

// perTestSet returns a panel for each dataset, under that one's name. The panel's own label,
// if it has one, goes before the name, or stands alone if there is one dataset.
func (p Panel) perTestSet(label string, variant layer) []Panel {
	var panels []Panel
	names := p.Test
	for _, name := range names {
		p.Base = display.Joined(", ", label, filepath.Base(name))
		if label != "" && len(names) == 1 {
			p.Base = label
		}
		p.Label, p.Family = display.Joined(", ", p.Variant, p.Base), display.Joined(", ", variant.written, p.Base)
		p.Test = []string{name}
		panels = append(panels, p)
	}
	return panels
}

// panel builds the panel whose keys, with those it inherits, are merged.
func (b *builder) panel(root, merged *tree.Node) (Panel, error) {
	f := defaults()
	if err := tree.Decode(merged, "the spec", &f); err != nil {
		return Panel{}, err
	}
	for _, key := range strings.Fields(b.Form.Needs) {
		if slices.Contains(strings.Fields(b.Form.Own), key) {
			continue // no panel can override it
		}
		if v := merged.Get(key); v == nil || v.Kind != tree.Scalar && len(v.Items)+len(v.Fields) == 0 {
			return Panel{}, root.Errorf("a spec of kind %s needs %s", b.Form.Name, key)
		}
	}
	if err := f.checkData(merged, b.Form); err != nil {
		return Panel{}, err
	}
	// An override may bring these to a kind that has no use for them, and must then change nothing.
	if !b.Form.allows("dc") {
		f.DC = DCRemoved
	}
	if !b.Form.Sets {
		f.Colour, f.Stills = false, false
	}
	p := Panel{Conditions: f.Conditions}
	if b.IsSet(p) { // the mean PSNR would reward a codec for uneven quality
		p.Pooling = results.PooledPSNR
	}
	if own := pooling(f.PSNR); own != nil && b.Form.allows("psnr") {
		p.Pooling = *own
	}
	if err := p.size(merged, b.Form); err != nil || !b.Form.allows("methods") {
		return p, err
	}
	var err error
	if len(f.Seeds) == 0 || !b.Form.allows("seeds") {
		p.Methods, err = b.methods(p, f.panelKeys)
		return p, cmp.Or(err, b.checkColour(p))
	}
	if len(f.Seeds) > maxSeeds {
		return p, merged.Get("seeds").Errorf("%d seeds exceed the limit of %d", len(f.Seeds), maxSeeds)
	}
	var replicas []Panel
	for i, seed := range f.Seeds {
		if slices.Contains(f.Seeds[:i], seed) {
			return p, merged.Get("seeds").Errorf("seeds: %d is listed twice", seed)
		}
		p.Seed, p.SeedName = seed, strconv.FormatInt(seed, 10)
		p.Methods, err = b.methods(p, f.panelKeys)
		if err != nil {
			return p, err
		}
		replicas = append(replicas, p)
	}
	p = replicas[0]
	p.Replicas = replicas
	return p, nil
}

// IsSet reports whether a panel's images are coded together.
func (s *Spec) IsSet(p Panel) bool { return s.Form.Sets && !p.Stills }

// Dataset names the panel's test images. It is empty if they are from several datasets, which their names then give.
func (p Panel) Dataset() string {
	if len(p.Test) != 1 {
		return ""
	}
	return filepath.Base(p.Test[0])
}

// Runs returns the panel once for each of its seeds.
func (p Panel) Runs() []Panel {
	if p.Replicas == nil {
		return []Panel{p}
	}
	return p.Replicas
}

// checkData drops the datasets that the kind does not read, and refuses one that would count twice.
func (c *Conditions) checkData(merged *tree.Node, form Form) error {
	for i, names := range []*[]string{&c.Train, &c.Test} {
		role := []string{"train", "test"}[i]
		if !form.allows(role) {
			*names = nil
		}
		if len(*names) > maxDatasets {
			return merged.Get(role).Errorf("%s: %d datasets exceed the limit of %d", role, len(*names), maxDatasets)
		}
		for j, name := range *names {
			if slices.Contains((*names)[:j], name) {
				return merged.Get(role).Errorf("%s lists %s twice", role, name)
			}
		}
	}
	if form.allows("test") && len(c.Train)+len(c.Test) == 0 {
		return merged.Errorf("a spec of kind %s needs train or test", form.Name)
	}
	return nil
}

// size sets the number of atoms, and checks the sizes that depend on each other.
func (p *Panel) size(merged *tree.Node, form Form) error {
	at := func(keys ...string) tree.Place {
		for _, key := range keys {
			if n := merged.Get(key); n != nil {
				return n.Place
			}
		}
		return merged.Place
	}
	for _, step := range p.Tuning.Steps.Values {
		if err := param.Step(step); err != nil {
			return at("tuning").Errorf("tuning.steps: %w", err)
		}
	}
	if !form.allows("gamma") {
		return nil
	}
	n := p.Patch * p.Patch
	atoms := p.Gamma * float64(n)
	p.Atoms = int(math.Round(atoms))
	switch {
	case math.Abs(atoms-float64(p.Atoms)) > 1e-6 || p.Atoms > sparse.MaxAtoms:
		return at("gamma", "patch").Errorf("gamma %g with patch %d makes %g atoms; want a whole number up to %d",
			p.Gamma, p.Patch, atoms, sparse.MaxAtoms)
	case p.Atoms > p.Patches:
		return at("patches", "gamma").Errorf("more atoms (%d) than training patches (%d); raise patches or lower gamma",
			p.Atoms, p.Patches)
	case p.Patches*n > maxValues:
		return at("patches", "patch").Errorf(tooManyPatches, p.Patches, n, maxValues)
	}
	return nil
}

const (
	maxValues      = 1 << 27 // a gigabyte of training patches
	tooManyPatches = "%d patches of %d pixels exceed the limit of %d pixels"
)
