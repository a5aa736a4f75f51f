package imageset

import (
	"bytes"
	"errors"
	"image"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gvcsr/codec/imageset/internal/container"
)

func refused(err error) bool { return errors.Is(err, ErrCorrupt) || errors.Is(err, ErrUnsupported) }

func TestEveryCutAndFlipIsRefused(t *testing.T) {
	for _, name := range []string{fixtures[Predictive], "paper-v1"} {
		data := read(t, fixturePath(name, "gvs"))
		for i := range data {
			flipped := slices.Clone(data)
			flipped[i] ^= 1 << (i % 8)
			for _, damaged := range [][]byte{data[:i], flipped} {
				_, err := Open(damaged)
				if !refused(err) || i > 3 && !strings.Contains(err.Error(), "checksum") {
					t.Fatalf("%s, damaged at byte %d: %v", name, i, err)
				}
			}
		}
	}
}

func parse(t *testing.T, data []byte) *container.File {
	t.Helper()
	set, err := Open(data)
	if err != nil {
		t.Fatal(err)
	}
	return set.file
}

// forged returns the latest fixture with a change made to it and a good checksum.
func forged(t *testing.T, change func(*container.File)) []byte {
	file := parse(t, fixture(t, Predictive))
	change(file)
	var data bytes.Buffer
	if err := file.Write(&data); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestBadHeadersAreRefusedBeforeAllocating(t *testing.T) {
	for want, change := range map[string]func(*container.File){
		"a width is 16385":     func(f *container.File) { f.Entries[3].Size.X = 16385 },
		"is 16384×16384":       func(f *container.File) { f.Entries[3].Size = image.Pt(16384, 16384) },
		"a step is 0":          func(f *container.File) { f.Entries[3].Step = 0 },
		"link's source is 3":   func(f *container.File) { f.Entries[3].Links = []container.Link{{Source: 3}} },
		"link's source is 0":   func(f *container.File) { f.Entries[0].Links = []container.Link{{}} },
		`the element ".."`:     func(f *container.File) { f.Entries[3].Path = "a/../../outside" },
		"have place":           func(f *container.File) { f.Entries[3].Place = f.Entries[0].Place },
		"its mode, 7":          func(f *container.File) { f.Mode = 7 },
		"paper mode does not":  func(f *container.File) { f.Mode = container.Paper },
		"with version 3 of":    func(f *container.File) { f.Models.ID = 3 },
		"(hash 0bad)":          func(f *container.File) { f.Models.Hash = 0xbad },
		"requires a section":   func(f *container.File) { f.Sections[1].Kind, f.Sections[1].Required = "new!", true },
		"number of links is 9": func(f *container.File) { f.Entries[1].Links = make([]container.Link, 9) },
		"number of images":     func(f *container.File) { f.Entries = slices.Repeat(f.Entries[:1], 4097) },
		"the set exceeds": func(f *container.File) {
			f.Entries = slices.Repeat(f.Entries[:1], 33)
			for i := range f.Entries {
				f.Entries[i].Place = i
				f.Entries[i].Path = strconv.Itoa(i)
			}
		},
	} {
		data := forged(t, func(f *container.File) {
			f.Entries[0].Size = image.Pt(8192, 8192) // allowed, and decoded first if anything is
			change(f)
		})
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := decode(t.Context(), data)
		runtime.ReadMemStats(&after)
		used := after.TotalAlloc - before.TotalAlloc
		if !refused(err) || !strings.Contains(err.Error(), want) || used > 1<<20 {
			t.Errorf("got %v after allocating %d bytes, want an error with %q", err, used, want)
		}
	}
}

func TestABadImageIsNamed(t *testing.T) {
	payload := func(change func([]byte) []byte) func(*container.File) {
		return func(f *container.File) {
			p, _ := f.Entries[1].Payload.Bytes()
			f.Entries[1].Payload = container.NewBlob(change(p))
		}
	}
	for name, change := range map[string]func(*container.File){
		"half a payload": payload(func(p []byte) []byte { return p[:len(p)/2] }),
		"a long payload": payload(func(p []byte) []byte { return append(p, 0) }),
		"no payload":     payload(func([]byte) []byte { return nil }),
		"other pixels":   func(f *container.File) { f.Entries[1].Checksum++ },
		"another step":   func(f *container.File) { f.Entries[0].Step += 64 },
		"a bad section":  func(f *container.File) { f.Sections[0].Data = container.NewBlob([]byte{255, 255}) },
	} {
		_, err := decode(t.Context(), forged(t, change))
		if !errors.Is(err, ErrCorrupt) || !strings.Contains(err.Error(), `image "`) {
			t.Errorf("%s: got %v, want an error that names the image", name, err)
		}
	}
}

func TestAnUnknownSectionIsSkippedAndKept(t *testing.T) {
	later := container.Section{Kind: "new!", Base: container.NoBase, Data: container.NewBlob([]byte("a later idea"))}
	data := forged(t, func(f *container.File) { f.Sections = append(f.Sections, later) })
	if digests(t, data) != digests(t, fixture(t, Predictive)) {
		t.Error("the section changed the photos")
	}
	grown := add(t, data, Photos{{Name: "more", Gray: static(8, 8)}}, Settings{})
	if !bytes.Contains(grown.Data, []byte("a later idea")) {
		t.Error("Add lost the section")
	}
}

// withPayload decodes a fixture's root, and then a child of the given size, step and payload.
func withPayload(t *testing.T, name string, size image.Point, step int, payload []byte) error {
	f := parse(t, read(t, fixturePath(name, "gvs")))
	f.Entries = f.Entries[:2]
	f.Entries[0].Place = 0
	e := &f.Entries[1]
	e.Place, e.Size, e.Step, e.Payload = 1, size, step, container.NewBlob(payload)
	return (&Set{file: f}).Extract(t.Context(), nil, func(int, Photo) error { return nil })
}

// Random payloads reach corners of the syntax that the encoder never writes.
func TestRandomPayloadsDoNotPanic(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	for i := range 80 {
		payload := make([]byte, 20000)
		zeros := random.IntN(4)
		for i := range payload {
			if random.IntN(4) >= zeros {
				payload[i] = byte(random.Uint32())
			}
		}
		size := image.Pt(1+random.IntN(140), 1+random.IntN(140))
		name := []string{fixtures[Predictive], "predictive-v1"}[i%2]
		err := withPayload(t, name, size, container.MinStep<<random.IntN(13), payload)
		if !errors.Is(err, ErrCorrupt) {
			t.Fatalf("got %v", err)
		}
	}
}

// FuzzPayload feeds the pixel decoders. The container has a far quicker target of its own.
func FuzzPayload(f *testing.F) {
	names := fixtures[:4]
	for i := range names {
		f.Add(uint8(i), uint8(20), uint8(30), uint16(2000), []byte("any bytes at all"))
	}
	f.Fuzz(func(t *testing.T, which, width, height uint8, step uint16, payload []byte) {
		size := image.Pt(1+int(width)%80, 1+int(height)%80)
		err := withPayload(t, names[int(which)%len(names)], size, max(int(step), container.MinStep), payload)
		if err != nil && !errors.Is(err, ErrCorrupt) {
			t.Fatalf("an error of no known kind: %v", err)
		}
	})
}
