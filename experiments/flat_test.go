package experiments_test

import (
	"bytes"
	"image"
	"strings"
	"testing"

	"gvcsr/experiments"
)

func constant(level uint8) *image.Gray {
	return &image.Gray{Pix: bytes.Repeat([]byte{level}, 64*48), Stride: 64, Rect: image.Rect(0, 0, 64, 48)}
}

func (l *lab) wantNotice(words string) {
	l.Helper()
	if !strings.Contains(strings.Join(l.notices, "\n"), words) {
		l.Errorf("no notice says %q: %q", words, l.notices)
	}
}

func TestFlatPicturesAreLeftOut(t *testing.T) {
	l := newLab(t)
	o := l.options("crop=32")
	want := l.points("small.yaml", o)
	framed := constant(9)
	framed.Pix[0] = 200
	for name, img := range map[string]*image.Gray{"0.png": constant(0), "grey.png": constant(77), "white.png": constant(255), "framed.png": framed} {
		l.photo(name, img)
	}
	if l.points("small.yaml", o) != want {
		t.Error("flat pictures changed the points")
	}
	l.wantNotice("all pixels are equal once cropped to 32 pixels: 0.png, framed.png, grey.png, white.png")

	l.points("small.yaml", l.options("images=1"))
	l.wantNotice("Every test image is flat, so the curves mean nothing: 0.png")
	if points := l.points("small.yaml", l.options("crop=32", "train="+l.path("photos"), "gamma=0.25", "patches=80")); strings.Contains(points, "inf") {
		t.Errorf("flat training pictures spoilt the points:\n%s", points)
	}
}

func TestASpecStatesTheDepth(t *testing.T) {
	l := newLab(t)
	want := l.points("small.yaml", l.options())
	photo := samplePhoto(t, 0)
	deep := image.NewGray16(photo.Rect)
	for i, v := range photo.Pix {
		deep.Pix[2*i], deep.Pix[2*i+1] = v>>4, v<<4|5
	}
	l.photo("a.png", deep)
	if _, err := experiments.Open(t.Context(), l.path("small.yaml"), l.options()); err == nil || !strings.Contains(err.Error(), "depth: 12") {
		t.Errorf("with no depth: %v", err)
	}
	if l.points("small.yaml", l.options("depth=12")) != want {
		t.Error("12 bits gave other points than their 8-bit twin")
	}
}
