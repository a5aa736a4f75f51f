package plan

import (
	"context"
	"image"
	"math"

	"gvcsr/codec"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/metrics"
	"gvcsr/sparse"
)

// A coding is an image with its sparse codes.
type coding struct {
	original   *image.Gray
	entropy    spec.Entropy
	patches    *codec.Patches
	dictionary *sparse.Dictionary
	codes      *sparse.Codes
	ownStep    float64 // of a coder that quantises; else 0
	seconds    float64
}

// prepare returns a coding that lacks only its codes.
func (c *curve) prepare(img *image.Gray) (*coding, error) {
	d, err := c.dictionary.Atoms()
	if err != nil {
		return nil, err
	}
	patches, err := c.panel.Cut(c.method).Split(img)
	return &coding{original: img, entropy: c.panel.Entropy, patches: patches, dictionary: d}, err
}

func (c *curve) code(ctx context.Context, with spec.Coder, img *image.Gray) (*coding, error) {
	blank, err := c.prepare(img)
	if err != nil {
		return nil, err
	}
	return blank.filled(ctx, with)
}

// filled returns a copy with the coder's codes. It times the coder as it would run alone, with its own DᵀD and DᵀS.
func (c coding) filled(ctx context.Context, with spec.Coder) (*coding, error) {
	coder, err := with.Build()
	if err != nil {
		return nil, err
	}
	if q, ok := coder.(sparse.Quantiser); ok {
		c.ownStep = q.QuantiserStep()
	}
	c.seconds = work.CPUSeconds(ctx, func(ctx context.Context) {
		c.codes, err = coder.Code(ctx, c.dictionary, c.patches.Signals)
	})
	return &c, err
}

// roundTrip returns the size of the real bitstream, and what the decoder makes of it.
func (c *coding) roundTrip(step float64) (int, *image.Gray, error) {
	encode := codec.Encode
	if c.entropy == spec.PlainHuffman {
		encode = codec.EncodeHuffman
	}
	stream, err := encode(c.patches, c.dictionary, c.codes, step)
	if err != nil {
		return 0, nil, err
	}
	decoded, err := codec.Decode(stream, c.dictionary)
	return len(stream), decoded, err
}

// measured is the result of a test cell.
type measured struct {
	Bytes               int
	MSE, Nonzeros       float64
	UnquantisedMSE      float64
	UnquantisedNonzeros float64
	Seconds             float64
	Scores              []float64      // one for each of the spec's metrics
	Crop                sparse.Picture // of the decoded image, if the report shows it
}

// measure also returns the decoded image.
func (c *coding) measure(ctx context.Context, step float64, wanted []metrics.Metric) (measured, *image.Gray, error) {
	bytes, decoded, err := c.roundTrip(step)
	if err != nil {
		return measured{}, nil, err
	}
	scores, err := score(ctx, c.original, decoded, wanted)
	if err != nil {
		return measured{}, nil, err
	}
	kept := 0
	for _, v := range c.codes.Value {
		if math.Round(v/step) != 0 {
			kept++
		}
	}
	patches := float64(c.codes.K())
	return measured{
		Bytes: bytes, MSE: metrics.MSE(c.original, decoded), Nonzeros: float64(kept) / patches,
		UnquantisedMSE:      metrics.MSE(c.original, c.patches.Rebuild(c.dictionary, c.codes)),
		UnquantisedNonzeros: float64(c.codes.Nonzeros()) / patches,
		Seconds:             c.seconds,
		Scores:              scores,
	}, decoded, nil
}

func pixels(img *image.Gray) float64 { return float64(img.Rect.Dx() * img.Rect.Dy()) }

func bitsPerPixel(bytes int, img *image.Gray) float64 { return 8 * float64(bytes) / pixels(img) }
