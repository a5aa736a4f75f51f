package search

import (
	"bytes"
	"errors"
	"image"
	"math/rand/v2"
	"reflect"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/internal/features"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

const testStep = 20 * 64

var testSize = image.Pt(136, 100)

func scene(seed uint64) format.Pixels {
	return format.Pixels{Gray: testkit.Scene(seed, testSize.X, testSize.Y)}
}

// roundTrip encodes img, and checks that the decoder ends in the encoder's very state.
func roundTrip(t *testing.T, img format.Pixels, links []format.Link, preamble format.Preamble) *Encoded {
	t.Helper()
	h := format.Header{
		Size: img.Size(), Colour: img.RGB != nil, Step: testStep, Links: links,
		Models: format.ModelsByID(format.LatestModels),
	}
	encoded, err := Encode(t.Context(), h, img, Options{Preamble: preamble, Effort: Fast})
	if err != nil {
		t.Fatal(err)
	}
	h.Links = nil
	for _, i := range encoded.Kept {
		h.Links = append(h.Links, links[i])
	}
	decoded, err := format.Decode(t.Context(), h, encoded.Payload)
	if err != nil || !reflect.DeepEqual(decoded, encoded.Decoded) {
		t.Fatalf("the decoder differs from the encoder: %v", err)
	}
	return encoded
}

// The link's warp is wrong by a fraction of a pixel and more, and its exposure differs.
func TestMotionAndWeightingMakeUpForAPoorLink(t *testing.T) {
	whole := testkit.Scene(2, 200, 140)
	shift, _ := features.Homography{1, 0, 21.25, 0, 1, 9.5, 0, 0, 1}.Fix(testSize)
	img := format.Pixels{Gray: shift.Apply(whole, testSize)}
	for i, v := range img.Gray.Pix {
		img.Gray.Pix[i] = uint8(20 + int(v)*3/4)
	}
	near, _ := features.Homography{1, 0, 8, 0, 1, 4, 0, 0, 1}.Fix(testSize)
	link := format.Link{Source: Original(format.Pixels{Gray: whole}), Warp: near}
	alone := roundTrip(t, img, nil, format.Preamble{})
	linked := roundTrip(t, img, []format.Link{link, link}, format.Preamble{})
	if 4*len(linked.Payload) > len(alone.Payload) || len(linked.Kept) != 1 {
		t.Errorf("%d bytes with links %v, %d alone", len(linked.Payload), linked.Kept, len(alone.Payload))
	}
}

func TestDeltaQPLowersTheErrorOfItsUnit(t *testing.T) {
	const side = format.UnitSide
	img := scene(1)
	miss := func(deltaQP []int) int64 {
		got := roundTrip(t, img, nil, format.Preamble{DeltaQP: deltaQP}).Planes[0]
		return dsp.SSE(got.At(side, 0), Original(img).Planes[0].At(side, 0), dsp.Size{W: side, H: side})
	}
	plain, fine := miss(nil), miss([]int{0, 2 * format.DeltaQPPerOctave, 0, 0, 0, 0})
	if 4*fine > plain {
		t.Errorf("a quarter of the step takes the squared error from %d to %d", plain, fine)
	}
}

// tinted returns a picture whose colours lie on one line.
func tinted(grey *image.Gray) *image.RGBA {
	img := image.NewRGBA(grey.Rect)
	for i, v := range grey.Pix {
		copy(img.Pix[4*i:], []uint8{v, 30 + v/4*3, 60 + v/4, 255})
	}
	return img
}

func TestChromaThatFollowsTheLumaCostsLittle(t *testing.T) {
	colour := format.Pixels{RGB: tinted(testkit.Scene(1, 72, 64))}
	all := len(roundTrip(t, colour, nil, format.Preamble{}).Payload)
	luma := len(roundTrip(t, Original(colour).Pixels(), nil, format.Preamble{}).Payload)
	if 4*all > 5*luma {
		t.Errorf("%d bytes in colour, and %d for the luma alone", all, luma)
	}
}

// The encoder filters whole planes, and the decoder bands, of which the last is here shorter than their overlap.
func TestEveryEffortDecodesAlikeInBandsForAnyJobs(t *testing.T) {
	parent := format.Pixels{RGB: tinted(testkit.Scene(5, 72, 262))}
	h := format.Header{Size: parent.Size(), Colour: true, Step: testStep, Models: format.ModelsByID(format.LatestModels)}
	h.Links = []format.Link{{Source: roundTrip(t, parent, nil, format.Preamble{}).Decoded}}
	img := format.Pixels{RGB: tinted(testkit.Scene(6, 72, 262))}
	copy(img.RGB.Pix, parent.RGB.Pix[8:len(parent.RGB.Pix)/2])
	for _, effort := range []Effort{Fast, Fastest, Draft} {
		var payloads [][]byte
		for _, jobs := range []int{1, 4} {
			ctx := sparse.WithJobs(t.Context(), jobs)
			encoded, err := Encode(ctx, h, img, Options{Effort: effort})
			if err != nil {
				t.Fatal(err)
			}
			decoded, err := format.Decode(ctx, h, encoded.Payload)
			if err != nil || !reflect.DeepEqual(decoded, encoded.Decoded) {
				t.Errorf("at effort %d, %d jobs decode another image: %v", effort, jobs, err)
			}
			if _, err := format.Decode(ctx, h, encoded.Payload[:8]); !errors.Is(err, format.ErrLength) {
				t.Errorf("at effort %d, %d jobs say of a cut payload: %v", effort, jobs, err)
			}
			payloads = append(payloads, encoded.Payload)
		}
		if !bytes.Equal(payloads[0], payloads[1]) {
			t.Errorf("at effort %d the bytes depend on the jobs", effort)
		}
	}
}

func TestEachToolCanBeSwitchedOff(t *testing.T) {
	parent := roundTrip(t, format.Pixels{RGB: tinted(testkit.Scene(5, 64, 48))}, nil, format.Preamble{})
	img := format.Pixels{RGB: tinted(testkit.Scene(6, 64, 48))}
	links := []format.Link{{Source: parent.Decoded}}
	all := roundTrip(t, img, links, format.Preamble{})
	for tool := format.Mixing; tool <= Pruning; tool <<= 1 {
		if bytes.Equal(roundTrip(t, img, links, format.Preamble{Without: tool}).Payload, all.Payload) {
			t.Errorf("switching off %s changes nothing", ToolNames[dsp.Log2(int(tool))])
		}
	}
}

func TestAPlantedReferenceFilterAndWeightingAreFound(t *testing.T) {
	links := []format.Link{{Source: Original(scene(4))}}
	find := func(f format.ReferenceFilter, w format.Weighting) format.Reference {
		planted, err := links[0].Reference(t.Context(), testSize)
		if err != nil {
			t.Fatal(err)
		}
		planted.SetFilter(f, testSize)
		planted.SetWeighting(w)
		surveys, err := surveyLinks(t.Context(), planted.Plane, testSize, links, testStep/8, 0)
		if err != nil {
			t.Fatal(err)
		}
		return surveys[0].Reference
	}
	blur := format.ReferenceFilter{{30, 10}, {16}}
	found := find(blur, format.Weighting{}).Filter
	for i := range 2 * filterReach {
		if dsp.Abs(found[i%2][i/2]-blur[i%2][i/2]) > 3 { // the gain takes up a little of the blur
			t.Fatalf("found the filter %v, want %v", found, blur)
		}
	}
	dim := format.Weighting{Gain: -20, Offset: 33}
	if got := find(format.ReferenceFilter{}, dim); got.Weighting != dim || got.Filter != (format.ReferenceFilter{}) {
		t.Errorf("found the weighting %v and the filter %v, want %v alone", got.Weighting, got.Filter, dim)
	}
}

func TestErrorsPropagateOnlyFromARelatedImage(t *testing.T) {
	img := Original(scene(3))
	var detail float64
	for _, tally := range Detail(img) {
		detail += tally.At(testStep)
	}
	for seed, bounds := range map[uint64][2]float64{3: {0.9, 1.1}, 4: {0, 0.35}} {
		all, err := Propagate(t.Context(), img, []format.Link{{Source: Original(scene(seed))}}, testStep, Normal)
		var share float64
		for _, p := range all {
			share += p.At(testStep) / detail
		}
		if err != nil || !(share >= bounds[0] && share <= bounds[1]) {
			t.Errorf("scene %d passes on %.2f, want %v: %v", seed, share, bounds, err)
		}
	}
}

func TestOriginalKeepsAGreyImage(t *testing.T) {
	img := testkit.Scene(3, 13, 9)
	if !bytes.Equal(Original(format.Pixels{Gray: img}).Pixels().Gray.Pix, img.Pix) {
		t.Error("the pixels changed")
	}
}

func TestFitFindsAPlantedColourAxis(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	img := image.NewRGBA(image.Rect(0, 0, 64, 64))
	for i := 0; i < len(img.Pix); i += 4 {
		v := uint8(random.IntN(20))
		copy(img.Pix[i:], []uint8{60 + 4*v, 60 + 3*v, 60 + v, 255})
	}
	chroma := func(b format.ColourBasis) (sum float64) {
		for _, p := range separate(format.Pixels{RGB: img}, b)[1:] {
			sum += variance(p.At(0, 0), p.Size)
		}
		return sum
	}
	scatter := MeasureScatter(img, 2)
	fitted, fixed := chroma(scatter.Fit()), chroma(format.ColourBasis{})
	if 200*fitted > fixed {
		t.Errorf("chroma keeps a variance of %.2f, against %.2f on the fixed axes", fitted, fixed)
	}
}

func TestPursuitRecoversAPlantedCode(t *testing.T) {
	h := format.Header{Size: testSize, Step: testStep / 4, Models: new(format.Models)}
	frame := format.NewFrame(h, format.NewWriter(h.StartingModel(0)), format.Preamble{})
	e := &planeEncoder{Picture: frame.NewPicture(0), source: Original(scene(1)).Planes[0]}
	reference := format.NewReference(testSize)
	reference.Plane.Load(scene(2).Gray)
	e.References = append(e.References, reference)
	s := e.newSearcher()
	s.lambda = lambdaFor(h.Step)

	b := format.Block{Rect: format.NewRect(0, 0, 32, 32), Motion: format.Motion{Count: 1}}
	s.Enter(b.Rect)
	planted := b
	planted.Code = format.SparseCode{Terms: [format.MaxTerms]format.Term{{Atom: 1, Level: -17}}, Count: 1}
	prediction := new(dsp.Buffer).Block(b.W)
	s.Predict(prediction, &planted)
	dsp.Copy(s.siteSource(), prediction, b.Size)
	s.pursue(&b)
	if b.Code != planted.Code {
		t.Errorf("found %v, want %v", b.Code, planted.Code)
	}
}
