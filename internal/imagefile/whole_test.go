package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

func mustRead(t *testing.T, path ...string) Whole {
	t.Helper()
	w, err := ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return w
}

var writers = map[string]func(io.Writer, Whole) error{".png": WritePNG, ".jpg": WriteJPEG}

// save writes the format that the path's extension names.
func save(t *testing.T, w Whole, path string) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := writers[filepath.Ext(path)](&file, w); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestWholeFiles(t *testing.T) {
	t.Parallel()
	testkit.NeedProgram(t, "exiftool")
	script, err := filepath.Abs("testdata/whole.py")
	if err != nil {
		t.Fatal(err)
	}
	python, dir := testkit.NeedPython(t, "PIL", "numpy"), sources(t)
	shell(t, dir, python+" "+ShellWord(script))
	t.Run("tags", func(t *testing.T) { checkTags(t, dir) })
	t.Run("alpha", func(t *testing.T) { checkAlpha(t, dir) })
	t.Run("frames", func(t *testing.T) { checkFrames(t, dir) })
}

func checkTags(t *testing.T, dir string) {
	small := read(t, filepath.Join(dir, "small.jpg"))
	var outputs []string
	for _, source := range []string{"tagged.jpg", "tagged.png", "tagged.tif"} {
		w := mustRead(t, dir, source)
		if w.Gray.Rect.Dx() != 43 || w.Previews < 2 || w.Losses != nil {
			t.Errorf("%s: size %v, %d previews, losses %q", source, w.Gray.Rect, w.Previews, w.Losses)
		}
		for extension := range writers {
			file := save(t, w, filepath.Join(dir, source+extension))
			if bytes.Contains(file, small[len(small)-40:]) || bytes.Contains(file, []byte("/9j/")) {
				t.Errorf("%s%s holds a thumbnail", source, extension)
			}
			outputs = append(outputs, source+extension)
		}
	}
	const fields = "-EXIF:Orientation -XMP:Orientation -Make -FocalLength -GPS:GPSLatitude -ExifImageWidth -IPTC:City " +
		"-XMP:Title -ColorSpaceData -ThumbnailOffset -XMP:Thumbnails -DepthImage -Warning -XMP:Source"
	want := "1\t1\tExample\t5.5\t10.25\t43\tLund\tA wall\tRGB\t-\t-\t-\t-\t" + strings.Repeat("s", 70_000) + "\n"
	table := shell(t, dir, "exiftool -m -n -T "+fields+" "+strings.Join(outputs, " "))
	rows := slices.Collect(strings.Lines(table))
	for i, name := range outputs {
		if rows[i] != want {
			t.Errorf("ExifTool finds in %s: %.120q", name, rows[i])
		}
	}
}

func checkAlpha(t *testing.T, dir string) {
	var want []uint16
	for _, a := range read(t, filepath.Join(dir, "alpha.want")) {
		want = append(want, 257*uint16(a))
	}
	shell(t, dir, "convert alpha-rgb.png -depth 16 -define tiff:alpha=associated alpha-multiplied.tif")
	paths, _ := filepath.Glob(filepath.Join(dir, "alpha-*"))
	for _, path := range paths {
		w := mustRead(t, path)
		back, err := png.Decode(bytes.NewReader(save(t, w, path+".png")))
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(w.Alpha, want) || !slices.Equal(alphaOf(back), want) {
			t.Errorf("%s has another alpha", path)
		}
		var hidden []uint8
		for i, a := range want {
			if a == 0 {
				hidden = append(hidden, w.Gray.Pix[i])
			}
		}
		if slices.Min(hidden) != slices.Max(hidden) {
			t.Errorf("%s shows what was erased", path)
		}
		if err := WriteJPEG(io.Discard, w); err == nil {
			t.Errorf("%s was written as a JPEG file", path)
		}
	}
}

func checkFrames(t *testing.T, dir string) {
	for _, extension := range []string{"gif", "png", "tif", "mpo"} {
		w := mustRead(t, dir, "frames."+extension)
		_, command, found := strings.Cut(fmt.Sprint(w.FramesError()), "use the results: ")
		if w.Frames != 1 || !found {
			t.Fatalf("%s: %d further frames", extension, w.Frames)
		}
		shell(t, dir, "rm -f frames-converted*; "+command)
		parts, _ := filepath.Glob(filepath.Join(dir, "frames-converted*"))
		if len(parts) != 2 || mustRead(t, parts[0]).Frames+mustRead(t, parts[1]).Frames != 0 {
			t.Errorf("%s made %q", command, parts)
		}
	}
	if w := mustRead(t, dir, "phone.jpg"); w.Frames != 0 || w.Previews != 2 || w.Losses != nil {
		t.Errorf("a phone's file has %d frames, %d previews and the losses %q", w.Frames, w.Previews, w.Losses)
	}
	if w := mustRead(t, dir, "motion.jpg"); !strings.Contains(fmt.Sprint(w.Losses), "video") {
		t.Errorf("a motion photo has the losses %q", w.Losses)
	}
}

func TestDeepSamplesAndAlphaAreExact(t *testing.T) {
	img := image.NewNRGBA64(image.Rect(0, 0, 2, 1))
	img.SetNRGBA64(0, 0, color.NRGBA64{R: 40000, G: 300, B: 2, A: 1})
	img.SetNRGBA64(1, 0, color.NRGBA64{R: 65535, G: 129, B: 128, A: 54321})
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		t.Fatal(err)
	}
	w, err := Options{}.ReadWhole(inMemory(file.Bytes()))
	if err != nil || !slices.Equal(w.Deep, []uint16{40000, 300, 2, 65535, 129, 128}) || w.RGB.RGBAAt(1, 0).G != 1 {
		t.Fatalf("got %v, %v", w.Deep, err)
	}
	if grey := w.InGrey(); !slices.Equal(grey.Deep, []uint16{12136, 19685}) {
		t.Errorf("the luma is %v", grey.Deep)
	}
	back, err := png.Decode(bytes.NewReader(save(t, w, filepath.Join(t.TempDir(), "a.png"))))
	if err != nil || !slices.Equal(alphaOf(back), []uint16{1, 54321}) {
		t.Errorf("the alpha does not come back: %v", err)
	}
}

// Little CMS must take the colours of the JPEG file to the sRGB that the standards' matrices give.
func TestStatedColoursSurvive(t *testing.T) {
	t.Parallel()
	python, dir := testkit.NeedPython(t, "PIL"), t.TempDir()
	const script = `import io, sys
from PIL import Image, ImageCms as cms
m = Image.open(sys.argv[1])
profile = cms.ImageCmsProfile(io.BytesIO(m.info["icc_profile"]))
print(*cms.profileToProfile(m, profile, cms.createProfile("sRGB"), outputMode="RGB").getpixel((0, 0)))`
	rgb := &image.RGBA{Pix: []uint8{120, 100, 80, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}
	gray, _ := toGray(rgb)
	linear := mustRead(t, "testdata/hard/linear.png").Tags // with the primaries of BT.2020
	for name, c := range map[string]struct {
		picture sparse.Picture
		tags    Tags
		want    [3]int
	}{
		"gAMA":       {sparse.Picture{RGB: rgb}, linear, [3]int{192, 166, 150}},
		"grey":       {sparse.Picture{Gray: gray}, linear, [3]int{171, 171, 171}},
		"Display P3": {sparse.Picture{RGB: rgb}, Tags{{kindCICP, []byte{12, 13, 0, 1}}}, [3]int{124, 99, 77}},
		"Adobe RGB":  {sparse.Picture{RGB: rgb}, mustRead(t, "testdata/hard/adobe-rgb.jpg").Tags.Colours(), [3]int{128, 100, 78}},
	} {
		save(t, Whole{Decoded: Decoded{Picture: c.picture}, Tags: c.tags}, filepath.Join(dir, "a.jpg"))
		var got [3]int
		if _, err := fmt.Sscan(shell(t, dir, python+" -c "+ShellWord(script)+" a.jpg"), &got[0], &got[1], &got[2]); err != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(got[:], c.want[:], func(a, b int) bool { return max(a-b, b-a) <= 1 }) {
			t.Errorf("%s: shown as %v; want %v", name, got, c.want)
		}
	}
	if err := CheckJPEG(Tags{{kindCICP, []byte{9, 16, 0, 1}}}, false); !strings.Contains(fmt.Sprint(err), "HDR") {
		t.Errorf("for the PQ curve got %v", err)
	}
}

func TestJPEGKeepsFineColour(t *testing.T) {
	t.Parallel()
	dir := sources(t)
	want := mustRead(t, dir, "c.pnm")
	save(t, want, filepath.Join(dir, "out.jpg"))
	shell(t, dir, "djpeg -pnm out.jpg > out.ppm")
	sum := 0
	for i, v := range mustRead(t, dir, "out.ppm").RGB.Pix {
		sum += (int(v) - int(want.RGB.Pix[i])) * (int(v) - int(want.RGB.Pix[i]))
	}
	if mse := float64(sum) / float64(3*len(want.Gray.Pix)); mse > 6.5 { // 40 dB
		t.Errorf("the mean squared error is %.1f", mse)
	}
}

func TestPicturesAreToldFromOtherFiles(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"notes.txt", "BMW and other makes of car", ""}, {"a.txt", "P1 is the first point", ""}, {"empty", "", ""},
		{"a.wav", "RIFF....WAVEfmt ", ""}, {"a.mp4", "\x00\x00\x00\x18ftypmp42\x00\x00\x00\x00mp42isom", ""},
		{"._a.jpg", "\x00\x05\x16\x07", ""}, {"a.jpg", "<html>", "despite its name"}, {"a.jpg", "", "empty"},
		{"a.bin", "\x00\x00\x00\x18ftypmif1\x00\x00\x00\x00mif1heic", "HEIC"}, {"a", "8BPS\x00\x01", "Photoshop"},
		{"a.jpg", "\x00\x00\x00\x1CftypavifX", "AVIF"}, {"a", "\xFF\x0Aabc", "djxl"}, {"a", "IIRO\x08\x00", "dcraw"},
		{"a.tif", string(handmadeTIFF([]byte("ab"), tags{50706: {1}})), "dcraw"},
		{"a.NEF", string(handmadeTIFF([]byte("ab"))), "dcraw"},
	} {
		_, err := Options{Path: c.name}.ReadWhole(inMemory([]byte(c.content)))
		if errors.Is(err, ErrNoPicture) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s, %.20q: got %v; want %q", c.name, c.content, err, c.want)
		}
	}
}

func TestAGIFIsReadOnItsCanvas(t *testing.T) {
	greys := color.Palette{color.Gray{Y: 7}, color.Gray{Y: 9}}
	frames := []*image.Paletted{image.NewPaletted(image.Rect(1, 0, 2, 1), greys), image.NewPaletted(image.Rect(0, 0, 3, 1), greys)}
	var file bytes.Buffer
	config := image.Config{ColorModel: greys, Width: 3, Height: 1}
	if err := gif.EncodeAll(&file, &gif.GIF{Image: frames, Delay: []int{1, 1}, Config: config, BackgroundIndex: 1}); err != nil {
		t.Fatal(err)
	}
	if got, err := decodeGrey(file.Bytes()); err != nil || !slices.Equal(got.Pix, []uint8{9, 7, 9}) {
		t.Errorf("got %v, %v", got, err)
	}
}
