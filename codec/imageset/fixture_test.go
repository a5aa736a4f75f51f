package imageset

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/fileio/needs"
	"gvcsr/internal/num/kernel"
	"gvcsr/internal/num/kernel/armtest"
)

var create = flag.Bool("create", false, "write the fixtures of a new format version; existing ones are never replaced")

func fixturePath(mode Mode, extension string) string {
	return filepath.Join("testdata", fmt.Sprintf("%s-v%d.%s", mode, container.Version, extension))
}

func read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func fixture(t testing.TB, mode Mode) []byte { return read(t, fixturePath(mode, "gvs")) }

func digest(img Image) string {
	return fmt.Sprintf("%x %v %s\n", sha256.Sum256(img.Gray.Pix), img.Gray.Rect.Size(), img.Name)
}

func createFixture(t *testing.T, mode Mode) {
	images := named(append(views(3, 203, 141), flat(5, 3, 200))...)
	if mode == Paper {
		images = named(views(2, 101, 75)...)
	}
	encoded := roundTrip(t, images, Options{mode, 22})
	var digests []byte
	for _, img := range encoded.Images {
		digests = append(digests, digest(img.Image)...)
	}
	for extension, data := range map[string][]byte{"gvs": encoded.Data, "sha256": digests} {
		if err := os.WriteFile(fixturePath(mode, extension), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// Each .sha256 file holds the reconstruction of the encoder that wrote its fixture.
func TestFixtures(t *testing.T) {
	for _, mode := range modes {
		if _, err := os.Stat(fixturePath(mode, "gvs")); err != nil && *create {
			createFixture(t, mode)
		}
		images, err := Decode(t.Context(), fixture(t, mode))
		if err != nil {
			t.Fatalf("%s: %v", mode, err)
		}
		got := ""
		for _, img := range images {
			got += digest(img)
		}
		if want := string(read(t, fixturePath(mode, "sha256"))); got != want {
			t.Errorf("%s: decoded\n%swant\n%s", mode, got, want)
		}
	}
}

// fingerprint encodes a pair of views in both modes, and hashes bytes and pixels.
func fingerprint(t *testing.T) string {
	hash := sha256.New()
	for _, mode := range modes {
		encoded := roundTrip(t, named(views(2, 96, 72)...), Options{mode, 40})
		if encoded.Images[0].Parent < 0 && encoded.Images[1].Parent < 0 {
			t.Fatal("the views were not linked")
		}
		hash.Write(encoded.Data)
		for _, img := range encoded.Images {
			hash.Write(img.Gray.Pix)
		}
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
	if !armtest.Native {
		checkSame(t, "neon", armtest.Run(t, needs.Program(t, armtest.Emulator), onOtherCPU))
	}
}
