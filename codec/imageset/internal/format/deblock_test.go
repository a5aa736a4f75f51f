package format

import (
	"slices"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
)

func TestSmallStepsAreSmoothedAndEdgesKept(t *testing.T) {
	for jump, want := range map[int16][]int16{
		14:  {100, 102, 104, 106, 108, 110, 112, 114},
		600: {100, 100, 100, 100, 700, 700, 700, 700},
	} {
		p := dsp.NewPlane(dsp.Size{W: 64, H: 4}, 0)
		for y := range p.H {
			dsp.Fill(p.Row(y), 100)
			dsp.Fill(p.Row(y)[32:], 100+jump)
		}
		blockEdge{x: 32, vertical: true, before: 8, after: 8}.smooth(p, 8*24*64)
		if got := p.Row(2)[28:36]; !slices.Equal(got, want) {
			t.Errorf("a step of %d became %v", jump, got)
		}
	}
}
