package residual

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/models"
	"gvcsr/codec/imageset/internal/transform"
)

const (
	testStep   = 16 * 64
	testLambda = testStep * testStep / 160
	testSlack  = 5 * entropy.OneBit
)

// A rig is a searcher with a random model, and a coder with the built-in advisers.
type rig struct {
	*Searcher
	advised            *Coder
	random             *rand.Rand
	prediction, source dsp.Buffer
}

func newRig() *rig {
	random, set := rand.New(rand.NewPCG(1, 2)), models.Builtin()
	model := make(entropy.Model, 2*14383)
	for i := range 14383 {
		model[i] = random.Int32N(entropy.Unit) - entropy.Unit*5/8
	}
	return &rig{
		Searcher: NewSearcher(NewCoder(nil), model), random: random,
		advised: NewCoder(NewAdvice(set.Block, set.Level, nil, nil)),
	}
}

// pose enters a site of a random kind, whose source differs from the prediction by noise.
func (r *rig) pose(noise int) {
	size := dsp.Size{W: 4 << r.random.IntN(5), H: 4 << r.random.IntN(5)}
	for i := range r.prediction {
		r.prediction[i] = int16(450 + r.random.IntN(100))
		r.source[i] = r.prediction[i] + int16(r.random.IntN(2*noise+1)-noise)
	}
	site := Site{
		Size: size, Step: testStep, Origin: Origin(r.random.IntN(origins)), Busy: r.random.IntN(busies),
		Prediction: r.prediction.Block(size.W), Like: r.prediction.Block(size.W),
		Samples: dsp.NewPlane(dsp.Size{W: 128, H: 128}, 2), X: 64 * r.random.IntN(2), Y: 64 * r.random.IntN(2),
	}
	r.Enter(site)
	r.advised.Enter(site)
}

// check compares a choice with what coding it really costs, and reads it back with and without advice.
func (r *rig) check(t *testing.T, c Choice) {
	t.Helper()
	var rebuilt dsp.Buffer
	r.Rebuild(rebuilt.Block(r.Size.W), &c.Residual)
	r.Code(r.counter, &c.Residual)
	actual := dsp.SSE(rebuilt.Block(r.Size.W), r.source.Block(r.Size.W), r.Size)<<ErrorShift + testLambda*r.counter.Spent()
	if math.Abs(float64(actual)/float64(c.Cost)-1) > 0.01 {
		t.Fatalf("size %v, basis %d: the search says %d, coding costs %d", r.Size, c.Basis, c.Cost, actual)
	}
	for _, coder := range []*Coder{r.Coder, r.advised} {
		writer := entropy.NewWriter(slices.Clone(r.counter.Model))
		coder.Code(writer, &c.Residual)
		var got Residual
		if coder.Code(entropy.NewReader(slices.Clone(r.counter.Model), writer.Finish()), &got); !reflect.DeepEqual(got, c.Residual) {
			t.Fatalf("read %v, want %v", got, c.Residual)
		}
	}
}

func TestTheTrellisKnowsItsCost(t *testing.T) {
	r, escaped := newRig(), false
	var used [transform.Bases]int
	for range 300 {
		r.pose(25 << r.random.IntN(4))
		for i, offset := 0, int16(r.random.IntN(200)); i < len(r.source); i++ {
			r.source[i] += offset
		}
		best := r.Aim(r.source.Block(r.Size.W), testLambda)
		r.Try(transform.Basis(r.random.IntN(transform.Bases)*entropy.Int(r.hasBases())), testSlack, &best)
		r.check(t, best)
		used[best.Basis] += entropy.Int(best.Coded())
		escaped = escaped || best.Coded() && best.Levels[0] > escape
	}
	if slices.Min(used[:]) < 10 || !escaped {
		t.Errorf("the bases coded %v blocks; a level escaped: %v", used, escaped)
	}
}
