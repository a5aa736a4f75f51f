package datasets

import (
	"fmt"
	"image"
	"math"
	"testing"

	"gvcsr/codec"
)

var trees = codec.Cut{Size: 4, Domain: codec.Wavelet}

func TestTrainingTreesAreThoseOfShiftedImages(t *testing.T) {
	images := []Image{noise(1, 13, 9), noise(2, 4, 6), noise(3, 2, 2)}
	whole := map[string]bool{}
	for _, m := range images {
		for shift := range 16 {
			part := m.Gray.SubImage(image.Rect(shift%4, shift/4, 99, 99)).(*image.Gray)
			p, err := trees.Split(part)
			if err != nil {
				t.Fatal(err)
			}
			across := part.Rect.Dx() / 4
			for k := range across * (part.Rect.Dy() / 4) {
				whole[fmt.Sprint(p.Signals.At(k/across*p.Signals.Columns+k%across))] = true
			}
		}
	}
	for _, count := range []int{0, 3, 20, len(whole)} {
		s, err := CutTraining(images, trees, count, 1)
		if err != nil || count > 0 && s.K != count {
			t.Fatalf("%d patches: %v", count, err)
		}
		seen := map[string]bool{}
		for k := range s.K {
			tree := fmt.Sprint(s.At(k))
			if !whole[tree] || seen[tree] {
				t.Fatalf("patch %d of %d is no whole tree, or is there twice", k, s.K)
			}
			seen[tree] = true
		}
	}
	if _, err := CutTraining(images, trees, len(whole)+1, 1); err == nil {
		t.Error("more trees than there are: no error")
	}
}

// Flat images have no detail. So neither should their mosaic, but for the rounding of its pixels.
func TestAMosaicOfTreesHasNoSeams(t *testing.T) {
	images := []Image{noise(1, 64, 64), noise(2, 64, 64)}
	for i, m := range images {
		for at := range m.Gray.Pix {
			m.Gray.Pix[at] = uint8(70 + 100*i)
		}
	}
	detail := func(domain codec.Domain) (largest float64) {
		m, err := CutMosaic(images, codec.Cut{Size: 4, Domain: domain}, 512, 1)
		if err != nil {
			t.Fatal(err)
		}
		p, _ := trees.Split(m.Gray)
		for _, v := range p.Signals.Data {
			largest = max(largest, math.Abs(v))
		}
		return largest
	}
	if pasted, grafted := detail(codec.Pixel), detail(codec.Wavelet); pasted < 20 || grafted > 1 {
		t.Errorf("the largest detail is %v if pixels are pasted, and %v if trees are", pasted, grafted)
	}
}
