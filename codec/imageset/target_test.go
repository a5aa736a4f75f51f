package imageset

import (
	"errors"
	"image"
	"slices"
	"testing"

	"gvcsr/internal/testkit"
	"gvcsr/metrics"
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
