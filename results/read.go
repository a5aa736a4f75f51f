package results

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"gvcsr/internal/textfile"
)

// maxCurveSize bounds the files that ReadCurves reads.
const maxCurveSize = 8 << 20

// ReadCurves reads rate-distortion curves from CompressAI's JSON, or from the
// columns bpp and psnr of a CSV file in any of the forms that spreadsheets save.
// Columns such as method and panel split the rows into curves; with the columns
// image and setting, each point is the mean over images. The warnings are for the user.
func ReadCurves(path string) (curves []Curve, warnings []string, err error) {
	text, err := textfile.Read(path, maxCurveSize)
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
	for i := range warnings {
		warnings[i] = path + ": " + warnings[i]
	}
	return curves, warnings, nil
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
