package imagefile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"gvcsr/internal/imagefile/internal/raster"
)

var errDamagedProfile = errors.New("it is damaged")

// IsGreyProfile reports whether a Photo's profile is for one channel.
func IsGreyProfile(profile []byte) bool { return len(profile) >= 20 && colourSpace(profile) == "GRAY" }

func colourSpace(profile []byte) string { return strings.TrimSpace(string(profile[16:20])) }

// checkProfile reads the header and the table of tags (ICC.1, 7.2 and 7.3), and
// returns the profile without any padding.
func checkProfile(profile []byte, colour bool) ([]byte, error) {
	const tagTable, tagSize = 132, 12
	if len(profile) < tagTable || string(profile[36:40]) != "acsp" {
		return nil, errDamagedProfile
	}
	word := func(at int64) int64 { return int64(binary.BigEndian.Uint32(profile[at:])) }
	size, end := word(0), tagTable+tagSize*word(tagTable-4)
	if size > int64(len(profile)) || end > size {
		return nil, errDamagedProfile
	}
	for at := int64(tagTable); at < end; at += tagSize {
		if word(at+4)+word(at+8) > size {
			return nil, errDamagedProfile
		}
	}
	if space := colourSpace(profile); space != "RGB" && (space != "GRAY" || colour) {
		return nil, fmt.Errorf("it is for %q, and the pixels are kept as RGB", space)
	}
	return profile[:size], nil
}

// readProfile reads a part of a file that holds a bare profile. The part may be nil.
func readProfile(part *io.SectionReader) ([]byte, error) {
	if part == nil {
		return nil, nil
	}
	return readBounded(part)
}

func readBounded(r io.Reader) ([]byte, error) {
	profile, err := io.ReadAll(io.LimitReader(r, raster.MaxProfile+1))
	switch {
	case len(profile) > raster.MaxProfile:
		return nil, raster.ErrLargeProfile
	case err != nil || len(profile) == 0:
		return nil, errDamagedProfile
	}
	return profile, nil
}

// pngProfile reads iCCP: a name of up to 79 bytes, a zero, the method, and a zlib stream.
func pngProfile(file *io.SectionReader) ([]byte, error) {
	chunk := pngChunk(file, "iCCP")
	if chunk == nil {
		return nil, nil
	}
	nameEnd := int64(bytes.IndexByte(peek(chunk, 0, int(min(chunk.Size(), 80))), 0))
	stream, err := zlib.NewReader(io.NewSectionReader(chunk, nameEnd+2, chunk.Size()))
	if err != nil {
		return nil, errDamagedProfile
	}
	return readBounded(stream)
}

// jpegProfile joins the APP2 segments, each of which gives its number and their count (ICC.1, B.4).
func jpegProfile(file *io.SectionReader) ([]byte, error) {
	const app2, mark = 0xE2, "ICC_PROFILE\x00"
	var parts []io.Reader
	for segment := range jpegSegments(file, app2, mark) {
		place := peek(segment, int64(len(mark)), 2)
		if place == nil {
			return nil, errDamagedProfile
		}
		number, count := int(place[0]), int(place[1])
		if parts == nil {
			parts = make([]io.Reader, count)
		}
		if count != len(parts) || number < 1 || number > count || parts[number-1] != nil {
			return nil, errDamagedProfile
		}
		parts[number-1] = io.NewSectionReader(segment, int64(len(mark))+2, segment.Size())
	}
	if parts == nil {
		return nil, nil
	}
	if slices.Contains(parts, nil) {
		return nil, errDamagedProfile
	}
	return readBounded(io.MultiReader(parts...))
}

// bmpProfile reads the profile that a header of version 5 points at.
func bmpProfile(file *io.SectionReader) ([]byte, error) {
	const fileHeader, v5Header = 14, 124
	header := peek(file, fileHeader, v5Header)
	if header == nil || binary.LittleEndian.Uint32(header) < v5Header {
		return nil, nil
	}
	word := func(at int) int64 { return int64(binary.LittleEndian.Uint32(header[at:])) }
	switch string(header[56:60]) { // MBED and LINK, low byte first
	case "DEBM":
		return readBounded(io.NewSectionReader(file, fileHeader+word(112), word(116)))
	case "KNIL":
		return nil, errors.New("it lies in another file")
	}
	return nil, nil
}
