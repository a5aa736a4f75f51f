package format

import (
	"image"
	"math"
	"slices"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
)

var (
	testSize  = image.Pt(64, 64)
	testBlock = NewRect(16, 16, 16, 16)
)

const testStep = 8 * 64

type pattern func(x, y float64) float64

func wave(x, y float64) float64 { return 500 + 200*math.Sin(x/5+y/7) + 100*math.Cos(y/4) }

func level(v float64) pattern { return func(_, _ float64) float64 { return v } }

func draw(plane *dsp.Plane, f pattern) *dsp.Plane {
	for y := range plane.H {
		for x := range plane.W {
			plane.Row(y)[x] = int16(math.Round(f(float64(x), float64(y))))
		}
	}
	plane.Extend(plane.W, plane.H)
	return plane
}

// testPicture is decoded, as the given pattern, above testBlock and to its left, by two intra blocks.
func testPicture(decoded pattern, references ...pattern) *Picture {
	p := NewPlainPicture(testSize, testStep, &motionContexts)
	draw(p.Samples, decoded)
	for _, f := range references {
		p.References = append(p.References, Reference{Plane: draw(NewReference(testSize).Plane, f)})
	}
	for _, r := range []Rect{NewRect(0, 0, 64, 16), NewRect(0, 16, 16, 48)} {
		p.Cover(r, &Block{Rect: r})
	}
	return p
}

func predict(p *Picture, b Block) dsp.Block {
	b.Rect = testBlock
	p.Enter(testBlock)
	prediction := new(dsp.Buffer).Block(b.W)
	p.Predict(prediction, &b)
	return prediction
}

// worstDifference compares a prediction of testBlock with a pattern.
func worstDifference(prediction dsp.Block, want pattern) (worst float64) {
	for y := range testBlock.H {
		for x, v := range prediction.Row(y, testBlock.W) {
			worst = max(worst, math.Abs(float64(v)-want(float64(testBlock.X+x), float64(testBlock.Y+y))))
		}
	}
	return worst
}

func moved(x, y int16, reference uint8) Motion {
	return Motion{From: [2]Hypothesis{{Vector{x, y}, reference}}, Count: 1}
}

func TestEveryQuarterPixelVectorShiftsTheReference(t *testing.T) {
	p := testPicture(level(0), wave)
	for i := range int16(64) {
		v := Vector{i%8 - 4, i/8 - 4}
		shifted := func(x, y float64) float64 { return wave(x+float64(v.X)/4, y+float64(v.Y)/4) }
		if miss := worstDifference(predict(p, Block{Motion: moved(v.X, v.Y, 0)}), shifted); miss > 2.5 {
			t.Errorf("the vector %v misses by %.1f", v, miss)
		}
	}
}

func TestAVectorFarOutsideRepeatsTheCorner(t *testing.T) {
	p := testPicture(level(0), wave)
	got := predict(p, Block{Motion: moved(-maxVector, maxVector, 0)})
	if miss := worstDifference(got, level(wave(0, 63))); miss > 0.5 {
		t.Errorf("it misses the corner by %.1f", miss)
	}
}

func TestTwoHypothesesGiveTheirMean(t *testing.T) {
	p := testPicture(level(0), wave, level(100))
	pair := Motion{From: [2]Hypothesis{{Reference: 0}, {Reference: 1}}, Count: 2}
	mean := func(x, y float64) float64 { return (wave(x, y) + 100) / 2 }
	if miss := worstDifference(predict(p, Block{Motion: pair}), mean); miss > 0.75 {
		t.Errorf("it misses the mean by %.2f", miss)
	}
}

func TestIlluminationCompensationFollowsTheNeighbours(t *testing.T) {
	brighter := func(x, y float64) float64 { return wave(x, y) + 80 }
	m := moved(0, 0, 0)
	m.Illumination = true
	if miss := worstDifference(predict(testPicture(brighter, wave), Block{Motion: m}), brighter); miss > 1 {
		t.Errorf("a brighter picture is missed by %.1f", miss)
	}
}

func TestOverlapFadesIntoTheNeighboursMotion(t *testing.T) {
	p := testPicture(level(0), level(0), level(640))
	p.BlockAt(16, 15).Motion = moved(0, 0, 1)
	got := predict(p, Block{Motion: moved(0, 0, 0)})
	for y, want := range []int16{280, 220, 160, 110, 70, 40, 20, 10, 0} {
		if row := got.Row(y, testBlock.W); slices.Min(row) != want || slices.Max(row) != want {
			t.Errorf("row %d is %v, want %d", y, row, want)
		}
	}
}

func TestMergeCandidatesAndPredictorsComeFromTheNeighbours(t *testing.T) {
	p := testPicture(level(0), level(0), level(0))
	left, above := moved(5, 6, 1), moved(-3, 2, 1)
	p.BlockAt(15, 16).Motion, p.BlockAt(16, 15).Motion = left, above
	p.Enter(testBlock)
	pair := Motion{From: [2]Hypothesis{left.From[0], above.From[0]}, Count: 2}
	want := []Motion{left, above, pair, moved(0, 0, 0), moved(0, 0, 1)}
	if got := p.MergeCandidates(); !slices.Equal(got, want) {
		t.Errorf("the candidates are %v, want %v", got, want)
	}
	unused, used := p.VectorPredictors(0), p.VectorPredictors(1)
	if unused != [2]Vector{} || used != [2]Vector{{5, 6}, {-3, 2}} {
		t.Errorf("the predictors are %v and %v", unused, used)
	}
}

func TestChromaFromLumaFindsAPlantedLine(t *testing.T) {
	chroma := func(x, y float64) float64 { return 800 - wave(x, y)/2 }
	p := testPicture(chroma)
	p.Plane = 1
	p.guides = []guide{{plane: draw(dsp.NewPlane(p.Samples.Size, 0), wave)}}
	p = p.Fork()
	with := worstDifference(predict(p, Block{Mode: DC, FromLuma: true}), chroma)
	without := worstDifference(predict(p, Block{Mode: DC}), chroma)
	if with > 3 || without < 50 {
		t.Errorf("it misses by %.1f with the luma, and by %.1f without", with, without)
	}
}

func TestEachTermHasItsStatedNorm(t *testing.T) {
	const termLevel = -40
	p := testPicture(level(0), wave, level(500))
	pair := Motion{From: [2]Hypothesis{{Reference: 0}, {Reference: 1}}, Count: 2}
	plain := predict(p, Block{Motion: pair})
	for atom := range uint8(MaxAtoms) {
		code := SparseCode{Terms: [MaxTerms]Term{{atom, termLevel}}, Count: 1}
		change := dsp.SSE(predict(p, Block{Motion: pair, Code: code}), plain, testBlock.Size)
		steps := math.Sqrt(float64(change)) / float64(StepInSamples(testStep))
		if math.Abs(steps+0.75*termLevel) > 0.3 {
			t.Errorf("atom %d moves the prediction by %.2f steps", atom, steps)
		}
	}
}

func TestAWeightingIsItsFormula(t *testing.T) {
	p := testPicture(level(0), wave)
	p.References[0].SetWeighting(Weighting{Gain: -16, Offset: 21})
	want := func(x, y float64) float64 { return 512 + (wave(x, y)-512)*0.75 + 42 }
	if miss := worstDifference(predict(p, Block{Motion: moved(0, 0, 0)}), want); miss > 1 {
		t.Errorf("it misses by %.1f", miss)
	}
}

func TestAReferenceFilterIsItsConvolution(t *testing.T) {
	p := testPicture(level(0), wave)
	p.References[0].SetFilter(ReferenceFilter{{0, 0, 0, 0, 0, 32}, {0, -16}}, testSize)
	across := func(x, y float64) float64 { return (wave(x-6, y) + 2*wave(x, y) + wave(x+6, y)) / 4 }
	want := func(x, y float64) float64 { return (10*across(x, y) - across(x, y-2) - across(x, y+2)) / 8 }
	if miss := worstDifference(predict(p, Block{Motion: moved(0, 0, 0)}), want); miss > 1.5 {
		t.Errorf("it misses by %.1f", miss)
	}
}
