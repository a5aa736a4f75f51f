package datasets

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"gvcsr/internal/testkit"
)

func realData(t *testing.T, name string) *Dataset {
	t.Helper()
	d, err := Open(testkit.NeedData(t, name), name)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestConformanceSuitesAgreeWithPillow(t *testing.T) {
	// Pillow takes a JPEG's luma from clipped RGB, which moves saturated pixels.
	for name, limit := range map[string]struct{ worst, mean float64 }{"pngsuite": {1, 0.02}, "exif": {16, 0.05}} {
		t.Run(name, func(t *testing.T) {
			d, out := realData(t, name), t.TempDir()
			args := []string{"testdata/grey.py", out}
			for _, file := range d.Files {
				args = append(args, filepath.Join(d.Dir, file))
			}
			if output, err := exec.Command(testkit.NeedPython(t, "numpy", "PIL"), args...).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, output)
			}
			var worstOfAll float64
			for _, got := range load(t, d) {
				want, err := ReadOptions{}.Read(File{Path: filepath.Join(out, got.Name+".pgm")})
				if err != nil || got.Gray.Rect != want.Gray.Rect {
					t.Fatalf("%s: size %v, error %v", got.Name, got.Gray.Rect, err)
				}
				var worst, sum float64
				for i, v := range got.Gray.Pix {
					miss := float64(max(v, want.Gray.Pix[i]) - min(v, want.Gray.Pix[i]))
					worst, sum = max(worst, miss), sum+miss
				}
				if mean := sum / float64(len(got.Gray.Pix)); worst > limit.worst || mean > limit.mean {
					t.Errorf("%s: off by up to %v levels, and %.3f on average", got.Name, worst, mean)
				}
				worstOfAll = max(worstOfAll, worst)
			}
			t.Logf("%d files, off by at most %v levels", len(d.Files), worstOfAll)
		})
	}
}

func TestPhotosMatchTheirPins(t *testing.T) {
	for _, name := range []string{"kodak", "csiq", "gb82", "clic", "fountain-full"} {
		d := realData(t, name)
		for _, p := range pins()[name] {
			data, err := os.ReadFile(filepath.Join(d.Dir, p.name))
			if err != nil || !p.fits(data) {
				t.Errorf("%s of %s is not the pinned image (error %v)", p.name, name, err)
			}
		}
	}
}
