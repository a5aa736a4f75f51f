package search

import (
	"context"
	"image"
	"math"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/internal/features"
	"gvcsr/internal/num"
)

// A parent's coding errors reappear in its children, so it is worth a finer step where they refer to it. This file
// measures that before anything is coded, as x264's macroblock tree does.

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
		deadZone := 5 << (i + dsp.CoefficientFraction(patchSize)) / 8
		if deadZone >= int(size) {
			return
		}
		if deadZone >= int(miss) {
			t[i] += weight
		}
	}
}

// Original returns the luma of an image as if it had been decoded without loss. It is grey.
func Original(img format.Pixels) *format.Decoded {
	luma := dsp.NewPlane(format.CodedArea(img.Size()), format.PlaneMargin)
	if img.RGB == nil {
		luma.Load(img.Gray)
	} else {
		loadLuma(luma, img.RGB)
	}
	return &format.Decoded{Size: img.Size(), Planes: []*dsp.Plane{luma}}
}

// loadLuma sets a plane to the first of the three that the zero format.ColourBasis gives.
func loadLuma(luma *dsp.Plane, img *image.RGBA) {
	const middle = dsp.White / 2
	weight := format.ColourBasis{}.Axes()[0][0] // of each of R, G and B
	var ofSum [3*255 + 1]int16
	for sum := range ofSum {
		change := (weight*(int64(sum)<<dsp.Fraction-3*middle) + 1<<(format.AxisBits-1)) >> format.AxisBits
		ofSum[sum] = int16(dsp.Clamp(middle+change, 0, dsp.White))
	}
	size := img.Rect.Size()
	for y := range size.Y {
		from, row := img.Pix[y*img.Stride:], luma.Row(y)[:size.X]
		for x := range row {
			pixel := from[4*x:][:3]
			row[x] = ofSum[int(pixel[0])+int(pixel[1])+int(pixel[2])]
		}
	}
	luma.Extend(size.X, size.Y)
}

// unitAt returns the index of the unit that holds a point of an image.
func unitAt(img *format.Decoded, x, y int) int {
	return y/format.UnitSide*format.Units(img.Size).X + x/format.UnitSide
}

// A patchAnalyser transforms patches.
type patchAnalyser struct {
	transformer dsp.Transformer
	spectrum    [patchArea]int16
}

func (a *patchAnalyser) analyse(b dsp.Block) *[patchArea]int16 {
	a.transformer.Forward(dsp.Block{Pix: a.spectrum[:], Stride: patchSide}, b, patchSize, patchSize, dsp.DCT)
	return &a.spectrum
}

// Detail counts, for each unit, the frequencies that are large enough to be worth bits.
func Detail(img *format.Decoded) []Tally {
	units, plane := format.Units(img.Size), img.Planes[0]
	tallies := make([]Tally, units.X*units.Y)
	var analyser patchAnalyser
	for y := 0; y+patchSide <= plane.H; y += patchSide {
		for x := 0; x+patchSide <= plane.W; x += patchSide {
			tally := &tallies[unitAt(img, x, y)]
			tally.add(0, math.MaxInt16, 1) // the mean always counts
			for _, v := range analyser.analyse(plane.At(x, y))[1:] {
				tally.add(0, dsp.Abs(v), 1)
			}
		}
	}
	return tallies
}

// A Propagation counts the frequencies that a unit of a link's source passes on to a unit of the image.
type Propagation struct {
	Link, From, To int
	Tally
}

// Propagate measures where the coding errors of img's sources will reappear in it. All are originals. A frequency
// that is worth bits, and that a source predicts to within the dead zone, passes its error on; the others are coded
// anew.
func Propagate(
	ctx context.Context, img *format.Decoded, links []format.Link, step int, effort Effort,
) ([]Propagation, error) {
	var without format.Tools
	if effort == Fastest {
		without = Sharpness
		links = links[:1]
	}
	surveys, err := surveyLinks(ctx, img.Planes[0], img.Size, links, step, without)
	if err != nil {
		return nil, err
	}
	var all []Propagation
	index := map[[3]int]int{} // into all, by link and units
	var ownAnalyser, matchAnalyser patchAnalyser
	for k := range surveys[0].patches {
		best := bestSurvey(surveys, k)
		p, link := surveys[best].patches[k], links[best]
		centre, weight := p.inSource(link, img.Size)
		unmatched := p.error > float64(0.3*p.spread)+1 // so that it will hardly be predicted
		if p.Size != patchSize || unmatched || !centre.In(image.Rectangle{Max: link.Source.Size}) {
			continue
		}
		from, to := unitAt(link.Source, centre.X, centre.Y), unitAt(img, p.X, p.Y)
		key := [3]int{best, from, to}
		if _, known := index[key]; !known {
			index[key] = len(all)
			all = append(all, Propagation{Link: best, From: from, To: to})
		}

		ownBlock, matchBlock := surveys[best].blocks(p)
		own, match := ownAnalyser.analyse(ownBlock), matchAnalyser.analyse(matchBlock)
		tally := &all[index[key]].Tally
		tally.add(0, math.MaxInt16, weight/4) // the mean, of which a part is passed on
		for i := 1; i < patchArea; i++ {
			miss := dsp.Narrow(dsp.Abs(int(own[i]) - int(match[i])))
			tally.add(miss, min(dsp.Abs(own[i]), dsp.Abs(match[i])), weight)
		}
	}
	return all, nil
}

// bestSurvey returns the index of the survey that matches patch k best.
func bestSurvey(surveys []*survey, k int) (best int) {
	for i, s := range surveys {
		if s.patches[k].error < surveys[best].patches[k].error {
			best = i
		}
	}
	return best
}

// inSource returns where in a link's source the patch's centre lies, and how much an error there counts: more if
// the warp magnifies it.
func (p patch) inSource(link format.Link, size image.Point) (centre image.Point, weight float32) {
	locate := func(dx, dy int) image.Point {
		quarters := image.Pt(4*(p.X+dx)+int(p.vector.X), 4*(p.Y+dy)+int(p.vector.Y))
		return link.Warp.Locate(size, quarters).Div(1 << features.LocateBits)
	}
	across := locate(patchSide, 0).Sub(locate(0, 0))
	down := locate(0, patchSide).Sub(locate(0, 0))
	area := dsp.Abs(int64(across.X)*int64(down.Y) - int64(across.Y)*int64(down.X))
	magnification := min(max(patchArea/float64(area+1), 0.25), 4)
	return locate(patchSide/2, patchSide/2), float32(math.Sqrt(magnification))
}
