package imageset

import (
	"testing"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/metrics"
)

func TestControlsWritePaperModesFormat(t *testing.T) {
	images := named(views(2, 96, 72)...)
	for mode, wantLinks := range map[Mode]int{PaperBeam: 1, PaperDCT: 0} {
		if parsed, err := ParseMode(mode.String()); parsed != mode || err != nil {
			t.Errorf("%v parses as %v, %v", mode, parsed, err)
		}
		file, err := container.Parse(roundTrip(t, images, Options{mode, 20}).Data)
		if err != nil {
			t.Fatal(err)
		}
		if links := len(file.Entries[1].Links); Mode(file.Mode) != Paper || links != wantLinks {
			t.Errorf("%v wrote mode %d with %d links", mode, file.Mode, links)
		}
	}
}

// A dictionary learned from the image itself must pay, if the search can use it.
func TestBeamCodesACopyBelowItsRoot(t *testing.T) {
	view := views(1, 128, 96)[0]
	coded := roundTrip(t, named(view, view), Options{PaperBeam, 16}).Images
	root, child := coded[0], coded[1]
	if root.Parent >= 0 {
		root, child = child, root
	}
	loss := metrics.PSNR(metrics.MSE(view, root.Gray)) - metrics.PSNR(metrics.MSE(view, child.Gray))
	if 4*child.Bytes > 3*root.Bytes || loss > 1 {
		t.Errorf("the copy takes %d bytes against %d, and loses %.1f dB", child.Bytes, root.Bytes, loss)
	}
}
