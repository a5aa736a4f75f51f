package datasets

import (
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"gvcsr/codec"
	"gvcsr/sparse"
)

func noise(seed uint64, width, height int) Image {
	img, random := image.NewGray(image.Rect(0, 0, width, height)), rand.New(rand.NewPCG(seed, 9))
	for i := range img.Pix {
		img.Pix[i] = uint8(random.Uint32())
	}
	return Image{}.with(sparse.Picture{Gray: img})
}

// squares maps the text of every side×side square that starts on a stride to its image.
func squares(images []Image, side, stride int, removeMean bool) map[string]int {
	found := map[string]int{}
	for i, m := range images {
		for y := 0; y+side <= m.Gray.Rect.Dy(); y += stride {
			for x := 0; x+side <= m.Gray.Rect.Dx(); x += stride {
				levels, sum := make([]float64, side*side), 0.0
				for k := range levels {
					levels[k] = float64(m.Gray.GrayAt(x+k%side, y+k/side).Y)
					sum += levels[k]
				}
				for k := 0; removeMean && k < len(levels); k++ {
					levels[k] -= sum / float64(len(levels))
				}
				found[fmt.Sprint(levels)] = i
			}
		}
	}
	return found
}

func TestTrainingPatches(t *testing.T) {
	images := []Image{noise(1, 13, 9), noise(2, 3, 20), noise(3, 8, 8)}
	aligned, anywhere := squares(images, 4, 4, true), squares(images, 4, 1, true)
	rapid.Check(t, func(t *rapid.T) {
		count, seed := rapid.IntRange(0, len(anywhere)).Draw(t, "count"), rapid.Uint64().Draw(t, "seed")
		s, err := TrainingPatches(images, 4, count, seed)
		if err != nil {
			t.Fatal(err)
		}
		if count == 0 {
			count = len(aligned)
		}
		distinct, onGrid := map[string]bool{}, 0
		for k := range s.K {
			patch := fmt.Sprint(s.At(k))
			if _, distinct[patch] = anywhere[patch]; !distinct[patch] {
				t.Fatalf("patch %d is in no image", k)
			}
			if _, ok := aligned[patch]; ok {
				onGrid++
			}
		}
		if s.K != count || len(distinct) != count || onGrid != min(count, len(aligned)) {
			t.Fatalf("%d patches, %d distinct, %d on the grid", s.K, len(distinct), onGrid)
		}
	})
	_, err := TrainingPatches(images, 4, len(anywhere)+1, 0)
	wantError(t, err, "even with overlap")
	_, err = TrainingPatches(images, 10, 0, 0)
	wantError(t, err, "as large as one 10×10 patch")
}

func TestTheSeedAloneDecides(t *testing.T) {
	images := []Image{noise(1, 256, 256)}
	patches := func(seed uint64) []float64 {
		s, _ := TrainingPatches(images, 8, 50, seed)
		return s.Data
	}
	mosaic := func(seed uint64) string {
		m, _ := Mosaic(images, 8, 128, seed)
		return m.SHA256
	}
	first, picture := patches(1), mosaic(1)
	if !slices.Equal(first, patches(1)) || slices.Equal(first, patches(2)) || picture != mosaic(1) || picture == mosaic(2) {
		t.Error("equal seeds must give equal draws, and others not")
	}
}

func TestMosaicSpreadsAlignedTiles(t *testing.T) {
	images := []Image{noise(1, 400, 300), noise(2, 130, 170), noise(3, 70, 40), noise(4, 5, 5)}
	m, err := Mosaic(images, 8, 16*24, 1)
	if err != nil {
		t.Fatal(err)
	}
	source, shares := squares(images, 32, 32, false), make([]int, len(images))
	for tile := range squares([]Image{m.Image}, 32, 32, false) {
		i, ok := source[tile]
		if !ok {
			t.Fatal("a tile is in no image")
		}
		shares[i]++
	}
	if want := []int{11, 11, 2, 0}; !slices.Equal(shares, want) {
		t.Errorf("the images give %v distinct tiles; want %v", shares, want)
	}
	for i, areas := range m.Sources {
		if len(m.Sources) != 3 || len(areas) != shares[i] {
			t.Errorf("source %d of %d lists %d tiles; want %d", i, len(m.Sources), len(areas), shares[i])
		}
	}
}

func TestMosaicNeverExceedsTheRequest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		side, size := rapid.IntRange(1, 100), rapid.IntRange(1, 20).Draw(t, "size")
		width, height, patches := side.Draw(t, "width"), side.Draw(t, "height"), rapid.IntRange(1, 5000).Draw(t, "patches")
		m, err := Mosaic([]Image{noise(1, width, height)}, size, patches, 1)
		if tooSmall := min(width, height) < size; tooSmall != (err != nil) {
			t.Fatalf("error %v", err)
		}
		if err == nil && (len(m.Gray.Pix) == 0 || len(m.Gray.Pix) > patches*size*size || m.Gray.Rect.Dx()%size != 0 || m.Gray.Rect.Dy()%size != 0) {
			t.Fatalf("the mosaic is %v", m.Gray.Rect)
		}
	})
}

func TestMeansCanStayInThePatches(t *testing.T) {
	images := []Image{noise(1, 13, 9), noise(3, 8, 8)}
	anywhere := squares(images, 4, 1, false)
	kept, err := CutTraining(images, codec.Cut{Size: 4, KeepMeans: true}, 20, 7)
	if err != nil {
		t.Fatal(err)
	}
	removed, err := TrainingPatches(images, 4, 20, 7)
	if err != nil {
		t.Fatal(err)
	}
	for k := range kept.K {
		if _, ok := anywhere[fmt.Sprint(kept.At(k))]; !ok {
			t.Fatalf("patch %d is in no image", k)
		}
		mean := kept.At(k)[0] - removed.At(k)[0]
		for i, level := range kept.At(k) {
			if level-mean != removed.At(k)[i] {
				t.Fatalf("patch %d is cut from another place", k)
			}
		}
	}
}
