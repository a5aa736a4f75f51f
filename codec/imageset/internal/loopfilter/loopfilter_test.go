package loopfilter

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
)

var square = dsp.Size{W: 64, H: 64}

func paint(value func(x, y int) int) *dsp.Plane {
	p := dsp.NewPlane(square, Margin)
	for y := range p.H {
		for x := range p.W {
			p.Row(y)[x] = int16(value(x, y))
		}
	}
	return p
}

func TestSmallStepsAreSmoothedAndEdgesKept(t *testing.T) {
	for jump, want := range map[int][]int16{
		14:  {100, 102, 104, 106, 108, 110, 112, 114},
		600: {100, 100, 100, 100, 700, 700, 700, 700},
	} {
		p := paint(func(x, _ int) int { return 100 + jump*(x/32) })
		Edge{X: 32, Upright: true, Before: 8, After: 8}.Smooth(p, 8*24*64)
		if got := p.Row(2)[28:36]; !slices.Equal(got, want) {
			t.Errorf("a step of %d became %v", jump, got)
		}
	}
}

func TestAFittedBankRemovesNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	clean := paint(func(x, y int) int { return 300 + 3*x + y })
	noisy := paint(func(x, y int) int { return int(clean.Row(y)[x]) + random.IntN(21) - 10 })
	w := NewWiener(noisy, noisy.Clone(), 24*64)
	bank, err := w.Fit(t.Context(), clean, 100)
	if err != nil {
		t.Fatal(err)
	}

	var layout entropy.Layout
	features := NewFeatures(&layout)
	writer := entropy.NewWriter(make(entropy.Model, layout))
	bank.Code(writer, features)
	var read Bank
	read.Code(entropy.NewReader(make(entropy.Model, layout), writer.Finish()), features)
	filtered, err := w.Apply(t.Context(), &read)
	if err != nil {
		t.Fatal(err)
	}
	if before, after := dsp.SSE(noisy.At(0, 0), clean.At(0, 0), square), dsp.SSE(filtered.At(0, 0), clean.At(0, 0), square); 5*after > before {
		t.Errorf("the squared error went from %d to %d", before, after)
	}

	if bank, err = w.Fit(t.Context(), noisy, 100); err != nil || len(bank.filters) > 0 {
		t.Errorf("a perfect plane got %d filters: %v", len(bank.filters), err)
	}
}
