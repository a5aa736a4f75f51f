package imagefile

import (
	"encoding/binary"
	"io"
	"iter"
)

// pngChunks yields the name and body of each chunk.
func pngChunks(file *io.SectionReader) iter.Seq2[string, *io.SectionReader] {
	const signature, checksum = 8, 4
	return chunks(file, signature, func(header []byte) (string, int64, int64) {
		return string(header[4:]), int64(binary.BigEndian.Uint32(header)), checksum
	})
}

// webpChunk returns the body of the first chunk of that name, or nil.
func webpChunk(file *io.SectionReader, want string) *io.SectionReader {
	const riffHeader = 12
	parse := func(header []byte) (string, int64, int64) {
		length := int64(binary.LittleEndian.Uint32(header[4:]))
		return string(header[:4]), length, length % 2
	}
	for name, body := range chunks(file, riffHeader, parse) {
		if name == want {
			return body
		}
	}
	return nil
}

type chunkHeader = func(header []byte) (name string, body, trailer int64)

// chunks walks chunks that have an 8-byte header, a body and a trailer.
func chunks(file *io.SectionReader, start int64, parse chunkHeader) iter.Seq2[string, *io.SectionReader] {
	return func(yield func(string, *io.SectionReader) bool) {
		for at := start; ; {
			header := peek(file, at, 8)
			if header == nil || header[0]|header[4] == 0 {
				return
			}
			name, body, trailer := parse(header)
			if name == "IEND" || !yield(name, io.NewSectionReader(file, at+8, body)) {
				return
			}
			at += 8 + body + trailer
		}
	}
}
