package pipeline

import (
	"context"
	"fmt"
	"image"
	"slices"
	"testing"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/testkit"
)

// panning returns views of one scene, each so many pixels to the right. A negative shift is another scene.
func panning(shifts ...int) Loader {
	return func(_ context.Context, i int) (p Photo, _ error) {
		p.Name = fmt.Sprint(shifts[i])
		if shifts[i] < 0 {
			p.Gray = testkit.Scene(9, 128, 96)
		} else {
			p.Gray, _ = testkit.Scene(7, 260, 96).SubImage(image.Rect(shifts[i], 0, shifts[i]+128, 96)).(*image.Gray)
		}
		return p, nil
	}
}

// parents returns the name of each entry's parent, by the entry's name.
func parents(entries []container.Entry) map[string]string {
	all := map[string]string{}
	for _, e := range entries {
		if len(e.Links) > 0 {
			all[e.Path] = entries[e.Links[0].Source].Path
		}
	}
	return all
}

func TestThePlanRootsAPanInItsMiddle(t *testing.T) {
	p, err := newPlan(t.Context(), 4, panning(0, -1, 64, 32), Settings{Step: typicalStep})
	if err != nil {
		t.Fatal(err)
	}
	var entries []container.Entry
	for _, m := range p.members {
		entries = append(entries, m.Entry)
	}
	if got := fmt.Sprint(parents(entries)); got != "map[0:32 64:32]" {
		t.Errorf("the parents are %s", got)
	}
	for k, q := range p.allocate(typicalStep) {
		isFiner := q.step < typicalStep || q.deltaQP != nil
		if name := p.members[k].Path; isFiner != (name == "32") {
			t.Errorf("view %s gets %+v", name, q)
		}
	}
}

func TestAddedViewsJoinTheNearest(t *testing.T) {
	s := Settings{Step: 2 * typicalStep}
	first, err := Encode(t.Context(), 2, panning(-1, 0), s)
	if err != nil {
		t.Fatal(err)
	}
	grown, err := Add(t.Context(), first.File, 2, panning(64, 32), s)
	if err != nil {
		t.Fatal(err)
	}
	entries := grown.File.Entries
	if got := fmt.Sprint(parents(entries)); got != "map[32:0 64:32]" {
		t.Errorf("the parents are %s", got)
	}
	samePayload := func(a, b container.Entry) bool { return a.Payload == b.Payload }
	if !slices.EqualFunc(entries[:2], first.File.Entries, samePayload) {
		t.Error("the first entries changed")
	}
}
