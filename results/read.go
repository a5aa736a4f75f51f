package results

import (
	"fmt"
	"os"
	"strconv"

	"golang.org/x/text/encoding/charmap"

	"gvcsr/internal/fileio"
	"gvcsr/results/internal/curvefile"
)

// maxCurveSize bounds the files that ReadCurves reads.
const maxCurveSize = 8 << 20

// ReadCurves reads curves of PSNR against bpp from CompressAI's JSON, or from a table
// in any of the forms that spreadsheets save. Columns such as method and panel, and any other
// that groups the rows, split them into curves. With a row for each picture, each point
// is the mean over pictures. The warnings are for the user; they tell of every row that is passed over or merged.
func ReadCurves(path string) (curves []Curve, warnings []string, err error) {
	return CurveReader{}.Read(path)
}

// A CurveReader reads curves that are to stand beside those of grey images, unless RGB is set.
// Of several PSNRs it takes the one that fits, and it warns if that is of other channels.
type CurveReader struct {
	RGB bool
}

// Read is like [ReadCurves].
func (r CurveReader) Read(path string) (curves []Curve, warnings []string, err error) {
	text, notes, err := readText(path)
	if err != nil {
		return nil, nil, err
	}
	if curves, warnings, err = r.Parse(path, text); err != nil {
		return nil, nil, err
	}
	return curves, append(warnings, notes...), nil
}

// Parse is like Read for a file of that name whose text is at hand, in UTF-8.
func (r CurveReader) Parse(name string, text []byte) (curves []Curve, warnings []string, err error) {
	found, warnings, err := curvefile.Read(name, text, r.RGB)
	if err != nil {
		return nil, nil, err
	}
	for _, c := range found {
		curves = append(curves, meanOverSeeds(c))
	}
	return curves, warnings, nil
}

func meanOverSeeds(c curvefile.Curve) Curve {
	records := make([]Record, len(c.Points))
	for i, p := range c.Points {
		records[i] = NewRecord(Key{Method: c.Name, Setting: p.Setting, Seed: p.Seed})
		records[i].BPP, records[i].PSNR, records[i].X = p.Rate, p.Quality, float64(i)
	}
	return MeanCurve(records, "", c.Name, RateDistortion())
}

// A CurveSource says where a curve is. Only Path is needed where the columns have customary names.
type CurveSource struct {
	Path string

	// The columns of the rate, the quality, the picture's name and the codec's setting.
	// Quality may also be "ssim" or "ms-ssim" for any column of that index.
	Rate, Quality, Image, Setting string

	Ignore []string // columns that say nothing about the curve
	Where  []string // COLUMN=VALUE: the rows to read. Values for one column are alternatives.
}

// A CurvePair is two curves in like units, ready for [BDRate] and [BDPSNR].
type CurvePair struct {
	Anchor, Test Curve

	// Quality names Y: "PSNR"; "SSIM" or "MS-SSIM", as [Curve.Decibels] gives them; or else its column.
	Quality string

	Warnings []string
}

// ReadPair reads two curves as [ReadCurve] does, but with rates in any one unit and by any quality.
// It refuses curves of unlike pictures, and rows that seem to be several curves, unless force is set.
func ReadPair(anchor, test CurveSource, force bool) (CurvePair, error) {
	var sources [2]curvefile.Source
	var warnings []string
	for i, s := range []CurveSource{anchor, test} {
		text, notes, err := readText(s.Path)
		if err != nil {
			return CurvePair{}, err
		}
		options := curvefile.Options{Rate: s.Rate, Quality: s.Quality, Picture: s.Image, Setting: s.Setting, Ignore: s.Ignore, Where: s.Where}
		sources[i], warnings = curvefile.Source{Path: s.Path, Text: text, Options: options}, append(warnings, notes...)
	}
	pair, err := curvefile.ReadPair(sources, force)
	if err != nil {
		return CurvePair{}, err
	}
	var curves [2]Curve
	for i, c := range pair.Curves {
		if curves[i] = meanOverSeeds(c); pair.Index[i] {
			curves[i] = curves[i].Decibels()
		}
	}
	return CurvePair{curves[0], curves[1], pair.Metric, append(pair.Warnings, warnings...)}, nil
}

// readText also takes the code pages in which Excel saves CSV. They agree on
// digits and separators, so a wrong guess cannot change a number.
func readText(path string) (text []byte, warnings []string, err error) {
	if text, err = fileio.ReadText(path, maxCurveSize); err == nil {
		return text, nil, nil
	}
	if info, statErr := os.Stat(path); statErr != nil || !info.Mode().IsRegular() || info.Size() > maxCurveSize {
		return nil, nil, err
	}
	text, retryErr := os.ReadFile(path)
	if retryErr == nil {
		text, retryErr = charmap.Windows1252.NewDecoder().Bytes(text)
	}
	if retryErr == nil {
		text, retryErr = fileio.DecodeText(text)
	}
	if retryErr != nil {
		return nil, nil, err
	}
	return text, []string{path + ": not UTF-8, so read as Windows-1252; names may be garbled, but not numbers"}, nil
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
