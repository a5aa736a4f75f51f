package container

import (
	"bytes"
	"errors"
	"image"
	"path/filepath"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"gvcsr/internal/features"
)

func TestTheDocumentedLayout(t *testing.T) {
	f := File{Version: 1, Mode: 1, Entries: []Entry{
		{Place: 1, Name: "a1.png", Size: image.Pt(300, 2), Step: 64, Payload: []byte{9}},
		{Place: 0, Name: "a2.png", Size: image.Pt(300, 2), Step: 128, Links: []Link{{0, features.Warp{1, -2}}}},
	}}
	want := Seal([]byte("GVS\x01\x01\x02" +
		"\x01" + "\x00\x00\x06a1.png" + "\xac\x02\x02" + "\x40\x00" + "\x01\x09" +
		"\x00" + "\x01\x04\x012" + "\x00" + "\x80\x01\x01" + "\x00\x02\x02\x01" + "\x00"))
	if got, shares := f.Marshal(); !bytes.Equal(got, want) || shares[0] != 27 || shares[1] != 14 {
		t.Errorf("got %q in shares %v, want %q", got, shares, want)
	}
}

func TestVersion2HoldsEachProfileOnce(t *testing.T) {
	size := image.Pt(1, 1)
	f := File{Version: 2, Entries: []Entry{{Name: "a", Size: size, Step: 64, Profile: "icc"}, {Place: 1, Name: "b", Size: size, Step: 64, Colour: true, Profile: "icc"}}}
	want := Seal([]byte("GVS\x02\x00\x02" + "\x00\x00\x00\x01a\x01\x01\x40" + "\x20\x03icc\x00" + "\x01\x00\x00\x01b\x00\x40" + "\x30\x00"))
	if got, _ := f.Marshal(); !bytes.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := File{Version: Version}
		for i, name := range rapid.SliceOfNDistinct(rapid.StringMatching(`[abé]{1,5}`), 1, 5, rapid.ID).Draw(t, "names") {
			e := Entry{
				Place: i, Name: name, Size: image.Pt(rapid.IntRange(1, MaxSide).Draw(t, "width"), 7),
				Step:   rapid.IntRange(MinStep, MaxStep).Draw(t, "step"),
				Colour: rapid.Bool().Draw(t, "colour"), Profile: rapid.SampledFrom([]Profile{"", "p", "qq"}).Draw(t, "profile"),
				Links: make([]Link, i), Payload: rapid.SliceOfN(rapid.Byte(), 1, 200).Draw(t, "payload"),
			}
			for k := range e.Links {
				terms := rapid.SliceOfN(rapid.Int32Range(-features.MaxWarpTerm, features.MaxWarpTerm), 8, 8).Draw(t, "warp")
				e.Links[k] = Link{k, features.Warp(terms)}
			}
			want.Entries = append(want.Entries, e)
		}
		data, _ := want.Marshal()
		if got, err := Parse(data); err != nil || !reflect.DeepEqual(*got, want) {
			t.Fatalf("got %+v, %v", got, err)
		}
	})
}

func TestOtherFilesAreUnsupported(t *testing.T) {
	for _, data := range [][]byte{nil, []byte("\x89PNG\r\n\x1a\n...."), Seal([]byte("GVS\x03\x00\x01"))} {
		if _, err := Parse(data); !errors.Is(err, ErrUnsupported) {
			t.Errorf("%q: got %v", data, err)
		}
	}
}

func FuzzNamesStayInTheirFolder(f *testing.F) {
	for _, name := range []string{"ok.png", "", ".", "..", "../x", "/etc/x", `..\x`, "a/../../x", "a\x00", "\xff"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		data, _ := (&File{Version: Version, Entries: []Entry{{Name: name, Size: image.Pt(1, 1), Step: MinStep}}}).Marshal()
		if _, err := Parse(data); err == nil && filepath.Dir(filepath.Join("top", "out", name)) != filepath.Join("top", "out") {
			t.Errorf("%q was accepted", name)
		}
	})
}
