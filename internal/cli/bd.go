package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"

	"gvcsr/internal/report/tables"
	"gvcsr/results"
)

var bdCommand = command{
	name: "bd", arguments: "[-psnr MIN:MAX] ANCHOR.csv TEST.csv",
	summary: "compare two rate-distortion curves by BD-rate and BD-PSNR",
	details: `Prints the Bjøntegaard deltas of TEST against ANCHOR, interpolated by PCHIP. A negative
BD-rate and a positive BD-PSNR mean that TEST is better. Each file is a CSV table with
the columns bpp and psnr, or a curve in CompressAI's JSON. Exits 1 if there is no delta.`,
	define: func(flags *flag.FlagSet, c *console) action {
		var within *results.Range
		flags.Func("psnr", "count only the PSNR range `MIN:MAX`, in dB", func(text string) (err error) {
			within, err = parseRange(text)
			return err
		})
		return func(_ context.Context, args []string) error {
			if len(args) != 2 {
				return usageError("name two curves")
			}
			var curves []results.Curve
			for _, path := range args {
				curve, warnings, err := results.ReadCurve(path)
				if err != nil {
					return wrong(err)
				}
				for _, warning := range warnings {
					c.log.Printf("warning: %s", warning)
				}
				curves = append(curves, curve)
			}
			text, ok := tables.Pair(curves[0], curves[1], within)
			fmt.Fprint(c.out, text)
			if !ok {
				return errors.New("these curves cannot be compared")
			}
			return nil
		}
	},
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
