package imageset

import (
	"context"
	"fmt"
	"image"

	"gvcsr/codec/imageset/internal/pipeline"
	"gvcsr/codec/imageset/internal/predictive"
)

// A Photo is a grey picture or a colour one: exactly one of Gray and RGB is set. Its name
// follows the rules of an Image's.
type Photo struct {
	Name    string
	Gray    *image.Gray
	RGB     *image.RGBA // its alpha is ignored
	Profile []byte      // an ICC profile of up to 4 MiB, which is carried and not applied; or nil
}

// A Source gives Compress its photos. Compress asks for each several times, from several
// goroutines, so that it need not hold them all. It must get the same photo every time.
type Source interface {
	Len() int
	Photo(ctx context.Context, i int) (Photo, error)
}

// Photos is a Source in memory.
type Photos []Photo

// Len returns the number of photos.
func (p Photos) Len() int { return len(p) }

// Photo returns photo i.
func (p Photos) Photo(_ context.Context, i int) (Photo, error) { return p[i], nil }

// Compressed is a coded set.
type Compressed struct {
	Data    []byte   // the .gvs file
	Members []Member // in the order given
	// MSE is each photo's mean squared error once it is decoded: in colour, one mean over R, G and B.
	MSE []float64
	// PSNR is that of the mean squared error over all the pixels.
	PSNR float64
	// Notice says so if a target was met with more to spare than Settings promises.
	Notice string
}

// An UnreachableError reports a target that no step meets. It holds the nearest that one does:
// the smallest size, or else the highest PSNR.
type UnreachableError struct {
	Bytes int64
	PSNR  float64
}

func (e *UnreachableError) Error() string {
	if e.Bytes > 0 {
		return fmt.Sprintf("that size cannot be reached; the nearest that can is %d bytes", e.Bytes)
	}
	return fmt.Sprintf("that PSNR cannot be reached; the nearest that can is %.2f dB", e.PSNR-0.005) // rounded down
}

// Compress codes 1 to 4096 photos, of up to 16384 pixels a side and 2²⁶ pixels each.
// Only predictive mode takes colour and profiles.
func Compress(ctx context.Context, source Source, s Settings) (*Compressed, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	load := func(ctx context.Context, i int) (pipeline.Photo, error) {
		p, err := source.Photo(ctx, i)
		return pipeline.Photo{Name: p.Name, Pixels: predictive.Pixels{Gray: p.Gray, RGB: p.RGB}, Profile: p.Profile}, err
	}
	result, err := pipeline.Encode(ctx, source.Len(), load, s.internal())
	if err != nil {
		return nil, err
	}
	c := &Compressed{Data: result.Data, Members: (&Set{result.File}).Members(), MSE: result.MSE, PSNR: result.PSNR}
	switch size := int64(len(c.Data)); {
	case s.Bytes > 0 && size > s.Bytes:
		return nil, &UnreachableError{Bytes: size}
	case s.Even && result.Worst < s.PSNR:
		return nil, &UnreachableError{PSNR: result.Worst}
	case c.PSNR < s.PSNR && !s.Even:
		return nil, &UnreachableError{PSNR: c.PSNR}
	case float64(size) < (1-pipeline.SpareBytes)*float64(s.Bytes):
		c.Notice = fmt.Sprintf("no step comes within 3%% of %d bytes; the nearest below is %d", s.Bytes, size)
	case s.PSNR > 0 && (c.PSNR > s.PSNR+pipeline.SpareEvenPSNR || !s.Even && c.PSNR > s.PSNR+pipeline.SparePSNR):
		c.Notice = fmt.Sprintf("no step comes close to %v dB; the nearest above is %.2f dB", s.PSNR, c.PSNR)
	}
	return c, nil
}
