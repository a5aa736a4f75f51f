package results

import (
	"cmp"
	"slices"
	"strings"

	"gvcsr/internal/fileio"
	"gvcsr/metrics"
	"gvcsr/results/internal/curvefile"
)

// maxCurveSize bounds the files of curves that are read.
const maxCurveSize = 8 << 20

// A CurveReader reads curves of PSNR against bpp that were measured elsewhere, from a table or from
// CompressAI's JSON. They are to stand beside those of grey images, unless RGB is set.
// Of several PSNRs it takes the one that fits, and it refuses one of other channels.
type CurveReader struct {
	RGB bool

	Channels Channels // of a PSNR whose name does not state them
	Pooling  Pooling  // of the PSNRs of a point's pictures, which count as equal in size
}

// Channels say what a PSNR is over. They are empty if that is not known.
type Channels string

// The channels of a run's PSNR.
const (
	Luma Channels = "Y"
	RGB  Channels = "RGB"
)

// Read returns the curves of a file. With a row for each picture, each point sums up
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
	options := curvefile.Options{Channels: string(r.Channels)}
	found, notes, err := curvefile.Read(curvefile.Source{Path: name, Text: string(text), Options: options}, r.RGB)
	if err != nil {
		return nil, nil, err
	}
	for _, c := range found {
		r.pool(c)
		curves = append(curves, meanOverSeeds(c))
	}
	return curves, notes, nil
}

// pool replaces the mean PSNR of each point that has a row for each picture.
func (r CurveReader) pool(c curvefile.Curve) {
	if r.Pooling == MeanPSNR {
		return
	}
	sums := map[int]pool{}
	for _, s := range c.ByPicture {
		share := RateDistortion().With(r.Pooling).shares([]Record{{BPP: s.Rate, PSNR: s.Quality}})[0]
		sums[s.Point] = sums[s.Point].plus(share)
	}
	for i, s := range c.Means {
		if p, ok := sums[s.Point].point(r.Pooling); ok {
			c.Means[i].Quality = p.Y
		}
	}
}

func meanOverSeeds(c curvefile.Curve) Curve {
	var seeds []Curve
	for _, samples := range samplesBySeed(c.Means) {
		points := make([]Point, len(samples))
		for i, s := range samples {
			points[i] = Point{X: s.Rate, Y: s.Quality}
		}
		sortByX(points)
		seeds = append(seeds, Curve{Points: points})
	}
	return Curve{Name: c.Name, Points: meanPoints(seeds)}
}

// samplesBySeed cuts samples, which come seed after seed, where the seed changes.
func samplesBySeed(samples []curvefile.Sample) (seeds [][]curvefile.Sample) {
	start := 0
	for end := 1; end <= len(samples); end++ {
		if end == len(samples) || samples[end].Seed != samples[start].Seed {
			seeds = append(seeds, samples[start:end])
			start = end
		}
	}
	return seeds
}

// A CurveSource says where a curve is. Only Path is needed where the columns have customary names.
type CurveSource struct {
	Path string

	// The columns of the rate, the quality, the picture's name and the codec's setting, each by its
	// name or its number from 1. Quality may also be "ssim" or "ms-ssim" for any column of that index.
	Rate, Quality, Image, Setting string

	Channels Channels // of a quality whose name does not state them

	Ignore []string // columns that say nothing about the curve
	Where  []string // COLUMN=VALUE: the rows to read. Values for one column are alternatives.
}

// A CurvePair is an anchor and a test curve in like units.
type CurvePair struct {
	Notes  []string // which columns were chosen, and which rows merged or passed over
	Doubts []string // the refusals that force overrode

	read curvefile.Pair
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
			Channels: string(s.Channels),
		}}
	}
	pair, err := curvefile.ReadPair(sources, force)
	if err != nil {
		return CurvePair{}, err
	}
	return CurvePair{Notes: pair.Notes, Doubts: pair.Doubts, read: pair}, nil
}

// Compare returns the deltas of the test against the anchor, within a range of the quality unless that is nil.
// If the files have rows for the same pictures, it gives the mean over the pictures too.
func (p CurvePair) Compare(within *Range) Comparison {
	anchor, test := p.read.Curves[0], p.read.Curves[1]
	metric, known := metrics.Lookup(strings.ToLower(p.read.Metric))
	if !known {
		metric = metrics.Metric{Label: p.read.Metric}
	}
	// The contest is filled from the samples, since records of a long file would take several times the memory.
	contest := NewContest(Side{Name: anchor.Name}, Side{Name: test.Name}, Terms{Metric: metric, Range: within})
	if p.read.SamePictures {
		for _, s := range anchor.ByPicture {
			if s.Point == 0 {
				contest.Images = append(contest.Images, s.Picture)
			}
		}
		slices.Sort(contest.Images)
	}
	for side, curve := range p.read.Curves {
		contest.Metric = metric
		if !p.read.Index[side] { // it is on the metric's scale already
			contest.Metric.Scale = metrics.Scale{}
		}
		samples := curve.Means
		if p.read.SamePictures {
			samples = curve.ByPicture
		}
		seeds := samplesBySeed(samples)
		slices.SortFunc(seeds, func(a, b []curvefile.Sample) int { return cmp.Compare(a[0].Seed, b[0].Seed) })
		var names []string
		contest.curves[side] = nil
		for _, own := range seeds {
			names = append(names, own[0].Seed)
			contest.curves[side] = append(contest.curves[side], contest.familyOf(curve.Name, own))
		}
		if len(names) > len(contest.Seeds) {
			contest.Seeds = names
		}
	}
	return Comparison{Metric: metric, Rate: contest.Forms(InRate), Quality: contest.Forms(InQuality)}
}

// familyOf is family for the samples of a file.
func (c *Contest) familyOf(name string, samples []curvefile.Sample) curveFamily {
	perPoint := max(1, len(c.Images))
	points := len(samples) / perPoint
	newCurve := func() Curve { return Curve{Name: name, Points: make([]Point, 0, points)} }
	add := func(curve *Curve, sum pool) {
		p, _ := sum.point(MeanPSNR)
		curve.Points = append(curve.Points, c.onScale(p))
	}
	f := curveFamily{all: newCurve()}
	for range c.Images {
		f.without, f.alone = append(f.without, newCurve()), append(f.alone, newCurve())
	}
	own := make([]pool, len(c.Images))
	for point := range slices.Chunk(samples, perPoint) {
		var whole pool
		for _, s := range point {
			share := pool{x: s.Rate, y: s.Quality, weight: 1}
			whole = whole.plus(share)
			if image, found := slices.BinarySearch(c.Images, s.Picture); found {
				own[image] = share
			}
		}
		add(&f.all, whole)
		for image, others := range poolOthers(own) {
			add(&f.without[image], others)
			add(&f.alone[image], own[image])
		}
	}
	return f
}
