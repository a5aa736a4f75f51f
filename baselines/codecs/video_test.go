package codecs

import (
	"image"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gvcsr/datasets"
	"gvcsr/internal/testkit"
	"gvcsr/metrics"
	"gvcsr/sparse"
)

func TestTenBitsKeepEveryColour(t *testing.T) {
	// Red lies 42.5 grey levels below mid-grey, and −1/√2 and −1/√6 of 255 along the other axes.
	if got := opponentAxes.separate([3]uint8{255, 0, 0}); got != [3]uint16{342, 95, 271} {
		t.Errorf("red is %v", got)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		a := opponentAxes
		for i := range 3 {
			a = a.turned(i, (i+1)%3, 2*random.Float64()-1)
		}
		for k := range 5000 {
			rgb := [3]uint8{uint8(random.Uint32()), uint8(random.Uint32()), uint8(random.Uint32())}
			if k < 8 { // the cube's corners
				rgb = [3]uint8{uint8(k & 1 * 255), uint8(k >> 1 & 1 * 255), uint8(k >> 2 * 255)}
			}
			if levels := a.separate(rgb); a.join(levels) != rgb || slices.Max(levels[:]) > 1023 {
				t.Fatalf("on %v, %v became %v and came back as %v", a, rgb, levels, a.join(levels))
			}
		}
	}
}

func TestPrincipalAxesFindPlantedOnes(t *testing.T) {
	strong, weak := vector{2. / 7, 3. / 7, 6. / 7}, vector{3. / 7, -6. / 7, 2. / 7}
	random := rand.New(rand.NewPCG(3, 4))
	img := image.NewRGBA(image.Rect(0, 0, 96, 96))
	for pixel := range slices.Chunk(img.Pix, 4) {
		along, across := 20*random.NormFloat64(), 5*random.NormFloat64()
		for c := range 3 {
			pixel[c] = uint8(128 + along*strong[c] + across*weak[c])
		}
	}
	a := principalAxes([]sparse.Picture{{RGB: img}})
	if a[0].dot(strong) < 0.999 || max(math.Abs(a[1].dot(weak)), math.Abs(a[2].dot(weak))) < 0.999 {
		t.Errorf("the axes are %v", a)
	}
}

func TestAnchorsKeepColour(t *testing.T) {
	var images []sparse.Picture
	for k := range 2 {
		img := image.NewRGBA(image.Rect(3, 2, 40, 23))
		for i := range len(img.Pix) / 4 { // green changes with each pixel, which subsampling would blur
			copy(img.Pix[4*i:], []uint8{uint8(i%37*6 + k), uint8(60 + i%37%2*100), uint8(250 - i/37*9), 255})
		}
		images = append(images, sparse.Picture{RGB: img})
	}
	fine := map[string]float64{"quality": 98, "bpp": 8, "qp": 10, "crf": 5, "cq-level": 5}
	for _, a := range All() {
		t.Run(a.Info().Name, func(t *testing.T) {
			t.Parallel()
			result, err := installed(t, a.Info().Name).Code(t.Context(), images, fine[a.Info().Setting.Name])
			if greyOnly := a.Info().Reconstruction || a.Info().Name == "3d-spiht"; greyOnly != (err != nil) || greyOnly == a.Info().Colour {
				t.Fatalf("error %v", err)
			} else if greyOnly {
				return
			}
			for i, img := range images {
				if quality := metrics.PSNR(metrics.RGBMSE(img.RGB, result[i].RGB)); quality < 38 || result[i].Bytes < 1 {
					t.Errorf("image %d: %.1f dB from %d bytes", i, quality, result[i].Bytes)
				}
			}
		})
	}
}

// The recorded run gave aomenc BT.709 planes.
func TestPrincipalAxesStrengthenAV1(t *testing.T) {
	coarse := row(t, "strong-anchors.csv", "gb82", "haze", "rgb", "av1", "52")
	fine := row(t, "strong-anchors.csv", "gb82", "haze", "rgb", "av1", "40")
	photo, err := datasets.ReadOptions{Colour: true}.Read(datasets.File{Path: filepath.Join(testkit.NeedData(t, "gb82"), "gb82", "haze.png")})
	if err != nil {
		t.Fatal(err)
	}
	result, err := installed(t, "av1").Code(t.Context(), []sparse.Picture{photo.Picture}, 46)
	if err != nil {
		t.Fatal(err)
	}
	bpp, quality := 8*float64(result[0].Bytes)/float64(len(photo.Gray.Pix)), metrics.PSNR(metrics.RGBMSE(photo.RGB, result[0].RGB))
	along := math.Log(bpp/number(t, coarse[5])) / math.Log(number(t, fine[5])/number(t, coarse[5]))
	recorded := (1-along)*number(t, coarse[6]) + along*number(t, fine[6])
	t.Logf("%.3f dB at %.5f bpp, where the recorded curve has %.3f", quality, bpp, recorded)
	if along < 0 || along > 1 || quality < recorded {
		t.Error("it is weaker, or outside the recorded rates")
	}
}
