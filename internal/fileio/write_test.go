package fileio

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	path, fault := filepath.Join(t.TempDir(), "new folder", "file"), errors.New("fault")
	if err := Write(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	err := Stream(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<16))
		return fault
	})
	data, _ := os.ReadFile(path)
	files, _ := os.ReadDir(filepath.Dir(path))
	if !errors.Is(err, fault) || string(data) != "old" || len(files) != 1 {
		t.Errorf("error %v, %d bytes, files %v", err, len(data), files)
	}
}

func TestALinkIsWrittenThrough(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(Write(target, []byte("old and longer")), os.Symlink(target, link), Write(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(target)
	if _, err := os.Readlink(link); err != nil || string(data) != "new" {
		t.Errorf("the target holds %q, and the link gives %v", data, err)
	}
}
