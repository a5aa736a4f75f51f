package manifest

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestFormatVersion1(t *testing.T) {
	const fixture = "testdata/v1.json"
	m, err := Read(fixture)
	if err != nil || m.Seed != math.MaxUint64 || m.Datasets[0].InsteadOf != "kodak" || m.Spec != "name: demo\n" {
		t.Fatalf("read %+v, %v", m, err)
	}
	path := filepath.Join(t.TempDir(), FileName)
	m.Version = 0
	if err := m.Write(path); err != nil {
		t.Fatal(err)
	}
	got, _ := os.ReadFile(path)
	if want, _ := os.ReadFile(fixture); !bytes.Equal(got, want) {
		t.Errorf("wrote\n%s", got)
	}
}

func TestReadRefuses(t *testing.T) {
	path := filepath.Join(t.TempDir(), FileName)
	for content, want := range map[string]string{
		`{"name": "x"}`:                      "not a manifest",
		`{"version": 2, "seed": "new"}`:      "manifest of version 2",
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

func TestThisCodeFindsTheCommitOfAnUnstampedBuild(t *testing.T) {
	if exec.Command("git", "--git-dir=../../../.git", "rev-parse", "HEAD").Run() != nil {
		t.Skip("not in a git checkout")
	}
	if executable, _ := os.Executable(); !strings.Contains(executable, "go-build") {
		t.Skip("not run by the go command")
	}
	if code := ThisCode(); exec.Command("git", "cat-file", "commit", code.Commit).Run() != nil {
		t.Errorf("%v names no commit", code)
	}
}

func TestModelName(t *testing.T) {
	if got := modelName("model\t\t: 85\nmodel name\t: Some CPU @ 2.50GHz\n"); got != "Some CPU @ 2.50GHz" {
		t.Errorf("got %q", got)
	}
}
