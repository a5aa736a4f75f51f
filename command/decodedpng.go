package command

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"os"
	"slices"

	"gvcsr/codec/imageset"
	"gvcsr/internal/fileio"
)

// A decoded PNG has a text chunk right after its header, by which a later decode knows it.
const (
	pngHeaderEnd = 33
	decodedText  = "tEXtSoftware\x00gvcsr decode"
)

func writeDecoded(path string, p imageset.Photo) error {
	var img image.Image = p.Gray
	if p.RGB != nil {
		img = p.RGB
	}
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, img); err != nil {
		return err
	}
	chunks := appendChunk(nil, []byte(decodedText))
	if len(p.Profile) > 0 {
		chunk := bytes.NewBufferString("iCCPICC profile\x00\x00") // the second zero names zlib
		w := zlib.NewWriter(chunk)
		_, err := w.Write(p.Profile)
		if err := errors.Join(err, w.Close()); err != nil {
			return err
		}
		chunks = appendChunk(chunks, chunk.Bytes())
	}
	return fileio.Write(path, slices.Insert(file.Bytes(), pngHeaderEnd, chunks...))
}

// appendChunk puts a chunk's type and body between their length and their checksum.
func appendChunk(file, chunk []byte) []byte {
	file = append(binary.BigEndian.AppendUint32(file, uint32(len(chunk)-len("tEXt"))), chunk...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(chunk))
}

// isForeign reports whether path holds something that decode did not write.
func isForeign(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return os.IsPermission(err)
	}
	defer f.Close()
	head := make([]byte, pngHeaderEnd+4+len(decodedText))
	_, err = io.ReadFull(f, head)
	return err != nil || !bytes.HasSuffix(head, []byte(decodedText))
}
