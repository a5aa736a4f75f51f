package imageset

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
)

// disc returns alpha that is opaque in the middle, wholly transparent in the corners, and soft between.
func disc(width, height int) []uint16 {
	alpha := make([]uint16, width*height)
	for i := range alpha {
		x, y := i%width-width/2, i/width-height/2
		alpha[i] = 257 * uint16(min(max(width*height/4-x*x-y*y, 0), 255))
	}
	return alpha
}

func ramp(n int, rise uint16) []uint16 {
	values := make([]uint16, n)
	for i := range values {
		values[i] = uint16(i) * rise
	}
	return values
}

// cameraTag returns bytes that do not compress, and that differ from shot to shot only near their start.
func cameraTag(length, shot int) []byte {
	tag := make([]byte, length)
	_, _ = rand.NewChaCha8([32]byte{}).Read(tag)
	return slices.Insert(tag, 100, bytes.Repeat([]byte{byte(shot)}, 1+shot)...)
}

func TestAlphaIsExactAndHiddenColoursAreNotCoded(t *testing.T) {
	for _, mode := range modes {
		var first []byte
		for _, secret := range []uint8{0, 255} {
			photos := fixturePhotos(mode)
			for i, a := range photos[0].Alpha {
				if a == 0 && mode == Paper {
					photos[0].Gray.Pix[i] ^= secret
				} else if a == 0 {
					photos[0].RGB.Pix[4*i+1] ^= secret
				}
			}
			set, err := Compress(t.Context(), photos, Settings{Mode: mode, Step: 40})
			if err != nil {
				t.Fatal(err)
			}
			if first != nil && !bytes.Equal(set.Data, first) {
				t.Errorf("%v: the hidden colours changed the file", mode)
			}
			first = set.Data
			for i, got := range extract(t, set.Data, nil) {
				if !slices.Equal(got.Alpha, photos[i].Alpha) {
					t.Errorf("%v: %s has other alpha", mode, got.Name)
				}
				if i == 0 && got.RGB != nil && !bytes.Equal(got.RGB.Pix[:3], []byte{0, 0, 0}) {
					t.Errorf("a hidden pixel came back as %v", got.RGB.Pix[:3])
				}
			}
		}
	}
}

func TestRoundingCountsInTheError(t *testing.T) {
	deep := slices.Repeat([]uint16{100*257 + 64}, 64)
	set, err := Compress(t.Context(), Photos{{Name: "a", Gray: flat(8, 8, 100), Deep: deep}}, Settings{Step: 0.25})
	if want := 64.0 / 257 * 64 / 257; err != nil || math.Abs(set.MSE[0]-want) > 1e-12 {
		t.Errorf("got %+v, %v; want an error of %v", set, err, want)
	}
}

func TestWhatTagsShareIsStoredOnce(t *testing.T) {
	var photos Photos
	for shot := range 8 {
		photos = append(photos, Photo{
			Name:    fmt.Sprint(shot),
			Gray:    flat(4, 4, 9),
			Profile: cameraTag(5000, 0),
			Tags:    []Tag{{Kind: "EXIF", Data: cameraTag(60000, shot)}},
		})
	}
	set := compress(t, photos[:7], Settings{Step: 20})
	grown := add(t, set.Data, photos[7:], Settings{})
	if len(grown.Data) > 65000+8*800 {
		t.Errorf("eight photos take %d bytes", len(grown.Data))
	}
}

// The earlier releases' fixtures are written again around the same payloads, with the sources' hashes too.
func TestTheContainerAddsLittleToTheSize(t *testing.T) {
	for _, name := range fixtures[2:] {
		old := read(t, fixturePath(name, "gvs"))
		f := parse(t, old)
		f.Models, f.Sources, f.PSNR = parse(t, fixture(t, Mode(f.Mode))).Models, 1, 3600
		if f.Len() > int64(len(old))*1005/1000 {
			t.Errorf("%s grows from %d to %d bytes", name, len(old), f.Len())
		}
	}
}

func TestFileNamesDoNotCollide(t *testing.T) {
	var members []Member
	names := []string{"a.jpg", "a.png", "A.tif", "a-2.gif", "b.jpg", "b.png/c", "d/é.jpg", "D/e\u0301.jpg"}
	for _, name := range names {
		members = append(members, Member{Name: name, Size: image.Pt(1, 1)})
	}
	want := []string{"a.png", "a-3.png", "A-4.png", "a-2.png", "b-2.png", "b.png/c.png", "d/é.png", "D/e\u0301-2.png"}
	for i, got := range FileNames(members, ".png") {
		if filepath.ToSlash(got) != want[i] {
			t.Errorf("%s goes to %s; want %s", members[i].Name, got, want[i])
		}
	}
}
