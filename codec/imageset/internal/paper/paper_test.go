package paper

import (
	"bytes"
	"context"
	"errors"
	"image"
	"math"
	"testing"

	"gvcsr/internal/testkit"
)

func flat(width, height int) *image.Gray {
	pixels := bytes.Repeat([]byte{90}, width*height)
	return &image.Gray{Pix: pixels, Stride: width, Rect: image.Rect(0, 0, width, height)}
}

func psnr(a, b *image.Gray) float64 {
	var sum float64
	for i, v := range a.Pix {
		sum += math.Pow(float64(v)-float64(b.Pix[i]), 2)
	}
	return 10 * math.Log10(255*255*float64(len(a.Pix))/sum)
}

func TestRoundTrip(t *testing.T) {
	scene, stripes := testkit.Scene(1, 75, 50), flat(75, 50)
	for i := range stripes.Pix {
		stripes.Pix[i] = uint8(i % 75 % 2 * 200)
	}
	for _, c := range []struct {
		name        string
		img, parent *image.Gray
		step, psnr  float64
	}{
		{"root", scene, nil, 8, 38},
		{"duplicate", scene, scene, 8, 38},
		{"unrelated parent", scene, testkit.Scene(2, 75, 50), 8, 35},
		{"flat parent", scene, flat(75, 50), 8, 38},
		{"parent of one pattern", scene, stripes, 8, 35},
		{"flat child", flat(75, 50), scene, 8, 48},
		{"one pixel", flat(1, 1), flat(1, 1), 8, 48},
		{"one block", testkit.Scene(3, 9, 8), testkit.Scene(4, 9, 8), 8, 35},
		{"finest step", scene, testkit.Scene(2, 75, 50), 0.25, 55},
		{"coarsest step", scene, scene, 1024, 10},
	} {
		t.Run(c.name, func(t *testing.T) {
			payload, recon, err := Encode(t.Context(), c.img, c.parent, c.step, Algorithm1)
			if err != nil {
				t.Fatal(err)
			}
			got, err := Decode(t.Context(), payload, c.img.Rect.Dx(), c.img.Rect.Dy(), c.parent, c.step)
			if err != nil || !bytes.Equal(got.Pix, recon.Pix) {
				t.Fatalf("decoding does not give the encoder's picture: %v", err)
			}
			if quality := psnr(c.img, got); quality < c.psnr {
				t.Errorf("%.1f dB, want at least %v", quality, c.psnr)
			}
		})
	}
}

func TestRelatedParentSavesBits(t *testing.T) {
	size := func(parentSeed uint64) int {
		img, parent := testkit.Scene(1, 128, 96), testkit.Scene(parentSeed, 128, 96)
		payload, _, err := Encode(t.Context(), img, parent, 12, Algorithm1)
		if err != nil {
			t.Fatal(err)
		}
		return len(payload)
	}
	if related, unrelated := size(1), size(2); 4*related > 3*unrelated {
		t.Errorf("%d bytes from a duplicate, %d from an unrelated image", related, unrelated)
	}
}

func TestDecodeRefuses(t *testing.T) {
	img, parent := testkit.Scene(1, 40, 32), testkit.Scene(2, 40, 32)
	payload, _, err := Encode(t.Context(), img, parent, 8, Algorithm1)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Decode(t.Context(), payload, 40, 32, img, 8); err == nil {
		t.Error("another parent was accepted")
	}
	if _, err := Decode(t.Context(), payload, 40, 32, parent, math.NaN()); err == nil {
		t.Error("a step of NaN was accepted")
	}
	for _, length := range []int{0, 3, len(payload) - 1} {
		if _, err := Decode(t.Context(), payload[:length], 40, 32, parent, 8); err == nil {
			t.Errorf("the first %d bytes were accepted", length)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Decode(ctx, payload, 40, 32, parent, 8); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: %v", err)
	}
}
