package colour

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/metrics"
)

var size = image.Pt(64, 64)

func paint(value func(channel int) int) *image.RGBA {
	img := image.NewRGBA(image.Rectangle{Max: size})
	for i := range img.Pix {
		if img.Pix[i] = 255; i%4 < 3 {
			img.Pix[i] = uint8(value(i % 4))
		}
	}
	return img
}

func split(b Basis, img *image.RGBA) (planes []*dsp.Plane) {
	for range 3 {
		planes = append(planes, dsp.NewPlane(dsp.Size{W: size.X, H: size.Y}, 0))
	}
	b.Split(planes, img)
	return planes
}

func TestEveryBasisIsLosslessAndKeepsTheError(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		b := Basis{random.IntN(127) - 63, random.IntN(127) - 63, random.IntN(127) - 63}
		corners, noise := paint(func(int) int { return 255 * random.IntN(2) }), paint(func(int) int { return random.IntN(256) })
		p, q, sum := split(b, corners), split(b, noise), 0.0
		if !bytes.Equal(b.Join(p, size).Pix, corners.Pix) || !bytes.Equal(b.Join(q, size).Pix, noise.Pix) {
			t.Fatalf("%v loses pixels", b)
		}
		for i := range p {
			sum += float64(dsp.SSE(p[i].At(0, 0), q[i].At(0, 0), p[i].Size)) / (64 * 64 * 16)
		}
		if want := metrics.RGBMSE(corners, noise); math.Abs(sum/want-1) > 1e-3 {
			t.Fatalf("%v: the planes' errors add up to %.1f, and RGB's is %.1f", b, sum, want)
		}
	}
}

func TestFitFindsAPlantedAxis(t *testing.T) {
	random, level := rand.New(rand.NewPCG(2, 2)), 0
	img := paint(func(channel int) int {
		if channel == 0 {
			level = random.IntN(20)
		}
		return 60 + level*[3]int{4, 3, 1}[channel]
	})
	chroma := func(b Basis) (energy int64) {
		for _, p := range split(b, img)[1:] {
			dsp.Centre(p.At(0, 0), p.At(0, 0), p.Size)
			energy += dsp.Energy(p.At(0, 0), p.Size)
		}
		return energy
	}
	scatter := Measure(img)
	if fitted, fixed := chroma(scatter.Fit()), chroma(Basis{}); 200*fitted > fixed {
		t.Errorf("chroma keeps an energy of %d, against %d on the fixed axes", fitted, fixed)
	}
}
