package imageset

import (
	"bytes"
	"compress/flate"
	"errors"
	"image"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gvcsr/codec/imageset/internal/container"
)

func refused(err error) bool { return errors.Is(err, ErrCorrupt) || errors.Is(err, ErrUnsupported) }

func TestEveryCutAndFlipIsRefused(t *testing.T) {
	for _, mode := range modes {
		data := fixture(t, mode)
		for i := range data {
			flipped := slices.Clone(data)
			flipped[i] ^= 1 << (i % 8)
			for _, damaged := range [][]byte{data[:i], flipped} {
				if _, err := Decode(t.Context(), damaged); !refused(err) || i > 3 && !strings.Contains(err.Error(), "checksum") {
					t.Fatalf("%s, damaged at byte %d: %v", mode, i, err)
				}
			}
		}
	}
}

// forged returns a fixture with a change made to it and a good checksum.
func forged(t *testing.T, name string, change func(*container.File)) []byte {
	file, err := container.Parse(read(t, fixturePath(name, "gvs")))
	if err != nil {
		t.Fatal(err)
	}
	change(file)
	data, _ := file.Marshal()
	return data
}

func TestBadHeadersAreRefusedBeforeAllocating(t *testing.T) {
	for want, change := range map[string]func(*container.File){
		"a width is 16385":     func(f *container.File) { f.Entries[3].Size.X = 16385 },
		"is 16384×16384":       func(f *container.File) { f.Entries[3].Size = image.Pt(16384, 16384) },
		"a step is 0":          func(f *container.File) { f.Entries[3].Step = 0 },
		"link's source is 1":   func(f *container.File) { f.Entries[1].Links[0].Source = 1 },
		"is a path":            func(f *container.File) { f.Entries[3].Name = "../outside" },
		"its mode, 7":          func(f *container.File) { f.Mode = 7 },
		"unknown in version 2": func(f *container.File) { f.Mode = byte(Paper) },
		"number of links is 9": func(f *container.File) { f.Entries[1].Links = make([]container.Link, 9) },
		"number of images":     func(f *container.File) { f.Entries = make([]container.Entry, 4097) },
		"the set passes": func(f *container.File) {
			f.Entries = nil
			for i := range 33 {
				f.Entries = append(f.Entries, container.Entry{Place: i, Name: strings.Repeat("a", i+1), Size: image.Pt(8192, 8192), Step: 64})
			}
		},
	} {
		data := forged(t, fixtures[Predictive], func(f *container.File) {
			f.Entries[0].Size = image.Pt(8192, 8192) // allowed, and decoded first if anything is
			change(f)
		})
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Decode(t.Context(), data)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !refused(err) || !strings.Contains(err.Error(), want) || used > 1<<20 {
			t.Errorf("got %v after allocating %d bytes, want an error with %q", err, used, want)
		}
	}
}

func TestPayloadsMustFillTheirLength(t *testing.T) {
	for _, change := range []func([]byte) []byte{
		func(p []byte) []byte { return p[:len(p)/2] },
		func(p []byte) []byte { return slices.Concat(p, []byte{0}) },
		func([]byte) []byte { return nil },
	} {
		data := forged(t, fixtures[Predictive], func(f *container.File) { f.Entries[1].Payload = change(f.Entries[1].Payload) })
		if _, err := Decode(t.Context(), data); !errors.Is(err, ErrCorrupt) || !strings.Contains(err.Error(), `image "`) {
			t.Errorf("got %v, want an error that names the image", err)
		}
	}
}

func TestAProfileThatDoesNotInflateIsRefused(t *testing.T) {
	var bomb bytes.Buffer
	w, _ := flate.NewWriter(&bomb, flate.BestSpeed)
	if _, err := w.Write(make([]byte, container.MaxProfile+1)); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	for want, profile := range map[string]string{"does not inflate": "\xff\xff", "passes the limit": bomb.String()} {
		data := forged(t, fixtures[Predictive], func(f *container.File) { f.Entries[0].Profile = container.Profile(profile) })
		if _, err := Decode(t.Context(), data); !errors.Is(err, ErrCorrupt) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// Random payloads reach corners of the syntax that the encoder never writes.
func TestRandomPayloadsDoNotPanic(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	for i := range 80 {
		data := forged(t, []string{fixtures[Predictive], "predictive-v1"}[i%2], func(f *container.File) {
			e := &f.Entries[1]
			e.Size, e.Step = image.Pt(1+random.IntN(140), 1+random.IntN(140)), container.MinStep<<random.IntN(13)
			e.Payload = make([]byte, 20000)
			for i, zeros := 0, random.IntN(4); i < len(e.Payload); i++ {
				e.Payload[i] = byte(random.Uint32()) * byte(min(random.IntN(4)+1-zeros, 1))
			}
			f.Entries = f.Entries[:2]
			f.Entries[0].Place, e.Place = 0, 1
		})
		if _, err := Decode(t.Context(), data); !errors.Is(err, ErrCorrupt) {
			t.Fatalf("got %v", err)
		}
	}
}

// The target seals its input, since no mutation would otherwise pass the checksum.
func FuzzDecode(f *testing.F) {
	for _, mode := range modes {
		for _, data := range [][]byte{fixture(f, mode), roundTrip(f, named(views(2, 96, 72)...), Options{mode, 100}).Data} {
			f.Add(data[:len(data)-4])
		}
	}
	old := read(f, fixturePath("predictive-v1", "gvs"))
	f.Add(old[:len(old)-4])
	f.Fuzz(func(t *testing.T, body []byte) {
		data := container.Seal(slices.Clone(body))
		file, err := container.Parse(data)
		if err == nil && slices.ContainsFunc(file.Entries, func(e container.Entry) bool { return e.Size.X*e.Size.Y > 1<<16 }) {
			return // allowed, but slow
		}
		images, err := Decode(t.Context(), data)
		if err != nil && !refused(err) {
			t.Fatalf("an error of no known kind: %v", err)
		}
		for _, img := range images {
			if img.Gray == nil || img.Gray.Rect.Empty() || strings.ContainsAny(img.Name, `/\`) {
				t.Fatalf("decoded a bad image %q", img.Name)
			}
		}
	})
}
