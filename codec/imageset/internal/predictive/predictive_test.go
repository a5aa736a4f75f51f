package predictive

import (
	"bytes"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/models"
	"gvcsr/internal/features"
	"gvcsr/internal/testkit"
)

const testStep = 20 * 64

var testSize = image.Pt(136, 100)

func TestThePriorsFitTheSyntax(t *testing.T) {
	for _, prior := range models.Builtin().Priors {
		if len(prior) != Features() {
			t.Errorf("a prior has %d weights for %d features", len(prior), Features())
		}
	}
}

func roundTrip(t *testing.T, img *image.Gray, links []Link, options Options) *Encoded {
	t.Helper()
	h := Header{Size: testSize, Step: testStep, Links: links, Models: models.Builtin()}
	options.Effort = Fast
	encoded, err := Encode(t.Context(), h, Pixels{Gray: img}, options)
	if err != nil {
		t.Fatal(err)
	}
	h.Links = nil
	for _, i := range encoded.Kept {
		h.Links = append(h.Links, links[i])
	}
	if decoded, err := Decode(t.Context(), h, encoded.Payload); err != nil || !reflect.DeepEqual(decoded, encoded.Decoded) {
		t.Fatalf("the decoder differs from the encoder: %v", err)
	}
	return encoded
}

// The link's warp is wrong by a fraction of a pixel and more, and its exposure differs.
func TestMotionAndWeightingMakeUpForAPoorLink(t *testing.T) {
	scene := testkit.Scene(2, 200, 140)
	shift, _ := features.Homography{1, 0, 21.25, 0, 1, 9.5, 0, 0, 1}.Fix(testSize)
	img := shift.Apply(scene, testSize)
	for i, v := range img.Pix {
		img.Pix[i] = uint8(20 + int(v)*3/4)
	}
	near, _ := features.Homography{1, 0, 8, 0, 1, 4, 0, 0, 1}.Fix(testSize)
	link := Link{Original(Pixels{Gray: scene}), near}
	alone, linked := roundTrip(t, img, nil, Options{}), roundTrip(t, img, []Link{link, link}, Options{})
	if 4*len(linked.Payload) > len(alone.Payload) || len(linked.Kept) != 1 {
		t.Errorf("%d bytes with links %v, %d alone", len(linked.Payload), linked.Kept, len(alone.Payload))
	}
}

func TestNotchesLowerTheErrorOfTheirUnit(t *testing.T) {
	img := testkit.Scene(1, testSize.X, testSize.Y)
	miss := func(notches []int) int64 {
		got := roundTrip(t, img, nil, Options{Notches: notches}).planes[0]
		return dsp.SSE(got.At(UnitSide, 0), Original(Pixels{Gray: img}).planes[0].At(UnitSide, 0), dsp.Size{W: UnitSide, H: UnitSide})
	}
	if plain, fine := miss(nil), miss([]int{0, 2 * NotchesPerOctave, 0, 0, 0, 0}); 4*fine > plain {
		t.Errorf("a quarter of the step takes the squared error from %d to %d", plain, fine)
	}
}

func TestAPlantedFocusIsFound(t *testing.T) {
	sharp, want := Pixels{Gray: testkit.Scene(4, testSize.X, testSize.Y)}, focus{{30, 10}, {16}}
	soft := Original(sharp).planes[0]
	want.apply(soft, testSize)
	surveys, err := surveyLinks(t.Context(), soft, testSize, []Link{{Source: Original(sharp)}}, testStep/8, 0)
	if err != nil {
		t.Fatal(err)
	}
	for i := range 2 * focusReach {
		if got := surveys[0].focus; dsp.Abs(got[i%2][i/2]-want[i%2][i/2]) > 3 { // the gain takes up a little of the blur
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestInheritance(t *testing.T) {
	img := Original(Pixels{Gray: testkit.Scene(3, testSize.X, testSize.Y)})
	for seed, bounds := range map[uint64][2]float64{3: {0.9, 1.1}, 4: {0, 0.35}} {
		bequests, err := Inheritance(t.Context(), img, []Link{{Source: Original(Pixels{Gray: testkit.Scene(seed, testSize.X, testSize.Y)})}}, testStep)
		var passed, all float64
		for _, b := range bequests {
			passed += b.At(testStep)
		}
		for _, tally := range img.Detail() {
			all += tally.At(testStep)
		}
		if got := passed / all; err != nil || got < bounds[0] || got > bounds[1] || math.IsNaN(got) {
			t.Errorf("scene %d passes on %.2f, want %v: %v", seed, got, bounds, err)
		}
	}
}

func TestOriginalKeepsAGreyImage(t *testing.T) {
	if img := testkit.Scene(3, 13, 9); !bytes.Equal(Original(Pixels{Gray: img}).Pixels().Gray.Pix, img.Pix) {
		t.Error("the pixels changed")
	}
}

// Small images keep the target quick, so that it reaches far more of the syntax than whole files do.
func FuzzPayload(f *testing.F) {
	header := func(width, height, octave, links uint8, colour bool) Header {
		h := Header{Size: image.Pt(1+int(width%72), 1+int(height%40)), Step: 16 << (octave % 13), Colour: colour, Models: models.Builtin()}
		for i := range int32(links % 4) {
			source := Original(Pixels{Gray: testkit.Scene(uint64(i), 30, 20)})
			for range 2 * (1 - i%2) {
				source.planes = append(source.planes, source.planes[0])
			}
			h.Links = append(h.Links, Link{source, features.Warp{0: 99 * i, 2: -7, 6: i << (octave % 22)}})
		}
		return h
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range uint8(24) {
		payload := make([]byte, 400)
		for k := range payload {
			payload[k] = byte(random.Uint32())
		}
		f.Add(payload, 11*i, 7*i, i, i, i%3 > 0)
	}
	f.Fuzz(func(t *testing.T, payload []byte, width, height, octave, links uint8, colour bool) {
		h := header(width, height, octave, links, colour)
		decoded, err := Decode(t.Context(), h, payload)
		if err != nil && !errors.Is(err, ErrLength) || err == nil && decoded.Pixels().Size() != h.Size {
			t.Fatalf("got %v", err)
		}
	})
}
