package predictive

import (
	"context"
	"image"
	"math"

	"gvcsr/codec/imageset/internal/colour"
	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/transform"
	"gvcsr/internal/features"
	"gvcsr/internal/num"
)

// A Tally counts frequencies at steps of 1, 2, 4 and so on grey levels.
type Tally [11]float32

// At interpolates the count at a step in 1/64 grey level.
func (t *Tally) At(step int) float64 {
	octave := min(max(num.Log2(float64(step)/container.StepUnit), 0), float64(len(t)-1))
	i := min(int(octave), len(t)-2)
	return float64(t[i]) + float64((octave-float64(i))*float64(t[i+1]-t[i]))
}

// add counts a frequency of a patch at each step whose dead zone is at least miss, and less than size.
func (t *Tally) add(miss, size int16, weight float32) {
	for i := range t {
		if zone := 5 << (i + transform.Fraction(patchSize)) / 8; zone >= int(size) {
			return
		} else if zone >= int(miss) {
			t[i] += weight
		}
	}
}

// Original returns the luma of an image as if it had been decoded without loss. It is grey.
func Original(img Pixels) *Decoded {
	return &Decoded{size: img.Size(), planes: split(img, colour.Basis{})[:1:1]}
}

// Detail counts, for each unit, the frequencies that are large enough to be worth bits.
func (d *Decoded) Detail() []Tally {
	units, plane := Units(d.size), d.planes[0]
	tallies := make([]Tally, units.X*units.Y)
	var transformer transform.Transformer
	var spectrum dsp.Buffer
	for y := 0; y+patchSide <= plane.H; y += patchSide {
		for x := 0; x+patchSide <= plane.W; x += patchSide {
			transformer.Forward(spectrum.Block(patchSide), plane.At(x, y), patchSize, patchSize, transform.Cosine)
			tally := &tallies[y/UnitSide*units.X+x/UnitSide]
			tally.add(0, math.MaxInt16, 1)
			for _, v := range spectrum[1 : patchSide*patchSide] {
				tally.add(0, dsp.Abs(v), 1)
			}
		}
	}
	return tallies
}

// A Bequest counts the frequencies that a unit of a link's source passes on to a unit of the image.
type Bequest struct {
	Link, From, To int
	Tally
}

// Inheritance measures where the coding errors of img's sources will reappear in it. All are
// originals. A frequency that is worth bits, and that a source predicts to within the dead
// zone, passes its error on; the others are coded anew.
func Inheritance(ctx context.Context, img *Decoded, links []Link, step int) (bequests []Bequest, err error) {
	source := img.planes[0]
	surveys, err := surveyLinks(ctx, source, img.size, links, step, 0)
	if err != nil {
		return nil, err
	}
	var transformer transform.Transformer
	var spectra [2]dsp.Buffer
	index := map[[3]int]int{}
	for k := range surveys[0].patches {
		best := 0
		for i, s := range surveys {
			if s.patches[k].error < surveys[best].patches[k].error {
				best = i
			}
		}
		p, link := surveys[best].patches[k], links[best]
		at := func(dx, dy int) image.Point {
			return link.Warp.Locate(img.size, image.Pt(4*(p.x+dx)+int(p.vector.x), 4*(p.y+dy)+int(p.vector.y))).Div(1 << features.LocateBits)
		}
		centre := at(patchSide/2, patchSide/2)
		unmatched := p.error > float64(0.3*p.spread)+1 // so that it will hardly be predicted
		if p.Size != patchSize || unmatched || !centre.In(image.Rectangle{Max: link.Source.size}) {
			continue
		}
		key := [3]int{best, centre.Y/UnitSide*Units(link.Source.size).X + centre.X/UnitSide, p.y/UnitSide*Units(img.size).X + p.x/UnitSide}
		if _, ok := index[key]; !ok {
			index[key], bequests = len(bequests), append(bequests, Bequest{Link: key[0], From: key[1], To: key[2]})
		}
		// An error that the warp magnifies counts for more.
		across, down := at(patchSide, 0).Sub(at(0, 0)), at(0, patchSide).Sub(at(0, 0))
		weight := float32(math.Sqrt(min(max(patchSide*patchSide/float64(dsp.Abs(across.X*down.Y-across.Y*down.X)+1), 0.25), 4)))
		own, match := surveys[best].blocks(source, p)
		transformer.Forward(spectra[0].Block(patchSide), own, patchSize, patchSize, transform.Cosine)
		transformer.Forward(spectra[1].Block(patchSide), match, patchSize, patchSize, transform.Cosine)
		tally := &bequests[index[key]].Tally
		tally.add(0, math.MaxInt16, weight/4) // the mean, of which a part is passed on
		for i := 1; i < patchSide*patchSide; i++ {
			tally.add(dsp.Narrow(dsp.Abs(int(spectra[0][i])-int(spectra[1][i]))), min(dsp.Abs(spectra[0][i]), dsp.Abs(spectra[1][i])), weight)
		}
	}
	return bequests, nil
}
