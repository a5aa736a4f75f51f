package container

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"gvcsr/internal/features"
)

func seal(data []byte) []byte {
	return binary.BigEndian.AppendUint32(slices.Clone(data), crc32.ChecksumIEEE(data))
}

func parse(data []byte) (*File, error) { return Read(bytes.NewReader(data), bytes.NewReader(data)) }

func marshal(t rapid.TB, f *File) []byte {
	var data bytes.Buffer
	if err := f.Write(&data); err != nil || int64(data.Len()) != f.Len() {
		t.Fatalf("wrote %d of %d bytes: %v", data.Len(), f.Len(), err)
	}
	return data.Bytes()
}

// contents leaves out where a file's blobs lie, and how its bytes are shared out.
func contents(t rapid.TB, f *File) File {
	c := *f
	c.Sections = slices.Clone(f.Sections)
	c.Entries = slices.Clone(f.Entries)
	for _, b := range c.blobs() {
		data, err := b.Bytes()
		if err != nil {
			t.Fatal(err)
		}
		*b = NewBlob(data)
	}
	for k := range c.Entries {
		c.Entries[k].Share = 0
	}
	return c
}

func TestTheDocumentedLayoutOfOldVersions(t *testing.T) {
	size := image.Pt(300, 2)
	for data, want := range map[string]File{
		"GVS\x01\x01\x02" +
			"\x01" + "\x00\x00\x06a1.png" + "\xac\x02\x02" + "\x40\x00" + "\x01\x09" +
			"\x00" + "\x01\x04\x012" + "\x00" + "\x80\x01\x01" + "\x00\x02\x02\x01" + "\x00": {
			Version: 1, Mode: Paper, Entries: []Entry{
				{Place: 1, Path: "a1.png", Size: size, Step: 64, Payload: NewBlob([]byte{9})},
				{Path: "a2.png", Size: size, Step: 128, Links: []Link{{0, features.Warp{1, -2}}}},
			},
		},
		"GVS\x02\x00\x02" +
			"\x00\x00\x00\x01a\xac\x02\x02\x40" + "\x20\x03icc\x00" +
			"\x01\x00\x00\x01b\x00\x40" + "\x30\x00": {
			Version: 2, Models: Models{ID: 2},
			Sections: []Section{{Kind: ProfileKind, Base: NoBase, Data: NewBlob([]byte("icc"))}},
			Entries: []Entry{
				{Path: "a", Size: size, Step: 64, Sections: []int{0}, Payload: NewBlob(nil)},
				{Place: 1, Path: "b", Size: size, Step: 64, Colour: true, Sections: []int{0}, Payload: NewBlob(nil)},
			},
		},
	} {
		got, err := parse(seal([]byte(data)))
		if err != nil || !reflect.DeepEqual(contents(t, got), contents(t, &want)) {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := &File{
			Version: Version,
			Models:  Models{2, rapid.Uint16().Draw(t, "hash")},
			Sources: rapid.Uint64Max(1<<SourceBits-1).Draw(t, "sources"),
			PSNR:    rapid.IntRange(0, MaxPSNR).Draw(t, "psnr"),
		}
		packer, _ := NewPacker(want)
		var tags []Tag
		paths := rapid.SliceOfNDistinct(rapid.StringMatching(`(d/){0,2}[abé]{1,5}(\.png)?`), 1, 5, rapid.ID)
		for i, path := range paths.Draw(t, "paths") {
			tags = append(tags, Tag{"EXIF", bytes.Repeat([]byte(path), rapid.IntRange(1, 9000).Draw(t, "repeats"))})
			e := Entry{
				Place:    i,
				Path:     path,
				Size:     image.Pt(rapid.IntRange(1, MaxSide).Draw(t, "width"), 7),
				Step:     rapid.IntRange(MinStep, MaxStep).Draw(t, "step"),
				Colour:   rapid.Bool().Draw(t, "colour"),
				Sections: []int{packer.Tag(tags[i])},
				Checksum: rapid.Uint32().Draw(t, "checksum"),
				Payload:  NewBlob(rapid.SliceOfN(rapid.Byte(), 0, 200).Draw(t, "payload")),
			}
			terms := rapid.SliceOfN(rapid.Int32Range(-features.MaxWarpTerm, features.MaxWarpTerm), 8, 8)
			for k := range i {
				e.Links = append(e.Links, Link{k, features.Warp(terms.Draw(t, "warp"))})
			}
			want.Entries = append(want.Entries, e)
		}
		got, err := parse(marshal(t, want))
		if err != nil || !reflect.DeepEqual(contents(t, got), contents(t, want)) {
			t.Fatalf("got %+v, %v", got, err)
		}
		for k := range got.Entries {
			back, err := got.Tags(&got.Entries[k])
			if err != nil || !reflect.DeepEqual(back, tags[k:k+1]) {
				t.Fatalf("entry %d has other tags: %v", k, err)
			}
		}
	})
}

func TestAnyAlphaComesBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := image.Pt(rapid.IntRange(1, 9).Draw(t, "width"), rapid.IntRange(1, 9).Draw(t, "height"))
		value := rapid.Uint16()
		if rapid.Bool().Draw(t, "8 bits") {
			value = rapid.Map(rapid.Byte(), func(b byte) uint16 { return 257 * uint16(b) })
		}
		want := rapid.SliceOfN(value, size.X*size.Y, size.X*size.Y).Draw(t, "alpha")
		f := new(File)
		packer, _ := NewPacker(f)
		got, err := f.Alpha(&Entry{Size: size, Sections: []int{packer.Alpha(PackAlpha(want, size.X))}})
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}

func TestTagsStopInflatingAtTheLimit(t *testing.T) {
	half := Section{Kind: "EXIF", Base: NoBase, Data: NewBlob(deflate(make([]byte, MaxTagBytes/2+1), nil, 1))}
	f := File{Sections: []Section{half}}
	_, err := f.Tags(&Entry{Sections: []int{0, 0}})
	if err == nil || !strings.Contains(err.Error(), "exceeds the limit") {
		t.Errorf("got %v", err)
	}
}

// An endless reader repeats one byte, and counts.
type endless struct {
	value byte
	read  int64
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.value
	}
	e.read += int64(len(p))
	return len(p), nil
}

func TestAnEndlessFileIsRefusedSoon(t *testing.T) {
	valid := marshal(t, &File{Entries: []Entry{{Path: "a", Size: image.Pt(1, 1), Step: MinStep}}})
	starts := []string{"", "\x89PNG", "GVS", "GVS\x01", "GVS\x02\x00\x01", "GVS\x03", "GVS\x04", string(valid)}
	for _, start := range starts {
		for _, value := range []byte{0, 1, 'y', 255} {
			rest := &endless{value: value}
			_, err := Read(io.MultiReader(strings.NewReader(start), rest), nil)
			if !errors.Is(err, ErrCorrupt) && !errors.Is(err, ErrUnsupported) || rest.read > 17<<20 {
				t.Errorf("%q and then %#x: got %v after %d bytes", start, value, err, rest.read)
			}
		}
	}
}

func TestPathsThatLeadElsewhereAreRefused(t *testing.T) {
	for _, paths := range [][]string{
		{""}, {"."}, {".."}, {"../x"}, {"a/../../x"}, {"/etc/x"}, {"//host/x"}, {"a//b"}, {"a/"}, {`..\x`}, {`C:\x`},
		{"C:/x"}, {"a\x00"}, {"a\x1b[2J"}, {"\xff"}, {strings.Repeat("a", 241)}, {strings.Repeat("a/", 32) + "a"},
		{"a", "a"}, {"a", "a/b"}, {"a/b/c", "a"},
	} {
		var f File
		for i, path := range paths {
			f.Entries = append(f.Entries, Entry{Place: i, Path: path, Size: image.Pt(1, 1), Step: MinStep})
		}
		if _, err := parse(marshal(t, &f)); !errors.Is(err, ErrCorrupt) {
			t.Errorf("%q: got %v", paths, err)
		}
	}
}

func TestWindowsGetsOnlyPlainNames(t *testing.T) {
	for path, want := range map[string]string{
		"day/a.png": "day/a.png", "console.png": "console.png", "C:x.png": "C_x.png", "a.png:stream": "a.png_stream",
		"nul.png": "_nul.png", "Aux/COM1 .x.png": "_Aux/_COM1 .x.png", "lpt².png": "_lpt².png", "CONOUT$": "_CONOUT$",
		".. /.../a?.png": ".._/.._/a_.png", "PHOTOS~1/a.png": "PHOTOS_1/a.png",
	} {
		if got := ForWindows(path); got != want {
			t.Errorf("%q becomes %q; want %q", path, got, want)
		}
	}
}

// The target seals its input, since no mutation would otherwise pass the checksum.
func FuzzRead(f *testing.F) {
	// The seeds are short, since the fuzzer's time to shorten an input grows with the square of its length.
	seed := &File{Models: Models{ID: 2}, Sources: 5, PSNR: 3600}
	packer, _ := NewPacker(seed)
	const tag = "some words that two tags share"
	size := image.Pt(2, 1)
	first := []int{packer.Tag(Tag{"EXIF", []byte(tag)}), packer.Alpha(PackAlpha([]uint16{0, 9}, 2))}
	second := []int{packer.Tag(Tag{"EXIF", []byte(tag + "!")})}
	seed.Entries = []Entry{
		{Path: "d/a.png", Size: size, Step: 64, Sections: first, Payload: NewBlob([]byte{1})},
		{Place: 1, Path: "d/b.png", Size: size, Step: 64, Sections: second, Links: []Link{{0, features.Warp{1, -2}}}},
	}
	data := marshal(f, seed)
	f.Add(data[:len(data)-checksumBytes])
	f.Add([]byte("GVS\x01\x01\x01" + "\x00\x00\x00\x01a\x01\x01\x40\x00\x01\x09"))
	f.Add([]byte("GVS\x02\x00\x02" +
		"\x00\x00\x00\x01a\x01\x01\x40\x20\x02\x03\x00\x00" + "\x01\x00\x00\x01b\x00\x40\x31\x00\x01\x01\x00"))
	f.Fuzz(func(t *testing.T, body []byte) {
		file, err := parse(seal(body))
		if errors.Is(err, ErrCorrupt) || errors.Is(err, ErrUnsupported) {
			return
		}
		if err != nil {
			t.Fatalf("an error of no known kind: %v", err)
		}
		var total int64
		for _, e := range file.Entries {
			total += e.Share
			if !filepath.IsLocal(e.Path) || !filepath.IsLocal(ForWindows(e.Path)) {
				t.Errorf("the path %q was accepted", e.Path)
			}
			// Either may fail, but not panic.
			_, _ = file.Tags(&e)
			_, _ = file.Alpha(&e)
		}
		again, err := parse(marshal(t, file))
		if err != nil || total != int64(len(body)+checksumBytes) {
			t.Fatalf("shares of %d bytes; written again: %v", total, err)
		}
		if !reflect.DeepEqual(contents(t, again).Entries, contents(t, file).Entries) {
			t.Error("written again, the entries differ")
		}
	})
}
