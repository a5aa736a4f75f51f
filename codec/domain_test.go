package codec

import (
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"gvcsr/baselines/coders"
	"gvcsr/baselines/learners"
)

func TestJoinUndoesSplit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		side := rapid.IntRange(1, 40)
		img := picture(side.Draw(t, "width"), side.Draw(t, "height"))
		p, err := Cut{
			Size:      1 << rapid.IntRange(0, 5).Draw(t, "levels"),
			Domain:    rapid.SampledFrom([]Domain{Pixel, Wavelet}).Draw(t, "domain"),
			KeepMeans: rapid.Bool().Draw(t, "means"),
		}.Split(img)
		if err != nil || !slices.Equal(p.Join().Pix, img.Pix) {
			t.Fatalf("the pixels differ, or %v", err)
		}
	})
}

// throughDCT codes an image with the DCT, and returns what the decoder makes of the stream.
func throughDCT(t *testing.T, encode encoder, img *image.Gray, domain Domain, step float64) *image.Gray {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	d, err := learners.DCT(8)
	check(err)
	p, err := Cut{Size: 8, Domain: domain}.Split(img)
	check(err)
	codes, err := coders.OMPL{Sparsity: 64}.Code(t.Context(), d, p.Signals)
	check(err)
	data, err := encode(p, d, codes, step)
	check(err)
	decoded, err := Decode(data, d)
	check(err)
	return decoded
}

func TestAWaveletStreamIsLosslessAtAFineStep(t *testing.T) {
	for _, encode := range []encoder{Encode, EncodeHuffman} {
		for _, img := range []*image.Gray{picture(1, 1), picture(1, 37), picture(29, 2), picture(21, 19)} {
			if got := throughDCT(t, encode, img, Wavelet, 0.01); got.Rect != img.Rect || !slices.Equal(got.Pix, img.Pix) {
				t.Errorf("%v comes back as %v, or with other pixels", img.Rect, got.Rect)
			}
		}
	}
}

func TestTheWaveletDomainShowsNoBlocks(t *testing.T) {
	img := image.NewGray(image.Rect(0, 0, 128, 8))
	for i := range img.Pix {
		img.Pix[i] = uint8(60 + i%128)
	}
	largestJump := func(domain Domain) (jump float64) {
		row := throughDCT(t, Encode, img, domain, 48).Pix[:128]
		for x := range row[1:] {
			jump = max(jump, math.Abs(float64(row[x+1])-float64(row[x])))
		}
		return jump
	}
	if pixel, wavelet := largestJump(Pixel), largestJump(Wavelet); pixel < 8 || wavelet > 3 {
		t.Errorf("a slope of 1 has jumps of %v in the pixel domain, and %v in the wavelet domain", pixel, wavelet)
	}
}

func TestBadCutsAreRefused(t *testing.T) {
	for want, cut := range map[string]Cut{
		"power of two": {Size: 6, Domain: Wavelet}, "unknown domain": {Size: 8, Domain: "dct"}, "at least 1": {},
	} {
		if _, err := cut.Split(picture(9, 9)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v", cut, err)
		}
	}
}
