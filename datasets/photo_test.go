package datasets

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestAPhotosHashIsThatOfItsPPM(t *testing.T) {
	hash := func(file string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(file))) }
	read := func(file string) Photo {
		path := filepath.Join(t.TempDir(), "a.ppm")
		if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		p, err := ReadOptions{}.ReadPhoto(File{Path: path})
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	const whole = "P6\n4 1\n255\nabcdefghijkl"
	colour, grey := read(whole), read("P6\n1 1\n255\naaa")
	for file, p := range map[string]Photo{
		whole: colour, "P6\n1 1\n255\ndef": colour.CentreCrop(1, 9), "P5\n1 1\n255\na": grey, "P6\n1 1\n255\naaa": grey.InRGB(),
	} {
		if p.SHA256 != hash(file) || (p.RGB != nil) != (file[1] == '6') {
			t.Errorf("%q: got %+v", file, p)
		}
	}
}
