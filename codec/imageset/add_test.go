package imageset

import (
	"os"
	"slices"
	"strings"
	"testing"

	"gvcsr/metrics"
)

// add checks that the old photos stay as they were, and that the new ones come back with the errors reported.
func add(t *testing.T, data []byte, photos Photos, s Settings) *Compressed {
	t.Helper()
	set, err := Open(data)
	if err != nil {
		t.Fatal(err)
	}
	grown, err := set.Add(t.Context(), photos, s)
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(digests(t, grown.Data), digests(t, data)) {
		t.Fatal("the old photos changed")
	}
	for i, got := range extract(t, grown.Data, nil)[len(set.Members()):] {
		if got.Name != photos[i].Name || squaredError(photos[i], got) != grown.MSE[i] {
			t.Fatalf("%q came back as %q, or with another error", photos[i].Name, got.Name)
		}
	}
	return grown
}

func TestAddedViewsArePredictedAtTheSetsQuality(t *testing.T) {
	photos := colourViews(4, 128, 96)
	for _, s := range []Settings{{Step: 20, Effort: Fast}, {PSNR: 33.3, Effort: Fast}} {
		grown := add(t, compress(t, photos[:2], s).Data, photos[2:], Settings{Effort: Fast})
		alone := compress(t, photos[3:], s)
		last, worst := grown.Members[3], metrics.PSNR(slices.Max(grown.MSE))
		if grown.Members[2].Parent < 0 || 10*last.Bytes > 8*len(alone.Data) {
			t.Errorf("%+v: %d bytes in the set and %d alone", s, last.Bytes, len(alone.Data))
		}
		step := parse(t, grown.Data).Entries[3].Step
		if s.PSNR > 0 && (worst < s.PSNR || worst > s.PSNR+0.2) || s.Step > 0 && step != 20*64 {
			t.Errorf("%+v: the last step is %d, and the worst PSNR %.2f dB", s, step, worst)
		}
	}
}

func TestAddTakesVersion2(t *testing.T) {
	data := read(t, fixturePath("predictive-v2", "gvs"))
	grown := add(t, data, colourViews(5, 171, 109)[4:], Settings{Effort: Fast, Sources: []Hash{{1}}})
	set, _ := Open(grown.Data)
	if grown.Members[5].Parent < 0 || set.Version() != 3 || set.KnowsSources() {
		t.Errorf("got %+v in version %d", grown.Members[5], set.Version())
	}
}

func TestAddRefusesWhatItCannotExtend(t *testing.T) {
	for name, want := range map[string]string{
		"paper-v3": "predictive mode", "predictive-v1": "version 1", "predictive-v3": "two images are named",
	} {
		set, _ := Open(read(t, fixturePath(name, "gvs")))
		_, err := set.Add(t.Context(), named(flat(4, 4, 0)), Settings{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", name, err, want)
		}
	}
}

func TestASetKnowsItsSources(t *testing.T) {
	a, b, c := Hash{200, 1}, Hash{100, 2}, Hash{3}
	photos := named(flat(4, 4, 0), flat(4, 4, 1), flat(4, 4, 2))
	first := compress(t, photos[:2], Settings{Step: 9, Sources: []Hash{a, b}})
	path := t.TempDir() + "/set.gvs"
	if err := os.WriteFile(path, add(t, first.Data, photos[2:], Settings{Sources: []Hash{c}}).Data, 0o666); err != nil {
		t.Fatal(err)
	}
	set, err := OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	defer set.Close()
	if !set.MadeFrom([]Hash{c, a, b}) || set.MadeFrom([]Hash{a, b}) || set.MadeFrom([]Hash{a, b, c, c}) {
		t.Error("the set mistakes its sources")
	}
}
