package kernel

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// An SSE instruction among AVX ones gives the right bits, so only this test would notice its cost.
func TestAssemblyHasNoSSEEncoding(t *testing.T) {
	legacy := regexp.MustCompile(`^\t[A-UW-Z]\w* .*\bX\d+\b`)
	for _, dir := range []string{".", "../../codec/imageset/internal/dsp", "../../codec/imageset/internal/train"} {
		files, _ := filepath.Glob(filepath.Join(dir, "*_amd64.s"))
		if len(files) == 0 {
			t.Errorf("%s has no assembly", dir)
		}
		for _, file := range files {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			for i, line := range strings.Split(string(text), "\n") {
				if legacy.MatchString(line) {
					t.Errorf("%s:%d: %s is not in the AVX encoding", file, i+1, strings.TrimSpace(line))
				}
			}
		}
	}
}
