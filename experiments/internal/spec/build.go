package spec

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"gvcsr/experiments/internal/golden"
	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/num/param"
	"gvcsr/sparse"
)

// Limits on a whole spec. Figure 5 has 4 panels and about 1,000 candidates.
const (
	maxPanels     = 64
	maxDatasets   = 256 // in one list
	maxCandidates = 10_000
)

// panelKeys are the keys that a panel may override.
type panelKeys struct {
	Conditions
	Dictionary *tree.Node `key:"dictionary"`
	Methods    *tree.Node `key:"methods"`
	Only       *tree.Node `key:"only"`
}

type panelFile struct {
	Label string `key:"label"`
	panelKeys
}

type specFile struct {
	Header
	panelKeys
	Panels    *tree.Node  `key:"panels"`
	Claims    []claimFile `key:"claims"`
	Tolerance struct {
		PSNR  float64 `key:"psnr" range:"0..100"`
		BPP   percent `key:"bpp"`
		Other percent `key:"other"`
	} `key:"tolerance"`

	// Layering has used these up. They stand here for "did you mean".
	Extends  *tree.Node `key:"extends"`
	Quick    *tree.Node `key:"quick"`
	Fallback *tree.Node `key:"fallback"`
}

func defaults() specFile {
	var f specFile
	f.Kind, f.Plots, f.Repeats, f.Samples = Curves, []Plot{RateDistortion}, 5, 100_000
	f.Conditions = Conditions{Patch: 8, Patches: 40_000, Gamma: 4, Seed: 1, Tuning: Tuning{
		Budget: 24, Mosaic: 4096,
		Steps: Numbers{4, 5.66, 8, 11.3, 16, 22.6, 32, 45.3, 64, 90.5},
		Rates: Numbers{0.2, 0.3, 0.45, 0.65, 0.9, 1.2},
	}}
	t := golden.DefaultTolerance()
	f.Tolerance.PSNR, f.Tolerance.BPP, f.Tolerance.Other = t.PSNR, percent(t.BPP), percent(t.Other)
	return f
}

// usage lists the keys of a kind: those that the spec needs, those it may have, and those of a method.
type usage struct{ needs, may, method string }

func (k Kind) usage() usage {
	const learning = "patch patches gamma dictionary only panels "
	return map[Kind]usage{
		Curves:   {"train test methods", learning + "images crop tuning plots anchor overlays", "coder program params sweep rates nonzeros dictionary"},
		Trace:    {"train test methods", learning + "images crop", "coder params dictionary"},
		Learning: {"train methods", learning, "dictionary"},
		Timing:   {"train methods", learning + "repeats", "dictionary reference"},
		Sets:     {"test methods", "images crop only anchor overlays", "codec settings"},
		Sheet:    {"", "train test images", ""},
		Huffman:  {"variances", "samples", ""},
	}[k]
}

func (u usage) allows(key string) bool {
	return slices.Contains(strings.Fields("name title description notes kind seed claims tolerance "+u.needs+" "+u.may), key)
}

// A builder carries what the panels of one spec share.
type builder struct {
	*Spec
	strict bool // names that match nothing are faults, not the effect of a layer
	swept  int  // candidates so far
}

// build checks a document whose layers have been applied.
func build(root *tree.Node, sets []override, strict bool) (*Spec, error) {
	f := defaults()
	if err := tree.Decode(root, "the spec", &f); err != nil {
		return nil, err
	}
	b := builder{strict: strict, Spec: &Spec{
		Header: f.Header, Seed: uint64(f.Seed),
		Tolerance: golden.Tolerance{PSNR: f.Tolerance.PSNR, BPP: float64(f.Tolerance.BPP), Other: float64(f.Tolerance.Other)},
	}}
	if name := root.Get("name"); name != nil && (!filepath.IsLocal(f.Name) || f.Name == "." || strings.ContainsAny(f.Name, `/\`) || !isLabel(f.Name)) {
		return nil, name.Errorf("name: %q cannot be the name of a file", f.Name)
	}
	for _, key := range []string{"extends", "quick", "fallback"} {
		if n := root.Get(key); n != nil {
			return nil, n.Errorf("%s can stand only at the top of a spec's file", key)
		}
	}
	if err := b.checkKeys(root, sets); err != nil {
		return nil, err
	}
	if len(f.Plots) == 0 {
		return nil, root.Get("plots").Errorf("plots: the list is empty")
	}
	if err := b.panels(root, f.Panels); err != nil {
		return nil, err
	}
	if err := b.anchor(root.Get("anchor")); err != nil {
		return nil, err
	}
	return b.Spec, b.claims(f.Claims)
}

func isLabel(text string) bool {
	return strings.TrimSpace(text) != "" && len(text) <= 200 && !strings.ContainsFunc(text, unicode.IsControl)
}

// checkKeys refuses keys that the kind would ignore. An override gets a notice
// instead, since one command may run specs of every kind.
func (b *builder) checkKeys(holder *tree.Node, sets []override) error {
	for _, f := range holder.Entries() {
		switch {
		case b.Kind.usage().allows(f.Key):
		case slices.ContainsFunc(sets, func(o override) bool { return o.path[0] == f.Key }):
			b.Notices = append(b.Notices, fmt.Sprintf("%s: a spec of kind %s has no use for %s", b.Name, b.Kind, f.Key))
		case b.strict:
			return f.Errorf("a spec of kind %s has no use for %s", b.Kind, f.Key)
		}
	}
	return nil
}

func (b *builder) panels(root, list *tree.Node) error {
	written := list.Each()
	if len(written) == 0 || !b.Kind.usage().allows("panels") {
		written = []*tree.Node{{Place: root.Place, Kind: tree.Map}}
	}
	if len(written) > maxPanels {
		return list.Errorf("%d panels exceed the limit of %d", len(written), maxPanels)
	}
	for _, n := range written {
		panel, err := b.panel(root, n)
		if err != nil {
			return err
		}
		if b.Kind == Sets {
			b.Panels = panel.perTestSet()
		} else if panel.Methods != nil || !b.Kind.usage().allows("methods") {
			b.Panels = append(b.Panels, panel)
		}
		labels := b.panelLabels()
		for i, label := range labels {
			if slices.Contains(labels[:i], label) {
				return n.Errorf("two panels are named %q; give each a label, or each set a folder, of its own", label)
			}
		}
	}
	if len(b.Panels) == 0 {
		return root.Errorf("no method is left to run")
	}
	return nil
}

func (p Panel) perTestSet() []Panel {
	var panels []Panel
	for _, name := range p.Test {
		p.Label, p.Test = filepath.Base(name), []string{name}
		panels = append(panels, p)
	}
	return panels
}

func (b *builder) panel(root, n *tree.Node) (Panel, error) {
	var own panelFile
	if err := tree.Decode(n, "a panel", &own); err != nil {
		return Panel{}, err
	}
	if err := b.checkKeys(n.Without("label"), nil); err != nil {
		return Panel{}, err
	}
	merged, f := tree.Merge(root.Without("claims"), n.Without("label")), defaults()
	if err := tree.Decode(merged, "the spec", &f); err != nil {
		return Panel{}, err
	}
	for _, key := range strings.Fields(b.Kind.usage().needs) {
		if v := merged.Get(key); v == nil || v.Kind != tree.Scalar && len(v.Items)+len(v.Fields) == 0 {
			return Panel{}, root.Errorf("a spec of kind %s needs %s", b.Kind, key)
		}
	}
	if err := f.checkData(merged, b.Kind); err != nil {
		return Panel{}, err
	}
	p := Panel{Label: own.Label, Conditions: f.Conditions}
	if p.Label == "" {
		p.Label = fmt.Sprintf("γ = %g", p.Gamma)
	}
	if !isLabel(p.Label) {
		return Panel{}, n.Errorf("label: want one line of at most 200 bytes")
	}
	if err := p.size(merged, b.Kind); err != nil || !b.Kind.usage().allows("methods") {
		return p, err
	}
	var err error
	p.Methods, err = b.methods(p, f.panelKeys)
	return p, err
}

// checkData drops the datasets that the kind does not read, and refuses one that would count twice.
func (c *Conditions) checkData(merged *tree.Node, kind Kind) error {
	for i, names := range []*[]string{&c.Train, &c.Test} {
		role := []string{"train", "test"}[i]
		if !kind.usage().allows(role) {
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
	if kind == Sheet && len(c.Train)+len(c.Test) == 0 {
		return merged.Errorf("a spec of kind sheet needs train or test")
	}
	return nil
}

// size sets the number of atoms, and checks the sizes that depend on each other.
func (p *Panel) size(merged *tree.Node, kind Kind) error {
	at := func(keys ...string) tree.Place {
		for _, key := range keys {
			if n := merged.Get(key); n != nil {
				return n.Place
			}
		}
		return merged.Place
	}
	for _, step := range p.Tuning.Steps {
		if err := param.Step(step); err != nil {
			return at("tuning").Errorf("tuning.steps: %w", err)
		}
	}
	if !kind.usage().allows("gamma") {
		return nil
	}
	const maxValues = 1 << 27 // a gigabyte of training patches
	n := p.Patch * p.Patch
	atoms := p.Gamma * float64(n)
	p.Atoms = int(math.Round(atoms))
	switch {
	case math.Abs(atoms-float64(p.Atoms)) > 1e-6 || p.Atoms > sparse.MaxAtoms:
		return at("gamma", "patch").Errorf("gamma %g with patch %d makes %g atoms; want a whole number up to %d", p.Gamma, p.Patch, atoms, sparse.MaxAtoms)
	case p.Atoms > p.Patches:
		return at("patches", "gamma").Errorf("more atoms (%d) than training patches (%d); raise patches or lower gamma", p.Atoms, p.Patches)
	case p.Patches*n > maxValues:
		return at("patches", "patch").Errorf("%d patches of %d pixels exceed the limit of %d pixels", p.Patches, n, maxValues)
	}
	return nil
}

func (s *Spec) panelLabels() []string {
	var labels []string
	for _, p := range s.Panels {
		labels = append(labels, p.Label)
	}
	return labels
}

// MethodNames lists the methods of all panels, each once.
func (s *Spec) MethodNames() []string {
	var names []string
	for _, p := range s.Panels {
		for _, m := range p.Methods {
			if !slices.Contains(names, m.Name) {
				names = append(names, m.Name)
			}
		}
	}
	return names
}

// anchor makes the first method the anchor, unless the spec names one that runs.
func (b *builder) anchor(written *tree.Node) error {
	names := b.MethodNames()
	if len(names) == 0 || slices.Contains(names, b.Anchor) {
		return nil
	}
	if written != nil && (b.strict || written.Line == 0) {
		return written.Errorf("anchor: no method is named %q%s", b.Anchor, tree.Hint(b.Anchor, names))
	}
	b.Anchor = names[0]
	return nil
}
