package results

import (
	"gvcsr/internal/fileio"
	"gvcsr/results/internal/curvefile"
)

// maxCurveSize bounds the files of curves that are read.
const maxCurveSize = 8 << 20

// A CurveReader reads curves of PSNR against bpp that were measured elsewhere, from a table or from
// CompressAI's JSON. They are to stand beside those of grey images, unless RGB is set.
// Of several PSNRs it takes the one that fits, and it refuses one of other channels.
type CurveReader struct {
	RGB bool
}

// Read returns the curves of a file. With a row for each picture, each point is the mean over
// the pictures. The notes tell the user which columns were chosen, and which rows merged or passed over.
func (r CurveReader) Read(path string) (curves []Curve, notes []string, err error) {
	text, err := fileio.ReadText(path, maxCurveSize)
	if err != nil {
		return nil, nil, err
	}
	return r.Parse(path, text)
}

// Parse is like Read for a file of that name whose text is at hand, in UTF-8.
func (r CurveReader) Parse(name string, text []byte) (curves []Curve, notes []string, err error) {
	found, notes, err := curvefile.Read(name, string(text), r.RGB)
	if err != nil {
		return nil, nil, err
	}
	for _, c := range found {
		curves = append(curves, meanOverSeeds(c))
	}
	return curves, notes, nil
}

func meanOverSeeds(c curvefile.Curve) Curve {
	var seeds []Curve
	samples := c.Means
	for i, s := range samples {
		if i == 0 || s.Seed != samples[i-1].Seed {
			seeds = append(seeds, Curve{})
		}
		last := &seeds[len(seeds)-1]
		last.Points = append(last.Points, Point{X: s.Rate, Y: s.Quality})
	}
	for _, seed := range seeds {
		sortByX(seed.Points)
	}
	return Curve{Name: c.Name, Points: meanPoints(seeds)}
}

// A CurveSource says where a curve is. Only Path is needed where the columns have customary names.
type CurveSource struct {
	Path string

	// The columns of the rate, the quality, the picture's name and the codec's setting, each by its
	// name or its number from 1. Quality may also be "ssim" or "ms-ssim" for any column of that index.
	Rate, Quality, Image, Setting string

	Ignore []string // columns that say nothing about the curve
	Where  []string // COLUMN=VALUE: the rows to read. Values for one column are alternatives.
}

// A CurvePair is two curves in like units, ready for [BDRate] and [BDPSNR].
type CurvePair struct {
	Anchor, Test Curve

	// Quality names Y: "PSNR"; "SSIM" or "MS-SSIM", as [Curve.Decibels] gives them; or else its column.
	Quality string

	Notes  []string // which columns were chosen, and which rows merged or passed over
	Doubts []string // the refusals that force overrode
}

// ReadPair reads one curve from each source, with rates in any one unit and by any quality. Unless force
// is set, it refuses curves of unlike pictures or channels, and rows that seem to be several curves.
func ReadPair(anchor, test CurveSource, force bool) (CurvePair, error) {
	var sources [2]curvefile.Source
	for i, s := range []CurveSource{anchor, test} {
		text, err := fileio.ReadText(s.Path, maxCurveSize)
		if err != nil {
			return CurvePair{}, err
		}
		sources[i] = curvefile.Source{Path: s.Path, Text: string(text), Options: curvefile.Options{
			Rate: s.Rate, Quality: s.Quality, Picture: s.Image, Setting: s.Setting, Ignore: s.Ignore, Where: s.Where,
		}}
	}
	pair, err := curvefile.ReadPair(sources, force)
	if err != nil {
		return CurvePair{}, err
	}
	var curves [2]Curve
	for i, c := range pair.Curves {
		curves[i] = meanOverSeeds(c)
		if pair.Index[i] {
			curves[i] = curves[i].Decibels()
		}
	}
	return CurvePair{curves[0], curves[1], pair.Metric, pair.Notes, pair.Doubts}, nil
}
