package command

import (
	"reflect"
	"strings"
	"testing"

	"gvcsr/codec/imageset"
	"gvcsr/datasets"
)

func TestDecodeWritesTheEncodersReconstruction(t *testing.T) {
	l := newLab(t)
	l.photo("photos/a.png", 45, 31, 1)
	l.photo("photos/b.png", 64, 40, 2)
	var images []imageset.Image
	for _, m := range must(datasets.ReadImages(t.Context(), l.path("photos")))(t) {
		images = append(images, imageset.Image{Name: m.Name, Gray: m.Gray})
	}
	want := must(imageset.Encode(t.Context(), images, imageset.Options{Mode: imageset.Predictive, Step: 12}))(t)

	l.run("encode", "-q", "12", "-o", "set.gvs", "photos")
	l.run("decode", "-o", "decoded", "set.gvs")
	for _, coded := range want.Images {
		if got := must(datasets.ReadImage(l.path("decoded/" + coded.Name)))(t); !reflect.DeepEqual(got.Gray, coded.Gray) {
			t.Errorf("%s differs from the encoder's reconstruction", coded.Name)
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
