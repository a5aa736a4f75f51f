package datasets

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnImagesHashIsThatOfItsNetpbmFile(t *testing.T) {
	hash := func(file string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(file))) }
	read := func(file string, colour bool) Image {
		path := filepath.Join(t.TempDir(), "a.ppm")
		if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		m, err := ReadOptions{Colour: colour}.Read(File{Path: path})
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	const whole, grey, greyAsRGB = "P6\n4 1\n255\nabcdefghijkl", "P5\n1 1\n255\na", "P6\n1 1\n255\naaa"
	for file, m := range map[string]Image{
		whole: read(whole, true), "P6\n1 1\n255\ndef": read(whole, true).CentreCrop(1, 9),
		grey: read(greyAsRGB, false), greyAsRGB: read(grey, true),
	} {
		if m.SHA256 != hash(file) || (m.RGB != nil) != (file[1] == '6') {
			t.Errorf("%q: got %+v", file, m)
		}
	}
}

func TestADatasetsDepthIsJudgedAsAWhole(t *testing.T) {
	dir := t.TempDir()
	add := func(name, samples string) ([]Image, error) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("P2 10 10 65535 "+strings.Repeat("1000 ", 96)+samples), 0o600); err != nil {
			t.Fatal(err)
		}
		return ReadImages(t.Context(), dir)
	}
	_, err := add("a.pgm", "1000 1001 1002 1003")
	wantError(t, err, "-depth 10")
	_, err = add("hot.pgm", "4000 4001 65535 4002")
	wantError(t, err, "-depth 12")
	images, err := add("bright.pgm", "50000 50001 50002 50003")
	if err != nil || images[0].Gray.Pix[0] != 1000>>8 {
		t.Errorf("beside a bright file: %v", err)
	}
}
