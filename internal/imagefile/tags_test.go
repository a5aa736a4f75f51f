package imagefile

import (
	"bytes"
	"encoding/binary"
	"image"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

// cameraEXIF returns a block in which a thumbnail lies between the first directory and a maker's note.
// The note holds a preview between two texts.
func cameraEXIF(picture []byte) []byte {
	const tagMakerNote, thumbnailAt = 37500, 100
	be := binary.BigEndian
	directory := func(next uint32, entries ...[3]uint32) []byte { // of tag and type, count, and value
		data, _ := binary.Append(be.AppendUint16(nil, uint16(len(entries))), be, entries)
		return be.AppendUint32(data, next)
	}
	note := slices.Concat([]byte("before"), picture, []byte("after"))
	size := uint32(len(picture))
	block := slices.Concat([]byte("MM\x00*\x00\x00\x00\x08"),
		directory(56, [3]uint32{tagOrientation<<16 | typeShort, 1, 6 << 16}, [3]uint32{tagEXIF<<16 | typeLong, 1, 38}),
		directory(0, [3]uint32{tagMakerNote<<16 | 7, uint32(len(note)), thumbnailAt + size}),
		directory(0, [3]uint32{tagThumbnail<<16 | typeLong, 1, thumbnailAt}, [3]uint32{tagThumbnailBytes<<16 | typeLong, 1, size}))
	return slices.Concat(block, make([]byte, thumbnailAt-len(block)), picture, note)
}

// withSegments puts application segments at the start of a JPEG file.
func withSegments(file []byte, bodies ...[]byte) []byte {
	w := bitWriter{data: []byte{0xFF, soi}}
	for _, body := range bodies {
		w.segment(app1, body)
	}
	return append(w.data, file[2:]...)
}

func TestThumbnailsGoAndOffsetsStay(t *testing.T) {
	picture := read(t, "testdata/grey.jpg")
	block := cameraEXIF(picture)
	w, err := Options{}.ReadWhole(inMemory(withSegments(picture, append([]byte(exifMark), block...))))
	if err != nil {
		t.Fatal(err)
	}
	got := w.Tags.Get(kindEXIF)
	for _, text := range []string{"before", "after"} {
		if bytes.Index(got, []byte(text)) != bytes.Index(block, []byte(text)) {
			t.Errorf("the maker's note has lost or moved %q", text)
		}
	}
	main, _, _, _ := exifDirectories(got)
	rest := bytes.ReplaceAll(got[56:], []byte{0}, nil)
	if string(rest) != "beforeafter" || main.next != 0 || exifOrientation(got) != 1 || w.Previews != 2 {
		t.Errorf("%d previews are counted, and %q is left", w.Previews, rest)
	}
}

func TestAFullSizeGainMapIsNoFrame(t *testing.T) {
	picture := read(t, "testdata/grey.jpg")
	gainMap := withSegments(picture, []byte(xmpMark+`<a xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/"/>`))
	w, err := Options{}.ReadWhole(inMemory(slices.Concat(picture, gainMap, picture)))
	if err != nil || w.Previews != 1 || w.Frames != 1 {
		t.Errorf("%d previews and %d further frames, error %v", w.Previews, w.Frames, err)
	}
}

func TestAProfileForGreyKeepsTheToneCurve(t *testing.T) {
	profile, err := profileFor(adobeRGB(), false)
	if err != nil {
		t.Fatal(err)
	}
	grey := Tags{{kindICC, profile}}.ForGrey().Get(kindICC)
	if !isGreyProfile(grey) || !bytes.Equal(profileElements(grey)["kTRC"], profileElements(profile)["gTRC"]) {
		t.Errorf("got %q", grey)
	}
}

// checkDamagedTags takes any bytes for each kind of tag.
func checkDamagedTags(t *testing.T, data []byte) {
	var p raster
	p.readJPEGTags(data)
	p.readResources(data)
	for _, kind := range []string{kindEXIF, kindXMP, kindICC, kindIPTC} {
		p.addTag(kind, data)
	}
	p.clean(6, image.Pt(2, 1), false)
	if d, err := firstDirectory(inMemory(data)); err == nil {
		p.exifOf(d)
	}
	w := Whole{Tags: p.tags}
	w.Gray = image.NewGray(image.Rect(0, 0, 1, 2))
	if err := WritePNG(io.Discard, w); err != nil {
		t.Fatal(err)
	}
	refused := CheckJPEG(w.Tags, false) != nil
	if err := WriteJPEG(io.Discard, w); (err != nil) != refused {
		t.Errorf("CheckJPEG did not foresee %v", err)
	}
}

func tagSeeds(t testing.TB) [][]byte {
	camera := read(t, "testdata/hard/camera.jpg")
	return [][]byte{
		cameraEXIF([]byte("\xFF\xD8\xFF\xD9")), iptcResource([]byte("abc")), newProfile("GRAY", map[string][]byte{}),
		camera[:600], read(t, "testdata/hard/two.MPO")[:200],
	}
}

func TestDamagedTagsDoNoHarm(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, seed := range tagSeeds(t) {
		for range 150 {
			data := slices.Clone(seed)
			for range 1 + random.IntN(3) {
				data[random.IntN(len(data))] = []byte{0, 1, 0xFF, byte(random.Uint32())}[random.IntN(4)]
			}
			checkDamagedTags(t, data[:len(data)-random.IntN(2)*random.IntN(len(data))])
		}
	}
}

func FuzzTags(f *testing.F) {
	for _, seed := range tagSeeds(f) {
		f.Add(seed)
	}
	f.Fuzz(checkDamagedTags)
}
