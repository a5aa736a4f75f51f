package codecs

import (
	"image"
	"math"
	"path/filepath"
	"testing"

	"gvcsr/datasets"
	"gvcsr/internal/testkit"
	"gvcsr/metrics"
	"gvcsr/sparse"
)

func TestTenBitsKeepEveryColour(t *testing.T) {
	if got := toYCbCr(255, 0, 0); got != [3]int64{217, 395, 1023} { // 0.2126 and −0.1146 of the range
		t.Errorf("red is %v", got)
	}
	for c := range int64(1 << 24) {
		if r, g, b := fromYCbCr(toYCbCr(c>>16, c>>8&255, c&255)); int64(r)<<16|int64(g)<<8|int64(b) != c {
			t.Fatalf("%06X came back as %02X%02X%02X", c, r, g, b)
		}
	}
}

func TestAnchorsKeepColour(t *testing.T) {
	var images []sparse.Picture
	for k := range 2 {
		img := image.NewRGBA(image.Rect(3, 2, 40, 23))
		for i := range len(img.Pix) / 4 { // green changes with each pixel, which subsampling would blur
			copy(img.Pix[4*i:], []uint8{uint8(i%37*6 + k), uint8(60 + i%37%2*100), uint8(250 - i/37*9), 255})
		}
		images = append(images, sparse.Picture{RGB: img})
	}
	fine := map[string]float64{"quality": 98, "bpp": 8, "qp": 10, "crf": 5, "cq-level": 5}
	for _, a := range All() {
		t.Run(a.Info().Name, func(t *testing.T) {
			t.Parallel()
			result, err := installed(t, a.Info().Name).Code(t.Context(), images, fine[a.Info().Setting.Name])
			if greyOnly := a.Info().Reconstruction || a.Info().Name == "3d-spiht"; greyOnly != (err != nil) || greyOnly == a.Info().Colour {
				t.Fatalf("error %v", err)
			} else if greyOnly {
				return
			}
			for i, img := range images {
				if quality := metrics.PSNR(metrics.RGBMSE(img.RGB, result[i].RGB)); quality < 38 || result[i].Bytes < 1 {
					t.Errorf("image %d: %.1f dB from %d bytes", i, quality, result[i].Bytes)
				}
			}
		})
	}
}

func TestColourAV1MatchesARecordedRun(t *testing.T) {
	r := row(t, "strong-anchors.csv", "gb82", "haze", "rgb", "av1", "52")
	photo, err := datasets.ReadOptions{Colour: true}.Read(datasets.File{Path: filepath.Join(testkit.NeedData(t, "gb82"), "gb82", "haze.png")})
	if err != nil {
		t.Fatal(err)
	}
	result, err := installed(t, "av1").Code(t.Context(), []sparse.Picture{photo.Picture}, 52)
	if err != nil {
		t.Fatal(err)
	}
	bpp, quality := 8*float64(result[0].Bytes)/float64(len(photo.Gray.Pix)), metrics.PSNR(metrics.RGBMSE(photo.RGB, result[0].RGB))
	t.Logf("%.5f bpp, %.3f dB; recorded %s, %s", bpp, quality, r[5], r[6])
	if math.Abs(bpp/number(t, r[5])-1) > 0.03 || math.Abs(quality-number(t, r[6])) > 0.1 {
		t.Error("they differ")
	}
}
