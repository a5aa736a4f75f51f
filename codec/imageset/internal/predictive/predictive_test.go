package predictive

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/internal/features"
	"gvcsr/internal/features/scenetest"
	"gvcsr/metrics"
)

const testStep = 20 * 64

var testSize = image.Pt(136, 100)

func TestTheTablesAreThoseOfTheFormat(t *testing.T) {
	const want = "584e3a24a4cacb3930043b799b291306039a623b6c2eda56566ea92c3b9270ec"
	if got := fmt.Sprintf("%x", sha256.Sum256(slices.Concat(priorFile, atomsFile))); got != want {
		t.Errorf("the tables' hash is %s: other tables need a new format version", got)
	}
	if len(priorFile) != 2*Features() {
		t.Errorf("the prior has %d weights for %d features", len(priorFile)/2, Features())
	}
	for atom := range slices.Chunk(words(atomsFile), residual.TileSide*residual.TileSide) {
		energy := 0.0
		for _, v := range atom {
			energy += float64(v) * float64(v)
		}
		if math.Abs(math.Sqrt(energy)-residual.AtomScale) > 2 {
			t.Fatalf("an atom has norm %.1f", math.Sqrt(energy))
		}
	}
}

func roundTrip(t *testing.T, img *image.Gray, links []Link, allowed Residuals) *Encoded {
	t.Helper()
	h := Header{Size: testSize, Step: testStep, Links: links, Tables: Builtin()}
	encoded, err := Encode(t.Context(), h, img, Options{Residuals: allowed})
	if err != nil {
		t.Fatal(err)
	}
	h.Links = nil
	for _, i := range encoded.Kept {
		h.Links = append(h.Links, links[i])
	}
	decoded, err := Decode(t.Context(), h, encoded.Payload)
	if err != nil || !bytes.Equal(decoded.Gray.Pix, encoded.Gray.Pix) || !slices.Equal(decoded.Model, encoded.Model) {
		t.Fatalf("the decoder differs from the encoder: %v", err)
	}
	return encoded
}

func TestEachKindOfResidualRoundTrips(t *testing.T) {
	img := scenetest.Scene(1, testSize.X, testSize.Y)
	for _, allowed := range []Residuals{OnlyTransforms, OnlyTiles} {
		e := roundTrip(t, img, nil, allowed)
		if (e.Usage.Tiled > 0) != (allowed == OnlyTiles) || (e.Usage.Transformed > 0) != (allowed == OnlyTransforms) {
			t.Errorf("restriction %d gave %+v", allowed, e.Usage)
		}
		if psnr := metrics.PSNR(metrics.MSE(img, e.Gray)); psnr < 28 {
			t.Errorf("restriction %d gave %.1f dB", allowed, psnr)
		}
	}
}

// The link's warp is wrong by a fraction of a pixel and more, and its exposure differs.
func TestMotionAndWeightingMakeUpForAPoorLink(t *testing.T) {
	scene := scenetest.Scene(2, 200, 140)
	shift, _ := features.Homography{1, 0, 21.25, 0, 1, 9.5, 0, 0, 1}.Fix(testSize)
	img := shift.Apply(scene, testSize)
	for i, v := range img.Pix {
		img.Pix[i] = uint8(20 + int(v)*3/4)
	}
	near, _ := features.Homography{1, 0, 8, 0, 1, 4, 0, 0, 1}.Fix(testSize)
	alone, linked := roundTrip(t, img, nil, Both), roundTrip(t, img, []Link{{scene, near}, {scene, near}}, Both)
	if 4*len(linked.Payload) > len(alone.Payload) || len(linked.Kept) != 1 {
		t.Errorf("%d bytes with links %v, %d alone", len(linked.Payload), linked.Kept, len(alone.Payload))
	}
}

func TestInheritance(t *testing.T) {
	img := scenetest.Scene(3, testSize.X, testSize.Y)
	for seed, bounds := range map[uint64][2]float64{3: {0.99, 1}, 4: {0, 0.35}} {
		parent := scenetest.Scene(seed, testSize.X, testSize.Y)
		if got, err := Inheritance(t.Context(), img, []Link{{Source: parent}}, testStep); err != nil || got < bounds[0] || got > bounds[1] {
			t.Errorf("scene %d passes on %.2f, want %v: %v", seed, got, bounds, err)
		}
	}
}
