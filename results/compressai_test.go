package results_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"gvcsr/results"
)

// Pooled, setting a has the lower rate; by the mean over images, b has.
func TestExportKeepsItsListsAligned(t *testing.T) {
	records := []results.Record{
		measured("", "b", 100, 1, 35), measured("", "b", 300, 3, 35),
		measured("", "a", 100, 5, 30), measured("", "a", 300, 1, 30),
		measured("", "exact", 100, 8, math.Inf(1)), measured("", "exact", 300, 8, math.Inf(1)),
	}
	for i, msssim := range []float64{0.9, 0.8, 0.7, 0.6, 1, 1} {
		records[i].Set("ms_ssim", msssim)
	}
	path := filepath.Join(t.TempDir(), "m.json")
	if err := results.ExportCompressAI(path, "m", "", records, results.PooledPSNR); err != nil {
		t.Fatal(err)
	}
	want := `"results":{"bpp":[2,2.5],"psnr-y":[30,35],"ms-ssim-y":[0.65,0.85]}`
	if got := strings.Join(strings.Fields(readFile(t, path)), ""); !strings.Contains(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}
