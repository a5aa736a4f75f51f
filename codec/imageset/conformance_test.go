package imageset

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The streams were written by earlier releases, and pixels.txt holds what those releases decoded from them.
// Neither may ever change: a failure here means that users' stored files no longer open as they did.
const streamFolder = "testdata/streams"

// slowStreams learn dictionaries, which takes minutes where a CPU must emulate fused products, as on 386.
// Under -short, paper-high-contrast.gvs stands in for them.
var slowStreams = []string{"paper-beam.gvs", "paper-coarsest.gvs", "paper-large.gvs", "paper-views.gvs"}

func TestConformance(t *testing.T) {
	recorded := recordedPixels(t)
	paths, err := filepath.Glob(filepath.Join(streamFolder, "*.gvs"))
	if err != nil || len(paths) != len(recorded) {
		t.Fatalf("found %d streams for the %d in pixels.txt: %v", len(paths), len(recorded), err)
	}
	for _, name := range slices.Sorted(maps.Keys(recorded)) {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && slices.Contains(slowStreams, name) {
				t.Skip("it learns a dictionary")
			}
			t.Parallel()
			got := decodedPixels(t, filepath.Join(streamFolder, name))
			if !slices.Equal(got, recorded[name]) {
				t.Errorf("decoded\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(recorded[name], "\n"))
			}
		})
	}
}

// recordedPixels returns the size, kind and hash of each image, by the name of its stream.
func recordedPixels(t *testing.T) map[string][]string {
	text, err := os.ReadFile(filepath.Join(streamFolder, "pixels.txt"))
	if err != nil {
		t.Fatal(err)
	}
	recorded := map[string][]string{}
	for line := range strings.Lines(string(text)) {
		name, pixels, _ := strings.Cut(strings.TrimSpace(line), " ")
		recorded[name] = append(recorded[name], pixels)
	}
	return recorded
}

func decodedPixels(t *testing.T, path string) []string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	set, err := Open(data)
	if err != nil {
		t.Fatal(err)
	}
	lines := make([]string, len(set.Members()))
	err = set.Extract(t.Context(), nil, func(member int, p Photo) error {
		if p.RGB != nil {
			lines[member] = fmt.Sprintf("%dx%d colour %x", p.RGB.Rect.Dx(), p.RGB.Rect.Dy(), sha256.Sum256(p.RGB.Pix))
		} else {
			lines[member] = fmt.Sprintf("%dx%d grey %x", p.Gray.Rect.Dx(), p.Gray.Rect.Dy(), sha256.Sum256(p.Gray.Pix))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return lines
}
