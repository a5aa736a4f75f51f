package dsp

import (
	"image"
	"math/rand/v2"
	"slices"
	"testing"
)

func noise(random *rand.Rand, lo, hi int) Block {
	b := Block{make([]int16, 140*72), 64 + random.IntN(8)}
	for i := range b.Pix {
		b.Pix[i] = int16(lo + random.IntN(hi-lo+1))
	}
	return b
}

// The whole of each output is compared, so a write outside the block shows too.
func TestKernelsEqualTheirLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		size := Size{4 + 4*random.IntN(16), 1 + random.IntN(64)}
		limit := []int{100, 32767}[trial%2]
		a, b, got := noise(random, -limit-1, limit), noise(random, -limit-1, limit), noise(random, 0, 9)
		want := Block{slices.Clone(got.Pix), got.Stride}
		check := func(kernel string, same bool) {
			if !same {
				t.Fatalf("%s differs at size %v", kernel, size)
			}
		}
		taps, step, shift := 2+2*random.IntN(32), random.IntN(70), random.IntN(18)
		combine(got, a, b, size, taps, step, shift)
		combineGo(want, a, b, size, taps, step, shift)
		check("combine", slices.Equal(got.Pix, want.Pix))
		m := Mix{b.Pix[0], b.Pix[1], random.Int32N(999) - 500, int32(shift), -Abs(a.Pix[0] / 2), Abs(a.Pix[1] / 2)}
		Blend(got, a, b, size, m)
		blendGo(want, a, b, size, m)
		check("Blend", slices.Equal(got.Pix, want.Pix))
		fours := Size{size.W, (size.H + 3) &^ 3}
		Multiply(got, a, b, fours, taps, shift)
		combineGo(want, Block{b.Pix, 0}, a, fours, taps, b.Stride, shift)
		check("Multiply", slices.Equal(got.Pix, want.Pix))
		Transpose(got, a, fours)
		transposeGo(want, a, fours)
		check("Transpose", slices.Equal(got.Pix, want.Pix))
		c := noise(random, -limit, limit)
		check("Dot", Dot(a, c, size) == dotGo(a, c, size) && Dot(c, c, size) == dotGo(c, c, size))
		var slid, wantSlid [SlideReach]uint16
		SlidingSAD(&slid, a, b, size)
		slideGo(&wantSlid, a, b, size)
		check("SlidingSAD", slid == wantSlid)
		odd := Size{size.W - trial%4, size.H - 1}
		check("AnySAD", limit > 100 || AnySAD(a, b, odd) == sadGo(a, b, odd))
		check("SAD", SAD(a, b, size) == sadGo(a, b, size))
		a, b = noise(random, 0, White), noise(random, 0, White)
		check("SSE", SSE(a, b, size) == sseGo(a, b, size))
	}
}

func TestLargestError(t *testing.T) {
	var black, white Buffer
	Fill(white[:], White)
	if got := SSE(black.Block(64), white.Block(64), Size{64, 64}); got != 64*64*White*White {
		t.Errorf("SSE of black and white is %d", got)
	}
}

func TestMultiply(t *testing.T) {
	got := Block{make([]int16, 8), 4}
	Multiply(got, Block{[]int16{1, 2, -3, 4}, 2}, Block{[]int16{1, 0, 2, 32767, 0, 1, 5, 32767}, 4}, Size{4, 2}, 2, 1)
	if want := []int16{1, 1, 6, 32767, -1, 2, 7, 16384}; !slices.Equal(got.Pix, want) {
		t.Errorf("got %v, want %v", got.Pix, want)
	}
}

func TestPlaneRepeatsItsEdges(t *testing.T) {
	img := &image.Gray{Pix: []uint8{1, 2, 9, 3, 4}, Stride: 3, Rect: image.Rect(5, 5, 7, 7)}
	p := NewPlane(Size{4, 4}, 2)
	p.Load(img)
	corners := []int16{p.At(-2, -2).Pix[0], p.At(5, -2).Pix[0], p.At(-2, 5).Pix[0], p.At(5, 5).Pix[0]}
	grey := p.Gray(image.Pt(2, 2))
	if !slices.Equal(corners, []int16{4, 8, 12, 16}) || !slices.Equal(grey.Pix, []uint8{1, 2, 3, 4}) {
		t.Errorf("plane holds %v", p.pix)
	}
}

// The wanted sums are the layer's definition, so the packing of the weights is tested too.
func TestPanelsComputeALayer(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 100 {
		limit := []int{300, 32767}[trial%2]
		weights, src, got := noise(random, -limit, limit), noise(random, -limit, limit), noise(random, 0, 9)
		w := Window{1 + 2*random.IntN(2), random.IntN(900), 2 + 2*random.IntN(20)}
		count, floor := max(4*random.IntN(4), 1), int16(-random.IntN(2)<<15)
		var bias [PanelWidth]int32
		for k := range bias {
			bias[k] = random.Int32N(1<<20) - 1<<19
		}
		want, plain := Block{slices.Clone(got.Pix), got.Stride}, Block{slices.Clone(got.Pix), got.Stride}
		for place := range count {
			for k, sum := range bias {
				for i := range w.Rows * w.Length {
					input := src.At(i/w.Length*w.RowStride+i%w.Length, place).Pix[0]
					sum += int32(weights.At(k, i).Pix[0]) * int32(input)
				}
				want.At(k, place).Pix[0] = max(Narrow(sum>>8), floor)
			}
		}
		panel := NewPanel(weights, w.Rows*w.Length, bias)
		panel.Apply(got, src, count, w, 8, floor)
		panel.applyGo(plain, src, count, w, 8, floor)
		if !slices.Equal(got.Pix, want.Pix) || !slices.Equal(plain.Pix, want.Pix) {
			t.Fatalf("%d places of window %v differ", count, w)
		}
	}
}

func TestResampleEqualsItsLoop(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, limit := range []int{70, 32767} {
		src, taps, got := noise(random, 0, White), noise(random, -limit/4, limit).Pix, noise(random, 0, 9)
		want := Block{slices.Clone(got.Pix), got.Stride}
		for range 50 {
			term := func(samples int32) int32 { return random.Int32N(samples<<PositionBits) - samples<<PositionBits/4 }
			var axes [2]Axis
			for i, stride := range []int32{1, int32(src.Stride)} {
				axes[i] = Axis{term(80), term(4), term(4), term(1), random.Int32N(50 << PhaseBits), random.Int32N(99), stride}
			}
			size := Size{4 + 4*random.IntN(2), 1 + random.IntN(TileSide)}
			new(Resampler).Resample(got, src, size, taps, &axes)
			resampleGo(want, src, size, taps, &axes)
			if !slices.Equal(got.Pix, want.Pix) {
				t.Fatalf("taps up to %d give other samples along %v", limit, axes)
			}
		}
	}
}

func TestSqrtRoundsDown(t *testing.T) {
	for _, root := range []int64{1, 2, 3, 255, 46341, 65537, 1 << 20, 1 << 29, 1<<31 - 1} {
		a, b, c := Sqrt(root*root-1), Sqrt(root*root), Sqrt(root*root+2*root)
		if a != root-1 || b != root || c != root {
			t.Errorf("around %d²: %d, %d, %d", root, a, b, c)
		}
	}
}
