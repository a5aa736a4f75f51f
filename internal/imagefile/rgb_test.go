package imagefile

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
)

// holds names what a photo has beside its pixels, in the words of photos.py.
func holds(p Whole, rgbProfile []byte) string {
	switch profile := p.Tags.Get(kindICC); {
	case len(p.Losses) > 0 && profile == nil:
		return strings.Join(p.Losses, "; ")
	case isGreyProfile(profile):
		return "greyprofile"
	case bytes.Equal(profile, rgbProfile):
		return "profile"
	case profile != nil:
		return "other bytes"
	case p.Alpha != nil:
		return "alpha"
	}
	return "nothing"
}

func TestPhotosAgreeWithPillow(t *testing.T) {
	t.Parallel()
	script, err := filepath.Abs("testdata/photos.py")
	if err != nil {
		t.Fatal(err)
	}
	python, dir := testkit.NeedPython(t, "PIL", "numpy"), sources(t)
	table := shell(t, dir, python+" "+ShellWord(script)) + shell(t, dir, `convert c.pnm -profile rgb.icc v5.bmp; convert c.pnm -depth 16 deep.tif
		convert clear.png -depth 16 -interlace plane deep-clear.tif; cp c.pnm v5.bmp.want; cp c.pnm deep.tif.want; cp clear.png.want deep-clear.tif.want
		printf 'v5.bmp 0 profile\ndeep.tif 0 nothing\ndeep-clear.tif 0 alpha\n'`)
	for line := range strings.Lines(table) {
		var name, extra string
		var limit float64
		if _, err := fmt.Sscan(line, &name, &limit, &extra); err != nil {
			t.Fatal(err)
		}
		got, err := Options{Colour: true}.DecodeFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		var file bytes.Buffer
		want := read(t, filepath.Join(dir, name+".want"))
		if err := WriteNetpbm(&file, got.Picture); err != nil || file.Len() != len(want) || !bytes.HasPrefix(want, file.Bytes()[:9]) {
			t.Fatalf("%s: size %v, error %v", name, got.RGB.Rect, err)
		}
		sum := 0
		for i, v := range file.Bytes() {
			sum += int(max(v, want[i]) - min(v, want[i]))
		}
		if miss := float64(sum) / float64(len(want)); miss > limit {
			t.Errorf("%s: off by %.2f levels on average; want at most %v", name, miss, limit)
		}
		whole, err := ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		found := holds(whole, read(t, filepath.Join(dir, "rgb.icc")))
		if found != extra && (extra == "profile" || !strings.Contains(found, extra)) {
			t.Errorf("%s holds %q; want %q", name, found, extra)
		}
	}
}

func TestDeepColoursAreRoundedUnlessShifted(t *testing.T) {
	for file, want := range map[string][]uint8{
		"P3 1 1 65535 200 65280 65535": {1, 254, 255, 255},
		"P3 1 1 65535 256 65024 65280": {1, 254, 255, 255},
	} {
		if got, err := (Options{Colour: true}).DecodeBytes([]byte(file)); err != nil || !slices.Equal(got.RGB.Pix, want) {
			t.Errorf("%s: got %v, %v", file, got, err)
		}
	}
}

func TestJPEGProfileNeedsEachPartOnce(t *testing.T) {
	part := func(number, count byte, text string) string {
		return "\xFF\xE2\x00\x11ICC_PROFILE\x00" + string([]byte{number, count}) + text
	}
	for segments, want := range map[string]string{
		part(2, 2, "b") + part(1, 2, "a"): "ab",
		part(1, 2, "a"):                   "",
		part(1, 2, "a") + part(1, 2, "b"): "",
		part(1, 1, "a") + part(2, 2, "b"): "",
		part(0, 0, "a"):                   "",
	} {
		var p raster
		p.readJPEGTags([]byte("\xFF\xD8" + segments))
		if got := p.tags.Get(kindICC); string(got) != want || (p.losses == nil) != (want != "") {
			t.Errorf("%q: got %q, %v", segments, got, p.losses)
		}
	}
}
