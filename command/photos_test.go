package command

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
)

// newPhotoLab is a lab that holds a copy of testdata/photos.
func newPhotoLab(t *testing.T) *lab {
	l := newLab(t)
	check(t, os.CopyFS(l.dir, os.DirFS(filepath.Join("testdata", "photos"))))
	return l
}

// ask runs another program in the lab.
func (l *lab) ask(program string, args ...string) string {
	l.Helper()
	c := exec.CommandContext(l.Context(), program, args...)
	c.Dir = l.dir
	out, err := c.CombinedOutput()
	if err != nil {
		l.Fatalf("%s %q: %v\n%s", program, args, err, out)
	}
	return string(out)
}

// compareScript has Pillow compare pairs of files. It prints for each the PSNR of the visible pixels.
const compareScript = `
import sys, numpy as np
from PIL import Image, ImageOps
for pair in zip(sys.argv[1::2], sys.argv[2::2]):
    old, new = (np.asarray(ImageOps.exif_transpose(Image.open(p)).convert("RGBA"), float) for p in pair)
    assert (old[..., 3] == new[..., 3]).all(), f"{pair}: other alpha"
    seen = old[..., 3] > 0
    assert not new[~seen].any(), f"{pair}: hidden pixels are not black"
    print(10 * np.log10(255**2 / max(((old - new)[seen][:, :3] ** 2).mean(), 1e-9)))
`

// checkPictures takes pairs of an original and its decoded file.
func (l *lab) checkPictures(least float64, pairs ...string) {
	l.Helper()
	out := l.ask(testkit.NeedPython(l, "PIL", "numpy"), append([]string{"-c", compareScript}, pairs...)...)
	psnrs := strings.Fields(out)
	if len(psnrs) != len(pairs)/2 {
		l.Fatalf("Pillow said %q", out)
	}
	for i, psnr := range psnrs {
		if must(strconv.ParseFloat(psnr, 64))(l) < least {
			l.Errorf("%s has %s dB; want %v", pairs[2*i+1], psnr, least)
		}
	}
}

func TestTaggedPhotosComeBackWhole(t *testing.T) {
	l := newPhotoLab(t)
	l.run("encode", "-effort", "fast", "-o", "set.gvs", "tagged")
	l.run("decode", "-o", "png", "set.gvs")
	l.command("decode", "-format", "jpeg", "-o", "jpeg", "set.gvs").exits(2, "cut-out.png", "transparency")
	l.run("decode", "-format", "jpeg",
		"-only", "camera", "-only", "adobe-rgb", "-only", "linear", "-o", "jpeg", "set.gvs")
	list := l.run("decode", "-list", "set.gvs").stdout.String()
	kept := regexp.MustCompile(`(?s)camera.jpg +\d+×\d+ +RGB +EXIF, XMP.*cut-out.png +\d+×\d+ +RGB, alpha`)
	if !kept.MatchString(list) {
		t.Errorf("-list shows\n%s", list)
	}
	l.checkPictures(38,
		"tagged/camera.jpg", "png/camera.png", "tagged/adobe-rgb.jpg", "png/adobe-rgb.png",
		"tagged/linear.png", "png/linear.png", "tagged/logo.png", "png/logo.png",
		"tagged/cut-out.png", "png/cut-out.png")
	l.checkPictures(36, "tagged/camera.jpg", "jpeg/camera.jpg")

	exiftool := testkit.NeedProgram(t, "exiftool")
	for _, c := range []struct{ files, tags string }{
		{"tagged/camera.jpg png/camera.png jpeg/camera.jpg", "-Make -FocalLength -GPS:all -DateTimeOriginal -XMP:all"},
		{"tagged/adobe-rgb.jpg png/adobe-rgb.png jpeg/adobe-rgb.jpg", "-InteropIndex -EXIF:ColorSpace"},
		{"tagged/linear.png png/linear.png", "-Gamma -WhitePointX -RedX -GreenY"},
	} {
		files := strings.Fields(c.files)
		tags := func(file string) string { return l.ask(exiftool, append(strings.Fields(c.tags), file)...) }
		want := tags(files[0])
		for _, file := range files[1:] {
			if got := tags(file); got != want || want == "" {
				t.Errorf("%s has\n%swant\n%s", file, got, want)
			}
		}
	}
	if got := l.ask(exiftool, "-ICC_Profile:ColorSpaceData", "jpeg/linear.jpg"); !strings.Contains(got, "RGB") {
		t.Errorf("linear.jpg has no profile: %q", got)
	}
}

func TestGreyAndStripDropOnRequest(t *testing.T) {
	l := newPhotoLab(t)
	l.run("encode", "-grey", "-strip", "-q", "40", "-o", "set.gvs", "tagged/camera.jpg")
	l.run("decode", "-o", "out", "set.gvs")
	exiftool := testkit.NeedProgram(t, "exiftool")
	if got := l.ask(exiftool, "-s3", "-EXIF:all", "-XMP:all", "-ColorType", "out/camera.png"); got != "Grayscale\n" {
		t.Errorf("exiftool finds %q", got)
	}
}

func TestEveryImageMeetsThePSNR(t *testing.T) {
	l := newPhotoLab(t)
	l.run("encode", "-effort", "fast", "-psnr", "36", "-o", "set.gvs", "uneven/photo.png", "uneven/ramp0.png")
	l.run("decode", "-o", "out", "set.gvs")
	l.checkPictures(36, "uneven/photo.png", "out/photo.png", "uneven/ramp0.png", "out/ramp0.png")
}

func TestATreeComesBackAsATree(t *testing.T) {
	l := newPhotoLab(t)
	l.write("tree/day2/notes.txt", "a fine day")
	l.write("tree/day2/raw.NEF", "not quite")
	refusal := l.command("encode", "-o", "set.gvs", "tree").exits(2, "two.MPO", "raw.NEF", "-skip")
	if strings.Contains(refusal.stderr.String(), "encoding") {
		t.Error("the work had begun")
	}
	l.command("encode", "-skip", "-effort", "fast", "-o", "set.gvs", "tree").
		exits(0, "two.MPO", "raw.NEF", "leaving out 1 of the files", "encoding 3 images")
	l.run("decode", "-o", "out", "set.gvs")
	l.checkPictures(38, "tree/one.jpg", "out/one.png", "tree/day2/one.jpg", "out/day2/one.png",
		"tree/two.MPO", "out/two.png")
}
