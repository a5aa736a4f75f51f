package registry

import (
	"strings"
	"testing"

	"gvcsr/plots"
)

func TestCurvesThatMeetDifferWithoutColour(t *testing.T) {
	for _, figure := range []string{
		"omp-l omp-e rdomp cosamp spa gisa gvcsr omp-p ormp gvcsr-tuned gvcsr-beam rd-beam " +
			"jpeg jpeg2000 hevc-intra av1-intra",
		"ksvd ksvd-exact mod odl rls sgk ssgk gvcsr-omp gvcsr gvcsr-beam rd-beam rd-learned",
		"jpeg jpeg2000 3d-spiht hevc-intra hevc-inter hevc-intra-restricted hevc-inter-restricted " +
			"sift-like dense-like set-paper set-predictive av1 av1-intra x265-crf set-paper-beam " +
			"sift-like-restricted dense-like-restricted sift-like-even set-paper-conditional",
	} {
		owners := map[plots.Look]string{}
		for name := range strings.FieldsSeq(figure) {
			s := Series(name)
			if s.Look == (plots.Look{}) || s.Label == name || s.Label == "" || s.Origin == plots.Unstated {
				t.Errorf("%s lacks a look, a label or an origin: %+v", name, s)
			}
			marker := plots.Look{Marker: s.Look.Marker, Solid: s.Look.Solid}
			if other, ok := owners[marker]; ok {
				t.Errorf("%s and %s have the same marker", name, other)
			}
			owners[marker] = name
		}
	}
}

func TestAnAddedMethodHasItsLabelAndLook(t *testing.T) {
	info := fresh()
	info.Label, info.Look = "Mine", plots.Look{Ink: plots.Navy, Marker: plots.Star}
	register(t, info, omp)
	if s := Series(info.Name); s.Label != info.Label || s.Look != info.Look {
		t.Errorf("got %+v", s)
	}
	info = fresh()
	info.Look.Marker = 99
	wantError(t, AddCoder(info, omp), "markers")
}
