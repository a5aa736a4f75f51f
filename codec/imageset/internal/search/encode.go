// Package search is the encoder of predictive mode. It chooses what to code, and package format then writes and
// reconstructs those choices. No stored file depends on anything here, so all of it is free to change.
//
// Start at [Encode]. For each plane it picks the references (survey.go) and searches each unit: partition.go tries
// the splits, block.go the predictions of one block, and trellis.go its levels. Every choice minimises the squared
// error plus λ times the bits.
//
// [Detail], [Propagate] and [Scatter] measure whole images beforehand, for the plan of a set.
package search

import (
	"context"
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// Options steer the encoder. The zero value is the normal search with every tool.
type Options struct {
	format.Preamble
	Effort   Effort
	Steer    Steer     // or nil
	Training *Training // or nil
}

// Encoded is a coded image.
type Encoded struct {
	*format.Decoded
	Payload []byte
	// Kept lists the links that were worth their bytes, by their index in the header. The decoder's header must
	// hold just these.
	Kept []int
}

// Encode codes img. It always keeps the first link.
func Encode(ctx context.Context, h format.Header, img format.Pixels, options Options) (*Encoded, error) {
	if options.Training != nil {
		h.Models = options.Training.Models
	}
	options.Without |= options.Effort.without(h.Colour)
	writer := format.NewWriter(h.StartingModel(0))
	writer.Tracer = options.observer()
	frame := format.NewFrame(h, writer, options.Preamble)
	encoded := &Encoded{Decoded: frame.Decoded}
	helm := &helm{steer: options.Steer, lambdaFactor: 1}
	for plane, source := range separate(img, frame.Decoded.Basis) {
		e := &planeEncoder{Picture: frame.NewPicture(plane), source: source, options: options, helm: helm}
		var err error
		if plane == 0 {
			encoded.Kept, err = e.writeLumaReferences(ctx)
		} else {
			err = e.CodeChromaReference(ctx, e.fitChromaWeightings())
		}
		if err != nil {
			return nil, err
		}
		if err := e.writeUnits(ctx); err != nil {
			return nil, err
		}
		if err := e.writeFilters(ctx); err != nil {
			return nil, err
		}
	}
	encoded.Payload = writer.Finish()
	return encoded, nil
}

// separate returns the planes of an image.
func separate(img format.Pixels, basis format.ColourBasis) []*dsp.Plane {
	planes := make([]*dsp.Plane, 1+2*dsp.Int(img.RGB != nil))
	for i := range planes {
		planes[i] = dsp.NewPlane(format.CodedArea(img.Size()), format.PlaneMargin)
	}
	if img.RGB != nil {
		basis.Separate(planes, img.RGB)
	} else {
		planes[0].Load(img.Gray)
	}
	return planes
}

// A planeEncoder codes one plane.
type planeEncoder struct {
	*format.Picture
	source  *dsp.Plane
	surveys []*survey // one for each reference of the luma
	options Options
	helm    *helm
}

// writeLumaReferences makes the luma's references, and drops the links that are not worth one.
func (e *planeEncoder) writeLumaReferences(ctx context.Context) (kept []int, err error) {
	offered := e.Links
	surveys, err := surveyLinks(ctx, e.source, e.Size, offered, e.Step, e.options.Without)
	if err != nil {
		return nil, err
	}
	kept = worthwhile(surveys, e.Step)
	e.Links = nil
	for _, i := range kept {
		e.CodeReferenceSettings(surveys[i].Reference)
		e.References = append(e.References, surveys[i].Reference)
		e.Links = append(e.Links, offered[i])
		e.surveys = append(e.surveys, surveys[i])
	}
	return kept, nil
}

// writeUnits searches the units of each wave side by side, and then writes them in turn.
func (e *planeEncoder) writeUnits(ctx context.Context) error {
	longestWave := par.Chunks(e.Size.X, 2*format.UnitSide)
	searchers := make([]*searcher, min(sparse.Jobs(ctx), longestWave))
	for i := range searchers {
		searchers[i] = e.newSearcher()
	}
	for _, wave := range e.Waves() {
		trees := make([]*format.Tree, len(wave))
		err := par.For(ctx, len(wave), func(worker, i int) error {
			trees[i] = searchers[worker].searchUnit(wave[i])
			return nil
		})
		if err != nil {
			return err
		}
		for i, unit := range wave {
			searchers[0].showWinners(unit, trees[i])
			e.Cover(e.Clip(unit.Rect), nil) // a block must not see those that the decoder does not yet have
			e.CodeTree(unit, trees[i])
		}
		if err := e.reportWave(wave); err != nil {
			return err
		}
	}
	return nil
}

func (e *planeEncoder) writeFilters(ctx context.Context) error {
	plane := e.Deblock(format.DeblockStrength)
	if observer := e.options.observer(); observer != nil {
		observer.Plane(e.Picture, plane, e.source)
	}
	switch {
	case !e.HasFilter():
	case !e.options.Effort.filters(e.Plane):
		e.CodeFilterGain(0) // which spares the decoder too
	default:
		correction, err := e.FilterCorrection(ctx, plane)
		if err != nil {
			return err
		}
		gain := e.CodeFilterGain(fitFilterGain(plane, correction, e.source))
		format.AddCorrection(plane, correction, gain)
	}
	e.Finish(plane)
	return e.reportFilters()
}

// fitFilterGain returns the gain of least squared error.
func fitFilterGain(plane, correction, source *dsp.Plane) int {
	dot := func(other *dsp.Plane) (sum int64) {
		for y := range plane.H {
			sum += dsp.Dot(correction.At(0, y), other.At(0, y), dsp.Size{W: plane.W, H: 1})
		}
		return sum
	}
	best := float64(dot(source)-dot(plane)) / float64(dot(correction)+1)
	return int(min(max(math.Round(best*format.UnitFilterGain), 0), format.MaxFilterGain))
}
