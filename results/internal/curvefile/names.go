package curvefile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// The names of columns, as squeezed gives them. Earlier names are preferred.
var (
	methodNames = []string{"method", "codec"}
	panelNames  = []string{"experiment", "panel", "dataset", "set"}

	pictureNames = slices.Concat([]string{
		"image", "imagename", "imageid", "imagefile", "imagepath", "img", "imgname", "picture", "pic", "photo",
		"sequence", "sequencename", "seq", "seqname", "video", "videoname", "clip", "clipname", "source", "input",
	}, fileNames)
	// These may name the coded file, and so differ in every row.
	fileNames = []string{"filename", "file", "filepath", "path", "name"}

	// All of these together make a setting, as in points.csv.
	jointSettingNames = []string{"setting", "step", "quality", "qp", "x"}
	// Else the first of these does.
	settingNames = []string{
		"q", "crf", "cq", "cqlevel", "qpislice", "baseqp", "qindex", "qscale", "qf", "qualityfactor",
		"quantizer", "quantiser", "lambda", "lmbda", "distance",
		"target", "targetbpp", "targetrate", "targetbitrate", "targetkbps", "ratepoint",
	}

	// These may as well name a codec, or where its figures come from.
	vagueNames = []string{"name", "source", "input"}

	// measurement matches the columns whose equal values may be chance, and no sign of a group.
	measurement = regexp.MustCompile(`psnr|ssim|vmaf|lpips|mse|bpp|bps|bytes|nonzeros|time|seconds|` +
		`^(enc|dec)(t|s|ms)$|^(y|pixels|bits)$`)
)

var (
	// Case tells bytes from bits, and a slash must outlast the punctuation.
	spelled = strings.NewReplacer(
		"kB/", "kbyte per", "KB/", "kbyte per", "MB/", "mbyte per", "kBps", "kbyte per s", "/", " per ")

	statistic = regexp.MustCompile(`^(average|avg|mean|actual|overall|global)|(average|avg|mean)$`)
)

// squeezed reduces "PSNR-Y (dB)" to "psnrydb".
func squeezed(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, spelled.Replace(name))
}

const (
	bpp      = "bpp"
	unstated = ""

	// unnamed stands for an empty header, such as that of pandas's index. Squeezed, it is empty too.
	unnamed = "#"
)

type unit struct {
	name    string
	pattern *regexp.Regexp
}

func newUnit(name, pattern string) unit { return unit{name, regexp.MustCompile("^(" + pattern + ")$")} }

// units lists those of a rate, the preferred first.
var units = []unit{
	newUnit(bpp, `bpp|b(its?)?(per)?(pixel|px|pel)`),
	newUnit("kbps", `kbps|kbs|(kb|kbits?|kilobits?)(per)(s|sec|second)|kbitss`),
	newUnit("Mbps", `mbps|(mb|mbits?|megabits?)(per)(s|sec|second)`),
	newUnit("bit/s", `bps|(b|bits?)(per)(s|sec|second)`),
	newUnit("kB/s", `kbytes?per(s|sec|second)`),
	newUnit("MB/s", `mbytes?per(s|sec|second)`),
	newUnit("bytes", `bytes?|b`),
	newUnit("kB", `kb|kbytes|kilobytes`),
	newUnit("KiB", `kib`),
	newUnit("MB", `mb|mbytes|megabytes`),
	newUnit("bits", `bits?`),
	newUnit("kbit", `kbits?`),
}

// unitOf returns the place in units of a squeezed name, or -1.
func unitOf(name string) int {
	return slices.IndexFunc(units, func(u unit) bool { return u.pattern.MatchString(name) })
}

var rateName = regexp.MustCompile(`^(?:(bitrate|datarate|rate|filesize)|` +
	`(?:compressed|coded|file|total|stream)?size|total|num|coded|compressed)?(?:in)?(.*)$`)

// A rate is a column that may be the X of a curve.
type rate struct {
	column int
	unit   string
	rank   int // lower is preferred
}

func asRate(name string) (r rate, ok bool) {
	name = squeezed(name)
	bare := statistic.ReplaceAllString(name, "")
	if bare != name {
		r.rank = 1
	}
	match := rateName.FindStringSubmatch(bare)
	if i := unitOf(match[2]); i >= 0 && bare != "b" {
		return rate{unit: units[i].name, rank: r.rank + 2*i}, true
	}
	r.rank += 2 * len(units)
	return r, match[1] != "" && match[2] == ""
}

// A quality is a column that may be the Y of a curve.
type quality struct {
	column   int
	metric   string // PSNR, SSIM or MS-SSIM; else the column's name
	channels string // Y, U, V, YUV, RGB or unstated
	decibels bool
	rank     int // lower is preferred
}

const channelPattern = `(ycbcr|yuv(?:420|444|611)?|rgb|luma|gr[ae]y|cb|cr|[yuv])?`

var (
	qualityName  = regexp.MustCompile(`^(?:float)?` + channelPattern + `(psnr|ssim|msssim)` + channelPattern + `$`)
	metrics      = map[string]string{"psnr": "PSNR", "ssim": "SSIM", "msssim": "MS-SSIM"}
	channelAlias = map[string]string{"luma": "y", "grey": "y", "gray": "y", "cb": "u", "cr": "v", "ycbcr": "yuv"}
	channelOrder = []string{unstated, "Y", "YUV", "RGB", "U", "V"}
)

func asQuality(name string) (quality, bool) {
	short, inDB := strings.CutSuffix(squeezed(name), "db")
	bare := statistic.ReplaceAllString(short, "")
	match := qualityName.FindStringSubmatch(strings.TrimSuffix(bare, "in"))
	if match == nil {
		return quality{metric: name}, false
	}
	channels := strings.TrimRight(match[1]+match[3], "01246")
	if alias, ok := channelAlias[channels]; ok {
		channels = alias
	}
	q := quality{metric: metrics[match[2]], channels: strings.ToUpper(channels), decibels: inDB || match[2] == "psnr"}
	q.rank = slices.Index(channelOrder, q.channels)
	if bare != short && q.rank == 0 { // ffmpeg's psnr_avg is over Y, U and V
		q.rank = 2
	}
	q.rank *= 2
	if inDB && match[2] != "psnr" {
		q.rank++
	}
	return q, q.rank >= 0
}

func (q quality) similarity() bool { return q.metric == "SSIM" || q.metric == "MS-SSIM" }

func (q quality) chroma() bool { return q.channels == "U" || q.channels == "V" }

// colour reports a figure that covers more than luma.
func (q quality) colour() bool { return q.channels != unstated && q.channels != "Y" }
