package corpus

import (
	"testing"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
)

func TestACroppedRunKeepsOnlyItsCrops(t *testing.T) {
	small, odd := spec.Panel{}, spec.Panel{}
	small.Test, small.Crop = []string{datasets.SampleTest}, 32
	odd.Test, odd.Crop, odd.Images = small.Test, 45, 1
	c, err := Load(t.Context(), "", &spec.Spec{Form: spec.Form{Needs: "methods"}, Panels: []spec.Panel{small, odd}})
	if err != nil {
		t.Fatal(err)
	}
	held := 0
	for _, m := range c.Sets[0].members {
		for _, img := range m.crops {
			held += cap(img.Gray.Pix)
		}
	}
	if want := 3*32*32 + 45*45; held != want {
		t.Errorf("%d pixels are held; want %d", held, want)
	}

	d, err := datasets.Open("", datasets.SampleTest)
	if err != nil {
		t.Fatal(err)
	}
	whole, err := d.Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range []spec.Panel{small, odd} {
		if c.Testing(p)[0].SHA256 != whole[0].CentreCrop(p.Crop, p.Crop).SHA256 {
			t.Errorf("the crop of %d pixels is not the centre of the image", p.Crop)
		}
	}
	if got := c.Datasets()[0].Images[2]; got.SHA256 != whole[2].SHA256 || got.Width != whole[2].Size().X {
		t.Errorf("the manifest describes %+v, not the whole image", got)
	}
}
