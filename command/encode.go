package command

import (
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

	"gvcsr/codec/imageset"
	"gvcsr/internal/fileio"
	"gvcsr/metrics"
	"gvcsr/results"
	"gvcsr/sparse"
)

var encodeCommand = command{
	name: "encode",
	arguments: "[-grey] [-strip] [-skip] [-force] [-mode MODE] [-even] [-effort EFFORT] " +
		"[-q STEP | -psnr DB | -bytes N] -o SET.gvs IMAGE|DIR...",
	summary: "compress a set of similar photos into one file",
	details: `Compresses photos into one file, and saves bits by predicting each photo from a similar one. It takes
files, and folders with all their subfolders. For each image it prints the image from which it was predicted, its
size and its PSNR.

The pixels are coded with loss, and everything else is kept. A picture keeps its path within the folder that you named,
its colour, its EXIF, XMP and IPTC tags, its ICC profile and its colour space. Its alpha channel is kept exactly, but
wholly transparent pixels come back black. It is turned upright, and its orientation tag is reset.
Samples of 16 bits are rounded to 8, and that error counts in the PSNR.

Every file is checked before any is coded. If a picture cannot be read, or a part of it would be lost, the command
stops, names it and says how to convert it. That applies to raw, HEIC and damaged files, to files with several pages
or frames, and to the video of a motion photo. The command leaves out files that are not pictures, plots that gvcsr
drew, and the thumbnails and depth maps within a picture, and says how many there were.
The files are read again while they are coded, so they must not change meanwhile.

An existing .gvs file is replaced only if it was made from the same pictures with the same tags.
Sets of format versions 1 and 2 do not record that, so replacing one needs -force.`,
	examples: []string{
		`gvcsr encode -o trip.gvs photos/`,
	},
	define: func(flags *flag.FlagSet, c *console) action {
		x := &encodeCall{console: c, flags: flags}
		s := &x.settings
		x.definePhotoFlags(flags)
		flags.BoolVar(&x.colour, "colour", false, "Keep the colour, which is the default.")
		flags.BoolVar(&x.colour, "color", false, "The same as -colour.")
		flags.StringVar(&x.mode, "mode", "predictive",
			"`MODE` is predictive, for this project's codec, or paper, for the scheme of the paper's Figure "+
				"11. The paper's scheme is grey, so it takes colour pictures only with -grey.")
		effortFlag(flags, &x.effort)
		flags.Float64Var(&s.Step, "q", imageset.DefaultStep,
			"Quantise with this `STEP`. A larger step gives a smaller file and a lower quality.")
		flags.Float64Var(&s.PSNR, "psnr", 0, "In place of -q, give every image a PSNR of at least `DB`.")
		flags.Func("bytes", "In place of -q, write at most `N` bytes, such as 800k or 1.5M. A k is 1,000 bytes.",
			func(text string) (err error) {
				s.Bytes, err = parseBytes(text)
				return err
			})
		flags.BoolVar(&s.Even, "even", false,
			"With -q or -bytes, give every image the same PSNR. Otherwise an image from which others are "+
				"predicted is coded more finely, which saves bits.")
		flags.BoolVar(&x.force, "force", false, "Replace an existing file, whatever it holds.")
		jobsFlag(flags, &x.jobs)
		flags.StringVar(&x.output, "o", "", "Write the set to `SET.gvs`.")
		return x.run
	},
}

func effortFlag(flags *flag.FlagSet, effort *string) {
	flags.StringVar(effort, "effort", "normal",
		"`EFFORT` is normal, fast or fastest. A lower effort takes less time and gives a larger file. The "+
			"files of fastest are also decoded sooner.")
}

// An encodeCall holds the flags of gvcsr encode.
type encodeCall struct {
	*console
	photoFlags
	flags                *flag.FlagSet
	settings             imageset.Settings
	colour, force        bool
	mode, effort, output string
	jobs                 int
}

func (x *encodeCall) run(ctx context.Context, inputs []string) error {
	if err := x.checkCall(inputs); err != nil {
		return err
	}
	ctx = sparse.WithJobs(ctx, x.jobs)
	photos, err := x.open(ctx, inputs)
	if err != nil {
		return wrong(err)
	}
	x.announce(photos, nil)
	x.log.Printf("encoding %d images in %s mode", photos.Len(), x.settings.Mode)
	x.settings.Sources = photos.hashes()
	bars := &passBars{log: x.log, verb: "encoding"}
	x.settings.Progress = bars.show
	set, err := imageset.Compress(ctx, photos, x.settings)
	bars.finish()
	if err != nil {
		return err
	}
	if err := x.checkOutput(inputs, photos); err != nil { // since it may have been written meanwhile
		return err
	}
	return x.writeSet(x.output, set)
}

func (x *encodeCall) checkCall(inputs []string) error {
	aims := given(x.flags, "q", "psnr", "bytes")
	switch {
	case len(aims) > 1:
		return usageError("give only one of " + strings.Join(aims, " and "))
	case x.colour && x.grey:
		return usageError("give only one of -colour and -grey")
	case x.output == "":
		return usageError("-o is missing")
	case len(inputs) == 0:
		return usageError("name the images to encode")
	}
	return wrong(x.parseSettings(strings.Join(aims, "")))
}

// parseSettings completes the settings, given the flag that sets the target, if any.
func (x *encodeCall) parseSettings(aim string) (err error) {
	s := &x.settings
	s.Mode, err = imageset.ParseMode(x.mode)
	if err != nil {
		return err
	}
	s.Effort, err = imageset.ParseEffort(x.effort)
	if err != nil {
		return err
	}
	// Settings would take a 0 for no target at all.
	switch {
	case aim == "-q" && s.Step == 0:
		return imageset.CheckStep(0)
	case aim == "-psnr" && s.PSNR == 0:
		return errors.New("-psnr must be above 0")
	case aim == "-psnr" || aim == "-bytes":
		s.Step = 0
	}
	return s.Validate()
}

// open reads the photos once, and makes every refusal that needs no coding.
func (x *encodeCall) open(ctx context.Context, inputs []string) (*photoFiles, error) {
	if err := x.checkOutput(inputs, nil); err != nil {
		return nil, err
	}
	photos, err := openPhotos(ctx, x.log, x.photoFlags, inputs)
	if err != nil {
		return nil, err
	}
	if x.settings.Mode != imageset.Predictive {
		i := slices.IndexFunc(photos.photos, func(f photoFile) bool { return f.colour })
		if i >= 0 && !x.grey {
			return nil, fmt.Errorf("%s has colour, but paper mode codes only grey; give -grey to drop the colour",
				photos.photos[i].label())
		}
		photos.grey = true // for grey pictures with a profile for RGB
	}
	if err := photos.checkLimits(nil); err != nil {
		return nil, err
	}
	return photos, x.checkOutput(inputs, photos)
}

// checkOutput lets a set replace only one that was made from the same pictures, once those are known.
func (x *encodeCall) checkOutput(inputs []string, photos *photoFiles) error {
	o := fileio.Output{Path: x.output, Inputs: slices.Clone(inputs), Force: x.force}
	if photos != nil {
		for _, f := range photos.photos {
			o.Inputs = append(o.Inputs, f.Path)
		}
	}
	o.Foreign = func(path string) error {
		old, err := imageset.OpenFile(path)
		if err != nil {
			return fmt.Errorf("it cannot be read as a set (%w)", err)
		}
		defer old.Close()
		if !old.KnowsSources() {
			return errors.New("it does not record which pictures it was made from")
		}
		if photos != nil && !old.MadeFrom(photos.hashes()) {
			return errors.New("it was made from other pictures (to add pictures to a set, use gvcsr add)")
		}
		return nil
	}
	return o.Check()
}

// announce says how the photos will differ from their files, once they have joined a set with those members.
func (c *console) announce(photos *photoFiles, members []imageset.Member) {
	members = slices.Clone(members)
	for _, f := range photos.photos {
		members = append(members, imageset.Member{Name: f.stored})
	}
	for _, notice := range slices.Concat(photos.notices(), renamed(members, pngFormat.extension)) {
		c.log.Printf("%s", notice)
	}
}

func (c *console) writeSet(path string, set *imageset.Compressed) error {
	if err := fileio.Write(path, set.Data); err != nil {
		return err
	}
	if set.Notice != "" {
		c.log.Printf("%s", set.Notice)
	}
	fmt.Fprint(c.out, rates(filepath.Base(path), set).Text())
	return nil
}

var sizePattern = regexp.MustCompile(`^(\d+) ?B?$|^(\d+(?:\.\d+)?|\.\d+) ?([kKM])B?$`)

// parseBytes reads a size in decimal units, and rounds it down.
func parseBytes(text string) (int64, error) {
	refusal := errors.New("want a size above 0, such as 50000, 800k or 1.5M (k is 1,000 and M 1,000,000)")
	m := sizePattern.FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return 0, refusal
	}
	exponent := map[string]string{"": "e0", "k": "e3", "K": "e3", "M": "e6"}[m[3]]
	size, _ := new(big.Rat).SetString(m[1] + m[2] + exponent) // the pattern has checked it
	n := new(big.Int).Quo(size.Num(), size.Denom())
	if !n.IsInt64() || n.Sign() <= 0 {
		return 0, refusal
	}
	return n.Int64(), nil
}

func parentName(m imageset.Member, members []imageset.Member) string {
	if m.Parent < 0 {
		return ""
	}
	return members[m.Parent].Name
}

// rates has a row for each image that was just coded, and one for them all with the mean PSNR.
func rates(name string, set *imageset.Compressed) results.Table {
	t := results.Table{Header: []string{"Image", "Predicted from", "Bytes", "bpp", "PSNR (dB)"}}
	add := func(name, parent string, bytes int, pixels, psnr float64) {
		bpp := fmt.Sprintf("%.4f", 8*float64(bytes)/pixels)
		t.Rows = append(t.Rows, []string{name, parent, strconv.Itoa(bytes), bpp, fmt.Sprintf("%.2f", psnr)})
	}
	coded := set.Members[len(set.Members)-len(set.MSE):]
	var bytes int
	var pixels, sum float64
	for i, m := range coded {
		area := float64(m.Size.X * m.Size.Y)
		psnr := metrics.PSNR(set.MSE[i])
		add(m.Name, parentName(m, set.Members), m.Bytes, area, psnr)
		bytes += m.Bytes
		pixels += area
		sum += psnr
	}
	worst := metrics.PSNR(slices.Max(set.MSE))
	t.Notes = []string{
		"The last row has the mean PSNR.",
		fmt.Sprintf("The PSNR of all pixels together is %.2f dB, and the worst image has %.2f dB.", set.PSNR, worst),
	}
	if slices.ContainsFunc(coded, func(m imageset.Member) bool { return m.Colour }) {
		t.Notes = append(t.Notes, "A colour image's PSNR is over R, G and B.")
	}
	if len(coded) < len(set.Members) {
		total := fmt.Sprintf("%s now holds %d images in %d bytes.", name, len(set.Members), len(set.Data))
		t.Notes = append(t.Notes, total)
		name = "all added"
	}
	add(name, "", bytes, pixels, sum/float64(len(coded)))
	return t
}
