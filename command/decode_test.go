package command

import (
	"encoding/binary"
	"hash/crc32"
	"os"
	"testing"

	"gvcsr/codec/imageset"
	"gvcsr/datasets"
	"gvcsr/internal/testkit"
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
	l.photo("photos/b.png", 19, 17, 2)
	l.run("encode", "-o", "set.gvs", "photos")
	set := []byte(l.read("set.gvs"))
	body := set[:len(set)-4]
	body[len(body)-20]++ // in the last payload
	l.write("set.gvs", string(binary.BigEndian.AppendUint32(body, crc32.ChecksumIEEE(body))))
	l.command("decode", "-jobs", "1", "-o", "out", "set.gvs").
		exits(1, "a.png\n", `image "b.png"`, "only 1 of 2 images were written")
}

func TestDecodeReadsAPipeAndRefusesAHugeFileAtOnce(t *testing.T) {
	l := newLab(t)
	l.photo("a.png", 9, 7, 1)
	l.run("encode", "-o", "set.gvs", "a.png")
	l.write("huge.gvs", l.read("set.gvs"))
	check(t, os.Truncate(l.path("huge.gvs"), 5<<30))
	l.command("decode", "-o", "out", "huge.gvs").exits(1, "bytes follow the last image")

	l.program = testkit.NeedProgram(t, "sh")
	l.run("-ec", "cat set.gvs | gvcsr decode -o out /dev/stdin; test -s out/a.png")
	l.command("-c", "{ cat set.gvs; yes; } | gvcsr decode -list /dev/stdin").exits(1, "bytes follow the last image")
}
