package imagefile

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"io"
)

// decodeGIF returns the first frame on the file's canvas.
func decodeGIF(file *io.SectionReader, r request) (raster, error) {
	data, err := readAll(file)
	if err != nil {
		return raster{}, err
	}
	config, err := gif.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return raster{}, err
	}
	if err := checkSize(config.Width, config.Height); err != nil {
		return raster{}, err
	}
	g := gifWalk{rest: data}
	g.walk()
	if err := checkClaim(g.size.X, g.size.Y, int64(g.size.X)*int64(g.size.Y)/lzwRatio, file.Size()); err != nil {
		return raster{}, err
	}
	frame, err := gif.Decode(bytes.NewReader(data))
	if err != nil {
		return raster{}, err
	}
	p := raster{image: frame, frames: g.frames - 1, split: "convert {in} -coalesce +adjoin {out}.png", extras: g.extras}
	if indexed, ok := frame.(*image.Paletted); ok {
		p.image = g.onCanvas(indexed, image.Rect(0, 0, config.Width, config.Height))
	}
	if r.whole {
		p.alpha = alphaOf(p.image)
	}
	return p, nil
}

// A gifWalk finds what image/gif does not tell without decoding every frame. It stops quietly at any damage.
type gifWalk struct {
	rest       []byte
	background color.NRGBA
	size       image.Point // of the first frame
	table      []byte      // its colours
	frames     int
	extras
}

func (g *gifWalk) take(n int) []byte {
	part := make([]byte, n)
	g.rest = g.rest[copy(part, g.rest):]
	return part
}

func (g *gifWalk) takeTable(flags byte) []byte {
	const hasTable = 0x80
	if flags&hasTable == 0 {
		return nil
	}
	return g.take(3 << (1 + flags&7))
}

// takeBlocks passes over data sub-blocks, and returns them with their lengths.
func (g *gifWalk) takeBlocks() []byte {
	start := g.rest
	for len(g.rest) > 0 && g.rest[0] > 0 {
		g.rest = skip(g.rest, 1+int(g.rest[0]))
	}
	blocks := start[:len(start)-len(g.rest)]
	g.rest = skip(g.rest, 1)
	return blocks
}

func (g *gifWalk) walk() {
	const screenDescriptor, imageDescriptor = 13, 9
	screen := g.take(screenDescriptor)
	g.table = g.takeTable(screen[10])
	g.background = tableColour(g.table, int(screen[11]), 0xFF)
	for {
		switch g.take(1)[0] {
		case '!':
			label := g.take(1)[0]
			g.readExtension(label, g.takeBlocks())
		case ',':
			d := g.take(imageDescriptor)
			local := g.takeTable(d[8])
			if g.frames == 0 {
				g.size = image.Pt(int(binary.LittleEndian.Uint16(d[4:])), int(binary.LittleEndian.Uint16(d[6:])))
			}
			if g.frames == 0 && local != nil {
				g.table = local
			}
			g.frames++
			g.take(1) // the size of a code
			g.takeBlocks()
		default:
			return
		}
	}
}

func (g *gifWalk) readExtension(label byte, blocks []byte) {
	const comment = 0xFE
	// A packet is not cut into blocks. A trailer that starts with these bytes leads readers past it.
	if packet, found := bytes.CutPrefix(blocks, []byte("\x0BXMP DataXMP")); found {
		packet, _, _ = bytes.Cut(packet, []byte{0x01, 0xFF, 0xFE})
		g.readTag(kindXMP, bytes.NewReader(packet))
		return
	}
	blocks, isProfile := bytes.CutPrefix(blocks, []byte("\x0BICCRGBG1012"))
	var data []byte
	for ; len(blocks) > 0; blocks = skip(blocks, 1+int(blocks[0])) {
		data = append(data, blocks[1:min(1+int(blocks[0]), len(blocks))]...)
	}
	if isProfile {
		g.addTag(kindICC, data)
	} else if label == comment {
		g.addText("Comment", g.readBounded(kindText, bytes.NewReader(data)))
	}
}

func tableColour(table []byte, index int, alpha uint8) color.NRGBA {
	if 3*index >= len(table) {
		return color.NRGBA{A: alpha}
	}
	return color.NRGBA{R: table[3*index], G: table[3*index+1], B: table[3*index+2], A: alpha}
}

// onCanvas surrounds a frame with the background colour, which is transparent if the frame has transparency.
func (g *gifWalk) onCanvas(frame *image.Paletted, bounds image.Rectangle) *image.NRGBA {
	var colours [256]color.NRGBA
	for i, c := range frame.Palette { // image/gif has blackened the transparent colour
		_, _, _, alpha := c.RGBA()
		colours[i] = tableColour(g.table, i, uint8(alpha))
		g.background.A = min(g.background.A, uint8(alpha))
	}
	canvas := image.NewNRGBA(bounds)
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			c := g.background
			if image.Pt(x, y).In(frame.Rect) {
				c = colours[frame.ColorIndexAt(x, y)]
			}
			canvas.SetNRGBA(x, y, c)
		}
	}
	return canvas
}
