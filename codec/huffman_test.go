package codec

import (
	"bytes"
	"errors"
	"image"
	"math"
	"os"
	"slices"
	"testing"

	"gvcsr/internal/testkit"
)

// The fixture was written at a step of 0.01, which loses nothing.
func TestHuffmanFixture(t *testing.T) {
	data, err := os.ReadFile("testdata/v1.gvh")
	if err != nil {
		t.Fatal(err)
	}
	got, err := Decode(data, walsh(t))
	if want := picture(21, 14); err != nil || got.Rect != want.Rect || !bytes.Equal(got.Pix, want.Pix) {
		t.Errorf("the pixels have changed; error %v", err)
	}
}

// One of 256 atoms at random costs a run of 8 bits, and as ends are half of that alphabet's
// symbols, one more bit each. The mean's size, the level's size and its sign take a bit each.
func TestHuffmanRateByHand(t *testing.T) {
	d, p := testkit.Dictionary(t, 16, 256, 1), Split(image.NewGray(image.Rect(0, 0, 800, 800)), 4)
	_, codes := testkit.Planted(d, len(p.Means), 1, 2)
	data, err := EncodeHuffman(p, d, codes, 90)
	if got := float64(8*len(data)) / float64(len(p.Means)); err != nil || math.Abs(got-13) > 0.06 {
		t.Errorf("%v bits a patch, want 13; error %v", got, err)
	}
}

// The checksum is made right, so that the payload's own checks must find the fault.
func TestHuffmanPayloadOfTheWrongLengthIsRefused(t *testing.T) {
	d := walsh(t)
	h, payload, err := unseal(encodeWith(t, EncodeHuffman, picture(20, 20), d, 100, 5), d)
	if err != nil {
		t.Fatal(err)
	}
	bad := [][]byte{append(slices.Clone(payload), 0)}
	for i := range payload {
		bad = append(bad, payload[:i])
	}
	for _, b := range bad {
		if _, err := Decode(h.seal(b, d), d); !errors.Is(err, ErrCorrupt) {
			t.Fatalf("%d of %d bytes: got %v", len(b), len(payload), err)
		}
	}
}

func TestSplitWithMeansKeepsThePixels(t *testing.T) {
	p := SplitWithMeans(&image.Gray{Pix: []uint8{1, 2, 3}, Stride: 3, Rect: image.Rect(0, 0, 3, 1)}, 2)
	if !slices.Equal(p.Signals.Data, []float64{1, 2, 1, 2, 3, 3, 3, 3}) || !slices.Equal(p.Means, []float64{0, 0}) {
		t.Errorf("signals %v, means %v", p.Signals.Data, p.Means)
	}
}
