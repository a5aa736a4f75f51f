package matrixfile

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
)

// writeEveryForm writes [1 0 3; 4 0 -0.1], and zeros, in all the ways that a format has. It returns the paths.
func writeEveryForm(t testing.TB, dir string, format Format) (paths []string) {
	t.Helper()
	for name, s := range map[string]*Sparse{
		"some": {Rows: 2, Start: []int{0, 2, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: []float64{1, 4, 3, -0.1}},
		"zero": {Rows: 2, Start: []int{0, 0, 0, 0}},
	} {
		for _, form := range []string{"dense", "dense-compressed", "sparse", "sparse-compressed"} {
			o := Output{filepath.Join(dir, fmt.Sprint("ours-", name, "-", form, format)), "A", strings.HasSuffix(form, "compressed"), form[0] == 's'}
			if err := o.WriteSparse(s); err != nil {
				t.Fatal(err)
			}
			paths = append(paths, o.Path)
		}
	}
	slices.Sort(paths)
	return paths
}

func wantMatrix(t *testing.T, source string, rows int, data ...float64) {
	t.Helper()
	if m, err := Read(source); err != nil || m.Rows != rows || m.Cols != len(data)/rows || !slices.Equal(m.Data, data) {
		t.Errorf("%s: got %v, %v; want %v", source, m, err, data)
	}
}

func wantRefusal(t *testing.T, source, want string) {
	t.Helper()
	path, _ := Split(source)
	if _, err := Read(source); err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error()[len(path):], want) {
		t.Errorf("%s: got %v; want the path and %q", source, err, want)
	}
}

// exchange has a script check our files, and then reads its own: good-* hold [1 0 3; 4 0 6],
// several* hold that as X among other variables, and bad-* are named for their refusals.
func exchange(t *testing.T, formats []Format, script string, command ...string) (dir string) {
	dir = t.TempDir()
	var ours []string
	for _, format := range formats {
		ours = append(ours, writeEveryForm(t, dir, format)...)
	}
	script, _ = filepath.Abs(filepath.Join("testdata", script))
	cmd := exec.CommandContext(t.Context(), command[0], append(command[1:], script)...)
	cmd.Dir = dir
	if said, err := cmd.CombinedOutput(); err != nil || strings.Count(string(said), "ours-") != len(ours) {
		t.Fatalf("%v\n%s", err, said)
	}
	files := func(pattern string) []string {
		paths, _ := filepath.Glob(filepath.Join(dir, pattern))
		if len(paths) == 0 {
			t.Errorf("no file matches %s", pattern)
		}
		return paths
	}
	for _, path := range files("good-*") {
		wantMatrix(t, path, 2, 1, 4, 0, 0, 3, 6)
	}
	for _, path := range files("several*") {
		wantMatrix(t, path+":X", 2, 1, 4, 0, 0, 3, 6)
		wantRefusal(t, path, "pick one, as in "+path+":note")
		wantRefusal(t, path+":x", `no variable "x"`)
		wantRefusal(t, path+":z", "want real numbers")
	}
	for _, path := range files("bad-*") {
		wantRefusal(t, path, strings.TrimSuffix(filepath.Base(path)[len("bad-"):], filepath.Ext(path)))
	}
	return dir
}

func TestExchangeWithSciPy(t *testing.T) {
	dir := exchange(t, []Format{MAT, NPZ}, "peer.py", testkit.NeedPython(t, "numpy", "scipy"))
	every, err := Read(filepath.Join(dir, "doubles.npy"))
	if err != nil {
		t.Fatal(err)
	}
	wantMatrix(t, filepath.Join(dir, "halves.npy"), every.Rows, every.Data...)
}

func TestExchangeWithOctave(t *testing.T) {
	exchange(t, []Format{MAT}, "peer.m", testkit.NeedProgram(t, "octave-cli"), "--norc", "--quiet", "--no-history")
}
