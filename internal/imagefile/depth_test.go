package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// ramp holds every 8-bit level, widened by a function, high byte first.
func ramp(widen func(level int) int) (samples []byte) {
	for level := range 256 {
		samples = binary.BigEndian.AppendUint16(samples, uint16(widen(level)))
	}
	return samples
}

func deepPNG(t *testing.T, samples []byte, sBIT byte) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := png.Encode(&file, &image.Gray16{Pix: samples, Stride: len(samples), Rect: image.Rect(0, 0, 256, 1)}); err != nil {
		t.Fatal(err)
	}
	if sBIT == 0 {
		return file.Bytes()
	}
	chunk := []byte{0, 0, 0, 1, 's', 'B', 'I', 'T', sBIT}
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	return bytes.Join([][]byte{file.Bytes()[:33], chunk, file.Bytes()[33:]}, nil)
}

func deepTIFF(samples []byte, more tags) []byte {
	return handmadeTIFF(samples, tags{256: {256}, 257: {1}, 258: {16}}, more)
}

func wantRamp(t *testing.T, name string, data []byte, depth int) {
	t.Helper()
	got, err := decode(data, Options{Depth: depth})
	if err != nil {
		t.Errorf("%s: %v", name, err)
		return
	}
	for level, v := range got.Gray.Pix {
		if int(v) != level {
			t.Errorf("%s: level %d became %d", name, level, v)
			return
		}
	}
}

func TestLowBitsAreNamedAndCanBeStated(t *testing.T) {
	for _, depth := range []int{8, 10, 12, 14, 15} {
		full := 1<<depth - 1
		shifted := ramp(func(v int) int { return v << (depth - 8) })
		scaled := ramp(func(v int) int { return (v*full + 127) / 255 })
		for _, samples := range [][]byte{shifted, scaled} {
			for format, data := range map[string][]byte{
				"PNG": deepPNG(t, samples, 0), "PNG with sBIT 16": deepPNG(t, samples, 16),
				"TIFF": deepTIFF(samples, nil), "PGM": append([]byte("P5 256 1 65535\n"), samples...),
			} {
				name := fmt.Sprint(format, " of depth ", depth)
				wantDoubt(t, name, data, depth)
				wantRamp(t, name, data, depth)
				if got, err := decode(data, Options{Depth: 16}); err != nil || got.Gray.Pix[255] != samples[510] {
					t.Errorf("%s is not dark at depth 16: %v", name, err)
				}
				_, err := decode(data, Options{Depth: depth - 1})
				if depth > 8 && !strings.Contains(fmt.Sprint(err), fmt.Sprint("needs ", depth)) {
					t.Errorf("%s at too low a depth: %v", name, err)
				}
			}
			wantRamp(t, "MaxSampleValue", deepTIFF(samples, tags{281: {uint32(full)}}), 0)
			wantRamp(t, "SMaxSampleValue", deepTIFF(samples, tags{341: {uint32(full)}}), 0)
		}
		wantDoubt(t, "sBIT over unscaled samples", deepPNG(t, scaled, byte(depth)), depth)
	}
}

func wantDoubt(t *testing.T, name string, data []byte, depth int) {
	t.Helper()
	_, err := decode(data, Options{})
	if !errors.As(err, new(*DepthError)) || !strings.Contains(err.Error(), fmt.Sprint("-depth ", depth)) {
		t.Errorf("%s: got %v", name, err)
	}
}

func TestFilesThatSettleTheirDepth(t *testing.T) {
	wide := ramp(func(v int) int { return v*256 + 7 })
	wantRamp(t, "sBIT over a full range", deepPNG(t, wide, 12), 12)
	wantRamp(t, "maxval", append([]byte("P5 256 1 1020\n"), ramp(func(v int) int { return 4 * v })...), 12)
	wantDoubt(t, "a range", deepTIFF(ramp(func(v int) int { return 100 + 10*v }), tags{280: {100}, 281: {2650}}), 12)
	wantRamp(t, "statistics", deepTIFF(wide, tags{280: {7}, 281: {65287}}), 0)
	wantRamp(t, "a false MaxSampleValue", deepTIFF(wide, tags{281: {255}}), 0)
	dark := deepPNG(t, ramp(func(v int) int { return v / 32 * 257 }), 0)
	if got, err := decode(dark, Options{}); err != nil || got.Gray.Pix[255] != 7 {
		t.Errorf("a dark picture widened from 8 bits: %v", err)
	}
}

func TestHardFilesGiveTheirTwins(t *testing.T) {
	for name, depth := range map[string]int{"14-bit.png": 14, "15-bit.png": 15, "hot-pixel.png": 12} {
		wantDoubt(t, name, read(t, "testdata/hard/"+name), depth)
	}
	for _, c := range []struct {
		name, twin string
		depth      int
		limit      float64
	}{
		{"14-bit.png", "grey.png", 14, 0}, {"15-bit.png", "grey.png", 15, 0}, {"hot-pixel.png", "grey.png", 12, 0.05},
		{"dark-sbit.png", "dark.png", 0, 0}, {"dark-sbit.png", "dark.png", 14, 0},
		{"stray-bytes.jpg", "grey.png", 0, 2}, {"cmyk.tif", "grey.png", 0, 0.1},
	} {
		got, err := Options{Depth: c.depth}.DecodeFile("testdata/hard/" + c.name)
		if err != nil {
			t.Fatal(err)
		}
		if miss := meanError(got.Gray, readOrConvert(t, "testdata/hard/"+c.twin, "")); miss > c.limit {
			t.Errorf("%s is %.2f levels from %s", c.name, miss, c.twin)
		}
	}
}

func TestAGroupIsJudgedAsAWhole(t *testing.T) {
	const dark = "testdata/hard/14-bit.png"
	bright := filepath.Join(t.TempDir(), "bright.png")
	if err := os.WriteFile(bright, deepPNG(t, ramp(func(v int) int { return v*256 + 7 }), 0), 0o600); err != nil {
		t.Fatal(err)
	}
	if got, err := (Options{Group: NewGroup([]string{dark, bright})}).DecodeFile(dark); err != nil || slices.Max(got.Gray.Pix) != 55 {
		t.Errorf("a dark file beside a bright one: %v", err)
	}
	others, _ := filepath.Glob("testdata/hard/*") // none fills 16 bits, and the brightest has 15
	if _, err := (Options{Group: NewGroup(others)}).DecodeFile(dark); !strings.Contains(fmt.Sprint(err), "-depth 15") {
		t.Errorf("a dark file beside a hot pixel: %v", err)
	}
}
