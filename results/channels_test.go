package results_test

import (
	"math"
	"strings"
	"testing"

	"gvcsr/results"
)

const mixedChannels = `panel,bpp,psnr,channels
grey,1,30,Y
grey,2,33,Y
colour,2,30,RGB
colour,4,33,RGB
`

func TestAnOverlayTakesTheRowsOfItsChannels(t *testing.T) {
	for rgb, rate := range map[bool]float64{false: 1, true: 2} {
		curves, _, err := results.CurveReader{RGB: rgb}.Parse("mixed.csv", []byte(mixedChannels))
		if err != nil || len(curves) != 1 || len(curves[0].Points) != 2 || curves[0].Points[0].X != rate {
			t.Errorf("RGB %t: got %v, %v", rgb, curves, err)
		}
	}
}

func TestAPairHeedsTheColumnOfChannels(t *testing.T) {
	mixed := writeFile(t, "mixed.csv", mixedChannels)
	grey := results.CurveSource{Path: mixed, Where: []string{"panel=grey"}}
	colour := results.CurveSource{Path: mixed, Where: []string{"panel=colour"}}
	whole := results.CurveSource{Path: mixed, Ignore: []string{"panel"}}
	both := results.CurveSource{Path: writeFile(t, "both.csv", "bpp,psnr-y,psnr-rgb\n1,33,30\n2,36,33\n")}
	width := results.CurveSource{Path: writeFile(t, "net.csv", "bpp,psnr,channels\n1,30,128\n2,33,192\n")}
	for _, c := range []struct {
		anchor, test results.CurveSource
		want         float64
		refusal      string
	}{
		{grey, colour, 0, "different channels"},
		{whole, grey, 0, "holds 2 curves"},
		{colour, both, -50, ""},
		{grey, width, 0, ""},
	} {
		pair, err := results.ReadPair(c.anchor, c.test, false)
		if err != nil || c.refusal != "" {
			if err == nil || c.refusal == "" || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("got %v, want %q", err, c.refusal)
			}
			continue
		}
		if got := pair.Compare(nil).Rate.Curves.Value; !(math.Abs(got-c.want) < 1e-9) {
			t.Errorf("got %g, want %g", got, c.want)
		}
	}
}
