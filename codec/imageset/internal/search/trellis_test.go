package search

import (
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// A rig poses random blocks to a searcher with a random model, and to a picture with the context networks.
type rig struct {
	*residualSearcher
	random          *rand.Rand
	plain, withNets *format.Picture
	source          dsp.Buffer
}

func newRig() *rig {
	r := &rig{random: rand.New(rand.NewPCG(1, 2))}
	h := format.Header{Size: image.Pt(128, 128), Step: 16 * 64, Models: format.ModelsByID(format.LatestModels)}
	r.withNets = format.NewFrame(h, format.NewWriter(h.StartingModel(0)), format.Preamble{}).NewPicture(0)
	reference := format.NewReference(h.Size)
	for y := range h.Size.Y {
		for x := range h.Size.X {
			reference.Plane.Row(y)[x] = int16(450 + r.random.IntN(100))
		}
	}
	r.withNets.References = append(r.withNets.References, reference)
	r.plain = r.withNets.Fork()

	model := make(format.ContextModel, 2*format.ContextCount)
	for i := range format.ContextCount {
		model[i] = r.random.Int32N(format.LogitUnit) - format.LogitUnit*5/8
	}
	r.residualSearcher = newResidualSearcher(r.plain.Residual, model)
	r.lambda = lambdaFor(h.Step)
	return r
}

// pose prepares a block of a random size and kind, whose source differs from its prediction by an offset and noise.
func (r *rig) pose() {
	b := format.Block{Rect: format.NewRect(0, 0, 4<<r.random.IntN(5), 4<<r.random.IntN(5))}
	b.Motion.Count = uint8(r.random.IntN(3))
	for _, p := range []*format.Picture{r.plain, r.withNets} {
		p.Enter(b.Rect)
		p.Prepare(&b)
	}
	noise, offset := 25<<r.random.IntN(4), r.random.IntN(200)
	for i, v := range r.plain.Prediction[:b.W*b.H] {
		r.source[i] = v + int16(offset+r.random.IntN(2*noise+1)-noise)
	}
}

// check compares a choice with what coding it really costs, and reads it back with and without the networks.
func (r *rig) check(t *testing.T, c residualChoice) {
	t.Helper()
	rebuilt := new(dsp.Buffer).Block(r.W)
	r.Reconstruct(rebuilt, &c.Residual)
	r.Code(r.counter, &c.Residual)
	actual := dsp.SSE(rebuilt, r.source.Block(r.W), r.Size)<<errorShift + r.lambda*r.counter.Spent()
	if math.Abs(float64(actual)/float64(c.cost)-1) > 0.01 {
		t.Fatalf("size %v, basis %d: the search says %d, coding costs %d", r.Size, c.Basis, c.cost, actual)
	}
	for _, coder := range []*format.ResidualCoder{r.plain.Residual, r.withNets.Residual} {
		writer := format.NewWriter(slices.Clone(r.counter.Model))
		coder.Code(writer, &c.Residual)
		var got format.Residual
		coder.Code(format.NewReader(slices.Clone(r.counter.Model), writer.Finish()), &got)
		if !reflect.DeepEqual(got, c.Residual) {
			t.Fatalf("read %v, want %v", got, c.Residual)
		}
	}
}

func TestTheTrellisKnowsItsCost(t *testing.T) {
	r, escaped := newRig(), false
	var used [dsp.Bases]int
	for range 300 {
		r.pose()
		best := r.aim(r.source.Block(r.W), r.lambda)
		r.try(dsp.Basis(r.random.IntN(dsp.Bases)*dsp.Int(r.HasBases())), 5*format.OneBit, &best)
		r.check(t, best)
		used[best.Basis] += dsp.Int(best.Coded())
		escaped = escaped || best.Coded() && best.Levels[0] > format.Escape
	}
	if slices.Min(used[:]) < 10 || !escaped {
		t.Errorf("the bases coded %v blocks; a level escaped: %v", used, escaped)
	}
}
