package imageset

import (
	"testing"

	"gvcsr/datasets"
	"gvcsr/metrics"
	"gvcsr/results"
	"gvcsr/sparse"
)

func TestControlsWritePaperModesFormat(t *testing.T) {
	images := named(views(2, 96, 72)...)
	for mode, wantLinks := range map[Mode]int{PaperConditional: 1, PaperBeam: 1, PaperDCT: 0} {
		if parsed, err := ParseMode(mode.String()); parsed != mode || err != nil {
			t.Errorf("%v parses as %v, %v", mode, parsed, err)
		}
		file := parse(t, compress(t, images, Settings{Mode: mode, Step: 20}).Data)
		if links := len(file.Entries[1].Links); Mode(file.Mode) != Paper || links != wantLinks {
			t.Errorf("%v wrote mode %d with %d links", mode, file.Mode, links)
		}
	}
}

// A dictionary learned from the image itself must pay, if the search can use it.
func TestBeamCodesACopyBelowItsRoot(t *testing.T) {
	view := views(1, 128, 96)[0]
	set := compress(t, named(view, view), Settings{Mode: PaperBeam, Step: 16})
	root, child := set.Members[0], set.Members[1]
	loss := metrics.PSNR(set.MSE[0]) - metrics.PSNR(set.MSE[1])
	if root.Parent >= 0 {
		root, child = child, root
		loss = -loss
	}
	if 4*child.Bytes > 3*root.Bytes || loss > 1 {
		t.Errorf("the copy takes %d bytes against %d, and loses %.1f dB", child.Bytes, root.Bytes, loss)
	}
}

func TestConditionalGrowthCodesAChildBetter(t *testing.T) {
	images := named(views(2, 128, 96)...)
	printed := compress(t, images, Settings{Mode: Paper, Step: 16})
	reading := compress(t, images, Settings{Mode: PaperConditional, Step: 12.5})
	if len(reading.Data) >= len(printed.Data) || reading.PSNR <= printed.PSNR {
		t.Errorf("%d bytes at %.2f dB; as printed, %d at %.2f",
			len(reading.Data), reading.PSNR, len(printed.Data), printed.PSNR)
	}
}

// BenchmarkControls reports the BD-PSNR of a child against PaperDCT, on the middle of two views.
func BenchmarkControls(b *testing.B) {
	for _, name := range []string{"graf", "banana"} {
		b.Run(name, func(b *testing.B) {
			images := load(b, name)[:2]
			for i, img := range images {
				images[i].Gray = datasets.Image{Picture: sparse.Picture{Gray: img.Gray}}.CentreCrop(384, 256).Gray
			}
			curves := map[Mode]results.Curve{}
			for _, step := range []float64{40, 24, 16, 10} {
				child := 0
				for _, mode := range []Mode{Paper, PaperConditional, PaperBeam, PaperDCT} {
					encoded, err := Compress(b.Context(), images, Settings{Mode: mode, Step: step})
					if err != nil {
						b.Fatal(err)
					}
					if encoded.Members[1].Parent == 0 {
						child = 1
					}
					coded := encoded.Members[child]
					point := results.Point{X: float64(coded.Bytes), Y: metrics.PSNR(encoded.MSE[child])}
					curves[mode] = results.Curve{Points: append(curves[mode].Points, point)}
				}
			}
			for _, mode := range []Mode{Paper, PaperConditional, PaperBeam} {
				delta, err := results.BDPSNR(curves[PaperDCT], curves[mode], nil)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(delta.Value, "dB/"+mode.String())
			}
		})
	}
}
