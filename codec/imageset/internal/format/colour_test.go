package format

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/metrics"
)

var paintedSize = image.Pt(64, 64)

func paint(value func(channel int) int) *image.RGBA {
	img := image.NewRGBA(image.Rectangle{Max: paintedSize})
	for i := range img.Pix {
		img.Pix[i] = 255
		if i%4 < 3 {
			img.Pix[i] = uint8(value(i % 4))
		}
	}
	return img
}

func separate(b ColourBasis, img *image.RGBA) (planes []*dsp.Plane) {
	for range 3 {
		planes = append(planes, dsp.NewPlane(dsp.Size{W: paintedSize.X, H: paintedSize.Y}, 0))
	}
	b.Separate(planes, img)
	return planes
}

func TestEveryBasisIsLosslessAndKeepsTheError(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		b := ColourBasis{random.IntN(127) - 63, random.IntN(127) - 63, random.IntN(127) - 63}
		corners := paint(func(int) int { return 255 * random.IntN(2) })
		noise := paint(func(int) int { return random.IntN(256) })
		p, q, sum := separate(b, corners), separate(b, noise), 0.0
		if !bytes.Equal(b.join(p, paintedSize).Pix, corners.Pix) ||
			!bytes.Equal(b.join(q, paintedSize).Pix, noise.Pix) {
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
