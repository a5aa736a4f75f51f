// Package spiht is 3D-SPIHT (Kim, Xiong and Pearlman, TCSVT 2000) for a stack of
// grey images: 9/7 wavelets in space, Haar in time, and set partitioning with
// context-adaptive arithmetic coding. Its streams serve to measure, not to keep.
//
// Start at [Encode]; passes.go has the set partitioning.
package spiht

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math"
	"math/bits"
	"slices"

	"gvcsr/internal/entropy"
	"gvcsr/internal/wavelet"
)

const (
	// MaxVoxels bounds the pixels of a stack, at some 25 bytes of memory each.
	MaxVoxels = 1 << 27

	maxTemporalLevels = 4 // groups of 16 frames
	maxPlanes         = 30
	stepsPerLevel     = 8 // fine enough for the last plane to be lossless
	midGrey           = 128
)

var errDamaged = errors.New("the 3D-SPIHT stream is damaged")

type header struct{ width, height, frames, temporal, planes, decisions int }

func (h *header) fields() []*int {
	return []*int{&h.width, &h.height, &h.frames, &h.temporal, &h.planes, &h.decisions}
}

func (h *header) marshal() (data []byte) {
	for _, field := range h.fields() {
		data = binary.AppendUvarint(data, uint64(*field))
	}
	return data
}

// Encode codes images of one size in about budget bytes. It deepens the temporal
// transform, from none, for as long as that lowers the error.
func Encode(ctx context.Context, images []*image.Gray, budget int) ([]byte, error) {
	size := images[0].Rect.Size()
	if size.X*size.Y > MaxVoxels/len(images) {
		return nil, fmt.Errorf("%d images of %d×%d pixels exceed the limit of %d pixels in all",
			len(images), size.X, size.Y, MaxVoxels)
	}
	s := newShape(size, len(images))
	volume := make([]float64, s.area()*s.frames)
	for t, img := range images {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		frame := volume[t*s.area():][:s.area()]
		for i := range frame {
			frame[i] = float64(img.Pix[i/size.X*img.Stride+i%size.X]) - midGrey
		}
		for _, area := range s.lows[:len(s.lows)-1] {
			wavelet.Analyse(frame, size.X, area)
		}
	}
	var best []byte
	least := math.Inf(1)
	for s.temporal = 0; s.temporal <= min(maxTemporalLevels, bits.Len(uint(s.frames-1))); s.temporal++ {
		if s.temporal > 0 {
			haar(volume, s.frames, s.temporal-1)
		}
		stream, squaredError, err := encodeVolume(ctx, s, volume, budget)
		if err != nil {
			return nil, err
		}
		if squaredError >= least {
			break
		}
		best, least = stream, squaredError
	}
	return best, nil
}

func encodeVolume(
	ctx context.Context, s *shape, volume []float64, budget int,
) (stream []byte, squaredError float64, err error) {
	truth := make([]int32, len(volume))
	for i, v := range volume {
		truth[i] = int32(v * stepsPerLevel)
	}
	c, encoder := newPasses(s, truth), entropy.NewEncoder()
	h := header{width: s.size.X, height: s.size.Y, frames: s.frames, temporal: s.temporal, planes: c.measureSets()}
	room := float64(8 * (budget - len(h.marshal()) - 4)) // 4 for the count of decisions and the closing byte
	var meter entropy.Meter
	c.coder, c.spent = encoder, func(p *entropy.Prob, bit bool) bool {
		if meter.Bit(p, bit); meter.Bits > room {
			return true
		}
		h.decisions++
		return false
	}
	if err := c.run(ctx, h.planes); err != nil {
		return nil, 0, err
	}
	for i, v := range volume {
		miss := float64(v*stepsPerLevel) - c.value(i)
		squaredError += float64(miss * miss)
	}
	return append(h.marshal(), encoder.Finish()...), squaredError, nil
}

// Decode returns the images of a stream from Encode.
func Decode(ctx context.Context, stream []byte) ([]*image.Gray, error) {
	var h header
	for _, field := range h.fields() {
		v, n := binary.Uvarint(stream)
		if n <= 0 || v > math.MaxInt {
			return nil, errDamaged
		}
		*field, stream = int(v), stream[n:]
	}
	fits := min(h.width, h.height, h.frames) >= 1 && h.width <= MaxVoxels/h.height/h.frames
	if !fits || h.temporal > maxTemporalLevels || h.planes > maxPlanes {
		return nil, errDamaged
	}
	s := newShape(image.Pt(h.width, h.height), h.frames)
	s.temporal = h.temporal
	c := newPasses(s, make([]int32, s.area()*s.frames))
	c.coder, c.spent = entropy.NewDecoder(stream), func(*entropy.Prob, bool) bool {
		h.decisions--
		return h.decisions < 0
	}
	if err := c.run(ctx, h.planes); err != nil {
		return nil, err
	}
	volume := make([]float64, len(c.truth))
	for i := range volume {
		volume[i] = c.value(i) / stepsPerLevel
	}
	for level := s.temporal - 1; level >= 0; level-- {
		haar(volume, s.frames, level)
	}
	var images []*image.Gray
	for frame := range slices.Chunk(volume, s.area()) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, area := range slices.Backward(s.lows[:len(s.lows)-1]) {
			wavelet.Synthesise(frame, h.width, area)
		}
		img := image.NewGray(image.Rectangle{Max: s.size})
		for i, v := range frame {
			img.Pix[i] = uint8(min(max(math.Round(v+midGrey), 0), 255))
		}
		images = append(images, img)
	}
	return images, nil
}
