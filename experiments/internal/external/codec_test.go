//go:build unix

package external

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"gvcsr/internal/matrixfile"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

func script(text string) Program { return Program{Command: []string{"sh", "-c", text}} }

// The encoder's stream is the list of all that it had or wrote. None of that may be left for the decoder.
func TestTheDecoderSeesOnlyItsStream(t *testing.T) {
	kept := t.TempDir()
	c := Codec{
		Encode: script(`touch "{stream}.bin" "{images}/log-{setting}"; ls -d "{images}"/* > "{stream}.bin"
			cp "{images}"/*.png ` + kept),
		Decode: script(`set -e; for f in $(cat "{stream}"); do test ! -e "$f"; done
			test $(find "$(dirname "{stream}")" -type f | wc -l) = 1
			cd ` + kept + `; cp *.png "{images}"; wc -c < "{stream}" > size`),
	}
	pictures := []sparse.Picture{{Gray: testkit.Scene(1, 30, 20)}, {Gray: testkit.Scene(2, 10, 20)}}
	coded, err := c.Code(t.Context(), pictures, 2)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(filepath.Join(kept, "size"))
	size, _ := strconv.Atoi(strings.TrimSpace(string(text)))
	if coded[0].Bytes != size*3/4 || coded[0].Bytes+coded[1].Bytes != size {
		t.Errorf("a stream of %d bytes was shared as %d and %d", size, coded[0].Bytes, coded[1].Bytes)
	}
	for i := range pictures {
		if !samePixels(pictures[i].Gray, coded[i].Gray) {
			t.Errorf("picture %d came back changed", i+1)
		}
	}
}

func TestDecodedPicturesAreReadByTheStatedRule(t *testing.T) {
	area := image.Rect(0, 0, 2, 2)
	grey, rgb := sparse.Picture{Gray: image.NewGray(area)}, sparse.Picture{RGB: image.NewRGBA(area)}
	for _, c := range []struct {
		file     draw.Image
		pixel    color.Color
		original sparse.Picture
		want     color.Color // nil for a refusal
	}{
		{image.NewRGBA(area), color.RGBA{77, 77, 77, 255}, grey, color.Gray{77}},
		{image.NewRGBA(area), color.RGBA{200, 100, 50, 255}, grey, color.Gray{124}},
		{image.NewGray16(area), color.Gray16{3*257 + 129}, grey, color.Gray{4}},
		{image.NewGray16(area), color.Gray16{200*257 + 128}, grey, color.Gray{200}},
		{image.NewRGBA64(area), color.RGBA64{900, 51528, 65535, 65535}, rgb, color.RGBA{4, 200, 255, 255}},
		{image.NewGray(area), color.Gray{9}, rgb, color.RGBA{9, 9, 9, 255}},
		{opaque{image.NewNRGBA(area)}, color.NRGBA{5, 5, 5, 255}, grey, color.Gray{5}},
		{image.NewNRGBA(area), color.NRGBA{5, 5, 5, 254}, grey, nil},
	} {
		for i := range 4 {
			c.file.Set(i%2, i/2, c.pixel)
		}
		path := filepath.Join(t.TempDir(), "decoded.png")
		if err := writePNG(path, c.file); err != nil {
			t.Fatal(err)
		}
		got, err := readDecoded(path, c.original)
		if (err != nil) != (c.want == nil) || err == nil && got.Image().At(1, 1) != c.want {
			t.Errorf("%T of %v: got %+v, %v; want %v", c.file, c.pixel, got.Image(), err, c.want)
		}
	}
}

// opaque makes the PNG encoder keep an alpha channel that it does not need.
type opaque struct{ *image.NRGBA }

func (opaque) Opaque() bool { return false }

func TestOnlyAnExactCopyMayScoreInfinity(t *testing.T) {
	m, a, b := Metric{script("echo inf")}, testkit.Scene(1, 8, 8), testkit.Scene(2, 8, 8)
	if got, err := m.Measure(t.Context(), a, a); err != nil || !math.IsInf(got, 1) {
		t.Errorf("an exact copy: got %v, %v", got, err)
	}
	if _, err := m.Measure(t.Context(), a, b); err == nil {
		t.Error("two different pictures scored infinity")
	}
}

func TestALearnersAtomsAreScaledButNotTurned(t *testing.T) {
	for _, c := range []struct {
		atoms, want []float64
		fault       string
	}{
		{atoms: []float64{3, 4, 0, -2}, want: []float64{0.6, 0.8, 0, -1}},
		{atoms: []float64{0.6, 0, 0.8, 1}, fault: "transposed"},
		{atoms: []float64{3, 4, 0, 0}, fault: "atom 1"},
	} {
		path := filepath.Join(t.TempDir(), "dict.npy")
		if err := matrixfile.Write(path, 2, 2, c.atoms); err != nil {
			t.Fatal(err)
		}
		d, err := readAtoms(path, 2, 2)
		if err != nil && (c.fault == "" || !strings.Contains(err.Error(), c.fault)) {
			t.Errorf("%v: %v", c.atoms, err)
		}
		if err == nil && !reflect.DeepEqual(d.Atoms(), c.want) {
			t.Errorf("%v became %v", c.atoms, d.Atoms())
		}
	}
}
