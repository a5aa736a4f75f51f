package experiments_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gvcsr/experiments"
)

func TestOverlayOfOtherChannelsIsRefused(t *testing.T) {
	l := colourLab(t)
	l.write("luma.csv", []byte("bpp,psnr-y\n0.5,20\n8,45\n"))
	l.write("rgb.csv", []byte("bpp,psnr-rgb\n0.5,20\n8,45\n"))
	_, out := l.runSpec("{kind: sets, colour: true, test: ./tinted, methods: {jpeg: {settings: [30, 60]}}}")
	text, err := os.ReadFile(filepath.Join(out, "points.csv"))
	if err != nil {
		t.Fatal(err)
	}
	l.write("copied.csv", text)
	points, err := filepath.Abs("testdata/runs-v1/colour-kodak/points.csv")
	if err != nil {
		t.Fatal(err)
	}
	points = strconv.Quote(points)
	for keys, want := range map[string]string{
		"colour: false, overlays: {file: rgb.csv}":        "give a column psnr-y",
		"colour: false, overlays: {file: copied.csv}":     `"psnr" is over RGB`,
		"colour: true, overlays: {file: luma.csv}":        "give a column psnr-rgb",
		"colour: false, overlays: {file: " + points + "}": `"psnr" is over RGB`,
	} {
		l.write("mixed.yaml", []byte("{kind: sets, test: ./tinted, methods: {jpeg: {settings: [30, 60]}}, "+keys+"}"))
		_, err := experiments.Open(t.Context(), l.path("mixed.yaml"), l.options())
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v; want %q", keys, err, want)
		}
	}
}
