package imageset

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"slices"
	"testing"

	"gvcsr/internal/testkit"
	"gvcsr/metrics"
	"gvcsr/sparse"
)

// mixed has odd sizes, grey and colour, and a photo that stands alone.
func mixed() Photos {
	photos := colourViews(2, 93, 67)
	photos[1].RGB, _ = photos[1].RGB.SubImage(image.Rect(2, 1, 89, 66)).(*image.RGBA)
	return append(photos, Photo{Name: "other", Gray: testkit.Scene(5, 31, 45)})
}

func TestTargetsAreMet(t *testing.T) {
	for name, s := range map[string]Settings{
		"psnr": {PSNR: 31.5}, "bytes": {Bytes: 1500},
		"even psnr": {PSNR: 30, Even: true}, "even bytes": {Bytes: 1200, Even: true},
		"even step": {Step: 40, Even: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var last Progress
			s.Effort, s.Progress = Fast, func(p Progress) { last = p }
			set := compress(t, mixed(), s)
			size := int64(len(set.Data))
			best, worst := metrics.PSNR(slices.Min(set.MSE)), metrics.PSNR(slices.Max(set.MSE))
			switch {
			case s.Bytes > 0 && (size > s.Bytes || 100*size < 97*s.Bytes),
				s.PSNR > 0 && !s.Even && (worst < s.PSNR || worst > s.PSNR+0.2),
				s.PSNR > 0 && s.Even && (worst < s.PSNR || set.PSNR > s.PSNR+0.5),
				s.Even && best > worst+1, set.Notice != "":
				t.Errorf("%d bytes at %.2f dB, from %.2f to %.2f. %s", size, set.PSNR, worst, best, set.Notice)
			case last.Done != 3 || last.Draft || last.Bytes != size || last.PSNR != set.PSNR:
				t.Errorf("the last progress was %+v", last)
			}
		})
	}
}

func TestPaperModeMeetsATarget(t *testing.T) {
	set := compress(t, Photos{{Name: "a", Gray: testkit.Scene(5, 48, 40)}}, Settings{Mode: Paper, PSNR: 33})
	if set.PSNR < 33 || set.PSNR > 33.2 {
		t.Errorf("%.2f dB", set.PSNR)
	}
}

func TestTheNearestTargetCanBeReached(t *testing.T) {
	photos := Photos{{Name: "a", Gray: testkit.Scene(5, 40, 24)}}
	for _, even := range []bool{false, true} {
		var nearest *UnreachableError
		if _, err := Compress(t.Context(), photos, Settings{Bytes: 10, Even: even}); !errors.As(err, &nearest) {
			t.Fatalf("got %v", err)
		}
		size := len(compress(t, photos, Settings{Bytes: nearest.Bytes, Even: even}).Data)
		if int64(size) > nearest.Bytes {
			t.Errorf("%d bytes, after %v", size, nearest)
		}
	}
	var nearest *UnreachableError
	if _, err := Compress(t.Context(), photos, Settings{Mode: Paper, PSNR: 150}); !errors.As(err, &nearest) {
		t.Fatalf("got %v", err)
	}
	compress(t, photos, Settings{Mode: Paper, PSNR: nearest.PSNR})
}

func TestATargetWithMuchToSpareGetsANotice(t *testing.T) {
	for _, s := range []Settings{{Bytes: 1e6}, {PSNR: 2}, {PSNR: 2, Even: true}} {
		if set := compress(t, Photos{{Name: "a", Gray: testkit.Scene(5, 24, 16)}}, s); set.Notice == "" {
			t.Errorf("%+v gave %d bytes at %.1f dB without a word", s, len(set.Data), set.PSNR)
		}
	}
}

func TestEveryPhotoMeetsThePSNR(t *testing.T) {
	photos := append(colourViews(3, 96, 72), Photo{Name: "noise", Gray: static(40, 40)})
	for _, name := range []string{"a", "b", "c"} {
		photos = append(photos, Photo{Name: name, Gray: flat(96, 96, name[0])})
	}
	set := compress(t, photos, Settings{PSNR: 33, Effort: Fast})
	for i, m := range set.Members {
		psnr := metrics.PSNR(set.MSE[i])
		isParent := slices.ContainsFunc(set.Members, func(other Member) bool { return other.Parent == i })
		if psnr < 33 || i < 4 && !isParent && psnr > 33.2 {
			t.Errorf("%s has %.2f dB", m.Name, psnr)
		}
	}
}

// softened returns a copy of img under a box filter of the given radius.
func softened(img *image.Gray, radius int) *image.Gray {
	soft := image.NewGray(img.Rect)
	for i := range soft.Pix {
		at := image.Pt(i%img.Stride, i/img.Stride)
		box := image.Rect(-radius, -radius, radius+1, radius+1).Add(at).Intersect(img.Rect)
		sum := 0
		for y := box.Min.Y; y < box.Max.Y; y++ {
			for _, v := range img.Pix[y*img.Stride:][box.Min.X:box.Max.X] {
				sum += int(v)
			}
		}
		soft.Pix[i] = uint8(sum / (box.Dx() * box.Dy()))
	}
	return soft
}

func TestASetOfUnlikeSharpnessComesOutEven(t *testing.T) {
	t.Parallel()
	sharp := testkit.Scene(4, 160, 96)
	photos := Photos{
		{Name: "a", Gray: softened(sharp, 1)}, {Name: "b", Gray: sharp}, {Name: "c", Gray: softened(sharp, 2)},
	}
	set := compress(t, photos, Settings{PSNR: 31, Even: true, Effort: Fast})
	best, worst := metrics.PSNR(slices.Min(set.MSE)), metrics.PSNR(slices.Max(set.MSE))
	if worst < 31 || best > 31.5 {
		t.Errorf("from %.2f to %.2f dB", worst, best)
	}
}

func TestASizeTakesOneFullPassWhoseProgressOnlyRises(t *testing.T) {
	t.Parallel()
	for _, effort := range []Effort{Fast, Fastest} {
		var last Progress
		fullPasses, reports := map[int]bool{}, 0
		s := Settings{Bytes: 6000, Effort: effort}
		s.Progress = func(p Progress) {
			if p.Pass == last.Pass && p.Share < last.Share || p.Pass != last.Pass && last.Share != 1 {
				t.Errorf("%+v follows %+v", p, last)
			}
			if p.Pass > 0 && !p.Draft {
				fullPasses[p.Pass] = true
				reports++
			}
			last = p
		}
		size := len(compress(t, colourViews(3, 171, 109), s).Data)
		if size > 6000 || size < 5820 || len(fullPasses) != 1 || reports < 20 || last.Share != 1 {
			t.Errorf("%v: %d bytes in %d full passes, with %d reports", effort, size, len(fullPasses), reports)
		}
	}
}

func TestTargetsAndShortlistsGiveTheSameBytesForAnyJobs(t *testing.T) {
	t.Parallel()
	scene := testkit.Scene(6, 330, 72)
	var photos Photos
	for i := range 10 {
		view, _ := scene.SubImage(image.Rect(20*i, 0, 20*i+136, 72)).(*image.Gray)
		photos = append(photos, Photo{Name: fmt.Sprint(i * 7 % 10), Gray: view})
	}
	for _, s := range []Settings{{Bytes: 3000, Effort: Fastest}, {PSNR: 28, Effort: Fastest}} {
		var files [2][]byte
		for i, jobs := range []int{1, 5} {
			set, err := Compress(sparse.WithJobs(t.Context(), jobs), photos, s)
			if err != nil {
				t.Fatal(err)
			}
			files[i] = set.Data
		}
		if !bytes.Equal(files[0], files[1]) {
			t.Errorf("%+v: the files differ", s)
		}
	}
}
