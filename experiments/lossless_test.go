package experiments_test

import (
	"strings"
	"testing"
)

func TestAFlatMemberIsCodedWithItsSet(t *testing.T) {
	l := newLab(t)
	l.write("set.yaml", []byte("kind: sets\ntest: ./photos\nmethods:\n  ours: {codec: set-predictive, settings: [8, 16, 32]}\n"))
	l.photo("blank.png", constant(128))
	if points := l.points("set.yaml", l.options()); !strings.Contains(points, "blank.png") {
		t.Errorf("the pooled PSNR lacks a member:\n%s", points)
	}
	if points := l.points("set.yaml", l.options("psnr=mean")); strings.Contains(points, "blank.png") || !strings.Contains(points, "b.png") {
		t.Errorf("the mean PSNR is not that of the other members:\n%s", points)
	}
	l.wantNotice("so they are left out of every curve: blank.png")
}

func TestALosslessPictureIsLeftOutForAllMethods(t *testing.T) {
	l := newLab(t)
	want := l.points("small.yaml", l.options())
	halves := constant(0) // each patch is flat, and its mean is a multiple of every step ÷ 8
	copy(halves.Pix, constant(30).Pix[:64*24])
	l.photo("halves.png", halves)
	if got := l.points("small.yaml", l.options()); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	l.wantNotice("coded without loss, so they are left out of every curve: halves.png")
}
