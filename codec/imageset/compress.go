package imageset

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/pipeline"
)

// Compressed is a coded set.
type Compressed struct {
	Data    []byte   // the .gvs file
	Members []Member // in the order given; after Add, the new ones are the last
	// MSE is the mean squared error of each photo that was given, once it is decoded: in colour,
	// one mean over R, G and B. Wholly transparent pixels do not count.
	MSE []float64
	// PSNR is that of those errors' mean, each weighted by its photo's pixels.
	PSNR float64
	// Notice says so if a target was met with more to spare than Settings promises.
	Notice string
}

// An UnreachableError reports a target that no step meets. It holds the nearest that one does:
// the smallest size, or else the highest PSNR of the worst photo.
type UnreachableError struct {
	Bytes int64
	PSNR  float64
}

func (e *UnreachableError) Error() string {
	if e.Bytes > 0 {
		return fmt.Sprintf("that size cannot be reached; the nearest possible size is %d bytes", e.Bytes)
	}
	roundedDown := e.PSNR - 0.005
	return fmt.Sprintf("that PSNR cannot be reached; the nearest possible PSNR is %.2f dB", roundedDown)
}

// Compress codes 1 to 4096 photos, of up to 16384 pixels a side and 2²⁶ pixels each.
// Only predictive mode takes colour.
func Compress(ctx context.Context, source Source, s Settings) (*Compressed, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	result, err := pipeline.Encode(ctx, source.Len(), loader(source), s.internal())
	if err != nil {
		return nil, err
	}
	return finish(result, source.Len(), s)
}

// CheckAdd reports why Add would refuse the set: it is in paper mode, or of version 1.
func (s *Set) CheckAdd() error { return pipeline.CheckAdd(s.file) }

// Add returns the set with more photos, which are predicted from those that it has. Those keep their pixels.
// The new ones get the PSNR that was asked of the set, or else its step, so the settings must give
// no mode and no target.
func (s *Set) Add(ctx context.Context, source Source, settings Settings) (*Compressed, error) {
	if settings.Mode != Predictive || settings.Step != 0 || settings.PSNR != 0 || settings.Bytes != 0 || settings.Even {
		return nil, errors.New("added photos get the mode and the quality of their set, so these cannot be chosen")
	}
	step, psnr := pipeline.Quality(s.file)
	settings.Step = float64(step) / container.StepUnit
	settings.PSNR = psnr
	if err := settings.Validate(); err != nil {
		return nil, err
	}
	internal := settings.internal()
	if s.file.Sources == 0 || internal.Sources == 0 {
		internal.Sources = 0
	} else {
		internal.Sources = (internal.Sources + s.file.Sources) % sourceModulus
	}
	result, err := pipeline.Add(ctx, s.file, source.Len(), loader(source), internal)
	if err != nil {
		return nil, err
	}
	return finish(result, source.Len(), settings)
}

// finish writes a result whose last members are the given photos, and judges it against its target.
func finish(result *pipeline.Result, given int, s Settings) (*Compressed, error) {
	if s.Bytes > 0 && result.Bytes > s.Bytes {
		return nil, &UnreachableError{Bytes: result.Bytes}
	}
	if result.Worst < s.PSNR {
		return nil, &UnreachableError{PSNR: result.Worst}
	}
	data := bytes.NewBuffer(make([]byte, 0, result.Bytes))
	if err := result.File.Write(data); err != nil {
		return nil, err
	}
	set, err := Open(data.Bytes())
	if err != nil {
		return nil, err
	}
	return &Compressed{
		Data:    data.Bytes(),
		Members: set.Members(),
		MSE:     result.MSE[len(result.MSE)-given:],
		PSNR:    result.PSNR,
		Notice:  notice(result, s),
	}, nil
}

func notice(result *pipeline.Result, s Settings) string {
	if float64(result.Bytes) < (1-pipeline.SpareBytes)*float64(s.Bytes) {
		return fmt.Sprintf("no quantiser step comes within 3%% of %d bytes; the nearest smaller size is %d bytes",
			s.Bytes, result.Bytes)
	}
	if s.PSNR > 0 && result.Worst > s.PSNR+pipeline.SparePSNR {
		return fmt.Sprintf("no quantiser step comes close to %v dB; the nearest higher PSNR is %.2f dB",
			s.PSNR, result.Worst)
	}
	return ""
}
