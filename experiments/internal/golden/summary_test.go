package golden

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/manifest"
	"gvcsr/metrics"
	"gvcsr/results"
)

// side returns a run of one curve on the images a, b and c, whose rates are those of a base run times the factors.
func side(name string, factors ...float64) Side {
	panel := Panel{Label: "p", Channels: results.Luma, Images: map[string]manifest.Image{}}
	s := Side{Name: name}
	for point := range 4 {
		for i, factor := range factors {
			image := string(rune('a' + i))
			panel.Images[image] = manifest.Image{Name: image, SHA256: image, Width: 64, Height: 48}
			r := results.NewRecord(results.Key{Panel: "p", Method: "m", Setting: fmt.Sprint("q=", point), Image: image})
			r.BPP, r.PSNR = factor*math.Exp2(float64(point)), float64(30+3*point+i)
			s.Records = append(s.Records, r)
		}
	}
	s.Panels = []Panel{panel}
	return s
}

func each(s *Side, change func(r *results.Record)) {
	for i := range s.Records {
		change(&s.Records[i])
	}
}

func TestSummary(t *testing.T) {
	loss := metrics.Metric{Column: "loss", Label: "loss", LowerIsBetter: true}
	for _, c := range []struct {
		factors []float64
		change  func(first, second *Side)
		want    string
	}{
		{[]float64{1, 1, 1}, nil, "the same in 1 curve"},
		{[]float64{0.9, 0.9, 0.9}, nil, "| 10.00% better | -10.00 [-10.00, -10.00] | -10.00 [-10.00, -10.00] |"},
		{[]float64{1.25, 1.25, 1.25}, nil, "| 25.00% worse |"},
		{[]float64{0.7, 1, 1.15}, nil, "| 5.00% better, but not clearly |"},
		{[]float64{0.9, 0.9}, nil, "-10.00] | compared on the images that both runs have (2 in common, of 3 and 2)"},
		{[]float64{1, 1}, nil, "The same, compared on the images that both runs have"},
		{[]float64{0.9}, nil, "| 10.00% better | -10.00 [n/a]"},
		{[]float64{1, 1, 1}, func(_, b *Side) { b.Records = b.Records[1:] }, "both runs have (2 in common, of 3 and 3)"},
		{[]float64{1, 1, 1}, func(_, b *Side) { each(b, func(r *results.Record) { r.PSNR -= 20 }) }, "0 dB worse"},
		{[]float64{1, 1, 1}, func(_, b *Side) { b.Records = b.Records[:3] }, "1 curve could not be compared"},
		{[]float64{2, 2, 2}, func(_, b *Side) { b.Panels[0].Crop = 64 }, "100.00% worse"},
		{[]float64{2, 2, 2}, func(_, b *Side) { b.Panels[0].Crop = 48 }, "whole in A and cropped to 48×48 in B: m."},
		{[]float64{2, 2, 2}, func(_, b *Side) { b.Panels[0].Channels = results.RGB }, "Y PSNR, but B measured RGB PSNR: m."},
		{[]float64{2, 2, 2}, func(_, b *Side) { b.Panels[0].Images = nil }, "no test image in common"},
		{[]float64{2, 2}, func(_, b *Side) { b.Panels[0].Set = true }, "the two sets hold different images"},
		{[]float64{2, 2, 2}, func(_, b *Side) { b.Panels[0].Set = true }, "| worst PSNR | 100.00% worse |"},
		{[]float64{2, 2, 2}, func(_, b *Side) { b.Panels = nil }, "only one of the runs has"},
		{[]float64{2, 2, 2}, func(a, b *Side) { a.Panels, b.Panels = nil, nil }, "different in 1 curve"},
		{[]float64{2, 2, 2}, func(_, b *Side) {
			each(b, func(r *results.Record) { r.Method = "n" })
		}, "absent from A: n."},
		{[]float64{1, 1, 1}, func(_, b *Side) {
			images := b.Panels[0].Images
			images["a"], images["b"] = images["b"], images["a"]
			each(b, func(r *results.Record) { r.Image = strings.NewReplacer("a", "b", "b", "a").Replace(r.Image) })
		}, "the same in 1 curve"},
		{[]float64{1, 1, 1}, func(a, b *Side) {
			a.Metrics, b.Metrics = []metrics.Metric{loss}, []metrics.Metric{loss}
			each(a, func(r *results.Record) { r.Set("loss", 8-math.Log2(r.BPP)) })
			each(b, func(r *results.Record) { r.Set("loss", 7-math.Log2(r.BPP)) })
		}, "| loss | 50.00% better |"},
		{[]float64{2, 2, 2}, func(a, b *Side) {
			a.BySparsity, b.BySparsity = true, true
			each(a, func(r *results.Record) { r.UnquantisedNonzeros, r.UnquantisedPSNR = r.BPP, r.PSNR })
			each(b, func(r *results.Record) { r.UnquantisedNonzeros, r.UnquantisedPSNR = r.BPP/4, r.PSNR })
		}, "| sparsity | 50.00% better |"},
		{[]float64{1, 1, 1}, func(a, b *Side) {
			other := side("", 3, 3, 3)
			each(&other, func(r *results.Record) { r.Seed = "2" })
			b.Records = append(b.Records, other.Records...)
		}, "The same, compared under the seeds that both runs have (1 in common, of 1 and 2)"},
	} {
		first, second := side("A", 1, 1, 1), side("B", c.factors...)
		if c.change != nil {
			c.change(&first, &second)
		}
		got := strings.ReplaceAll(Summarise(first, second, Tolerance{}).Markdown(), `\`, "")
		if !strings.Contains(got, c.want) {
			t.Errorf("no %q in\n%s", c.want, got)
		}
	}
}

func TestRetunedPointsAreMatchedByRate(t *testing.T) {
	old, now := side("A", 1, 1), side("B", 1.1, 1.1)
	now.Records = slices.Delete(now.Records, 2, 4)
	each(&now, func(r *results.Record) { r.Setting += "0" })
	slices.Reverse(now.Records)
	got := checked{differences: Tolerance{}.differences(old.Records, now.Records, results.Columns())}.lines()
	want := []string{"q=0 → q=00 (retuned)", "q=2 → q=20 (retuned)", "q=3 → q=30 (retuned)", "q=1: missing point"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestChanges(t *testing.T) {
	setup := func(spec, version string, images ...manifest.Image) Setup {
		root, err := tree.Parse(tree.Place{}, []byte(spec))
		if err != nil {
			t.Fatal(err)
		}
		return Setup{Spec: root, Manifest: manifest.Manifest{
			Programs: []manifest.Tool{{Name: "x265", Version: version}},
			Datasets: []manifest.Dataset{{Role: "test", Name: "/data/set", Images: images}},
		}}
	}
	a, b := manifest.Image{Name: "a", SHA256: "1"}, manifest.Image{Name: "b", SHA256: "2"}
	first := setup("{crop: 8, panels: [{label: p, gamma: 2}, {label: q}], seed: 1}", "3.5", a, b)
	a.SHA256 = "3"
	second := setup("{seed: 1, panels: [{label: q}, {label: p, gamma: 4}], only: [m]}", "3.6", a)
	want := [][]string{
		{"spec: crop", "8", none},
		{"spec: panels.p.gamma", "2", "4"},
		{"spec: only", none, "[m]"},
		{"test images of one run only", "set/b", none},
		{"test images", "set/a", "other pixels"},
		{"version of the program x265", "3.5", "3.6"},
	}
	if got := Changes(first, second).Rows; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q", got)
	}
	if got := Changes(first, first).Rows; len(got) > 0 {
		t.Errorf("a run differs from itself in %q", got)
	}
}
