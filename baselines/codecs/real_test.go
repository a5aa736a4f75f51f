package codecs

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
)

// recorded returns the mean bpp and PSNR of a row of codec-anchors.csv, which was
// measured by calling the programs directly.
func recorded(t *testing.T, key ...string) (bpp, quality float64) {
	t.Helper()
	root := os.Getenv("GVCSR_DATA")
	file, err := os.Open(filepath.Join(root, "codec-anchors.csv"))
	if root == "" || err != nil {
		t.Skip("GVCSR_DATA names no folder with codec-anchors.csv")
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	i := slices.IndexFunc(rows, func(row []string) bool { return slices.Equal(row[:len(key)], key) })
	if err != nil || i < 0 {
		t.Fatalf("no row %v (error %v)", key, err)
	}
	return number(t, rows[i][3]), number(t, rows[i][4])
}

func number(t *testing.T, text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func means(t *testing.T, name, set string, setting float64) (bpp, quality float64) {
	images := load(t, set, math.MaxInt, math.MaxInt)
	result, n := code(t, installed(t, name), images, setting), float64(len(images))
	for i, img := range images {
		bpp += 8 * float64(result.Bytes[i]) / float64(len(img.Pix)) / n
		quality += psnr(img, result.Images[i]) / n
	}
	return bpp, quality
}

func TestWrappersMatchRecordedRuns(t *testing.T) {
	for _, c := range []struct {
		name, setting string
		saving        float64 // the recorded HEVC runs used wavefronts, which cost up to this share
	}{
		{"jpeg", "10", 0}, {"jpeg", "60", 0}, {"jpeg2000", "0.25", 0},
		{"hevc-intra-restricted", "42", 0.06}, {"hevc-intra", "42", 0.02}, {"hevc-inter-restricted", "42", 0.07}, {"hevc-inter", "42", 0.03},
	} {
		t.Run(c.name+"/"+c.setting, func(t *testing.T) {
			t.Parallel()
			wantBPP, wantPSNR := recorded(t, "herzjesu", c.name, c.setting)
			bpp, quality := means(t, c.name, "herzjesu", number(t, c.setting))
			t.Logf("%.4f bpp, %.3f dB; recorded %.4f, %.3f", bpp, quality, wantBPP, wantPSNR)
			if bpp > 1.003*wantBPP || bpp < (0.997-c.saving)*wantBPP || math.Abs(quality-wantPSNR) > 0.05 {
				t.Error("they differ")
			}
		})
	}
}

// SPIHT with arithmetic coding is known to be level with JPEG 2000 on single images.
func TestSPIHTIsAsStrongAsJPEG2000(t *testing.T) {
	wantBPP, wantPSNR := recorded(t, "herzjesu", "jpeg2000", "0.25")
	bpp, quality := means(t, "3d-spiht", "herzjesu", wantBPP)
	t.Logf("%.4f bpp, %.3f dB; JPEG 2000 has %.4f, %.3f", bpp, quality, wantBPP, wantPSNR)
	if bpp > 1.003*wantBPP || quality < wantPSNR-0.05 {
		t.Error("it is weaker")
	}
}
