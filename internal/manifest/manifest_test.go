package manifest

import (
	"bytes"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gvcsr/internal/testkit"
)

func TestEveryVersionReads(t *testing.T) {
	for _, fixture := range []string{"testdata/v1.json", "testdata/v2.json"} {
		m, err := Read(fixture)
		if err != nil || m.Seed != math.MaxUint64 || m.Datasets[0].InsteadOf != "kodak" || m.Spec != "name: demo\n" {
			t.Fatalf("read %+v, %v", m, err)
		}
		path := filepath.Join(t.TempDir(), FileName)
		if err := m.Write(path); err != nil {
			t.Fatal(err)
		}
		got, _ := os.ReadFile(path)
		if want, _ := os.ReadFile("testdata/v2.json"); !bytes.Equal(got, want) {
			t.Errorf("%s was written as\n%s", fixture, got)
		}
	}
}

func TestReadRefuses(t *testing.T) {
	path := filepath.Join(t.TempDir(), FileName)
	for content, want := range map[string]string{
		`{"name": "x"}`:                      "not a manifest",
		`{"version": 3, "seed": "new"}`:      "manifest of version 3",
		"{\"version\": 1,\n\"seed\": \"x\"}": `line 2: "seed" cannot be a JSON string`,
		"{\n\"version\": 1,\n":               "line 3: not JSON",
	} {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), path+": "+want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCommitOfAnUnstampedBuild(t *testing.T) {
	root, bin := t.TempDir(), t.TempDir()
	git := func(args ...string) string {
		args = append([]string{"-C", root, "-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"}, args...)
		out, err := exec.CommandContext(t.Context(), testkit.NeedProgram(t, "git"), args...).CombinedOutput()
		if err != nil {
			t.Fatalf("%q: %v\n%s", args, err, out)
		}
		return strings.TrimSpace(string(out))
	}
	clock := time.Now().Add(-time.Hour)
	write := func(path string) string {
		clock = clock.Add(time.Minute)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(clock.String()), 0o666), os.Chtimes(path, clock, clock)); err != nil {
			t.Fatal(err)
		}
		return path
	}
	expect := func(when, executable, want string, wantModified bool) {
		if commit, modified := commitOf(executable, root); commit != want || modified != wantModified {
			t.Errorf("%s: got %q, %v; want %q, %v", when, commit, modified, want, wantModified)
		}
	}
	cached := write(filepath.Join(bin, "moved", "ab", strings.Repeat("ab", 32)+"-d", "gvcsr"))
	write(filepath.Join(root, "run.go"))
	write(filepath.Join(root, "README.md"))
	built := write(filepath.Join(bin, "gvcsr"))
	expect("outside a checkout", built, "", false)

	git("init", "--quiet")
	git("add", ".")
	git("commit", "--quiet", "--message=Start")
	head := git("rev-parse", "HEAD")
	expect("go build", built, head, false)
	expect("go run from a moved cache", cached, head, false)
	write(filepath.Join(root, "README.md"))
	expect("after an edit to the manual", built, head, true)
	write(filepath.Join(root, "run.go"))
	expect("after an edit to the code", built, "", false)
}

func TestModelName(t *testing.T) {
	if got := modelName("model\t\t: 85\nmodel name\t: Some CPU @ 2.50GHz\n"); got != "Some CPU @ 2.50GHz" {
		t.Errorf("got %q", got)
	}
}
