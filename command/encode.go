package command

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"gvcsr/codec/imageset"
	"gvcsr/command/internal/progress"
	"gvcsr/internal/fileio"
	"gvcsr/metrics"
	"gvcsr/results"
	"gvcsr/sparse"
)

var encodeCommand = command{
	name:      "encode",
	arguments: "[-colour] [-mode MODE] [-even] [-effort EFFORT] (-q STEP | -psnr DB | -bytes N) -o SET.gvs IMAGE|DIR...",
	summary:   "compress a set of similar photos into one file",
	details: `Compresses a set of similar photos into one file, and prints the rate and PSNR of each.
It is lossy, and codes grey unless given -colour: keep the originals.`,
	define: func(flags *flag.FlagSet, c *console) action {
		x := &encodeCall{console: c, flags: flags}
		flags.BoolVar(&x.colour, "colour", false, "code RGB, and carry ICC profiles")
		flags.BoolVar(&x.colour, "color", false, "the same as -colour")
		flags.StringVar(&x.mode, "mode", "predictive", "`MODE`: predictive, or paper for the scheme of the paper's Figure 11")
		flags.StringVar(&x.effort, "effort", "normal", "`EFFORT`: normal, or fast for a larger file sooner")
		flags.Float64Var(&x.settings.Step, "q", 0, "the quantiser's `STEP`; larger gives smaller files, and 30 is a good start")
		flags.Float64Var(&x.settings.PSNR, "psnr", 0, "reach a pooled PSNR of `DB`")
		flags.Func("bytes", "write at most `N` bytes, such as 800k or 1.5M; k is 1,000 and M 1,000,000", func(text string) (err error) {
			x.settings.Bytes, err = parseBytes(text)
			return err
		})
		flags.BoolVar(&x.settings.Even, "even", false, "give every image the same quality")
		depthFlag(flags, &x.depth)
		dataFlag(flags, &x.data)
		jobsFlag(flags, &x.jobs)
		flags.StringVar(&x.output, "o", "", "write the set to `SET.gvs`")
		return x.run
	},
}

// An encodeCall holds the flags of gvcsr encode.
type encodeCall struct {
	*console
	flags                      *flag.FlagSet
	settings                   imageset.Settings
	colour                     bool
	mode, effort, data, output string
	depth, jobs                int
}

func (x *encodeCall) run(ctx context.Context, inputs []string) error {
	if err := cmp.Or(x.checkAim(), require(x.flags, "o")); err != nil {
		return err
	}
	if len(inputs) == 0 {
		return usageError("name the images to encode")
	}
	if err := cmp.Or(wrong(x.parseSettings()), checkOutput(x.output, inputs...)); err != nil {
		return err
	}
	ctx = sparse.WithJobs(ctx, x.jobs)
	photos, err := openPhotos(ctx, x.data, x.depth, x.colour, inputs)
	if err != nil {
		return wrong(err)
	}
	for _, notice := range photos.notices() {
		x.log.Printf("%s", notice)
	}
	x.log.Printf("encoding %d images in %s mode", photos.Len(), x.settings.Mode)
	x.settings.Progress = passLogger(x.log, x.settings.Step == 0, time.Now)
	set, err := imageset.Compress(ctx, photos, x.settings)
	if err != nil {
		return err
	}
	if err := fileio.Write(x.output, set.Data); err != nil {
		return err
	}
	if set.Notice != "" {
		x.log.Printf("%s", set.Notice)
	}
	fmt.Fprint(x.out, rates(filepath.Base(x.output), set).Text())
	return nil
}

func (x *encodeCall) checkAim() error {
	switch aims := given(x.flags, "q", "psnr", "bytes"); len(aims) {
	case 0:
		return usageError("-q is missing, or -psnr or -bytes in its place")
	case 1:
		return nil
	default:
		return usageError("give only one of " + strings.Join(aims, " and "))
	}
}

func (x *encodeCall) parseSettings() (err error) {
	s := &x.settings
	if s.Mode, err = imageset.ParseMode(x.mode); err != nil {
		return err
	}
	if s.Effort, err = imageset.ParseEffort(x.effort); err != nil {
		return err
	}
	// Settings would take a 0 for no aim at all.
	switch {
	case x.colour && s.Mode != imageset.Predictive:
		return errors.New("paper mode stays grey; leave out -colour, or -mode for predictive mode")
	case given(x.flags, "q") != nil && s.Step == 0:
		return imageset.CheckStep(0)
	case given(x.flags, "psnr") != nil && s.PSNR == 0:
		return errors.New("-psnr must be above 0")
	}
	return s.Validate()
}

var sizePattern = regexp.MustCompile(`^(\d+) ?B?$|^(\d+(?:\.\d+)?|\.\d+) ?([kKM])B?$`)

// parseBytes reads a size in decimal units, and rounds it down.
func parseBytes(text string) (int64, error) {
	if m := sizePattern.FindStringSubmatch(strings.TrimSpace(text)); m != nil {
		exponent := map[string]string{"": "e0", "k": "e3", "K": "e3", "M": "e6"}[m[3]]
		size, _ := new(big.Rat).SetString(m[1] + m[2] + exponent) // the pattern has checked it
		if n := new(big.Int).Quo(size.Num(), size.Denom()); n.IsInt64() && n.Sign() > 0 {
			return n.Int64(), nil
		}
	}
	return 0, errors.New("want a size above 0, such as 50000, 800k or 1.5M (k is 1,000 and M 1,000,000)")
}

// passLogger prints a line now and then. It also prints one at the end of each pass,
// if the passes search for a target or someone is watching.
func passLogger(log *progress.Reporter, searching bool, now func() time.Time) func(imageset.Progress) {
	interval := 10 * time.Second
	if log.IsTerminal() {
		interval = time.Second
	}
	var mu sync.Mutex
	last := now()
	return func(p imageset.Progress) {
		mu.Lock()
		defer mu.Unlock()
		if ends := p.Done == p.Images && (searching || log.IsTerminal()); !ends && now().Sub(last) < interval {
			return
		}
		last = now()
		draft := ""
		if p.Draft {
			draft = " (draft)"
		}
		log.Printf("pass %d%s: %d of %d images, %d bytes, %.2f dB", p.Pass, draft, p.Done, p.Images, p.Bytes, p.PSNR)
	}
}

// rates has a row for each image, and one for the set with the mean PSNR.
func rates(name string, set *imageset.Compressed) results.Table {
	t := results.Table{Header: []string{"Image", "Predicted from", "Bytes", "bpp", "PSNR (dB)"}}
	add := func(name, parent string, bytes, pixels int, psnr float64) {
		t.Rows = append(t.Rows, []string{name, parent, strconv.Itoa(bytes), fmt.Sprintf("%.4f", 8*float64(bytes)/float64(pixels)), fmt.Sprintf("%.2f", psnr)})
	}
	var pixels int
	var sum float64
	for i, m := range set.Members {
		parent, psnr := "", metrics.PSNR(set.MSE[i])
		if m.Parent >= 0 {
			parent = set.Members[m.Parent].Name
		}
		add(m.Name, parent, m.Bytes, m.Size.X*m.Size.Y, psnr)
		pixels, sum = pixels+m.Size.X*m.Size.Y, sum+psnr
	}
	add(name, "", len(set.Data), pixels, sum/float64(len(set.Members)))
	t.Notes = []string{fmt.Sprintf("The last row has the mean PSNR. Pooled: %.2f dB. Worst: %.2f dB.", set.PSNR, metrics.PSNR(slices.Max(set.MSE)))}
	if slices.ContainsFunc(set.Members, func(m imageset.Member) bool { return m.Colour }) {
		t.Notes = append(t.Notes, "A colour image's PSNR is over R, G and B.")
	}
	return t
}
