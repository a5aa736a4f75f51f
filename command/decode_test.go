package command

import (
	"strings"
	"testing"

	"gvcsr/codec/imageset"
	"gvcsr/datasets"
	"gvcsr/metrics"
)

func TestDecodeWritesTheEncodersReconstruction(t *testing.T) {
	l := newLab(t)
	l.photo("photos/a.png", 45, 31, 1)
	l.photo("photos/b.png", 64, 40, 2)
	var photos imageset.Photos
	for _, m := range must(datasets.ReadImages(t.Context(), l.path("photos")))(t) {
		photos = append(photos, imageset.Photo{Name: m.Name, Gray: m.Gray})
	}
	want := must(imageset.Compress(t.Context(), photos, imageset.Settings{Step: 12}))(t)

	l.run("encode", "-q", "12", "-o", "set.gvs", "photos")
	l.run("decode", "-o", "decoded", "set.gvs")
	for i, got := range must(datasets.ReadImages(t.Context(), l.path("decoded")))(t) {
		if metrics.MSE(photos[i].Gray, got.Gray) != want.MSE[i] {
			t.Errorf("%s differs from the encoder's reconstruction", got.Name)
		}
	}

	l.write("cut.gvs", l.read("set.gvs")[:len(want.Data)-1])
	l.command("decode", "-o", "none", "cut.gvs").exits(1, "cut.gvs", "checksum")
}

func TestDecodeTellsOfAnIncompleteFolder(t *testing.T) {
	l := newLab(t)
	l.photo("photos/a.png", 9, 7, 1)
	l.photo("photos/"+strings.Repeat("b", 200)+".png", 9, 7, 2)
	l.run("encode", "-q", "12", "-o", "set.gvs", "photos")
	dir := strings.Repeat(strings.Repeat("d", 196)+"/", 20) // only the second path passes Linux's 4096 bytes
	l.command("decode", "-jobs", "1", "-o", dir, "set.gvs").exits(1, "a.png\n", "only 1 of 2 images were written")
}
