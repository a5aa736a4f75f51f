package codec

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"gvcsr/baselines/coders"
	"gvcsr/internal/entropy"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

// picture has an edge, a ramp, texture and both ends of the grey scale.
func picture(width, height int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			v := 4*x + x*y%13*5
			if y > x {
				v = 300 - 9*y
			}
			img.SetGray(x, y, color.Gray{Y: uint8(min(max(v, 0), 255))})
		}
	}
	return img
}

// walsh is the 16 pixels of a 4×4 patch followed by its 16 Walsh patterns. Every entry is exact in binary.
func walsh(t testing.TB) *sparse.Dictionary {
	atoms := make([]float64, 32*16)
	for j := range 16 {
		atoms[j*16+j] = 1
		for i := range 16 {
			bits := i & j
			atoms[(16+j)*16+i] = 0.25 - 0.5*float64((bits^bits>>1^bits>>2^bits>>3)&1)
		}
	}
	d, err := sparse.NewDictionary(16, atoms)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

type encoder func(*Patches, *sparse.Dictionary, *sparse.Codes, float64) ([]byte, error)

func encode(t testing.TB, img *image.Gray, d *sparse.Dictionary, allowed, step float64) []byte {
	t.Helper()
	return encodeWith(t, Encode, img, d, allowed, step)
}

func encodeWith(t testing.TB, write encoder, img *image.Gray, d *sparse.Dictionary, allowed, step float64) []byte {
	t.Helper()
	p := Split(img, 4)
	codes, err := coders.OMPE{Error: allowed}.Code(t.Context(), d, p.Signals)
	if err != nil {
		t.Fatal(err)
	}
	data, err := write(p, d, codes, step)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestDecodeGivesTheQuantisedCodes(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		size, step := rapid.IntRange(1, 5).Draw(r, "size"), rapid.SampledFrom([]float64{0.001, 0.7, 9, 300}).Draw(r, "step")
		d := testkit.Dictionary(t, size*size, rapid.IntRange(1, 300).Draw(r, "atoms"), 1)
		img := picture(rapid.IntRange(1, 30).Draw(r, "width"), rapid.IntRange(1, 30).Draw(r, "height"))
		p := Split(img, size)
		_, codes := testkit.Planted(d, len(p.Means), rapid.IntRange(0, min(d.M(), 50)).Draw(r, "nonzeros"), 2)
		write := rapid.SampledFrom([]encoder{Encode, EncodeVersion1, EncodeHuffman}).Draw(r, "encoder")
		data, err := write(p, d, codes, step)
		if err != nil {
			r.Fatal(err)
		}
		got, err := Decode(data, d)
		if err != nil || got.Rect != img.Rect {
			r.Fatal(got, err)
		}
		for at, pixel := range got.Pix {
			x, y := at%p.Width, at/p.Width
			k := y/size*p.Signals.Columns + x/size
			want := math.Round(p.Means[k]/(step/float64(size))) * step / float64(size)
			index, value := codes.At(k)
			for i, j := range index {
				want += math.Round(value[i]/step) * step * d.Atom(int(j))[y%size*size+x%size]
			}
			if math.Abs(float64(pixel)-min(max(want, 0), 255)) > 0.5+1e-6 {
				r.Fatalf("pixel (%d, %d) is %d, want %v", x, y, pixel, want)
			}
		}
	})
}

func TestFineStepIsLossless(t *testing.T) {
	d := walsh(t)
	for _, img := range []*image.Gray{
		picture(1, 1), picture(13, 6), image.NewGray(image.Rect(0, 0, 9, 9)), picture(40, 40).SubImage(image.Rect(7, 9, 30, 20)).(*image.Gray),
	} {
		got, err := Decode(encode(t, img, d, 0, 0.01), d)
		if err != nil {
			t.Fatal(err)
		}
		for at, pixel := range got.Pix {
			if want := img.GrayAt(img.Rect.Min.X+at%got.Stride, img.Rect.Min.Y+at/got.Stride).Y; pixel != want {
				t.Fatalf("%v: pixel %d is %d, want %d", img.Rect, at, pixel, want)
			}
		}
	}
}

// Three of 256 atoms at random, with one magnitude and a sign, hold log₂ C(256,3) + 3 bits.
func TestRateIsNearTheEntropy(t *testing.T) {
	d, p := testkit.Dictionary(t, 16, 256, 1), Split(image.NewGray(image.Rect(0, 0, 400, 400)), 4)
	_, codes := testkit.Planted(d, len(p.Means), 3, 2)
	data, err := Encode(p, d, codes, 90)
	got, entropy := float64(8*len(data))/float64(len(p.Means)), math.Log2(256*255*254/6)+3
	if err != nil || got < entropy || got > 1.01*entropy {
		t.Errorf("%v bits a patch for an entropy of %v; error %v", got, entropy, err)
	}
}

func TestFixtures(t *testing.T) {
	want := picture(61, 45)
	for file, pixels := range map[string]uint32{
		"v1.gvc": 0x7c838b9b, "v2.gvc": 0xbe242421, "v2-wavelet.gvc": 0xe52edeb9, "v2-wavelet.gvh": 0xe52edeb9,
	} {
		data, err := os.ReadFile("testdata/" + file)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Decode(data, walsh(t))
		if err != nil {
			t.Fatal(file, err)
		}
		near := slices.EqualFunc(got.Pix, want.Pix, func(a, b uint8) bool { return max(a, b)-min(a, b) < 20 })
		if sum := crc32.ChecksumIEEE(got.Pix); got.Rect != want.Rect || !near || sum != pixels {
			t.Errorf("%s: the pixels have changed: checksum %#x", file, sum)
		}
	}
}

// Means that swing between the ends of the coder's range give the largest errors of prediction.
func TestExtremeMeansSurvive(t *testing.T) {
	d, p := walsh(t), Split(image.NewGray(image.Rect(0, 0, 24, 24)), 4)
	codes := sparse.NewCodes(d.M())
	for k := range p.Means {
		p.Means[k] = float64(1-2*(k*k/3%2)) * (entropy.MaxMagnitude / 2)
		codes.Append(nil, nil)
	}
	p.Means[len(p.Means)-1] = 100
	data, err := Encode(p, d, codes, 4)
	if err != nil {
		t.Fatal(err)
	}
	got, err := Decode(data, d)
	if err != nil {
		t.Fatal(err)
	}
	if last := got.GrayAt(23, 23).Y; last != 100 {
		t.Errorf("a mean of 100 came back as %d", last)
	}
}

func BenchmarkRoundTrip(b *testing.B) {
	d, p := testkit.Dictionary(b, 64, 256, 1), Split(picture(512, 512), 8)
	_, codes := testkit.Planted(d, len(p.Means), 3, 2)
	for version, write := range []encoder{EncodeVersion1, Encode} {
		b.Run(fmt.Sprint("version=", version+1), func(b *testing.B) {
			for b.Loop() {
				data, err := write(p, d, codes, 20)
				if err != nil {
					b.Fatal(err)
				}
				if _, err := Decode(data, d); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestDamageIsRefused(t *testing.T) {
	d := walsh(t)
	data := encode(t, picture(20, 20), d, 100, 5)
	for i := range data {
		altered := bytes.Clone(data)
		altered[i] ^= 0x10
		for _, bad := range [][]byte{altered, data[:i]} {
			if _, err := Decode(bad, d); !errors.Is(err, ErrCorrupt) && !errors.Is(err, ErrUnsupported) {
				t.Fatalf("damage at byte %d: got %v", i, err)
			}
		}
	}
	if _, err := Decode(data, testkit.Dictionary(t, 16, 32, 1)); !errors.Is(err, ErrCorrupt) {
		t.Errorf("another dictionary: got %v", err)
	}
	if _, err := Decode(header{version: Version, width: 1 << 20, height: 1 << 20, size: 4, step: 1}.seal(nil, d), d); !errors.Is(err, ErrCorrupt) {
		t.Errorf("a huge image: got %v", err)
	}
}

func TestEncodeRefusesWhatItCannotHold(t *testing.T) {
	d, p := walsh(t), Split(picture(4, 4), 4)
	huge := sparse.NewCodes(d.M())
	huge.Append([]int32{3}, []float64{1e12})
	for _, step := range []float64{0, math.NaN(), 1} {
		if _, err := Encode(p, d, huge, step); err == nil {
			t.Errorf("step %v: no error", step)
		}
	}
	if _, err := Encode(p, d, sparse.NewCodes(d.M()), 1); err == nil {
		t.Error("too few codes: no error")
	}
}

func TestSortByRoughness(t *testing.T) {
	// Their squared differences between neighbours sum to 4, 2, 0 and 2.
	checks, rows := []float64{.5, -.5, -.5, .5}, []float64{.5, .5, -.5, -.5}
	flat, columns := []float64{.5, .5, .5, .5}, []float64{.5, -.5, .5, -.5}
	d, err := sparse.NewDictionary(4, slices.Concat(checks, rows, flat, columns))
	if err != nil {
		t.Fatal(err)
	}
	if got := SortByRoughness(d).Atoms(); !slices.Equal(got, slices.Concat(flat, rows, columns, checks)) {
		t.Errorf("got %v", got)
	}
}

// FuzzDecode gives each input a right checksum, so that it reaches the parser.
func FuzzDecode(f *testing.F) {
	d := walsh(f)
	for _, write := range []encoder{Encode, EncodeVersion1, EncodeHuffman} {
		seed := encodeWith(f, write, picture(20, 20), d, 100, 5)
		f.Add(seed[:len(seed)-crc32.Size])
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		data := binary.LittleEndian.AppendUint32(bytes.Clone(body), checksum(body, d))
		h, _, err := unseal(data, d)
		if err == nil && h.width*h.height > 1<<16 {
			t.Skip("too slow to fuzz")
		}
		if img, err := Decode(data, d); err == nil && len(img.Pix) != h.width*h.height {
			t.Errorf("%d pixels for %+v", len(img.Pix), h)
		}
	})
}
