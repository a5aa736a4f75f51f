package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/png"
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

// wantRamp checks the pixels, and that there is a notice with those words or else none.
func wantRamp(t *testing.T, name string, data []byte, depth int, notice string) {
	t.Helper()
	got, err := decode(data, Options{Depth: depth})
	if err != nil {
		t.Errorf("%s: %v", name, err)
		return
	}
	if said := strings.Join(got.Notices, ""); !strings.Contains(said, notice) || notice == "" && said != "" {
		t.Errorf("%s: the notice is %q; want %q", name, said, notice)
	}
	for level, v := range got.Gray.Pix {
		if int(v) != level {
			t.Errorf("%s: level %d became %d", name, level, v)
			return
		}
	}
}

func TestLowBitsAreNamedAndCanBeStated(t *testing.T) {
	for _, depth := range []int{8, 10, 12, 14} {
		full := 1<<depth - 1
		for _, samples := range [][]byte{ramp(func(v int) int { return v << (depth - 8) }), ramp(func(v int) int { return (v*full + 127) / 255 })} {
			for format, data := range map[string][]byte{
				"PNG": deepPNG(t, samples, 0), "PNG with sBIT 16": deepPNG(t, samples, 16),
				"TIFF": deepTIFF(samples, nil), "PGM": append([]byte("P5 256 1 65535\n"), samples...),
			} {
				name := fmt.Sprint(format, " of depth ", depth)
				got, err := decode(data, Options{})
				if said := fmt.Sprint(err, got.Notices); !strings.Contains(said, fmt.Sprint("-depth ", depth)) || errors.As(err, new(*DepthError)) != (depth <= 12) {
					t.Errorf("%s: got %s", name, said)
				}
				wantRamp(t, name, data, depth, "")
				if got, err := decode(data, Options{Depth: 16}); err != nil || got.Gray.Pix[255] != samples[510] || got.Notices != nil {
					t.Errorf("%s is not dark at depth 16: %v", name, err)
				}
				if _, err := decode(data, Options{Depth: depth - 1}); depth > 8 && !strings.Contains(fmt.Sprint(err), fmt.Sprint("needs ", depth)) {
					t.Errorf("%s at too low a depth: %v", name, err)
				}
			}
			wantRamp(t, "sBIT", deepPNG(t, samples, byte(depth)), 0, "sBIT")
			wantRamp(t, "MaxSampleValue", deepTIFF(samples, tags{281: {uint32(full)}}), 0, "")
			wantRamp(t, "SMaxSampleValue", deepTIFF(samples, tags{341: {uint32(full)}}), 0, "")
		}
	}
}

func TestFilesThatSettleTheirDepth(t *testing.T) {
	wide := ramp(func(v int) int { return v*256 + 7 })
	wantRamp(t, "sBIT over a full range", deepPNG(t, wide, 12), 12, "")
	wantRamp(t, "maxval", append([]byte("P5 256 1 1020\n"), ramp(func(v int) int { return 4 * v })...), 12, "")
	wantRamp(t, "a range", deepTIFF(ramp(func(v int) int { return 100 + 10*v }), tags{280: {100}, 281: {2650}}), 0, "100 to 2650")
	wantRamp(t, "statistics", deepTIFF(wide, tags{280: {7}, 281: {65287}}), 0, "but 0 and 65535")
	wantRamp(t, "a false MaxSampleValue", deepTIFF(wide, tags{281: {255}}), 0, "but 0 and 65535")
	if got, err := decode(deepPNG(t, ramp(func(v int) int { return v / 32 * 257 }), 0), Options{}); err != nil || got.Gray.Pix[255] != 7 {
		t.Errorf("a dark picture widened from 8 bits: %v", err)
	}
}
