package imageset

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"gvcsr/internal/features"
	"gvcsr/internal/testkit"
	"gvcsr/metrics"
	"gvcsr/sparse"
)

var modes = [...]Mode{Predictive, Paper}

// views returns n views of a scene whose lower part is nearer, under a changing exposure.
func views(n, width, height int) []*image.Gray {
	scene, size := testkit.Scene(7, width+80, height+40), image.Pt(width, height)
	all := make([]*image.Gray, n)
	for i := range all {
		k := float64(i)
		far, _ := features.Homography{1, k / 32, 6 * k, -k / 64, 1, 12, k / 8192, 0, 1}.Fix(size)
		near, _ := features.Homography{1, k / 16, 9.25 * k, 0, 1, 12, 0, 0, 1}.Fix(size)
		all[i] = far.Apply(scene, size)
		lower := height * 3 / 5 * width
		copy(all[i].Pix[lower:], near.Apply(scene, size).Pix[lower:])
		for p, v := range all[i].Pix {
			all[i].Pix[p] = uint8(int(v) * (256 - 8*i - i*(p%width)/8) >> 8)
		}
	}
	return all
}

func flat(width, height int, grey uint8) *image.Gray {
	pix := bytes.Repeat([]uint8{grey}, width*height)
	return &image.Gray{Pix: pix, Stride: width, Rect: image.Rect(0, 0, width, height)}
}

// static returns black and white noise, the hardest image there is.
func static(width, height int) *image.Gray {
	img, random := flat(width, height, 0), rand.New(rand.NewPCG(3, 4))
	for i := range img.Pix {
		img.Pix[i] = uint8(255 * random.IntN(2))
	}
	return img
}

func named(greys ...*image.Gray) Photos {
	photos := make(Photos, len(greys))
	for i, g := range greys {
		photos[i] = Photo{Name: fmt.Sprintf("view %d.png", i), Gray: g}
	}
	return photos
}

// decode returns a photo for each member of a file, of which only the given ones are set.
func decode(ctx context.Context, data []byte, members ...int) (Photos, error) {
	set, err := Open(data)
	if err != nil {
		return nil, err
	}
	photos := make(Photos, len(set.Members()))
	return photos, set.Extract(ctx, members, func(i int, p Photo) error {
		photos[i] = p
		return nil
	})
}

func extract(t rapid.TB, data []byte, members []int) Photos {
	t.Helper()
	photos, err := decode(context.Background(), data, members...)
	if err != nil {
		t.Fatal(err)
	}
	return photos
}

func squaredError(want, got Photo) float64 {
	if want.RGB != nil {
		return metrics.RGBMSE(want.RGB, got.RGB)
	}
	return metrics.MSE(want.Gray, got.Gray)
}

// compress checks that the file alone gives back the opaque photos, with the errors that Compress reports.
func compress(t rapid.TB, photos Photos, s Settings) *Compressed {
	t.Helper()
	set, err := Compress(context.Background(), photos, s)
	if err != nil {
		t.Fatal(err)
	}
	total := 0
	for i, got := range extract(t, set.Data, nil) {
		want := photos[i]
		if mse := squaredError(want, got); mse != set.MSE[i] || got.Name != want.Name {
			t.Fatalf("%q came back as %q with an error of %v, not %v", want.Name, got.Name, mse, set.MSE[i])
		}
		if !bytes.Equal(got.Profile, want.Profile) || !reflect.DeepEqual(got.Tags, want.Tags) {
			t.Fatalf("%q came back with other tags", want.Name)
		}
		total += set.Members[i].Bytes
	}
	if total != len(set.Data) {
		t.Fatalf("the shares add up to %d of %d bytes", total, len(set.Data))
	}
	return set
}

func TestAwkwardSetsRoundTrip(t *testing.T) {
	v := views(2, 128, 96)
	crop, _ := v[1].SubImage(image.Rect(5, 3, 122, 90)).(*image.Gray)
	for name, c := range map[string]struct {
		images Photos
		roots  int
	}{
		"one image":   {named(v[0]), 1},
		"related":     {named(v...), 1},
		"mixed sizes": {named(v[0], crop, testkit.Scene(1, 33, 70)), 2},
		"odd sizes":   {named(flat(1, 1, 9), static(1, 67), static(131, 1), testkit.Scene(2, 65, 63)), 4},
		"duplicates":  {named(v[0], v[0], v[0]), 1},
		"flat":        {named(flat(70, 40, 0), flat(70, 40, 255), flat(64, 64, 100), flat(64, 64, 100)), 4},
		"unrelated":   {named(v[0], testkit.Scene(9, 128, 96), static(40, 40)), 3},
	} {
		for _, mode := range modes {
			t.Run(name+"/"+mode.String(), func(t *testing.T) {
				const step = 16
				roots := 0
				set := compress(t, c.images, Settings{Mode: mode, Step: step})
				for i, got := range set.Members {
					if got.Parent < 0 {
						roots++
					}
					if mse := set.MSE[i]; mse > step*step/2 {
						t.Errorf("image %d has a squared error of %.0f", i, mse)
					}
				}
				if roots != c.roots {
					t.Errorf("%d images were coded on their own, want %d", roots, c.roots)
				}
			})
		}
	}
}

func TestAnySmallImageRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w, h := rapid.IntRange(1, 40).Draw(t, "width"), rapid.IntRange(1, 40).Draw(t, "height")
		img := rapid.SampledFrom([]*image.Gray{static(w, h), testkit.Scene(3, w, h), flat(w, h, 255)}).Draw(t, "image")
		step := rapid.SampledFrom([]float64{0.25, 1, 7.3, 40, 300, 1024}).Draw(t, "step")
		mse := compress(t, named(img), Settings{Step: step}).MSE[0]
		if w*h >= 64 && mse > step*step/2 {
			t.Fatalf("squared error %.2f", mse)
		}
	})
}

func TestExtremeStepsRoundTrip(t *testing.T) {
	for _, mode := range modes {
		for _, step := range []float64{0.25, 1024} {
			compress(t, named(views(2, 96, 72)...), Settings{Mode: mode, Step: step})
		}
	}
}

func TestAViewCostsLessInItsSet(t *testing.T) {
	images := named(views(2, 192, 128)...)
	together := compress(t, images, Settings{Step: 20})
	child := slices.IndexFunc(together.Members, func(c Member) bool { return c.Parent >= 0 })
	if child < 0 {
		t.Fatal("the views were not linked")
	}
	inSet := together.Members[child].Bytes
	alone := compress(t, images[child:child+1], Settings{Step: 20})
	if 2*inSet > len(alone.Data) || together.MSE[child] > alone.MSE[0] {
		t.Errorf("%d bytes in the set and %d alone, or a larger error", inSet, len(alone.Data))
	}
}

func TestJobsDoNotChangeTheBytes(t *testing.T) {
	images := named(views(3, 264, 136)...)
	var first []byte
	for _, jobs := range []int{1, 9} {
		encoded, err := Compress(sparse.WithJobs(t.Context(), jobs), images, Settings{Step: 60})
		if err != nil {
			t.Fatal(err)
		}
		if first != nil && !bytes.Equal(first, encoded.Data) {
			t.Errorf("%d jobs give other bytes than one", jobs)
		}
		first = encoded.Data
	}
}

func TestBadInputIsNamed(t *testing.T) {
	g, good := flat(4, 4, 0), Settings{Step: 16}
	for want, c := range map[string]struct {
		images  Photos
		options Settings
	}{
		"1 to 4096 images, not 0":    {nil, good},
		"1 to 4096 images, not 4097": {named(slices.Repeat([]*image.Gray{g}, 4097)...), good},
		"not 0.2":                    {named(g), Settings{Step: 0.2}},
		"not NaN":                    {named(g), Settings{Step: math.NaN()}},
		"Mode(256)":                  {named(g), Settings{Mode: 256, Step: 16}},
		"has no pixels":              {named(nil), good},
		"is 0×4":                     {named(flat(0, 4, 0)), good},
		"is 16385×1":                 {named(flat(16385, 1, 0)), good},
		"too few pixels":             {named(&image.Gray{Stride: 4, Rect: g.Rect}), good},
		`the element ".."`:           {Photos{{Name: "../up.png", Gray: g}}, good},
		`two images are named "a"`:   {Photos{{Name: "a", Gray: g}, {Name: "a", Gray: g}}, good},
	} {
		if _, err := Compress(t.Context(), c.images, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestAnEndedContextStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := Compress(ctx, named(static(1024, 1024)), Settings{Step: 4})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("Compress returned %v", err)
	}
	for _, mode := range modes {
		_, err := decode(ctx, fixture(t, mode))
		if !errors.Is(err, context.DeadlineExceeded) || errors.Is(err, ErrCorrupt) {
			t.Errorf("Extract returned %v", err)
		}
	}
}
