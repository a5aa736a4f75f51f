package datasets

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"
)

// serve offers files on loopback, and counts the requests.
func serve(t *testing.T, files map[string][]byte) (address string, requests *atomic.Int32) {
	requests = new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		if data, ok := files[r.URL.Path[1:]]; ok {
			_, _ = w.Write(data)
		} else {
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(server.Close)
	return server.URL + "/", requests
}

func TestPinnedFilesResumeAndRepair(t *testing.T) {
	a, b := []byte("first"), []byte("second")
	sums := checksum(a) + "  a.png\n" + checksum(b) + "  b.png\n"
	f := fetcher{folder: t.TempDir(), stall: time.Minute}
	f.address, _ = serve(t, map[string][]byte{"a.png": a})
	wantError(t, f.pinned(t.Context(), sums), "b.png", "404")

	write(t, f.folder, "b.png", []byte("edited"))
	var requests *atomic.Int32
	f.address, requests = serve(t, map[string][]byte{"a.png": a, "b.png": b})
	if err := f.pinned(t.Context(), sums); err != nil || requests.Load() != 1 {
		t.Errorf("%d requests, error %v; want only b.png fetched", requests.Load(), err)
	}
	for name, want := range map[string]string{"a.png": "first", "b.png": "second", "b.png.old": "edited"} {
		if got, err := os.ReadFile(filepath.Join(f.folder, name)); string(got) != want {
			t.Errorf("%s holds %q (error %v)", name, got, err)
		}
	}
}

func wantEmpty(t *testing.T, dir string) {
	t.Helper()
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		t.Errorf("a failed fetch left %v", entries)
	}
}

func TestKodakRefusesOtherBytes(t *testing.T) {
	root := t.TempDir()
	mirror, _ := serve(t, map[string][]byte{"kodim01.png": pngOf(t, 8, 0)})
	_, err := Fetch(t.Context(), root, "kodak", FetchOptions{Mirror: mirror})
	wantError(t, err, "kodim01.png has SHA-256")
	wantEmpty(t, root)
}

// csiqMirror serves an archive of 29 sound images and the given entry.
func csiqMirror(t *testing.T, name string, data []byte) (string, *atomic.Int32) {
	entries := map[string][]byte{name: data, "Thumbs.db": nil, "__MACOSX/._0.png": nil}
	sound := pngOf(t, csiqSide, 1)
	for i := range 29 {
		entries[fmt.Sprintf("src_imgs/%d.png", i)] = sound
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, data := range entries {
		w, err := archive.Create(name)
		if err == nil {
			_, err = w.Write(data)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return serve(t, map[string][]byte{"src_imgs.zip": file.Bytes()})
}

func TestCSIQIsFetchedOnce(t *testing.T) {
	root, done := t.TempDir(), 0
	mirror, requests := csiqMirror(t, "last.png", pngOf(t, csiqSide, 2))
	for range 2 {
		if _, err := Fetch(t.Context(), root, "csiq", FetchOptions{Mirror: mirror, Progress: func(n, _ int) { done = n }}); err != nil {
			t.Fatal(err)
		}
	}
	if d := open(t, root, "csiq"); len(d.Files) != 30 || done != 30 || requests.Load() != 1 {
		t.Errorf("%d files, progress %d, %d requests", len(d.Files), done, requests.Load())
	}
}

func TestBadArchivesLeaveNothing(t *testing.T) {
	sound := pngOf(t, csiqSide, 2)
	for _, c := range []struct {
		name string
		data []byte
		want string
	}{
		{"../escape.png", sound, "outside the dataset's folder"},
		{"notes.txt", nil, "holds 29 images; want 30"},
		{"other/0.png", sound, `two images are named "0.png"`},
		{"small.png", pngOf(t, 8, 0), "8×8; want 512×512"},
		{"cut.png", sound[:100], "cut.png"},
		{"huge.png", make([]byte, maxImageBytes+1), "exceed the limit"},
	} {
		root := t.TempDir()
		mirror, _ := csiqMirror(t, c.name, c.data)
		_, err := Fetch(t.Context(), root, "csiq", FetchOptions{Mirror: mirror})
		wantError(t, err, c.want)
		wantEmpty(t, root)
	}
}

func TestDownloadLimits(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = w.Write([]byte("12345"))
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	}))
	defer server.Close()
	_, err := fetcher{address: server.URL + "/", stall: time.Minute}.download(t.Context(), "a", 4)
	wantError(t, err, "exceeds the limit of 4 bytes")
	_, err = fetcher{address: server.URL + "/", stall: 50 * time.Millisecond}.download(t.Context(), "a", 100)
	wantError(t, err, "sent nothing")
}

func TestOtherNamesAreNotFetched(t *testing.T) {
	mirror, requests := serve(t, nil)
	for name, want := range map[string]string{"kodk": `did you mean "kodak"?`, "gb82": "get its images from", SampleTest: "part of the program"} {
		_, err := Fetch(t.Context(), t.TempDir(), name, FetchOptions{Mirror: mirror})
		if wantError(t, err, want); !errors.Is(err, ErrNotFetchable) || requests.Load() > 0 {
			t.Errorf("%s: %v after %d requests", name, err, requests.Load())
		}
	}
}
