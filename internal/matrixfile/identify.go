package matrixfile

import (
	"errors"
	"io"
	"strings"
)

const saveAgain = "save it again with the flag -v7, as in save('-v7', 'S.mat', 'S')"

// identify tells the format from a file's first matHeaderBytes. What MATLAB and Octave
// can also save is refused by name.
func identify(head []byte) (Format, error) {
	text := string(head)
	starts := func(prefix string) bool { return strings.HasPrefix(text, prefix) }
	var other string
	switch {
	case text == "":
		return "", errors.New("the file is empty")
	case starts(magic) || strings.HasPrefix(magic, text):
		return NPY, nil
	case starts("PK"):
		return NPZ, nil
	case isVersion4(head):
		return MAT, nil
	case strings.HasSuffix(text, "\x00\x01IM") || strings.HasSuffix(text, "\x01\x00MI"):
		if len(head) == matHeaderBytes {
			return MAT, nil
		}
		return "", errShortHeader
	case starts("MATLAB 7.3"):
		other = "a MAT-file of version 7.3 (HDF5)"
	case starts("MATLAB") && len(head) < matHeaderBytes:
		return "", errShortHeader
	case starts("MATLAB"):
		return "", errors.New("the MAT-file's header is damaged")
	case starts("\x89HDF"):
		other = "an HDF5 file"
	case starts("# Created by Octave") || starts("# name:"):
		other = "in Octave's text format"
	case starts("Octave-1-"):
		other = "in Octave's binary format"
	case starts("\x1f\x8b"):
		return "", errors.New("the file is compressed with gzip; unpack it with gunzip, or in Octave " + saveAgain)
	default:
		return "", errors.New("this is not an .npy, .npz or .mat file; " +
			"write one with numpy.save, or in MATLAB or Octave " + saveAgain)
	}
	return "", errors.New("this is " + other + "; " + saveAgain)
}

// identifyFile returns the file's format and its first bytes.
func identifyFile(file *io.SectionReader) (Format, []byte, error) {
	head := make([]byte, matHeaderBytes)
	n, err := file.ReadAt(head, 0)
	if n == 0 && file.Size() > 0 {
		return "", nil, err
	}
	format, err := identify(head[:n])
	return format, head[:n], err
}

func isVersion4(head []byte) bool {
	_, ok := parseHeader4(head)
	return ok
}
