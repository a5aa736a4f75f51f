package spec

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"gvcsr/codec"
	"gvcsr/experiments/internal/golden"
	"gvcsr/experiments/internal/tree"
)

// Limits on a whole spec. Figure 5 has 4 panels and about 2,000 candidates.
const (
	maxPanels     = 64
	maxDatasets   = 256 // in one list
	maxSeeds      = 100
	maxCandidates = 30_000
)

type specFile struct {
	Header
	panelKeys
	Kind      *tree.Node  `key:"kind"`
	Panels    *tree.Node  `key:"panels"`
	Variants  *tree.Node  `key:"variants"`
	Figures   *tree.Node  `key:"figures"`
	Style     *tree.Node  `key:"style"`
	Tables    *tree.Node  `key:"tables"`
	Metrics   *tree.Node  `key:"metrics"`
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
	f.Plots = []Plot{RateDistortion}
	f.Conditions = Conditions{Patch: 8, Patches: 40_000, Gamma: 4, Seed: 1, DC: DCRemoved, Entropy: Arithmetic}
	f.Domain = codec.Pixel
	f.Tuning = Tuning{
		Budget: defaultBudget, Mosaic: 4096,
		Steps: Ladder{Values: []float64{4, 5.66, 8, 11.3, 16, 22.6, 32, 45.3, 64, 90.5}, ratio: math.Sqrt2},
		Rates: Numbers{0.2, 0.3, 0.45, 0.65, 0.9, 1.2},
	}
	t := golden.DefaultTolerance()
	f.Tolerance.PSNR, f.Tolerance.BPP, f.Tolerance.Other = t.PSNR, percent(t.BPP), percent(t.Other)
	return f
}

// A builder carries what the panels of one spec share.
type builder struct {
	*Spec
	strict bool // names that match nothing are faults, not the effect of a layer
	swept  int  // candidates so far
}

// build checks a document whose layers have been applied.
func build(whole *tree.Node, sets []override, strict bool) (*Spec, error) {
	kind, err := kindOf(whole)
	if err != nil {
		return nil, err
	}
	if err := kind.Form().readOwn(whole); err != nil {
		return nil, err
	}
	root, f := withoutOwnKeys(whole), defaults()
	if err := tree.Decode(root, "the spec", &f); err != nil {
		return nil, err
	}
	b := builder{strict: strict, Spec: &Spec{
		Header: f.Header, Kind: kind, Form: kind.Form(), Seed: uint64(f.Seed),
		Tolerance: golden.Tolerance{
			PSNR: f.Tolerance.PSNR, BPP: float64(f.Tolerance.BPP), Other: float64(f.Tolerance.Other),
		},
	}}
	if name := root.Get("name"); name != nil && !isFileName(f.Name) {
		return nil, name.Errorf("name: %q cannot be the name of a file", f.Name)
	}
	for _, key := range []string{"extends", "quick", "fallback"} {
		if n := root.Get(key); n != nil {
			return nil, n.Errorf("%s can stand only at the top of a spec's file", key)
		}
	}
	if err := b.checkKeys(whole, sets); err != nil {
		return nil, err
	}
	for key := range strings.FieldsSeq(b.Form.Own) {
		if slices.Contains(strings.Fields(b.Form.Needs), key) && len(whole.Get(key).Each()) == 0 {
			return nil, root.Errorf("a spec of kind %s needs %s", b.Form.Name, key)
		}
	}
	if err := b.metrics(f.Metrics, root.Get("tolerance", "psnr") != nil); err != nil {
		return nil, err
	}
	if err := b.plots(root); err != nil {
		return nil, err
	}
	if err := b.panels(root, f.Panels, f.Variants); err != nil {
		return nil, err
	}
	if err := b.anchor(root.Get("anchor")); err != nil {
		return nil, err
	}
	b.written = methodKeys(root)
	if err := b.checkOwnMethods(whole); err != nil {
		return nil, err
	}
	b.Style, err = b.style(f.Style)
	if err != nil {
		return nil, err
	}
	if err := b.views(f.Figures, f.Style); err != nil {
		return nil, err
	}
	if err := b.tables(f.Tables); err != nil {
		return nil, err
	}
	return b.Spec, b.claims(f.Claims)
}

func isFileName(text string) bool {
	return filepath.IsLocal(text) && text != "." && !strings.ContainsAny(text, `/\`) && isLabel(text)
}

func isLabel(text string) bool {
	return strings.TrimSpace(text) != "" && len(text) <= 200 && !strings.ContainsFunc(text, unicode.IsControl)
}

// checkKeys refuses keys that the kind would ignore. An override gets a notice
// instead, since one command may run specs of every kind.
func (b *builder) checkKeys(holder *tree.Node, sets []override) error {
	for _, f := range holder.Entries() {
		switch {
		case b.Form.allows(f.Key):
		case slices.ContainsFunc(sets, func(o override) bool { return o.path[0] == f.Key }):
			notice := fmt.Sprintf("%s: a spec of kind %s has no use for %s", b.Name, b.Form.Name, f.Key)
			b.Notices = append(b.Notices, notice)
		case b.strict:
			return f.Errorf("a spec of kind %s has no use for %s", b.Form.Name, f.Key)
		}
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

// WrittenMethods lists those that do not run too.
func (s *Spec) WrittenMethods() []string { return s.written }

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
