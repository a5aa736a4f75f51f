package format

import (
	"cmp"
	"context"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/par"
)

// A planeReader decodes a plane. Its units can only be read in turn, so the other cores meanwhile filter the bands
// of filterBand rows that have been read.
type planeReader struct {
	*Picture
	deblocked  *dsp.Plane
	correction *dsp.Plane // nil without the learned filter
	bands      []band

	gain     int
	gainRead chan struct{}
}

// A band's channels are closed as those steps are done.
type band struct{ read, deblocked chan struct{} }

func (p *Picture) readPlane(ctx context.Context) error {
	r := &planeReader{Picture: p, deblocked: dsp.NewPlane(p.Samples.Size, PlaneMargin), gainRead: make(chan struct{})}
	if p.HasFilter() {
		r.correction = dsp.NewPlane(p.Samples.Size, 0)
	}
	for range par.Chunks(p.Samples.H, filterBand) {
		r.bands = append(r.bands, band{make(chan struct{}), make(chan struct{})})
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var readErr error
	err := par.For(ctx, 1+len(r.bands), func(_, task int) error {
		if task > 0 {
			return r.filterBand(ctx, task-1)
		}
		readErr = r.readUnits(ctx)
		if readErr != nil {
			stop()
		}
		return readErr
	})
	if err != nil {
		return cmp.Or(readErr, err)
	}
	if r.gain > 0 {
		AddCorrection(r.deblocked, r.correction, r.gain)
	}
	p.Finish(r.deblocked)
	return nil
}

func (r *planeReader) readUnits(ctx context.Context) error {
	for _, unit := range slices.Concat(r.Waves()...) {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.CodeTree(unit, new(Tree))
		if r.Coder.Unread() < 0 {
			return ErrLength
		}
		right, bottom := unit.X+UnitSide, unit.Y+UnitSide
		if right >= r.Samples.W && (bottom%filterBand == 0 || bottom >= r.Samples.H) {
			close(r.bands[unit.Y/filterBand].read)
		}
	}
	if r.HasFilter() {
		r.gain = r.CodeFilterGain(0)
	}
	close(r.gainRead)
	return nil
}

// filterBand deblocks band k, and then runs the learned filter on the rows that later bands cannot change.
func (r *planeReader) filterBand(ctx context.Context, k int) error {
	if err := await(ctx, r.bands[k].read); err != nil {
		return err
	}
	if k > 0 {
		if err := await(ctx, r.bands[k-1].deblocked); err != nil {
			return err
		}
	}
	lo, hi := k*filterBand, min((k+1)*filterBand, r.Samples.H)
	r.deblockRows(r.deblocked, DeblockStrength, lo, hi)
	close(r.bands[k].deblocked)
	if !r.HasFilter() {
		return nil
	}

	// The gain comes last. That of luma is hardly ever zero, but the fastest effort makes that of chroma so.
	if r.Plane > 0 && r.without != 0 {
		if err := await(ctx, r.gainRead); err != nil || r.gain == 0 {
			return err
		}
	}
	lag := deblockReach + r.filterReach()
	if hi < r.Samples.H {
		hi -= lag
	}
	r.correctRows(r.correction, r.deblocked, max(lo-lag, 0), hi)
	return nil
}

func await(ctx context.Context, done <-chan struct{}) error {
	select {
	case <-done:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
