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
	details: `Prints the Bjøntegaard deltas of TEST against ANCHOR, interpolated by PCHIP. A negative
BD-rate and a positive BD-PSNR mean that TEST is better. Each file is a table with a rate
(bpp, kbps, bytes) and a PSNR, or a curve in CompressAI's JSON. With a row for each picture,
it prints the deltas of the mean curves and the mean of the pictures' own deltas.
A flag that names a column holds for both files; give it twice to name ANCHOR's and then
TEST's. A file with no header needs its columns by number, as in -rate 1 -quality 2.
Exits 1 if there is no delta.`,
	define: func(flags *flag.FlagSet, c *console) action {
		var within *results.Range
		flags.Func("psnr", "count only the range `MIN:MAX` of the quality, in dB", func(text string) (err error) {
			within, err = parseRange(text)
			return err
		})
		var anchor, test results.CurveSource
		columnFlag(flags, &anchor.Rate, &test.Rate, "rate", "the `COLUMN` of the rate")
		columnFlag(flags, &anchor.Quality, &test.Quality, "quality",
			"the `COLUMN` of the quality, such as psnr-u, ssim, ms-ssim or vmaf (default psnr)")
		columnFlag(flags, &anchor.Image, &test.Image, "image", "the `COLUMN` that names the picture")
		columnFlag(flags, &anchor.Setting, &test.Setting, "setting",
			"the `COLUMN` that matches the pictures' rows, such as the QP")
		listFlag(flags, &anchor.Ignore, "ignore", "pass over this `COLUMN`")
		listFlag(flags, &anchor.Where, "anchor", "read only ANCHOR's rows with `COLUMN=VALUE`")
		listFlag(flags, &test.Where, "test", "read only TEST's rows with `COLUMN=VALUE`")
		force := flags.Bool("force", false,
			"compare the curves even if their pictures or channels differ, or their rows seem mixed")
		return func(_ context.Context, args []string) error {
			if len(args) != 2 {
				return usageError("name two curves")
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
		return nil, errors.New("want two rising numbers, such as 30:38")
	}
	return &results.Range{Min: lo, Max: hi}, nil
}
