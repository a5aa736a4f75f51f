package codecs

import (
	"encoding/csv"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"gvcsr/internal/testkit"
)

// row returns the row of a table in the data folder that starts with key. The tables were
// measured by calling the programs directly.
func row(t *testing.T, table string, key ...string) []string {
	t.Helper()
	file, err := os.Open(filepath.Join(testkit.NeedData(t, table, key[0]), table))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	i := slices.IndexFunc(rows, func(row []string) bool { return slices.Equal(row[:len(key)], key) })
	if err != nil || i < 0 {
		t.Fatalf("no row %v (error %v)", key, err)
	}
	return rows[i]
}

// recorded returns the mean bpp and PSNR of a set, codec and setting.
func recorded(t *testing.T, key ...string) (bpp, quality float64) {
	t.Helper()
	r := row(t, "codec-anchors.csv", key...)
	return number(t, r[3]), number(t, r[4])
}

func number(t *testing.T, text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func whole(t *testing.T, set string) []*image.Gray { return load(t, set, math.MaxInt, math.MaxInt) }

func means(t *testing.T, name string, images []*image.Gray, setting float64) (bpp, quality float64) {
	result, n := code(t, installed(t, name), images, setting), float64(len(images))
	for i, img := range images {
		bpp += 8 * float64(result[i].Bytes) / float64(len(img.Pix)) / n
		quality += psnr(img, result[i].Gray) / n
	}
	return bpp, quality
}

func TestWrappersMatchRecordedRuns(t *testing.T) {
	for _, c := range []struct {
		name, setting string
		saving        float64 // the most that the recorded runs spent on wavefronts, or on OpenJPEG's comment
	}{
		{"jpeg", "10", 0}, {"jpeg", "60", 0}, {"jpeg2000", "0.25", 0.004},
		{"hevc-intra-restricted", "42", 0.06}, {"hevc-intra", "42", 0.02}, {"hevc-inter-restricted", "42", 0.07}, {"hevc-inter", "42", 0.03},
	} {
		t.Run(c.name+"/"+c.setting, func(t *testing.T) {
			t.Parallel()
			wantBPP, wantPSNR := recorded(t, "herzjesu", c.name, c.setting)
			bpp, quality := means(t, c.name, whole(t, "herzjesu"), number(t, c.setting))
			t.Logf("%.4f bpp, %.3f dB; recorded %.4f, %.3f", bpp, quality, wantBPP, wantPSNR)
			if bpp > 1.003*wantBPP || bpp < (0.997-c.saving)*wantBPP || math.Abs(quality-wantPSNR) > 0.05 {
				t.Error("they differ")
			}
		})
	}
}

func TestStrongAnchorsMatchRecordedRuns(t *testing.T) {
	for _, c := range []struct{ name, codec, set, still, setting string }{
		{"av1", "av1", "banana", "", "58"}, {"av1-intra", "av1", "gb82", "baby", "52"}, {"x265-crf", "x265", "banana", "", "37"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			r := row(t, "strong-anchors.csv", c.set, c.still, "grey", c.codec, c.setting)
			images, wantBPP, wantPSNR := whole(t, c.set), number(t, r[5]), number(t, r[6])
			if c.still != "" {
				images = images[:1] // the first by name
			}
			bpp, quality := means(t, c.name, images, number(t, c.setting))
			t.Logf("%.5f bpp, %.3f dB; recorded %.5f, %.3f", bpp, quality, wantBPP, wantPSNR)
			// The recorded runs used threads, which change the streams a little.
			if math.Abs(bpp/wantBPP-1) > 0.03 || math.Abs(quality-wantPSNR) > 0.05 {
				t.Error("they differ")
			}
		})
	}
}

// SPIHT with arithmetic coding is known to be level with JPEG 2000 on single images.
func TestSPIHTIsAsStrongAsJPEG2000(t *testing.T) {
	wantBPP, wantPSNR := recorded(t, "herzjesu", "jpeg2000", "0.25")
	bpp, quality := means(t, "3d-spiht", whole(t, "herzjesu"), wantBPP)
	t.Logf("%.4f bpp, %.3f dB; JPEG 2000 has %.4f, %.3f", bpp, quality, wantBPP, wantPSNR)
	if bpp > 1.003*wantBPP || quality < wantPSNR-0.05 {
		t.Error("it is weaker")
	}
}
