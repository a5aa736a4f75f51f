package datasets

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gvcsr/sparse"
)

func pngOf(t *testing.T, side int, level uint8) []byte {
	t.Helper()
	img := image.NewGray(image.Rect(0, 0, side, side))
	img.Pix[0] = level
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func write(t *testing.T, root, name string, data []byte) {
	t.Helper()
	path := filepath.Join(root, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666)); err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, root, name string) *Dataset {
	t.Helper()
	d, err := Open(root, name)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func load(t *testing.T, d *Dataset) []Image {
	t.Helper()
	images, err := d.Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return images
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v; want one with %q", err, part)
		}
	}
}

func TestFolderPassesOverStraysButNotDamage(t *testing.T) {
	root := t.TempDir()
	write(t, root, "mine/b été.PNG", pngOf(t, 1, 7))
	write(t, root, "mine/a.pgm", []byte("P2 1 1 255 7"))
	for _, stray := range []string{".DS_Store", "._a.png", "Thumbs.db", "README", "notes.txt", "old.png/c.png"} {
		write(t, root, "mine/"+stray, []byte("junk"))
	}
	for _, name := range []string{"mine", filepath.Join(root, "mine") + "/"} {
		images := load(t, open(t, root, name))
		if len(images) != 2 || images[0].Name != "a.pgm" || images[1].Name != "b été.PNG" || images[1].Dataset != "mine" {
			t.Fatalf("%s: got %v", name, images)
		}
		if want := checksum([]byte("P5\n1 1\n255\n\x07")); images[0].SHA256 != want || images[1].SHA256 != want {
			t.Errorf("the same pixels have the hashes %s and %s; want %s", images[0].SHA256, images[1].SHA256, want)
		}
	}
	write(t, root, "mine/cut.png", pngOf(t, 8, 0)[:50])
	_, err := open(t, root, "mine").Load(t.Context())
	wantError(t, err, filepath.Join(root, "mine", "cut.png"), "PNG image is")
	_, err = ReadImages(t.Context(), filepath.Join(root, "mine"))
	wantError(t, err, "cut.png")
}

func TestOnlyAKnownDatasetIsAbsent(t *testing.T) {
	root := filepath.Join(t.TempDir(), "my data")
	write(t, root, "csiq/one.png", pngOf(t, 1, 0))
	write(t, root, "exif/README", nil)
	write(t, root, "empty/README", nil)
	if d := open(t, root, "csiq"); len(d.Files) >= d.Count || d.Count != 7 || d.Credit == "" {
		t.Errorf("one image of CSIQ gives %+v", d)
	}
	for _, c := range []struct {
		root, name, want string
		absent           bool
	}{
		{root, "kodak", "gvcsr fetch -data '" + root + "' kodak", true},
		{root, "exif", "get its images from", true},
		{root, "kodac", `did you mean "kodak"?`, false},
		{root, root + "/csqi", `did you mean "csiq"?`, false},
		{root, "./kodak", "does not exist", false},
		{root, "empty", "holds no images", false},
		{root + "s", "kodak", `did you mean "my data"?`, false},
	} {
		_, err := Open(c.root, c.name)
		wantError(t, err, c.want)
		if _, absent := errors.AsType[*AbsentError](err); absent != c.absent {
			t.Errorf("%s: absent is %v", c.name, absent)
		}
	}
}

func TestAPinnedDatasetIsItsPinnedNames(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{"1600.png", "fisher.png", "swarm.png"} {
		write(t, root, "csiq/"+name, pngOf(t, 1, 0))
	}
	d := open(t, root, "csiq")
	if fmt.Sprint(d.Files, d.Others) != "[fisher.png swarm.png] [1600.png]" {
		t.Errorf("csiq has %q, and besides %q", d.Files, d.Others)
	}
	if d := open(t, root, filepath.Join(root, "csiq")); len(d.Files) != 3 {
		t.Errorf("its path gives %q", d.Files)
	}
}

func TestDataFolderOfAFreshMachine(t *testing.T) {
	t.Setenv("GVCSR_DATA", "")
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	_, err := Open("", "kodak")
	wantError(t, err, "get it with: gvcsr fetch kodak")

	t.Setenv("GVCSR_DATA", "from-env")
	for dir, want := range map[string]string{"": "from-env", "from-flag": "from-flag"} {
		if got, err := Root(dir); got != want {
			t.Errorf("Root(%q) = %q, %v", dir, got, err)
		}
	}
}

// Golden results rest on these pixels, so a change to any must be deliberate.
func TestBundledPixelsAreFixed(t *testing.T) {
	var lines []string
	seen := map[string]string{} // only sample-six repeats images, those of sample-test
	for _, info := range Catalogue() {
		if !info.Bundled {
			continue
		}
		images := load(t, open(t, "", info.Name))
		if len(images) != info.Count {
			t.Errorf("%s has %d images; the catalogue says %d", info.Name, len(images), info.Count)
		}
		for _, m := range images {
			lines = append(lines, fmt.Sprintf("%s  %s/%s", m.SHA256, m.Dataset, m.Name))
			if name, ok := seen[m.SHA256]; ok && (info.Name != "sample-six" || name != "sample-test/"+m.Name) {
				t.Errorf("%s is bundled again as %s/%s", name, m.Dataset, m.Name)
			}
			seen[m.SHA256] = m.Dataset + "/" + m.Name
		}
	}
	want, err := os.ReadFile("testdata/bundled.sha256")
	if got := strings.Join(lines, "\n") + "\n"; err != nil || got != string(want) {
		t.Errorf("the hashes are now:\n%s", got)
	}
}

func TestCentreCrop(t *testing.T) {
	whole := Image{}.with(sparse.Picture{Gray: &image.Gray{Pix: []byte("abcdefghijkl"), Stride: 4, Rect: image.Rect(0, 0, 4, 3)}})
	if crop := whole.CentreCrop(2, 1); !slices.Equal(crop.Gray.Pix, []byte("fg")) || crop.SHA256 == whole.SHA256 {
		t.Errorf("got %q", crop.Gray.Pix)
	}
	if whole.CentreCrop(9, 9).SHA256 != whole.SHA256 {
		t.Error("a crop larger than the image changed it")
	}
}
