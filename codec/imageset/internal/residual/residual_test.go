package residual

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/transform"
)

const (
	testStep   = 16 * 64
	testLambda = testStep * testStep / 160
)

// A rig is a searcher with a random model and dictionary.
type rig struct {
	*Searcher
	random             *rand.Rand
	prediction, source dsp.Buffer
}

func newRig() *rig {
	random := rand.New(rand.NewPCG(1, 2))
	model, atoms := make(entropy.Model, Layout), make([]int16, Atoms*tileArea)
	for i := range model {
		model[i] = random.Int32N(entropy.Unit) - entropy.Unit*5/8
	}
	for i := range atoms {
		atoms[i] = int16(AtomScale / TileSide * (2*random.IntN(2) - 1))
	}
	return &rig{Searcher: NewSearcher(NewCoder(testStep, NewDictionary(atoms)), model, testLambda), random: random}
}

// pose enters a site whose source differs from the prediction by noise.
func (r *rig) pose(size dsp.Size, noise int) {
	for i := range r.prediction {
		r.prediction[i] = int16(450 + r.random.IntN(100))
		r.source[i] = r.prediction[i] + int16(r.random.IntN(2*noise+1)-noise)
	}
	r.Enter(Site{size, Origin(r.random.IntN(origins)), r.random.IntN(busies), r.prediction.Block(size.W)})
}

// check compares a choice with what coding it really costs, and reads it back.
func (r *rig) check(t *testing.T, c Choice) {
	t.Helper()
	var rebuilt dsp.Buffer
	r.Rebuild(rebuilt.Block(r.Size.W), &c.Residual)
	r.Code(r.counter, &c.Residual)
	actual := dsp.SSE(rebuilt.Block(r.Size.W), r.source.Block(r.Size.W), r.Size)<<ErrorShift + testLambda*r.counter.Spent()
	if math.Abs(float64(actual)/float64(c.Cost)-1) > 0.01 {
		t.Fatalf("size %v: the search says %d, coding costs %d", r.Size, c.Cost, actual)
	}
	writer := entropy.NewWriter(slices.Clone(r.counter.Model))
	r.Code(writer, &c.Residual)
	var got Residual
	r.Code(entropy.NewReader(slices.Clone(r.counter.Model), writer.Finish()), &got)
	if !reflect.DeepEqual(got, c.Residual) {
		t.Fatalf("read %v, want %v", got, c.Residual)
	}
}

func TestTheTrellisKnowsItsCost(t *testing.T) {
	r, coded, escaped := newRig(), 0, false
	for range 300 {
		size := dsp.Size{W: 4 << r.random.IntN(5), H: 4 << r.random.IntN(5)}
		r.pose(size, 25<<r.random.IntN(4))
		for i, offset := 0, int16(r.random.IntN(200)); i < len(r.source); i++ {
			r.source[i] += offset
		}
		best := r.Aim(r.source.Block(size.W))
		r.TryCosine(&best)
		r.TryOtherBases(&best, transform.Bases-1)
		r.check(t, best)
		coded += entropy.Int(best.Coded())
		escaped = escaped || best.Coded() && best.Levels[0] > escape
	}
	if coded < 200 || !escaped {
		t.Errorf("only %d blocks were coded; a level escaped: %v", coded, escaped)
	}
}

func TestPlantedAtomsAreFound(t *testing.T) {
	r, size := newRig(), dsp.Size{W: 16, H: 8}
	want := Residual{Tiles: []Tile{{[]int32{3, 300}, []int32{9, -6}}, {[]int32{511}, []int32{-12}}}}
	r.pose(size, 0)
	r.Rebuild(r.source.Block(size.W), &want)
	best := r.Aim(r.source.Block(size.W))
	r.TryCosine(&best)
	r.TryTiles(&best)
	if !reflect.DeepEqual(best.Residual, want) {
		t.Fatalf("found %v", best.Residual)
	}
	r.check(t, best)
}
