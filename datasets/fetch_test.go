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
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"gvcsr/internal/imagefile"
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

var testSource = source{repository: "owner/photos", commit: "c0ffee", recipe: greyPhoto}

// testFiles returns a repository's two photos and a text, by their places in a mirror, and their pins.
func testFiles(t *testing.T) (map[string][]byte, []pin) {
	files, pinned := map[string][]byte{}, []pin{}
	for i, name := range []string{"a.png", "b.png", "notes"} {
		data := []byte("text")
		p := pin{name: name, path: "images/" + name}
		if name != "notes" {
			data = fmt.Appendf(nil, "P5\n1 1\n255\n%c", i)
			p.grey, p.rgb = checksum(data), checksum(fmt.Appendf(nil, "P6\n1 1\n255\n%c%c%c", i, i, i))
		}
		p.sum = checksum(data)
		files["owner/photos/c0ffee/images/"+name], pinned = data, append(pinned, p)
	}
	return files, pinned
}

func TestPinnedFilesResumeAndRepair(t *testing.T) {
	files, pinned := testFiles(t)
	f := fetcher{folder: t.TempDir(), stall: time.Minute}
	f.address, _ = serve(t, nil)
	wantError(t, f.pinned(t.Context(), testSource, pinned[1:2]), "c0ffee/images/b.png", "404")

	write(t, f.folder, "a.png", pngOf(t, 1, 0)) // the pinned pixels, in a file of other bytes
	write(t, f.folder, "b.png", []byte("edited"))
	write(t, f.folder, "b.png.old", []byte("older"))
	var requests *atomic.Int32
	f.address, requests = serve(t, files)
	for range 2 {
		if err := f.pinned(t.Context(), testSource, pinned); err != nil || requests.Load() != 2 {
			t.Errorf("%d requests, error %v; want b.png and notes fetched once", requests.Load(), err)
		}
	}
	for name, want := range map[string]string{"notes": "text", "b.png.old": "older", "b.png.old.old": "edited"} {
		if got, err := os.ReadFile(filepath.Join(f.folder, name)); string(got) != want {
			t.Errorf("%s holds %q (error %v)", name, got, err)
		}
	}
	if images := load(t, open(t, "", f.folder)); len(images) != 2 || images[1].Gray.Pix[0] != 1 {
		t.Errorf("the folder holds %v", images)
	}
}

func TestAFolderServesAsAMirror(t *testing.T) {
	files, pinned := testFiles(t)
	mirror := filepath.Join(t.TempDir(), "my #1 mirror")
	for place, data := range files {
		write(t, mirror, place, data)
	}
	// A script's "$ROOT/$DIR" may double the first slash, which must not make a host of the first folder.
	for _, address := range []string{mirror, strings.Replace(mirror, "/", "//", 1)} {
		f := fetcher{address: address, folder: t.TempDir()}
		if err := f.pinned(t.Context(), testSource, pinned); err != nil || f.done != 3 {
			t.Errorf("%s: %d files, error %v", address, f.done, err)
		}
	}
}

func TestAMirrorMayHoldOnlyThePublishersNames(t *testing.T) {
	files, pinned := testFiles(t)
	from := testSource
	from.publishersNames = true
	whole := func(w http.ResponseWriter, r *http.Request) {
		_, _ = w.Write(files["owner/photos/c0ffee/images"+r.URL.Path])
	}
	for _, absent := range []int{http.StatusNotFound, http.StatusForbidden} {
		f := inTurn(t, answer(absent, ""), whole)
		f.Mirror, f.folder = f.address, t.TempDir()
		if err := f.pinned(t.Context(), from, pinned[:1]); err != nil || f.done != 1 {
			t.Errorf("after %d: %d files, error %v", absent, f.done, err)
		}
	}
}

func TestOtherPixelsFromTheRightBytesAreRefused(t *testing.T) {
	files, pinned := testFiles(t)
	pinned[0].grey = pinned[1].grey
	f := fetcher{folder: t.TempDir(), stall: time.Minute}
	f.address, _ = serve(t, files)
	wantError(t, f.pinned(t.Context(), testSource, pinned[:1]), "makes a.png from it with other pixels")
	wantEmpty(t, f.folder)
}

func TestEveryPinIsWhole(t *testing.T) {
	hash, commit := regexp.MustCompile(`^[0-9a-f]{64}$`), regexp.MustCompile(`^[0-9a-f]{40}$`)
	for name, files := range pins() {
		info, _ := lookUp(name)
		if !commit.MatchString(info.source.commit) || info.source.recipe == colourView && info.Count < 8 {
			t.Errorf("%s has the commit %q and %d images", name, info.source.commit, info.Count)
		}
		for _, p := range files {
			hasPixels := hash.MatchString(p.grey) && hash.MatchString(p.rgb)
			if !hash.MatchString(p.sum) || hasPixels != imagefile.IsImageName(p.name) {
				t.Errorf("%s has the pin %+v", name, p)
			}
		}
	}
	if len(pins()) != len(pinnedSets()) {
		t.Errorf("%d datasets have pins; want %d", len(pins()), len(pinnedSets()))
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
	files := map[string][]byte{}
	for _, p := range pins()["kodak"] {
		files[p.name] = pngOf(t, 8, 0)
	}
	mirror, _ := serve(t, files)
	_, err := Fetch(t.Context(), root, "kodak", FetchOptions{Mirror: mirror})
	wantError(t, err, "/kodim", ".png has SHA-256")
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
		options := FetchOptions{Mirror: mirror, Progress: func(n, _ int) { done = n }}
		if _, err := Fetch(t.Context(), root, CSIQFull, options); err != nil {
			t.Fatal(err)
		}
	}
	if d := open(t, root, CSIQFull); len(d.Files) != 30 || done != 30 || requests.Load() != 1 {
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
		_, err := Fetch(t.Context(), root, CSIQFull, FetchOptions{Mirror: mirror})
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
	_, err := (&fetcher{address: server.URL, stall: time.Minute}).download(t.Context(), "a", 4)
	wantError(t, err, "exceeds the limit of 4 bytes")
	_, err = (&fetcher{address: server.URL, stall: 50 * time.Millisecond}).download(t.Context(), "a", 100)
	wantError(t, err, "sent nothing")
}

func TestOtherNamesAreNotFetched(t *testing.T) {
	mirror, requests := serve(t, nil)
	wants := map[string]string{"kodk": `did you mean "kodak"?`, "exif": "published at", SampleTest: "bundled"}
	for name, want := range wants {
		_, err := Fetch(t.Context(), t.TempDir(), name, FetchOptions{Mirror: mirror})
		if wantError(t, err, want); !errors.Is(err, ErrNotFetchable) || requests.Load() > 0 {
			t.Errorf("%s: %v after %d requests", name, err, requests.Load())
		}
	}
}
