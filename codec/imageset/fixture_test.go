package imageset

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gvcsr/internal/kernel"
	"gvcsr/internal/testkit"
)

var create = flag.Bool("create", false, "write the fixtures of a new format version; existing ones are never replaced")

// fixtures holds the latest of each mode, and then the older.
var fixtures = []string{
	Predictive: "predictive-v3", Paper: "paper-v3",
	"predictive-v2", "predictive-v1", "paper-v1", "photos-v1",
}

func read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func fixturePath(name, extension string) string { return filepath.Join("testdata", name+"."+extension) }

func fixture(t testing.TB, mode Mode) []byte { return read(t, fixturePath(fixtures[mode], "gvs")) }

func digests(t testing.TB, data []byte) (all string) {
	for _, p := range extract(t, data, nil) {
		if p.RGB == nil {
			all += fmt.Sprintf("%x %v %s\n", sha256.Sum256(p.Gray.Pix), p.Gray.Rect.Size(), p.Name)
		} else {
			all += fmt.Sprintf("%x %v %s %q\n", sha256.Sum256(p.RGB.Pix), p.RGB.Rect.Size(), p.Name, p.Profile)
		}
		if p.Alpha != nil || p.Tags != nil {
			all += fmt.Sprintf("  alpha and tags %x\n", sha256.Sum256(fmt.Append(nil, p.Alpha, p.Tags)))
		}
	}
	return all
}

// fixturePhotos has folders, colour and grey, alpha of 8 and 16 bits, and tags that are shared in whole or in part.
func fixturePhotos(mode Mode) Photos {
	photos := named(views(2, 96, 72)...)
	if mode == Predictive {
		photos = colourViews(3, 96, 72)
	}
	photos = append(photos, Photo{Name: "day 2/speck.jpg", Gray: flat(5, 3, 200), Alpha: ramp(15, 4000)})
	photos[0].Alpha = disc(96, 72)
	for i := range 2 {
		photos[i].Profile = []byte("no real profile")
		exif := bytes.Repeat(cameraTag(300, i), 70)
		photos[i].Tags = []Tag{{Kind: "EXIF", Data: exif}, {Kind: "TEXT", Data: []byte("a")}}
	}
	return photos
}

func createFixture(t *testing.T, mode Mode) {
	settings := Settings{Mode: mode, PSNR: 30, Sources: []Hash{{1, 2, 3, 4, 5}}}
	set, err := Compress(t.Context(), fixturePhotos(mode), settings)
	if err != nil {
		t.Fatal(err)
	}
	for extension, data := range map[string][]byte{"gvs": set.Data, "sha256": []byte(digests(t, set.Data))} {
		if err := os.WriteFile(fixturePath(fixtures[mode], extension), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// Each .sha256 file holds the pixels of the release that wrote its fixture.
func TestFixtures(t *testing.T) {
	for _, mode := range modes {
		_, err := os.Stat(fixturePath(fixtures[mode], "gvs"))
		if err != nil && *create {
			createFixture(t, mode)
		}
	}
	for _, name := range fixtures {
		got := digests(t, read(t, fixturePath(name, "gvs")))
		want := string(read(t, fixturePath(name, "sha256")))
		if got != want {
			t.Errorf("%s: decoded\n%swant\n%s", name, got, want)
		}
	}
}

// fingerprint encodes a pair of views in colour and in paper mode, and hashes bytes and pixels.
func fingerprint(t *testing.T) string {
	hash, grey := sha256.New(), views(2, 96, 72)
	for mode, photos := range []Photos{Predictive: colourViews(2, 96, 72), Paper: named(grey...)} {
		effort := []Effort{Predictive: Fast, Paper: Normal}[mode]
		set := compress(t, photos, Settings{Mode: Mode(mode), Step: 40, Effort: effort})
		if set.Members[0].Parent < 0 && set.Members[1].Parent < 0 {
			t.Fatal("the views were not linked")
		}
		hash.Write(set.Data)
		fmt.Fprint(hash, set.MSE)
	}
	return fmt.Sprintf("fingerprint %x", hash.Sum(nil))
}

// onOtherCPU selects the tests that another process repeats: it must decode the
// fixtures, and encode as this one does.
const onOtherCPU = "^Test(Fixtures|Fingerprint)$"

// TestFingerprint checks round trips, and logs their hash for checkSame.
func TestFingerprint(t *testing.T) {
	t.Logf("%s on %s.", fingerprint(t), kernel.Name())
}

func checkSame(t *testing.T, kernels, out string) {
	t.Helper()
	if want := fingerprint(t) + " on " + kernels + "."; !strings.Contains(out, want) {
		t.Errorf("want %q, got:\n%s", want, out)
	}
}

func TestSameWithFewerInstructions(t *testing.T) {
	switches := map[string]string{"avx2": "cpu.avx512f=off", "go": "cpu.avx512f=off,cpu.avx2=off"}
	for _, name := range map[string][]string{"avx512": {"avx2", "go"}, "avx2": {"go"}}[kernel.Name()] {
		t.Run(name, func(t *testing.T) {
			child := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run", onOtherCPU)
			child.Env = append(os.Environ(), "GODEBUG="+switches[name])
			out, err := child.CombinedOutput()
			if err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			checkSame(t, name, string(out))
		})
	}
}

func TestSameOnARM(t *testing.T) {
	if !testkit.NativeARM {
		checkSame(t, "neon", testkit.RunOnARM(t, testkit.NeedProgram(t, testkit.ARMEmulator), onOtherCPU))
	}
}
