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
	axes                 axes   // of the three planes, in colour
	sideBytes            int    // what a decoder must be told beside the stream
}

var greyVideo = video{x265: "--input-csp i400", ffmpeg: "-pix_fmt gray", aomenc: "--monochrome --i420", pixelSize: 1}

// videoOf gives colour as 10-bit 4:4:4 on the pictures' principal axes.
func videoOf(pictures []sparse.Picture) video {
	if pictures[0].RGB == nil {
		return greyVideo
	}
	return video{
		x265: "--input-csp i444 --input-depth 10 --output-depth 10", ffmpeg: "-pix_fmt yuv444p10le",
		aomenc: "--i444 --profile=1 --input-bit-depth=10 --bit-depth=10", pixelSize: 6,
		axes: principalAxes(pictures), sideBytes: axesBytes,
	}
}

// appendFrame pads a picture to the coded size by repeating its edges.
func (v video) appendFrame(raw []byte, p sparse.Picture, coded image.Point) []byte {
	if v == greyVideo {
		return append(raw, resized(p.Gray, coded).Pix...)
	}
	return append(raw, v.packColour(p.RGB, coded)...)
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
		if v == greyVideo {
			p.Gray = resized(&image.Gray{Pix: frame, Stride: coded.X, Rect: image.Rectangle{Max: coded}}, size)
		} else {
			p.RGB = v.unpackColour(frame, coded, size)
		}
		pictures = append(pictures, p)
	}
	return pictures, nil
}

func (v video) packColour(img *image.RGBA, coded image.Point) []byte {
	n := coded.X * coded.Y
	frame := make([]byte, v.pixelSize*n)
	for i := range n {
		x, y := min(i%coded.X, img.Rect.Dx()-1), min(i/coded.X, img.Rect.Dy()-1)
		for plane, level := range v.axes.separate([3]uint8(img.Pix[y*img.Stride+4*x:])) {
			binary.LittleEndian.PutUint16(frame[2*(plane*n+i):], level)
		}
	}
	return frame
}

func (v video) unpackColour(frame []byte, coded, size image.Point) *image.RGBA {
	img := image.NewRGBA(image.Rectangle{Max: size})
	for i := range size.X * size.Y {
		var levels [3]uint16
		for plane := range levels {
			levels[plane] = binary.LittleEndian.Uint16(frame[2*((plane*coded.Y+i/size.X)*coded.X+i%size.X):])
		}
		rgb := v.axes.join(levels)
		copy(img.Pix[4*i:], []uint8{rgb[0], rgb[1], rgb[2], 0xFF})
	}
	return img
}
