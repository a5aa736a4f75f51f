package command

import (
	"archive/zip"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"sync/atomic"
	"testing"
)

func TestFetchFromAMirror(t *testing.T) {
	l := newLab(t)
	l.photo("photo.png", 512, 512, 1)
	for i := range 24 {
		l.write(fmt.Sprintf("mirror/kodim%02d.png", i+1), "a page that asks to log in")
	}
	f := must(os.Create(l.path("mirror/src_imgs.zip")))(t)
	archive := zip.NewWriter(f)
	for i := range 30 {
		w := must(archive.CreateHeader(&zip.FileHeader{Name: fmt.Sprintf("%02d.png", i)}))(t)
		must(w.Write([]byte(l.read("photo.png"))))(t)
	}
	check(t, archive.Close())
	check(t, f.Close())
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1) == 1 {
			w.WriteHeader(http.StatusServiceUnavailable)
		} else {
			http.FileServer(http.Dir(l.path("mirror"))).ServeHTTP(w, r)
		}
	}))
	defer server.Close()
	fetch := func(names ...string) *process {
		return l.command(append([]string{"fetch", "-mirror", server.URL}, names...)...)
	}

	fetch("csiq", "kodack").exits(2, `did you mean "kodak"`)
	fetch("exif").exits(2, "published at")
	fetch("sample-test").exits(2, "bundled")
	l.command("list", "datasets").exits(0, "gvcsr fetch csiq-full")
	fetch("csiq-full").exits(0, l.path("data/csiq-full"), "Larson and Chandler")
	l.command("list", "datasets").exits(0, "30 of 30 images")
	fetch("all").exits(1, "fetching kodak", "has SHA-256", "fetching street", "404")
	fetch("-list", "all").exits(0, "/OpenSfM/238744cdf3b5d50149c50d136a87f7fea25ad5cd/data/lund/images/08.jpg")
}
