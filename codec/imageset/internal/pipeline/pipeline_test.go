package pipeline

import (
	"context"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"weak"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/sparse"
)

func chain(n int) (entries []container.Entry, all []bool) {
	entries = make([]container.Entry, n)
	for k := 1; k < n; k++ {
		entries[k].Links = []container.Link{{Source: k - 1}}
	}
	return entries, slices.Repeat([]bool{true}, n)
}

func TestEntriesWaitForTheirSources(t *testing.T) {
	failure := errors.New("planted")
	entries, all := chain(40)
	s := schedule[int]{entries: entries, wanted: all}
	s.code = func(_ context.Context, k int, sources []int) (int, error) {
		if k > 30 || k > 0 && sources[0] != k {
			t.Errorf("entry %d ran too soon", k)
		}
		if k == 30 {
			return 0, failure
		}
		return k + 1, nil
	}
	err := s.run(sparse.WithJobs(t.Context(), 32))
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

func TestResultsAreDroppedAfterTheirLastUse(t *testing.T) {
	entries, all := chain(6)
	entries[4].Links = append(entries[4].Links, container.Link{Source: 0})
	var made []weak.Pointer[[64]byte]
	s := schedule[*[64]byte]{entries: entries, wanted: all}
	s.code = func(_ context.Context, k int, sources []*[64]byte) (*[64]byte, error) {
		runtime.GC()
		for i, p := range made {
			if held, needed := p.Value() != nil, i == k-1 || i == 0 && k <= 4; held != needed {
				t.Errorf("while entry %d is coded, entry %d is held: %v", k, i, held)
			}
		}
		runtime.KeepAlive(sources)
		result := new([64]byte)
		made = append(made, weak.Make(result))
		return result, nil
	}
	err := s.run(sparse.WithJobs(t.Context(), 1))
	if err != nil {
		t.Fatal(err)
	}
}

func TestStepsFallWhereErrorsAreInherited(t *testing.T) {
	var plenty search.Tally
	for i := range plenty {
		plenty[i] = 1e6
	}
	// A child inherits the whole of its parent's first three units, and none of the other three.
	m := member{detail: slices.Repeat([]search.Tally{plenty}, 6)}
	m.Size = image.Pt(6*format.UnitSide, 8)
	p := plan{members: []member{m, m}}
	p.members[1].Links = []container.Link{{}}
	for u := range 3 {
		flow := search.Propagation{From: u, To: u + 3, Tally: plenty}
		p.members[1].propagation = append(p.members[1].propagation, flow)
	}
	q := p.allocate(1000)
	want := int(math.Round(refinement * format.DeltaQPPerOctave))
	parentIsRight := q[0].step == 1000 && q[0].deltaQP[0] == want && q[0].deltaQP[5] == 0
	if !parentIsRight || q[1].step != 1000 || q[1].deltaQP != nil {
		t.Errorf("got %+v", q)
	}
}

func TestSeekMeetsNoisyGoalsInFewTries(t *testing.T) {
	random, full := rand.New(rand.NewPCG(1, 1)), 0
	const trials = 300
	for range trials {
		slope, gap, want := -1.5-4*random.Float64(), 0.05+0.2*random.Float64(), 28+14*random.Float64()
		g := goal{bound: want, other: want + 0.2, slope: -3.8, draftGap: 0.15, drafts: true, pixels: 1 << 20}
		got, err := seek(g, 2000, false, func(step int, draft bool) (float64, reading, error) {
			psnr := 35 + slope*math.Log2(float64(step)/2000) + 0.02*math.Sin(float64(step*step))
			if draft {
				return 0, reading{measure: psnr - gap}, nil
			}
			full++
			return psnr, reading{measure: psnr, unsteered: psnr}, nil
		})
		if err != nil || got < want || got > want+0.2 {
			t.Fatalf("got %.3f for %.3f: %v", got, want, err)
		}
	}
	if full > 1.5*trials {
		t.Errorf("%d full tries for %d goals", full, trials)
	}
}

func TestSeekEndsOnTheSafeSideOfAJump(t *testing.T) {
	for _, g := range []goal{{bound: 10, other: 11}, {bound: 11, other: 10}} {
		g.slope, g.pixels = -1, 1<<26
		got, err := seek(g, 5000, false, func(step int, _ bool) (float64, reading, error) {
			measure := 10.5 + math.Copysign(3, 777-float64(step))
			return measure, reading{measure: measure, unsteered: measure}, nil
		})
		if err != nil || g.spare(got) < 0 {
			t.Errorf("got %v for %+v: %v", got, g, err)
		}
	}
}
