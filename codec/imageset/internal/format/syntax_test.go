package format

import (
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/features"
	"gvcsr/internal/testkit"
)

func TestEverySplitTilesItsNodeAndIsReadBack(t *testing.T) {
	p := NewPlainPicture(testSize, testStep, &motionContexts)
	seen := map[Node]bool{}
	var visit func(n Node)
	visit = func(n Node) {
		if seen[n] {
			return
		}
		seen[n] = true
		for split := QuadSplit; split < SplitKinds; split++ {
			if !n.Allows(split) {
				continue
			}
			writer := NewWriter(make(ContextModel, ContextCount))
			p.CodeSplit(writer, n, split)
			got := p.CodeSplit(NewReader(make(ContextModel, ContextCount), writer.Finish()), n, NoSplit)
			area := 0
			for _, part := range p.Parts(new([4]Node), n, split) {
				if min(part.W, part.H) < CellSide || part.X+part.W > n.X+n.W || part.Y+part.H > n.Y+n.H {
					t.Fatalf("split %d of %v has the part %v", split, n, part)
				}
				area += part.W * part.H
				visit(part)
			}
			if got != split || area != n.W*n.H {
				t.Fatalf("split %d of %v is read as %d, and covers %d samples", split, n, got, area)
			}
		}
	}
	visit(p.Waves()[0][0])
	if !seen[Node{Rect: NewRect(60, 60, 4, 4), Depth: 2}] {
		t.Error("the smallest block was never reached")
	}
}

func TestEveryIntraModeIsReadBack(t *testing.T) {
	p := testPicture(wave)
	p.Enter(testBlock)
	for mode := range IntraMode(IntraModes) {
		writer := NewWriter(make(ContextModel, ContextCount))
		p.codeIntraMode(writer, &Block{Mode: mode})
		got := p.codeIntraMode(NewReader(make(ContextModel, ContextCount), writer.Finish()), new(Block))
		if got != mode {
			t.Errorf("mode %d is read as %d", mode, got)
		}
	}
}

func TestDeltaQPLowersEachUnitsStep(t *testing.T) {
	h := Header{Size: image.Pt(4*UnitSide, 4*UnitSide), Step: 1 << 14, Models: new(Models)}
	deltaQPs := rand.New(rand.NewPCG(1, 1)).Perm(maxDeltaQP + 1)
	writer := NewWriter(h.StartingModel(0))
	written := NewFrame(h, writer, Preamble{DeltaQP: deltaQPs})
	read := NewFrame(h, NewReader(h.StartingModel(0), writer.Finish()), Preamble{})
	if !slices.Equal(read.steps, written.steps) {
		t.Fatalf("read the steps %v, want %v", read.steps, written.steps)
	}
	for unit, deltaQP := range deltaQPs {
		got := read.StepAt(unit%4*UnitSide, unit/4*UnitSide)
		if want := float64(h.Step) * math.Exp2(-float64(deltaQP)/4); math.Abs(float64(got)/want-1) > 1e-3 {
			t.Errorf("a delta QP of %d gives the step %d, want %.0f", deltaQP, got, want)
		}
	}
}

// fuzzHeader has grey and colour links, with warps from mild to extreme.
func fuzzHeader(width, height, octave, links uint8, colour bool) Header {
	h := Header{
		Size:   image.Pt(1+int(width%72), 1+int(height%40)),
		Step:   16 << (octave % 13),
		Colour: colour,
		Models: ModelsByID(LatestModels),
	}
	for i := range int32(links % 4) {
		size := image.Pt(30, 20)
		plane := dsp.NewPlane(CodedArea(size), PlaneMargin)
		plane.Load(testkit.Scene(uint64(i), size.X, size.Y))
		source := &Decoded{Size: size, Planes: slices.Repeat([]*dsp.Plane{plane}, 3-2*int(i%2))}
		h.Links = append(h.Links, Link{source, features.Warp{0: 99 * i, 2: -7, 6: i << (octave % 22)}})
	}
	return h
}

// Small images keep the target quick, so that it reaches far more of the syntax than whole files do.
func FuzzPayload(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range uint8(24) {
		payload := make([]byte, 400)
		for k := range payload {
			payload[k] = byte(random.Uint32())
		}
		f.Add(payload, 11*i, 7*i, i, i, i%3 > 0)
	}
	f.Fuzz(func(t *testing.T, payload []byte, width, height, octave, links uint8, colour bool) {
		h := fuzzHeader(width, height, octave, links, colour)
		decoded, err := Decode(t.Context(), h, payload)
		if err != nil && !errors.Is(err, ErrLength) || err == nil && decoded.Pixels().Size() != h.Size {
			t.Fatalf("got %v", err)
		}
	})
}

// No conformance stream is long or extreme enough to feel these limits move by one unit.
func TestWeightsAndVectorsSaturate(t *testing.T) {
	model := ContextModel{24<<16 - 1, 1 - 24<<16}
	model.learn([]Context{0}, 1<<15, learningRate)
	model.learn([]Context{1}, -1<<15, learningRate)
	if !slices.Equal(model, ContextModel{24 << 16, -24 << 16}) {
		t.Errorf("the weights stop at %v", model)
	}
	far := Vector{-4000, 4000}
	if got := far.Plus(far); got != (Vector{-4095, 4095}) {
		t.Errorf("the vector stops at %v", got)
	}
}
