package imagefile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// tags holds a TIFF directory's values, all of type LONG.
type tags map[uint16][]uint32

// handmadeTIFF returns a big-endian file of one strip: 2×1 grey pixels of 8 bits, unless changed.
func handmadeTIFF(strip []byte, changes ...tags) []byte {
	all := tags{256: {2}, 257: {1}, 258: {8}, 262: {1}, 273: {8}, 279: {uint32(len(strip))}}
	for _, change := range changes {
		maps.Copy(all, change)
	}
	be := binary.BigEndian
	file := append([]byte("MM\x00*...."), strip...)
	directory := be.AppendUint16(nil, uint16(len(all)))
	for _, tag := range slices.Sorted(maps.Keys(all)) {
		value := all[tag][0]
		if len(all[tag]) > 1 {
			value = uint32(len(file))
			file, _ = binary.Append(file, be, all[tag])
		}
		directory, _ = binary.Append(directory, be, []uint32{uint32(tag)<<16 | 4, uint32(len(all[tag])), value})
	}
	be.PutUint32(file[4:], uint32(len(file)))
	return slices.Concat(file, directory, make([]byte, 4))
}

func deflate(data []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}

// handmadeBMP returns 3×2 pixels with a palette of the greys 0, 16, … 240.
func handmadeBMP(bits, compression uint32, height int32, pixels string) []byte {
	file, _ := binary.Append([]byte("BM"), binary.LittleEndian, []uint32{0, 0, 54 + 64, 40, 3, uint32(height), bits<<16 | 1, compression, 0, 0, 0, 16, 0})
	for i := range byte(16) {
		file = append(file, 16*i, 16*i, 16*i, 0)
	}
	return append(file, pixels...)
}

// handmade lists files that no program here writes, each with its pixels or the words of its error.
func handmade() map[string]struct {
	file        []byte
	pixels, err string
} {
	ycc := tags{256: {1}, 258: {8, 8, 8}, 262: {6}, 530: {1, 1}}
	spoilt := deflate([]byte("ab"))
	spoilt[len(spoilt)-1]++
	return map[string]struct {
		file        []byte
		pixels, err string
	}{
		"2 bits":           {file: handmadeTIFF([]byte{0b01_11_0000}, tags{258: {2}}), pixels: "\x55\xFF"},
		"premultiplied":    {file: handmadeTIFF([]byte{20, 51, 9, 0}, tags{258: {8, 8}, 338: {1}}), pixels: "\x64\x00"},
		"8-bit ColorMap":   {file: handmadeTIFF([]byte{0x40}, tags{258: {1}, 262: {3}, 320: {7, 9, 7, 9, 7, 9}}), pixels: "\x07\x09"},
		"short ColorMap":   {file: handmadeTIFF([]byte{0, 2}, tags{262: {3}, 320: {7, 9, 7, 9, 7, 9}}), err: "beyond its palette"},
		"YCbCr":            {file: handmadeTIFF([]byte{90, 1, 2}, ycc), pixels: "\x5A"},
		"subsampled YCbCr": {file: handmadeTIFF([]byte{90, 1, 2}, ycc, tags{530: {2, 2}}), err: "subsampled YCbCr"},
		"video's range":    {file: handmadeTIFF([]byte{90, 1, 2}, ycc, tags{532: {16, 1, 235, 1}}), err: "weights or range"},
		"unlike depths":    {file: handmadeTIFF([]byte{0, 0, 0, 0}, tags{258: {5, 6, 5}, 262: {2}}), err: "different depths"},
		"64 bits":          {file: handmadeTIFF([]byte("\x90.......\xA0......."), tags{258: {64}}), pixels: "\x90\xA0"},
		"24-bit floats":    {file: handmadeTIFF([]byte("\x3D\x80\x00\x3F\x00\x00"), tags{258: {24}, 339: {3}}), pixels: "\x60\xFF"},
		"negative floats":  {file: handmadeTIFF([]byte("\xBE\x00\x00\x3F\x00\x00"), tags{258: {24}, 339: {3}}), err: "from -0.5 to 1,"},
		"planar YCbCr":     {file: handmadeTIFF([]byte{90, 1, 2}, ycc, tags{284: {2}, 530: {2, 2}}), err: "nor can libtiff"},
		"32-bit PGM":       {file: []byte("P5 1 1 4294967295 abcd"), err: "-depth 16"},
		"huge lossy WebP":  {file: []byte("RIFF\x16\x00\x00\x00WEBPVP8 \x0A\x00\x00\x00\x10\x00\x00\x9D\x01\x2A\x00\x20\x00\x20"), err: "cannot hold 8192×8192"},
		"few strips":       {file: handmadeTIFF([]byte("abcd"), tags{257: {2}, 278: {1}}), err: "1 of the 2 strips"},
		"checksum":         {file: handmadeTIFF(spoilt, tags{259: {8}}), err: "checksum"},
		"RLE4":             {file: handmadeBMP(4, 2, 2, "\x03\x12\x00\x00\x00\x03\x45\x60\x00\x01"), pixels: "\x40\x50\x60\x10\x20\x10"},
		"RLE8 with a skip": {file: handmadeBMP(8, 1, 2, "\x01\x03\x00\x02\x01\x01\x02\x04\x00\x01"), pixels: "\x00\x00\x40\x30\x00\x00"},
		"top-down BMP":     {file: handmadeBMP(8, 0, -2, "\x01\x02\x03.\x04\x05\x06."), pixels: "\x10\x20\x30\x40\x50\x60"},
		"beyond a palette": {file: handmadeBMP(8, 1, 2, "\x03\x10\x00\x01"), err: "beyond its palette"},
	}
}

func TestHandmadeFiles(t *testing.T) {
	for name, c := range handmade() {
		got, err := decodeGrey(c.file)
		if c.err != "" && !strings.Contains(fmt.Sprint(err), c.err) || c.err == "" && (err != nil || string(got.Pix) != c.pixels) {
			t.Errorf("%s: got %v, %v; want %q, %q", name, got, err, c.pixels, c.err)
		}
	}
}

func TestJPEGWithPartsLeftOut(t *testing.T) {
	for _, name := range []string{"turned1.jpg", "grey.jpg", "progressive.jpg"} {
		whole := read(t, "testdata/"+name)
		want, err := decodeGrey(whole)
		if err != nil {
			t.Fatal(err)
		}
		lastScan := bytes.LastIndex(whole, []byte{0xFF, 0xDA})
		files := [][]byte{whole[:len(whole)-2]} // no end marker
		if name != "progressive.jpg" {          // the others have the standard tables
			files = append(files, slices.Concat(whole[:bytes.Index(whole, []byte{0xFF, 0xC4})], whole[lastScan:]))
		}
		for i, file := range files {
			if got, err := decodeGrey(file); err != nil || meanError(got, want) != 0 {
				t.Errorf("%s, form %d: other pixels, or the error %v", name, i, err)
			}
		}
		for end := 2; end < len(whole)-2; end++ {
			if _, err := decodeGrey(whole[:end]); !strings.Contains(fmt.Sprint(err), "truncated") {
				t.Fatalf("%s cut at %d of %d bytes: got %v", name, end, len(whole), err)
			}
		}
	}
}
