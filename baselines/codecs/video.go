package codecs

import (
	"encoding/binary"
	"fmt"
	"image"
	"slices"

	"gvcsr/sparse"
)

// A video says how pictures pass to and from the video codecs as raw frames.
type video struct {
	x265, ffmpeg, aomenc string // the options that name the format
	pixelSize            int    // in bytes
}

var greyVideo = video{x265: "--input-csp i400", ffmpeg: "-pix_fmt gray", aomenc: "--monochrome --i420", pixelSize: 1}

// colourVideo is 10-bit full-range BT.709 4:4:4. Every 8-bit colour comes back from it
// exactly, so the conversion costs a codec nothing.
var colourVideo = video{
	x265: "--input-csp i444 --input-depth 10 --output-depth 10", ffmpeg: "-pix_fmt yuv444p10le",
	aomenc: "--i444 --profile=1 --input-bit-depth=10 --bit-depth=10", pixelSize: 6,
}

func videoOf(p sparse.Picture) video {
	if p.RGB != nil {
		return colourVideo
	}
	return greyVideo
}

// appendFrame pads a picture to the coded size by repeating its edges.
func appendFrame(raw []byte, p sparse.Picture, coded image.Point) []byte {
	if p.RGB != nil {
		return packColour(raw, p.RGB, coded)
	}
	return append(raw, resized(p.Gray, coded).Pix...)
}

// split cuts a program's raw video into count pictures of the coded size, and crops them.
func (v video) split(from program, raw []byte, coded, size image.Point, count int) ([]sparse.Picture, error) {
	frameSize := coded.X * coded.Y * v.pixelSize
	if len(raw) != count*frameSize {
		return nil, fmt.Errorf("%s returned %d bytes of pictures; want %d", from.name, len(raw), count*frameSize)
	}
	var pictures []sparse.Picture
	for frame := range slices.Chunk(raw, frameSize) {
		var p sparse.Picture
		if v == colourVideo {
			p.RGB = unpackColour(frame, coded, size)
		} else {
			p.Gray = resized(&image.Gray{Pix: frame, Stride: coded.X, Rect: image.Rectangle{Max: coded}}, size)
		}
		pictures = append(pictures, p)
	}
	return pictures, nil
}

// BT.709's weights of red, green and blue, which add up to weights.
const (
	redWeight, greenWeight, blueWeight, weights = 2126, 7152, 722, 10000

	white10, neutral10 = 1023, 512
)

// quotient rounds a/b, and clamps it to 0..most.
func quotient(a, b, most int64) int64 { return min(max(a+b/2, 0)/b, most) }

func toYCbCr(r, g, b int64) [3]int64 {
	y := redWeight*r + greenWeight*g + blueWeight*b
	chroma := func(v, weight int64) int64 {
		span := 255 * 2 * (weights - weight)
		return quotient((weights*v-y)*white10+neutral10*span, span, white10)
	}
	return [3]int64{quotient(y*white10, 255*weights, white10), chroma(b, blueWeight), chroma(r, redWeight)}
}

func fromYCbCr(c [3]int64) (r, g, b uint8) {
	y := weights * c[0]
	red, blue := y+2*(weights-redWeight)*(c[2]-neutral10), y+2*(weights-blueWeight)*(c[1]-neutral10)
	level := func(v, scale int64) uint8 { return uint8(quotient(255*v, scale*weights*white10, 255)) }
	return level(red, 1), level(weights*y-redWeight*red-blueWeight*blue, greenWeight), level(blue, 1)
}

func packColour(raw []byte, img *image.RGBA, coded image.Point) []byte {
	n := coded.X * coded.Y
	frame := make([]byte, 6*n)
	for i := range n {
		x, y := min(i%coded.X, img.Rect.Dx()-1), min(i/coded.X, img.Rect.Dy()-1)
		c := img.RGBAAt(img.Rect.Min.X+x, img.Rect.Min.Y+y)
		for plane, v := range toYCbCr(int64(c.R), int64(c.G), int64(c.B)) {
			binary.LittleEndian.PutUint16(frame[2*(plane*n+i):], uint16(v))
		}
	}
	return append(raw, frame...)
}

func unpackColour(frame []byte, coded, size image.Point) *image.RGBA {
	img := image.NewRGBA(image.Rectangle{Max: size})
	for i := range size.X * size.Y {
		var c [3]int64
		for plane := range c {
			c[plane] = int64(binary.LittleEndian.Uint16(frame[2*((plane*coded.Y+i/size.X)*coded.X+i%size.X):]))
		}
		to := img.Pix[4*i:][:4]
		to[0], to[1], to[2] = fromYCbCr(c)
		to[3] = 0xFF
	}
	return img
}
