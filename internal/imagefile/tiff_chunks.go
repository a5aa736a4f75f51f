package imagefile

import (
	"math"
	"slices"
)

// readSamples returns the first keep samples of each pixel, row by row. T must hold
// p.bits bits, but a 64-bit sample is narrowed to 32.
func readSamples[T uint16 | uint32](p *page, keep int) ([]T, error) {
	across, down := p.grid()
	n, rowSize := p.interleaved(), int(p.rowSize())
	buffer, row := make([]byte, rowSize*min(p.chunkHeight, p.height)), make([]uint64, p.chunkWidth*n)
	var values []T
	for chunk := range across * down * min(p.planes, keep) {
		plane, left, top := chunk/(across*down), chunk%across*p.chunkWidth, chunk/across%down*p.chunkHeight
		data := buffer[:rowSize*min(p.chunkHeight, p.height-top)]
		if err := p.unpack(data, chunk); err != nil {
			return nil, err
		}
		if values == nil { // only now, so that a header alone takes little memory
			values = make([]T, p.width*p.height*keep)
		}
		for y := range len(data) / rowSize {
			p.readRow(row, data[y*rowSize:][:rowSize])
			to := values[((top+y)*p.width+left)*keep+plane:]
			for x := range min(p.chunkWidth, p.width-left) {
				for c := range min(n, keep) {
					to[x*keep+c] = T(row[x*n+c])
				}
			}
		}
	}
	return values, nil
}

// readRow splits data into samples, and undoes the predictor. It may overwrite data.
func (p *page) readRow(row []uint64, data []byte) {
	n, size := p.interleaved(), p.bits/8
	switch {
	case p.predictor == floatDifferences: // Technical Note 3: differences of bytes, with all the high bytes first
		for i := n; i < len(data); i++ {
			data[i] += data[i-n]
		}
		clear(row)
		parts := slices.Collect(slices.Chunk(data, len(row)))
		if p.lowBytesFirst {
			slices.Reverse(parts)
		}
		for _, part := range parts {
			for i, b := range part {
				row[i] = row[i]<<8 | uint64(b)
			}
		}
	case p.bits%8 == 0:
		for i := range row {
			row[i] = p.word(data[i*size:][:size])
		}
	default:
		for i := range row {
			row[i] = uint64(bitsAt(data, i*p.bits, p.bits))
		}
	}
	for i := n; i < len(row) && p.predictor == differences; i++ { // Section 14
		row[i] = (row[i] + row[i-n]) & (1<<p.bits - 1)
	}
	for i := 0; i < len(row) && p.bits == 64; i++ {
		if p.format == floating {
			row[i] = uint64(math.Float32bits(float32(math.Float64frombits(row[i]))))
		} else if row[i] > math.MaxUint32 { // small numbers stay, for wideSamples to see
			row[i] >>= 32
		}
	}
}
