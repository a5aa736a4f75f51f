package spec

import (
	"fmt"
	"slices"
	"strings"

	"gvcsr/experiments/internal/claims"
	"gvcsr/experiments/internal/tree"
	"gvcsr/metrics"
	"gvcsr/registry"
	"gvcsr/results"
)

type claimFile struct {
	Place    tree.Place
	Text     string         `key:"text" required:"true"`
	Source   string         `key:"source"`
	Kind     claims.Kind    `key:"kind" oneof:"beats grows time falls rises correlates"`
	A        []string       `key:"method" required:"true"`
	B        []string       `key:"against"`
	Panels   []string       `key:"panels"`
	Mean     bool           `key:"mean"`
	Measure  claims.Measure `key:"measure" oneof:"bd-psnr bd-rate psnr"`
	Curve    Plot           `key:"curve" oneof:"rate-distortion sparsity-distortion"`
	At       float64        `key:"at" range:"0..1e6"`
	Range    []float64      `key:"psnr_range"`
	Rates    RateRange      `key:"bpp_range"`
	ByImage  bool           `key:"by_image"`
	Margin   float64        `key:"margin"`
	Factor   float64        `key:"factor" range:"0..1e9"`
	Stages   []string       `key:"stages" oneof:"coding update"`
	Steadily bool           `key:"steadily"`
	From     float64        `key:"from" range:"0..1e15"`
	Metric   string         `key:"metric"`
	Pooling  string         `key:"psnr" oneof:"mean pooled worst"`
}

// A RateRange is written as its two ends in bits per pixel. Its Range is nil if it was not written.
type RateRange struct{ Range *results.Range }

// UnmarshalTree implements tree.Unmarshaler.
func (r *RateRange) UnmarshalTree(n *tree.Node, key string) error {
	var ends []float64
	if err := tree.Decode(n, key, &ends); err != nil {
		return err
	}
	if len(ends) != 2 || !(0 < ends[0] && ends[0] < ends[1]) {
		return n.Errorf("%s: want the lower and the upper end, both above 0, such as [0.2, 1]", key)
	}
	r.Range = &results.Range{Min: ends[0], Max: ends[1]}
	return nil
}

func (f claimFile) claim(s *Spec) (claims.Claim, error) {
	c := claims.Claim{
		Text: f.Text, Source: f.Source, Kind: f.Kind, A: f.A, B: f.B, Panels: f.Panels, Mean: f.Mean,
		Measure: f.Measure, Sparsity: f.Curve == SparsityDistortion, At: f.At,
		Margin: f.Margin, Factor: f.Factor, Stages: f.Stages, Steadily: f.Steadily, From: f.From,
		Pooling: pooling(f.Pooling), Rates: f.Rates.Range, ByImage: f.ByImage,
	}
	if f.Metric != "" && f.Metric != metrics.Primary().Name {
		choices := slices.Concat(s.Metrics, metrics.All())
		if err := known(f.Place, "metric", []string{f.Metric}, metricNames(choices)); err != nil {
			return c, err
		}
		c.Metric = &choices[slices.Index(metricNames(choices), f.Metric)]
	}
	if c.Kind == "" {
		c.Kind = claims.Beats
	}
	if f.Range != nil {
		if len(f.Range) != 2 || f.Range[0] >= f.Range[1] {
			return c, f.Place.Errorf("psnr_range: want the lower and the upper end, such as [30, 38]")
		}
		c.Range = &results.Range{Min: f.Range[0], Max: f.Range[1]}
	}
	if err := c.Validate(); err != nil {
		return c, f.Place.Errorf("%w", err)
	}
	return c, nil
}

// claims keeps the claims whose methods, panels and metric all run, once for each variant.
// With fewer, a claim's words would not be what is judged.
func (b *builder) claims(written []claimFile) error {
	curves := b.MethodNames()
	if b.Form.Series != nil {
		curves = b.Form.Series
	}
	variants, among := b.claimPanels()
	var bases []string
	for _, p := range b.Panels {
		if !slices.Contains(bases, p.Base) {
			bases = append(bases, p.Base)
		}
	}
	kept := 0
	for _, f := range written {
		c, err := f.claim(b.Spec)
		if err != nil {
			return err
		}
		err = known(f.Place, "method", slices.Concat(c.A, c.B), curves)
		if err == nil {
			err = known(f.Place, "panel", c.Panels, bases)
		}
		if err == nil && c.Metric != nil && !slices.Contains(metricNames(b.Metrics), f.Metric) {
			err = f.Place.Errorf("metric: %s needs `metrics: [%s]`", f.Metric, f.Metric)
		}
		if err != nil && (b.strict || f.Place.Line == 0) {
			return err
		}
		if err != nil {
			b.Unjudged = append(b.Unjudged, claims.Unjudged{Claim: c, Reason: b.lacking(c, curves, bases)})
			continue
		}
		kept++
		for _, variant := range variants {
			c.Number, c.Variant, c.Among = kept, variant, among[variant]
			b.Claims = append(b.Claims, c)
		}
	}
	if n := len(written) - kept; n > 0 {
		const notice = "%s: claims about methods or panels that this run lacks are not judged (%d of %d)"
		b.Notices = append(b.Notices, fmt.Sprintf(notice, b.Name, n, len(written)))
	}
	return nil
}

// lacking says what a claim names and the run does not have.
func (b *builder) lacking(c claims.Claim, curves, panels []string) string {
	var lacks []string
	for _, name := range slices.Concat(c.A, c.B) {
		if !slices.Contains(curves, name) {
			lacks = append(lacks, "the method "+registry.Label(name))
		}
	}
	for _, label := range c.Panels {
		if !slices.Contains(panels, label) {
			lacks = append(lacks, "the panel "+label)
		}
	}
	if c.Metric != nil && !slices.Contains(metricNames(b.Metrics), c.Metric.Name) {
		lacks = append(lacks, "the metric "+c.Metric.Label)
	}
	return "This run lacks " + strings.Join(lacks, ", ") + "."
}

// claimPanels returns the spec's variants, or else one named "", and the panels of each.
func (b *builder) claimPanels() (variants []string, among map[string][]claims.Panel) {
	if !b.Form.Codes() { // its records name a panel of their own
		return []string{""}, nil
	}
	among = map[string][]claims.Panel{}
	for _, p := range b.Panels {
		if among[p.Variant] == nil {
			variants = append(variants, p.Variant)
		}
		panel := claims.Panel{Label: p.Label, Base: p.Base, Pooling: p.Pooling, Set: b.IsSet(p), Dataset: p.Dataset()}
		panel.Rounds, panel.Untrained = b.Form.ofLearners(), p.Untrained()
		for _, m := range p.Methods {
			if b.Form.Series == nil {
				panel.Methods = append(panel.Methods, m.Name)
			}
		}
		among[p.Variant] = append(among[p.Variant], panel)
	}
	return variants, among
}

func known(at tree.Place, what string, names, choices []string) error {
	for _, name := range names {
		if !slices.Contains(choices, name) {
			return at.Errorf("no %s is named %q%s", what, name, tree.Hint(name, choices))
		}
	}
	return nil
}
