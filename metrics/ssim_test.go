package metrics

import (
	"fmt"
	"image"
	"math"
	"os"
	"strings"
	"testing"
)

// pair returns a pattern and a copy that is the worse the greater harm is. The
// copy is part of a larger image, so that their strides and origins differ.
func pair(width, height, harm int) (a, b *image.Gray) {
	a = image.NewGray(image.Rect(0, 0, width, height))
	b, _ = image.NewGray(image.Rect(0, 0, width+5, height+2)).SubImage(a.Rect.Add(image.Pt(3, 2))).(*image.Gray)
	for y := range height {
		for x := range width {
			v := (x*x/37 + 3*y + x*y/53 + 60*((x/16+y/24)%2)) % 256
			noise := (x*7919+y*104729+x*y*31)%(2*harm+1) - harm
			a.Pix[y*a.Stride+x], b.Pix[y*b.Stride+x] = uint8(
				v,
			), uint8(
				min(max(v/harm*harm+noise+harm*(x/40%2), 0), 255),
			)
		}
	}
	return a, b
}

func TestAgreesWithScikitImageAndNumPy(t *testing.T) {
	text, err := os.ReadFile("testdata/ssim.txt")
	if err != nil || len(text) == 0 {
		t.Fatal("no oracle:", err)
	}
	grey, _, _ := strings.Cut(string(text), "colour")
	for line := range strings.Lines(grey) {
		var width, height, harm int
		var ssim, msssim float64
		if _, err := fmt.Sscan(line, &width, &height, &harm, &ssim, &msssim); err != nil {
			t.Fatal(err)
		}
		a, b := pair(width, height, harm)
		if got, err := SSIM(a, b); err != nil || math.Abs(got-ssim) > 1e-11 {
			t.Errorf("%d×%d: SSIM = %v, %v; want %v", width, height, got, err, ssim)
		}
		if got, err := MSSSIM(a, b); (err != nil) != math.IsNaN(msssim) || math.Abs(got-msssim) > 1e-11 {
			t.Errorf("%d×%d: MS-SSIM = %v, %v; want %v", width, height, got, err, msssim)
		}
	}
}

func TestColourAgreesWithScikitImagesChannelAxis(t *testing.T) {
	text, _ := os.ReadFile("testdata/ssim.txt")
	_, line, _ := strings.Cut(string(text), "colour")
	var want [2]float64
	if _, err := fmt.Sscan(line, &want[0], &want[1]); err != nil {
		t.Fatal("no oracle:", err)
	}
	original := image.NewRGBA(image.Rect(0, 0, 180, 176))
	decoded, _ := image.NewRGBA(image.Rect(0, 0, 190, 180)).SubImage(original.Rect.Add(image.Pt(3, 2))).(*image.RGBA)
	for c, harm := range []int{2, 12, 40} {
		a, b := pair(180, 176, harm)
		for y := range 176 {
			for x := range 180 {
				original.Pix[y*original.Stride+4*x+c] = a.Pix[y*a.Stride+x]
				decoded.Pix[y*decoded.Stride+4*x+c] = b.Pix[y*b.Stride+x]
			}
		}
	}
	for i, m := range []Metric{ssimMetric, msssimMetric} {
		if got, err := m.Measure(t.Context(), original, decoded); err != nil || math.Abs(got-want[i]) > 1e-11 {
			t.Errorf("%s = %v, %v; want %v", m.Name, got, err, want[i])
		}
	}
}

func TestSimilarityAtItsEnds(t *testing.T) {
	a, negative := pair(180, 176, 1)
	for y := range 176 {
		for x := range 180 {
			negative.Pix[y*negative.Stride+x] = 255 - a.Pix[y*a.Stride+x]
		}
	}
	ssim, _ := SSIM(a, a)
	if msssim, _ := MSSSIM(a, a); ssim != 1 || msssim != 1 {
		t.Errorf("an exact copy has SSIM %v and MS-SSIM %v", ssim, msssim)
	}
	ssim, _ = SSIM(a, negative)
	if msssim, err := MSSSIM(a, negative); !(ssim < 0) || msssim != 0 || err != nil {
		t.Errorf("the negative has SSIM %v and MS-SSIM %v, %v", ssim, msssim, err)
	}
}

func TestRefusedSizes(t *testing.T) {
	blank := func(width, height int) *image.Gray { return image.NewGray(image.Rect(0, 0, width, height)) }
	for _, c := range []struct {
		index func(a, b *image.Gray) (float64, error)
		a, b  *image.Gray
		want  string
	}{
		{SSIM, blank(10, 99), blank(10, 99), "10×99 is too small: SSIM needs at least 11×11"},
		{SSIM, blank(20, 30), blank(30, 20), "one size, not 20×30 and 30×20"},
		{MSSSIM, blank(300, 175), blank(300, 175), "five scales, needs at least 176×176"},
	} {
		if _, err := c.index(c.a, c.b); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func BenchmarkMSSSIM(b *testing.B) {
	x, y := pair(768, 512, 8)
	for b.Loop() {
		_, _ = MSSSIM(x, y)
	}
}
