package imagefile

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/tiff"
)

func read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func decode(data []byte, o Options) (Decoded, error) {
	return o.Decode(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
}

func decodeGrey(data []byte) (*image.Gray, error) {
	decoded, err := Options{}.DecodeBytes(data)
	return decoded.Gray, err
}

// fixtures lists the files of testdata/make.py.
func fixtures(t testing.TB) (paths []string) {
	wanted, _ := filepath.Glob("testdata/*.want")
	for _, path := range wanted {
		paths = append(paths, strings.TrimSuffix(path, ".want"))
	}
	if len(paths) == 0 {
		t.Fatal("no fixtures")
	}
	return paths
}

func TestAgreesWithPillow(t *testing.T) {
	for _, path := range fixtures(t) {
		decoded, err := decode(read(t, path), Options{})
		got, colour := decoded.Gray, decoded.Colour
		if err != nil {
			t.Errorf("%s: %v", path, err)
			continue
		}
		want, err := decodeGrey(read(t, path+".want"))
		if err != nil || got.Rect != want.Rect || colour == strings.Contains(path, "grey") {
			t.Errorf("%s: size %v, colour %v, error %v", path, got.Rect, colour, err)
			continue
		}
		tolerance := 1 // Pillow's luma weights are rounded to 16 bits
		if strings.HasSuffix(path, ".jpg") || strings.Contains(path, "lossy") {
			tolerance = 2
		}
		for i, v := range got.Pix {
			if d := int(v) - int(want.Pix[i]); max(d, -d) > tolerance {
				t.Errorf("%s: pixel %d is %d; want %d", path, i, v, want.Pix[i])
				break
			}
		}
	}
}

func TestTruncatedFilesAreRefused(t *testing.T) {
	for _, path := range fixtures(t) {
		data := read(t, path)
		if _, err := decodeGrey(data[:len(data)/2]); err == nil {
			t.Errorf("half of %s was read", path)
		}
	}
}

func TestNetpbm(t *testing.T) {
	for data, want := range map[string]string{
		"P2\r\n# by hand\r\n2 # wide\r\n1\r\n15\r\n15 1": "\xFF\x11",
		"P3 3 1 255 255 0 0  0 255 0  0 0 255\n":         "\x4C\x96\x1D", // 76.2, 149.7 and 29.1
		"P5\n#a\n#b\n2 1\n255\n\n#":                      "\n#",
		"P5 2 1 1023\n\x03\xFF\x00\x04":                  "\xFF\x01",
		"P6 1 1 65535\n\x80\x80\x80\x80\x80\x80":         "\x80",
	} {
		if got, err := decodeGrey([]byte(data)); err != nil || string(got.Pix) != want {
			t.Errorf("%q: got %v, %v; want %q", data, got, err, want)
		}
	}
}

func TestSixteenBitsEqualTheirTwin(t *testing.T) {
	bounds := image.Rect(0, 0, 256, 1)
	encoders := []func(io.Writer, image.Image) error{png.Encode, func(w io.Writer, m image.Image) error { return tiff.Encode(w, m, nil) }}
	for _, scale := range []uint16{256, 257} {
		grey, grey16, rgb, rgb16 := image.NewGray(bounds), image.NewGray16(bounds), image.NewNRGBA(bounds), image.NewNRGBA64(bounds)
		for x := range 256 {
			r, g, b := uint8(x), uint8(x*7), uint8(x*13)
			grey.SetGray(x, 0, color.Gray{Y: r})
			grey16.SetGray16(x, 0, color.Gray16{Y: uint16(r) * scale})
			rgb.SetNRGBA(x, 0, color.NRGBA{R: r, G: g, B: b, A: r})
			rgb16.SetNRGBA64(x, 0, color.NRGBA64{R: uint16(r) * scale, G: uint16(g) * scale, B: uint16(b) * scale, A: uint16(r) * scale})
		}
		for _, encode := range encoders {
			pixels := func(m image.Image) []byte {
				var file bytes.Buffer
				if err := encode(&file, m); err != nil {
					t.Fatal(err)
				}
				got, err := decodeGrey(file.Bytes())
				if err != nil {
					t.Fatal(err)
				}
				return got.Pix
			}
			if !bytes.Equal(pixels(grey), pixels(grey16)) || !bytes.Equal(pixels(rgb), pixels(rgb16)) {
				t.Errorf("samples widened by %d differ from their twins", scale)
			}
		}
	}
}

func TestBadFilesAreExplainedBeforeAllocating(t *testing.T) {
	hugePNG, hugeBMP, hugeJPEG := read(t, "testdata/colour.png"), read(t, "testdata/colour.bmp"), read(t, "testdata/grey.jpg")
	binary.BigEndian.PutUint64(hugePNG[16:], 20000<<32|20000)
	binary.BigEndian.PutUint32(hugePNG[29:], crc32.ChecksumIEEE(hugePNG[12:29]))
	binary.LittleEndian.PutUint64(hugeBMP[18:], 30000<<32|30000)
	binary.BigEndian.PutUint32(hugeJPEG[bytes.Index(hugeJPEG, []byte{0xFF, 0xC0})+5:], 60000<<16|60000)
	claim := func(name string, at int, size string) string { // a size within the limit, but beyond the file
		data := read(t, "testdata/"+name)
		copy(data[at:], size)
		if name == "colour.png" {
			binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
		}
		return string(data)
	}
	large, bomb := tags{256: {11000}, 257: {11000}}, deflate(make([]byte, 64<<20))
	claims := []string{
		claim("colour.png", 16, "\x00\x00\x2A\x00\x00\x00\x2A\x00"),
		claim("colour.bmp", 18, "\x00\x2A\x00\x00\x00\x2A\x00\x00"),
		claim("progressive.jpg", bytes.Index(read(t, "testdata/progressive.jpg"), []byte{0xFF, 0xC2})+5, "\x2A\x00\x2A\x00"),
		"GIF89a\x00\x2A\x00\x2A\x80\x00\x00rgbrgb,\x00\x00\x00\x00\x00\x2A\x00\x2A\x00\x02\x00;",
		string(handmadeBMP(8, 1, 40_000_000, "\x00\x01")),
		string(handmadeTIFF(nil, large)), string(handmadeTIFF(nil, large, tags{259: {5}})), string(handmadeTIFF(nil, large, tags{259: {7}})),
	}

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, data := range claims {
		if _, err := decodeGrey([]byte(data)); err == nil || !strings.Contains(err.Error(), "cannot hold") {
			t.Errorf("%.20q: got %v", data, err)
		}
	}
	for data, want := range map[string]string{
		string(handmadeTIFF(bomb, tags{259: {8}})):                      "expands far beyond",
		string(handmadeTIFF(nil, tags{322: {1 << 20}, 323: {1 << 20}})): "too large for an image",
		string(hugePNG):            "20000×20000 pixels exceed",
		string(hugeBMP):            "30000×30000 pixels exceed",
		string(hugeJPEG):           "60000×60000 pixels exceed",
		"P5 99999 99999 255\n":     "pixels exceed",
		"P5 10000 10000 255\nab":   "truncated",
		"P5 0 4 255\n":             "no pixels",
		"P5 1 1 255\nab":           "more data follows",
		"P2 1 1 15 16":             "exceeds the stated largest",
		"P2 1 1 x":                 "where a number should",
		"":                         "empty",
		"<html>":                   "not a PNG",
		"version https://git-lfs.": "Git LFS",
	} {
		if _, err := decodeGrey([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v; want %q", data, err, want)
		}
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 8<<20 {
		t.Errorf("refusing them allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

func FuzzDecode(f *testing.F) {
	for _, name := range []string{"turned6.jpg", "turned.png", "turned.webp", "turned.tif", "palette.bmp", "grey.pgm"} {
		f.Add(read(f, "testdata/"+name))
	}
	for _, name := range []string{"progressive.jpg", "cmyk.jpg", "colour.gif", "lzw.tif", "hard/camera.jpg", "hard/logo.png"} {
		f.Add(read(f, "testdata/"+name))
	}
	for _, c := range handmade() {
		f.Add(c.file)
	}
	f.Add([]byte("P4 9 1 ab"))
	f.Add([]byte("P3 1 1 #c\n9 1 2 3"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, err := decodeGrey(data); err == nil && (got.Rect.Empty() || len(got.Pix) != got.Rect.Dx()*got.Rect.Dy()) {
			t.Errorf("%d pixels in %v", len(got.Pix), got.Rect)
		}
		w, err := Options{}.ReadWhole(inMemory(data))
		if err != nil {
			return
		}
		var file bytes.Buffer
		if err := WritePNG(&file, w); err != nil {
			t.Fatal(err)
		}
		back, err := Options{Depth: 16}.ReadWhole(inMemory(file.Bytes()))
		if err != nil || !bytes.Equal(back.Gray.Pix, w.Gray.Pix) || !slices.Equal(back.Alpha, w.Alpha) {
			t.Errorf("the picture does not come back from a PNG file: %v", err)
		}
		_ = WriteJPEG(io.Discard, w) // which may refuse, but not panic
	})
}
