package imageset

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/num/kernel"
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

const childFlag = "GVCSR_TEST_FINGERPRINT"

// TestFingerprint is the half of sameElsewhere that runs in the other process.
func TestFingerprint(t *testing.T) {
	if os.Getenv(childFlag) == "" {
		t.Skip("runs in a child process")
	}
	t.Logf("%s on %s/%s.", fingerprint(t), runtime.GOARCH, kernel.Name())
}

// sameElsewhere runs a test binary, which must decode the fixtures and encode as
// this process does, on the given platform.
func sameElsewhere(t *testing.T, platform, godebug string, command ...string) {
	child := exec.CommandContext(t.Context(), command[0], append(command[1:], "-test.run=^Test(Fixtures|Fingerprint)$", "-test.v")...)
	child.Env = append(os.Environ(), childFlag+"=1", "GODEBUG="+godebug)
	out, err := child.CombinedOutput()
	if want := fingerprint(t) + " on " + platform + "."; err != nil || !bytes.Contains(out, []byte(want)) {
		t.Errorf("want %q, got %v:\n%s", want, err, out)
	}
}

func TestSameWithFewerInstructions(t *testing.T) {
	if kernel.Name() == "go" {
		t.Skip("this CPU has no vector kernels to turn off")
	}
	for name, godebug := range map[string]string{"avx2": "cpu.avx512f=off", "go": "cpu.avx512f=off,cpu.avx2=off"} {
		t.Run(name, func(t *testing.T) { sameElsewhere(t, "amd64/"+name, godebug, os.Args[0]) })
	}
}

func TestSameOnARM(t *testing.T) {
	qemu, err := exec.LookPath("qemu-aarch64-static")
	if err != nil || testing.Short() {
		t.Skip("needs qemu-aarch64-static, from Debian's qemu-user-static, and no -short")
	}
	binary := filepath.Join(t.TempDir(), "arm64.test")
	build := exec.CommandContext(t.Context(), "go", "test", "-c", "-vet=off", "-o", binary, ".")
	build.Env = append(os.Environ(), "GOARCH=arm64", "GOOS=linux", "CGO_ENABLED=0", "GOFLAGS=")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, strings.TrimSpace(string(out)))
	}
	sameElsewhere(t, "arm64/go", "", qemu, binary)
}
