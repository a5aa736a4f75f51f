package command

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/draw"
	"regexp"
	"strings"
	"testing"

	"gvcsr/codec/imageset"
	"gvcsr/command/internal/progress"
	"gvcsr/internal/imagefile"
	"gvcsr/metrics"
)

func TestParseBytes(t *testing.T) {
	for text, want := range map[string]int64{
		"50000": 50000, "0100": 100, "800k": 800_000, "800 KB": 800_000, "1.5M": 1_500_000,
		".5k": 500, "1.001k": 1001, "1.0019k": 1001,
		"": 0, "0": 0, "-5": 0, "1.5": 0, "1,5M": 0, "1MiB": 0, "2m": 0, "1e3": 0, "k": 0, "99999999999999M": 0,
	} {
		if got, err := parseBytes(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestAFileThatChangesIsAnError(t *testing.T) {
	l := newLab(t)
	for _, grey := range []bool{false, true} {
		l.photo("a.png", 9, 7, 1)
		photos := must(openPhotos(t.Context(), nil, photoFlags{grey: grey}, []string{l.path("a.png")}))(t)
		photos.photos[0].held = nil // as in a large set
		must(photos.Photo(t.Context(), 0))(t)
		l.photo("a.png", 9, 7, 2)
		if _, err := photos.Photo(t.Context(), 0); err == nil || !strings.Contains(err.Error(), "a.png changed") {
			t.Errorf("got the error %v", err)
		}
	}
}

func TestEachPassGetsItsBar(t *testing.T) {
	var said strings.Builder
	bars := &passBars{log: progress.New(&said), verb: "encoding"}
	for _, p := range []imageset.Progress{{}, {Share: 1}, {Pass: 1, Draft: true, Share: 1}, {Pass: 2, Share: 0.25}} {
		bars.show(p)
	}
	bars.finish()
	want := regexp.MustCompile(`(?s)finding similar images: 100% .*estimating the sizes: 100% .*encoding: 25% `)
	if !want.MatchString(said.String()) {
		t.Errorf("got %q", &said)
	}
}

func TestColoursAndProfilesComeBack(t *testing.T) {
	l := newLab(t)
	profile := func(space string) []byte { // a header, and no tags
		p := make([]byte, 132)
		binary.BigEndian.PutUint32(p, 132)
		copy(p[16:], space)
		copy(p[36:], "acsp")
		return p
	}
	rgb, gray := image.NewRGBA(image.Rect(0, 0, 21, 13)), image.NewGray(image.Rect(0, 0, 9, 11))
	for i := range 21 * 13 {
		copy(rgb.Pix[4*i:], []uint8{uint8(i % 21 * 12), uint8(i / 21 * 19), 200, 255})
	}
	neutral := image.NewRGBA(gray.Rect)
	draw.Draw(neutral, gray.Rect, gray, image.Point{}, draw.Src)
	files := []imageset.Photo{
		{Name: "colour.png", RGB: rgb, Profile: profile("RGB ")},
		{Name: "grey.png", Gray: gray, Profile: profile("GRAY")},
		{Name: "neutral.png", RGB: neutral, Profile: profile("RGB ")},
	}
	for _, p := range files {
		var file bytes.Buffer
		check(t, imagefile.WritePNG(&file, wholeOf(p)))
		l.write("photos/"+p.Name, file.String())
	}
	l.run("encode", "-colour", "-q", "4", "-o", "set.gvs", "photos")
	l.run("decode", "-o", "decoded", "set.gvs")
	for _, p := range files {
		got := photoOf(p.Name, must(imagefile.ReadFile(l.path("decoded/"+p.Name)))(t))
		const colourType, truecolour = 25, 2
		isRGB := l.read("decoded/" + p.Name)[colourType] == truecolour
		if !bytes.Equal(got.Profile, p.Profile) || isRGB == (p.Name == "grey.png") {
			t.Errorf("%s: RGB %v, with the profile %q", p.Name, isRGB, got.Profile)
		}
		if p.RGB != nil && metrics.PSNR(metrics.RGBMSE(p.RGB, got.RGB)) < 38 {
			t.Errorf("%s has other colours", p.Name)
		}
	}
}
