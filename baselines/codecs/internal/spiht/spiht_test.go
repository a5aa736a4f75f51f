package spiht

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func stack(seed uint64, width, height, frames int) (images []*image.Gray) {
	random := rand.New(rand.NewPCG(seed, 0))
	for range frames {
		img := image.NewGray(image.Rect(0, 0, width, height))
		for i := range img.Pix {
			img.Pix[i] = uint8(i%width*3 + random.IntN(40))
		}
		images = append(images, img)
	}
	return images
}

func TestTreesHoldEveryNodeOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		side := rapid.IntRange(1, 70)
		s := newShape(image.Pt(side.Draw(t, "width"), side.Draw(t, "height")), rapid.IntRange(1, 19).Draw(t, "frames"))
		s.temporal = rapid.IntRange(0, maxTemporalLevels).Draw(t, "temporal")
		nodes := s.roots()
		for i := 0; i < len(nodes); i++ {
			nodes = s.children(nodes, nodes[i])
		}
		slices.Sort(nodes)
		if n := s.area() * s.frames; len(nodes) != n || len(slices.Compact(nodes)) != n {
			t.Fatalf("the trees hold %d nodes of %d", len(nodes), n)
		}
	})
}

func TestAnAmpleBudgetIsLossless(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		side := rapid.IntRange(1, 40)
		images := stack(1, side.Draw(rt, "width"), side.Draw(rt, "height"), rapid.IntRange(1, 5).Draw(rt, "frames"))
		stream, err := Encode(t.Context(), images, 1<<20)
		if err != nil {
			rt.Fatal(err)
		}
		decoded, err := Decode(t.Context(), stream)
		if err != nil || !slices.EqualFunc(images, decoded, func(a, b *image.Gray) bool { return bytes.Equal(a.Pix, b.Pix) }) {
			rt.Fatalf("no round trip (error %v)", err)
		}
	})
}

func meanError(t *testing.T, images []*image.Gray, budget int) (mse float64) {
	t.Helper()
	stream, err := Encode(t.Context(), images, budget)
	if err != nil || math.Abs(float64(len(stream)-budget)) > 4+0.005*float64(budget) {
		t.Fatalf("%d bytes for a budget of %d (error %v)", len(stream), budget, err)
	}
	decoded, err := Decode(t.Context(), stream)
	if err != nil {
		t.Fatal(err)
	}
	for k, img := range images {
		for i, v := range img.Pix {
			d := float64(v) - float64(decoded[k].Pix[i])
			mse += d * d / float64(len(images)*len(img.Pix))
		}
	}
	return mse
}

func TestErrorFallsWithTheBudget(t *testing.T) {
	images, previous := stack(2, 61, 47, 3), math.Inf(1)
	for budget := 40; budget < 6000; budget *= 2 {
		mse := meanError(t, images, budget)
		if mse >= previous {
			t.Errorf("%d bytes give the error %v, after %v", budget, mse, previous)
		}
		previous = mse
	}
}

func TestCopiesCostNextToNothing(t *testing.T) {
	one := stack(3, 64, 64, 1)
	if alone, copies := meanError(t, one, 1500), meanError(t, slices.Repeat(one, 7), 1500); copies > 1.15*alone {
		t.Errorf("seven copies have the error %v; one image in the same bytes has %v", copies, alone)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(uint8(9), uint8(17), []byte{3, 1, 12, 100, 0x5A, 0xC3, 0x77})
	f.Fuzz(func(t *testing.T, width, height uint8, rest []byte) {
		if len(rest) > 0 && rest[0] > 20 { // keeps the volume small
			t.Skip()
		}
		images, err := Decode(t.Context(), append([]byte{width % 32, height % 32}, rest...))
		if err == nil && len(images) != int(rest[0]) {
			t.Errorf("%d images of %d", len(images), rest[0])
		}
	})
}
