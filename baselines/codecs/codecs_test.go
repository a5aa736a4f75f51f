package codecs

import (
	"bytes"
	"context"
	"errors"
	"image"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gvcsr/datasets"
	"gvcsr/internal/features"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

// installed returns an anchor, or ends the test if it lacks a program.
func installed(t *testing.T, name string) Codec {
	t.Helper()
	a, err := Find(name, All())
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range a.(anchor).programs {
		if _, err := p.path(); err != nil {
			testkit.Missing(t, err.Error())
		}
	}
	return a
}

func load(t *testing.T, name string, width, height int) (images []*image.Gray) {
	t.Helper()
	d, err := datasets.Open("", name)
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := d.Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range loaded {
		images = append(images, m.CentreCrop(width, height).Gray)
	}
	return images
}

func code(t *testing.T, a Codec, images []*image.Gray, setting float64) []Coded {
	t.Helper()
	result, err := a.Code(t.Context(), greyPictures(images), setting)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func psnr(original, decoded *image.Gray) float64 {
	var sum float64
	for y := range original.Rect.Dy() {
		for x := range original.Rect.Dx() {
			d := float64(original.GrayAt(original.Rect.Min.X+x, original.Rect.Min.Y+y).Y) - float64(decoded.GrayAt(x, y).Y)
			sum += d * d
		}
	}
	return 10 * math.Log10(255*255*float64(len(decoded.Pix))/sum)
}

func samePixels(a, b sparse.Picture) bool {
	return a.Size() == b.Size() && bytes.Equal(a.Gray.Pix, b.Gray.Pix)
}

func blank(width, height int) []sparse.Picture {
	return []sparse.Picture{{Gray: image.NewGray(image.Rect(0, 0, width, height))}}
}

func TestEveryAnchorCodesAwkwardSets(t *testing.T) {
	views := load(t, datasets.SampleViews, 101, 67)
	strip, _ := views[2].SubImage(image.Rect(10, 20, 80, 29)).(*image.Gray)
	images := []*image.Gray{views[0], strip, views[0], image.NewGray(image.Rect(0, 0, 1, 1)), views[1]}
	fine := map[string]float64{"quality": 95, "bpp": 6, "qp": 18, "crf": 8, "cq-level": 8}
	for _, a := range All() {
		t.Run(a.Info().Name, func(t *testing.T) {
			t.Parallel()
			result := code(t, installed(t, a.Info().Name), images, fine[a.Info().Setting.Name])
			for i, img := range images {
				if got := result[i].Gray; got.Rect.Size() != img.Rect.Size() || result[i].Bytes < 1 {
					t.Errorf("image %d: %v in %d bytes", i, got.Rect, result[i].Bytes)
				} else if quality := psnr(img, got); quality < 35 && len(img.Pix) > 1 {
					t.Errorf("image %d: %.1f dB", i, quality)
				}
			}
			if version, err := a.Version(t.Context()); err != nil || len(regexp.MustCompile(`, \S+ \S*\d`).FindAllString(version, -1)) != len(a.(anchor).programs) {
				t.Errorf("version %q, error %v", version, err)
			}
		})
	}
}

func TestSetCodersDecodeFromTheirBytesAlone(t *testing.T) {
	const qp = 32
	views := load(t, datasets.SampleViews, 272, 160)[:3]
	plain := code(t, installed(t, "hevc-inter"), views, qp)
	for name, coder := range map[string]setCoder{
		"sift-like":  {choose: planeReferences, finer: finerParents},
		"dense-like": {choose: denseReference, finer: finerParents},
	} {
		records, err := coder.encode(t.Context(), views, qp, prefixes{})
		if err != nil {
			t.Fatal(err)
		}
		cold, err := coder.decode(t.Context(), records, nil)
		if err != nil {
			t.Fatal(err)
		}
		same := func(a, b Coded) bool { return a.Bytes == b.Bytes && samePixels(a.Picture, b.Picture) }
		if !slices.EqualFunc(cold, code(t, installed(t, name), views, qp), same) {
			t.Errorf("%s: a decoder that is given only the records gets another result", name)
		}
		saved := 0
		for i, view := range views {
			saved += plain[i].Bytes - cold[i].Bytes
			if got, want := psnr(view, cold[i].Gray), psnr(view, plain[i].Gray); got < want-0.7 {
				t.Errorf("%s: view %d has %.2f dB, and %.2f dB without warping", name, i, got, want)
			}
		}
		if saved <= 0 {
			t.Errorf("%s takes %d bytes more than without warping", name, -saved)
		}
	}
}

func TestParentsGetAFinerQP(t *testing.T) {
	// Image 2 is the root of five, and image 1 of three; image 5 stands alone.
	graph := &features.Graph{Parent: []int{1, 2, -1, 2, 1, -1}, Order: []int{2, 5, 1, 3, 0, 4}}
	for leaf, want := range map[int][]int{30: {30, 27, 25, 30, 30, 30}, 4: {4, 1, 0, 4, 4, 4}} {
		if got := (setCoder{finer: 2}).allocate(graph, leaf); !slices.Equal(got, want) {
			t.Errorf("got %v; want %v", got, want)
		}
	}
}

// A lone image is a root, which a stand-in must code as the HEVC anchor with the same restrictions does.
func TestStandInsAreRestrictedAsHEVCIs(t *testing.T) {
	view := load(t, datasets.SampleViews, 96, 64)[:1]
	free, restricted := code(t, installed(t, "hevc-inter"), view, 35), code(t, installed(t, "hevc-inter-restricted"), view, 35)
	for _, name := range []string{"sift-like", "dense-like", "sift-like-restricted", "dense-like-restricted"} {
		got, want := code(t, installed(t, name), view, 35)[0].Picture, strings.HasSuffix(name, "-restricted")
		if samePixels(got, restricted[0].Picture) != want || samePixels(got, free[0].Picture) == want {
			t.Errorf("%s has the wrong restrictions", name)
		}
	}
}

func TestFFmpegAgreesWithX265(t *testing.T) {
	installed(t, "hevc-inter")
	views := load(t, datasets.SampleViews, 75, 41)
	coded, err := hevc{}.encodeAfter(t.Context(), views[:3], views[3], 30)
	if err != nil {
		t.Fatal(err)
	}
	alone, err := hevc{}.encodeAfter(t.Context(), views[:3], nil, 30)
	if err != nil {
		t.Fatal(err)
	}
	decoded, err := greyVideo.decodeHEVC(t.Context(), slices.Concat(append(alone.pictures, coded.pictures[3])...), image.Pt(75, 41), 4)
	if err != nil || !slices.EqualFunc(decoded, coded.recon, samePixels) {
		t.Errorf("the spliced stream does not give the encoder's reconstruction (error %v)", err)
	}
}

func TestMissingProgramNamesItsPackage(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for name, want := range map[string]string{"jpeg": "libjpeg-turbo-progs", "jpeg2000": "libopenjp2-tools", "dense-like": "x265", "av1": "aom-tools"} {
		a, _ := Find(name, All())
		_, versionErr := a.Version(t.Context())
		_, codeErr := a.Code(t.Context(), blank(8, 8), a.Info().Defaults[0])
		for _, err := range []error{versionErr, codeErr} {
			if missing, ok := errors.AsType[*MissingError](err); !ok || missing.Package != want {
				t.Errorf("%s: got %v; want the package %s", name, err, want)
			}
		}
	}
}

func TestBadCallsAreExplained(t *testing.T) {
	if _, err := Find("jpg2000", All()); err == nil || !strings.Contains(err.Error(), `did you mean "jpeg2000"?`) {
		t.Errorf("got %v", err)
	}
	a, one := installed(t, "hevc-intra"), blank(8, 8)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for want, call := range map[string]func() ([]Coded, error){
		"a whole number from 0 to 51": func() ([]Coded, error) { return a.Code(t.Context(), one, 27.5) },
		"qp is NaN":                   func() ([]Coded, error) { return a.Code(t.Context(), one, math.NaN()) },
		"no images":                   func() ([]Coded, error) { return a.Code(t.Context(), nil, 30) },
		"image 1 has no pixels":       func() ([]Coded, error) { return a.Code(t.Context(), []sparse.Picture{{}}, 30) },
		"context canceled":            func() ([]Coded, error) { return a.Code(cancelled, one, 30) },
		"exceed x265's limit": func() ([]Coded, error) {
			return a.Code(t.Context(), blank(9000, 1), 30)
		},
	} {
		if _, err := call(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestJPEG2000IsNotChargedForItsComment(t *testing.T) {
	anchor, images := installed(t, "jpeg2000"), load(t, datasets.SampleTest, 64, 64)[:1]
	args := strings.Fields("-i in.pgm -o out.j2k -I -n 6 -r 8")
	written, err := opjCompress.convert(t.Context(),
		map[string][]byte{"in.pgm": netpbm(sparse.Picture{Gray: images[0]})}, args, "out.j2k")
	if err != nil {
		t.Fatal(err)
	}
	const markerBytes = 6 // COM, its length and the text's encoding
	text := regexp.MustCompile(`Created by OpenJPEG version [0-9.]+`).Find(written[0])
	if got, want := code(t, anchor, images, 1)[0].Bytes, len(written[0])-len(text)-markerBytes; got != want {
		t.Errorf("got %d bytes; want %d, without %q", got, want, text)
	}
}
