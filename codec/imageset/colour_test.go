package imageset

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/metrics"
)

// colourViews paints the grey levels of views, so that the channels share their edges but no line relates them.
func colourViews(n, width, height int) (photos Photos) {
	for k, grey := range views(n, width, height) {
		img := image.NewRGBA(grey.Rect)
		for i, v := range grey.Pix {
			green := uint8(int(v) * int(v) >> 8)
			blue := uint8((255 - int(v)) * (200 + 12*k) >> 9)
			img.SetRGBA(i%width, i/width, color.RGBA{v, green, blue, 255})
		}
		photos = append(photos, Photo{Name: fmt.Sprintf("view %d.png", k), RGB: img})
	}
	return photos
}

func blurred(img *image.RGBA) *image.RGBA {
	for _, step := range []int{4, 4, 4, img.Stride, img.Stride, img.Stride} {
		next := &image.RGBA{Pix: slices.Clone(img.Pix), Stride: img.Stride, Rect: img.Rect}
		for i := step; i < len(img.Pix)-step; i++ {
			next.Pix[i] = uint8((int(img.Pix[i-step]) + 2*int(img.Pix[i]) + int(img.Pix[i+step]) + 2) / 4)
		}
		img = next
	}
	return img
}

func TestGreyAndColourShareASet(t *testing.T) {
	colour, grey := colourViews(3, 120, 88), views(3, 120, 88)
	colour[0].Profile, colour[2].Profile = []byte("one profile"), []byte("one profile")
	for name, photos := range map[string]Photos{
		"grey in the middle":   {colour[0], {Name: "grey", Gray: grey[1], Profile: []byte("another")}, colour[2]},
		"colour in the middle": {{Name: "a", Gray: grey[0]}, colour[1], {Name: "b", Gray: grey[2]}},
	} {
		set := compress(t, photos, Settings{Step: 14, Effort: Fast})
		roots := slices.DeleteFunc(slices.Clone(set.Members), func(m Member) bool { return m.Parent >= 0 })
		if worst := metrics.PSNR(slices.Max(set.MSE)); len(roots) != 1 || worst < 32 {
			t.Errorf("%s: %d roots, and a worst PSNR of %.1f dB", name, len(roots), worst)
		}
	}
}

func TestColourCostsFarLessThanItsChannels(t *testing.T) {
	photo := colourViews(1, 96, 96)
	var channels Photos
	for c := range 3 {
		grey := flat(96, 96, 0)
		for i := range grey.Pix {
			grey.Pix[i] = photo[0].RGB.Pix[4*i+c]
		}
		channels = append(channels, Photo{Name: fmt.Sprint(c), Gray: grey})
	}
	together, apart := compress(t, photo, Settings{Step: 12, Effort: Fast}), 0
	for c := range channels {
		apart += len(compress(t, channels[c:c+1], Settings{PSNR: together.PSNR, Effort: Fast}).Data)
	}
	if 10*len(together.Data) > 7*apart {
		t.Errorf("%d bytes together and %d apart", len(together.Data), apart)
	}
}

func TestEachToolCanBeLeftOut(t *testing.T) {
	photos := colourViews(2, 136, 72)
	photos[1].RGB = blurred(photos[1].RGB)
	seen := map[string]string{string(compress(t, photos, Settings{Step: 30, Effort: Fast}).Data): "no tool"}
	for _, name := range ToolNames() {
		without, err := ParseTools(name)
		if err != nil || without.String() != name {
			t.Fatalf("%s parses as %v: %v", name, without, err)
		}
		data := string(compress(t, photos, Settings{Step: 30, Effort: Fast, Without: without}).Data)
		if other, ok := seen[data]; ok {
			t.Errorf("leaving out %s is the same as leaving out %s", name, other)
		}
		seen[data] = name
	}
}

func TestASharpViewIsTheRootOfItsBlurredOnes(t *testing.T) {
	photos := colourViews(1, 160, 120)
	for _, name := range []string{"soft", "softer"} {
		photos = append(photos, Photo{Name: name, RGB: blurred(photos[len(photos)-1].RGB)})
	}
	members := compress(t, photos, Settings{Step: 20, Effort: Fast}).Members
	if members[0].Parent >= 0 || 4*(members[1].Bytes+members[2].Bytes) > members[0].Bytes {
		t.Errorf("got %+v", members)
	}
}

func TestExtractDecodesOnlyWhatIsNeeded(t *testing.T) {
	whole := extract(t, fixture(t, Predictive), nil)
	var second, last int
	data := forged(t, func(f *container.File) {
		second, last = f.Entries[1].Place, f.Entries[3].Place
		f.Entries[3].Payload = container.NewBlob(nil)
	})
	for i, p := range extract(t, data, []int{second}) {
		if (p.Name != "") != (i == second) || i == second && !bytes.Equal(p.RGB.Pix, whole[i].RGB.Pix) {
			t.Errorf("member %d came as %q", i, p.Name)
		}
	}
	set, _ := Open(data)
	if m := set.Members()[second]; !slices.Equal(m.Needs, []int{m.Parent}) {
		t.Errorf("the root's first child needs %v", m.Needs)
	}
	for want, member := range map[string]int{"does not fill": last, "no member 9": 9} {
		err := set.Extract(t.Context(), []int{member}, func(int, Photo) error { return nil })
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// A fickle source shrinks its photo after the first look.
type fickle struct{ looks atomic.Int32 }

func (*fickle) Len() int { return 1 }

func (f *fickle) Photo(context.Context, int) (Photo, error) {
	return Photo{Name: "a", Gray: flat(20-int(f.looks.Add(1)), 8, 0)}, nil
}

func TestBadPhotosAndSettingsAreNamed(t *testing.T) {
	good := colourViews(1, 8, 8)
	short := &image.RGBA{Pix: make([]byte, 64), Stride: 8, Rect: good[0].RGB.Rect}
	huge := make([]byte, 32<<20+1)
	for want, c := range map[string]struct {
		source   Source
		settings Settings
	}{
		"exactly one":            {good, Settings{Step: 9, PSNR: 30}},
		"above 0 bytes":          {good, Settings{Bytes: -1}},
		"above 0 dB":             {good, Settings{PSNR: -3}},
		"Effort(3)":              {good, Settings{Step: 9, Effort: 3}},
		"set of coding tools":    {good, Settings{Step: 9, Without: 1 << 20}},
		"codes grey images only": {good, Settings{Mode: Paper, Step: 9}},
		"has no effort":          {good, Settings{Mode: Paper, Step: 9, Effort: Fast}},
		"both grey and colour":   {Photos{{Name: "a", Gray: flat(8, 8, 0), RGB: good[0].RGB}}, Settings{Step: 9}},
		"too few pixels":         {Photos{{Name: "a", RGB: short}}, Settings{Step: 9}},
		"1 tags of 33554433":     {Photos{{Name: "a", RGB: good[0].RGB, Profile: huge}}, Settings{Step: 9}},
		"changed while the set ": {new(fickle), Settings{Step: 9}},
	} {
		if _, err := Compress(t.Context(), c.source, c.settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
