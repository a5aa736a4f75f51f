package command

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"

	"gvcsr/command/internal/bench"
	"gvcsr/datasets"
)

var benchCommand = command{
	name: "bench", arguments: "[-data DIR] [-test DATASET] [-gamma G]... [-repeats N] [-python PROGRAM] [PART]...",
	summary: "time the kernels, coders and learners beside OpenBLAS, scikit-learn and SPAMS",
	details: `Times gvcsr beside its peers, on the same inputs, interleaved in one run, and prints the
ratios and their targets as a Markdown table. The peers are those that Python can import;
nothing is installed. GODEBUG=cpu.avx512f=off gives the AVX2 ratios, for OpenBLAS too.

Parts (without any, all but memory):
` + bench.Help(),
	define: func(flags *flag.FlagSet, c *console) action {
		o := bench.Options{Repeats: 3, Log: c.log}
		var data, test string
		dataFlag(flags, &data)
		flags.StringVar(&test, "test", "",
			"code the first image of `DATASET`, or this image file (default kodak, else sample-test)")
		flags.Func("gamma", "use 64·`G` atoms; may be repeated (default 4 and 16)", func(text string) error {
			gamma, err := parseCount(text, 1, 64)
			o.Gammas = append(o.Gammas, gamma)
			return err
		})
		countFlag(flags, &o.Repeats, "repeats", 1, 1000, "time each side `N` times")
		flags.StringVar(&o.Python, "python", "", "the Python `PROGRAM` (default: the first that has NumPy)")
		return func(ctx context.Context, parts []string) (err error) {
			o.Parts, err = bench.Select(parts)
			if err != nil {
				return wrong(err)
			}
			if len(o.Gammas) == 0 {
				o.Gammas = []int{4, 16}
			}
			o.Images, err = benchImages(ctx, c, data, test)
			if err != nil {
				return err
			}
			o.Program, _ = os.Executable() // without it, the part that needs it says so
			table, err := bench.Run(ctx, o)
			if err != nil {
				return err
			}
			fmt.Fprintln(c.out, strings.TrimSpace(table.Markdown()))
			return nil
		}
	},
}

func benchImages(ctx context.Context, c *console, data, test string) ([]datasets.Image, error) {
	if test != "" {
		return c.readImages(ctx, data, 0, []string{test})
	}
	images, err := c.readImages(ctx, data, 0, []string{"kodak"})
	if absent, ok := errors.AsType[*datasets.AbsentError](err); ok {
		c.log.Printf("%v; timing on %s instead", absent, datasets.SampleTest)
		return c.readImages(ctx, data, 0, []string{datasets.SampleTest})
	}
	return images, err
}
