package command

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gvcsr/experiments"
	"gvcsr/results"
)

var bdCommand = command{
	name: "bd", arguments: "[FLAGS] ANCHOR.csv TEST.csv",
	summary: "compare two rate-distortion curves by BD-rate and BD-PSNR",
	details: `Prints the Bjøntegaard deltas of the curve TEST against the curve ANCHOR, with piecewise cubic (PCHIP)
interpolation. A negative BD-rate and a positive BD-PSNR mean that TEST is better. If the curves have no delta, it
says why and exits with 1.

Each file is a table with a column for the rate (bpp, kbps or bytes) and one for the PSNR, or a curve in
CompressAI's JSON. If a table has a row for each picture, two forms of each delta are printed:
the delta of the mean curves, and the mean of the pictures' own deltas.

The columns are found by their headings. If that fails, name a column with a flag such as -rate, which applies to
both files. If the files name the column differently, give the flag twice: first for ANCHOR, and then for TEST.
In a file without headings, give the columns' numbers, as in "-rate 1 -quality 2".`,
	examples: []string{
		`gvcsr bd anchor.csv test.csv`,
		`gvcsr bd both.csv both.csv -anchor encoder=old -test encoder=new`,
	},
	define: func(flags *flag.FlagSet, c *console) action {
		var within *results.Range
		flags.Func("psnr",
			"Compare the curves only within the range `MIN:MAX` of the quality, in dB.", func(text string) (err error) {
				within, err = parseRange(text)
				return err
			})
		var anchor, test results.CurveSource
		columnFlag(flags, &anchor.Rate, &test.Rate, "rate", "Read the rate from `COLUMN`.")
		columnFlag(flags, &anchor.Quality, &test.Quality, "quality",
			"Read the quality from `COLUMN`, such as psnr-u, ssim, ms-ssim or vmaf. The default is psnr.")
		columnFlag(flags, &anchor.Image, &test.Image, "image", "Read the picture's name from `COLUMN`.")
		columnFlag(flags, &anchor.Setting, &test.Setting, "setting",
			"Rows of different pictures form one point if they agree in `COLUMN`, such as the QP.")
		listFlag(flags, &anchor.Ignore, "ignore", "Take no notice of `COLUMN`.")
		listFlag(flags, &anchor.Where, "anchor", "Read only those rows of ANCHOR that have `COLUMN=VALUE`.")
		listFlag(flags, &test.Where, "test", "Read only those rows of TEST that have `COLUMN=VALUE`.")
		force := flags.Bool("force", false,
			"Compare the curves even if they were measured on different pictures or colour channels, or if a "+
				"file seems to hold several curves.")
		return func(_ context.Context, args []string) error {
			if len(args) != 2 {
				return usageError("name two files of curves, first the anchor and then the test")
			}
			for _, condition := range slices.Concat(anchor.Where, test.Where) {
				if !strings.Contains(condition, "=") {
					return usageError(fmt.Sprintf("-anchor and -test take COLUMN=VALUE, not %q", condition))
				}
			}
			anchor.Path, test.Path, test.Ignore = args[0], args[1], anchor.Ignore
			anchor.Channels, test.Channels = experiments.ChannelsOf(anchor.Path), experiments.ChannelsOf(test.Path)
			pair, err := results.ReadPair(anchor, test, *force)
			if err != nil {
				return wrong(err)
			}
			for _, note := range pair.Notes {
				c.log.Printf("%s", note)
			}
			for _, doubt := range pair.Doubts {
				c.log.Printf("warning: %s", doubt)
			}
			comparison := pair.Compare(within)
			fmt.Fprint(c.out, comparison.Text())
			if !comparison.Exists() {
				return errors.New("these curves cannot be compared")
			}
			return nil
		}
	},
}

// columnFlag names a column of both files, or, given again, of the second alone.
func columnFlag(flags *flag.FlagSet, anchor, test *string, name, help string) {
	uses := 0
	flags.Func(name, help, func(text string) error {
		uses++
		if uses > 2 {
			return errors.New("give it at most twice, for ANCHOR and for TEST")
		}
		*anchor, *test = cmp.Or(*anchor, text), text
		return nil
	})
}

func parseRange(text string) (*results.Range, error) {
	from, to, _ := strings.Cut(text, ":")
	lo, loErr := strconv.ParseFloat(from, 64)
	hi, hiErr := strconv.ParseFloat(to, 64)
	if loErr != nil || hiErr != nil || !(lo < hi) {
		return nil, errors.New("want the lower and then the upper end, such as 30:38")
	}
	return &results.Range{Min: lo, Max: hi}, nil
}
