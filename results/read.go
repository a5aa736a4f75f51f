package results

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"gvcsr/internal/fileio/textfile"
)

// maxCurveSize bounds the files that ReadCurves reads.
const maxCurveSize = 8 << 20

// ReadCurves reads rate-distortion curves from CompressAI's JSON, or from the
// columns bpp and psnr of a CSV file in any of the forms that spreadsheets save.
// Columns such as method and panel split the rows into curves; with the columns
// image and setting, each point is the mean over images. The warnings are for the user.
func ReadCurves(path string) (curves []Curve, warnings []string, err error) {
	text, guessed, err := readText(path)
	if err != nil {
		return nil, nil, err
	}
	extension := filepath.Ext(path)
	parse := parseSheet
	if strings.EqualFold(extension, ".json") || bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		parse = parseCompressAI
	}
	curves, warnings, err = parse(text, strings.TrimSuffix(filepath.Base(path), extension))
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	if guessed {
		warnings = append(warnings, "not UTF-8, so read as Windows-1252; names may be garbled, but not numbers")
	}
	for i := range warnings {
		warnings[i] = path + ": " + warnings[i]
	}
	return curves, warnings, nil
}

// readText also takes the code pages in which Excel saves CSV. They agree on
// digits and separators, so a wrong guess cannot change a number.
func readText(path string) (text []byte, guessed bool, err error) {
	if text, err = textfile.Read(path, maxCurveSize); err == nil {
		return text, false, nil
	}
	if info, statErr := os.Stat(path); statErr != nil || !info.Mode().IsRegular() || info.Size() > maxCurveSize {
		return nil, false, err
	}
	text, retryErr := os.ReadFile(path)
	if retryErr == nil {
		text, retryErr = charmap.Windows1252.NewDecoder().Bytes(text)
	}
	if retryErr == nil {
		text, retryErr = textfile.Decode(text)
	}
	if retryErr != nil {
		return nil, false, err
	}
	return text, true, nil
}

// ReadCurve is like [ReadCurves] for a file that must hold just one curve.
func ReadCurve(path string) (Curve, []string, error) {
	curves, warnings, err := ReadCurves(path)
	if err != nil {
		return Curve{}, nil, err
	}
	if len(curves) > 1 {
		return Curve{}, nil, fmt.Errorf("%s holds %d curves, among them %s and %s; keep the rows of one",
			path, len(curves), strconv.Quote(curves[0].Name), strconv.Quote(curves[1].Name))
	}
	return curves[0], warnings, nil
}
