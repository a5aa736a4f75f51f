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
	summary: "compare the speed with that of OpenBLAS, scikit-learn and SPAMS",
	details: `Times this program and other libraries on the same inputs, and prints the ratios of the times as a
Markdown table. The two programs in each comparison run in turn on one core, and the best time of each counts.
Use an idle machine. Without a PART it runs all the parts but memory.

The other libraries are NumPy, scikit-learn and SPAMS. The command uses those that Python can import, and installs
nothing. On Debian, the packages python3-sklearn and libopenblas0 provide scikit-learn and NumPy with OpenBLAS.
To keep the comparison fair, OpenBLAS runs its fastest kernel with vectors no wider than this program's.
Your own OPENBLAS_CORETYPE is ignored.`,
	parts: benchParts(),
	define: func(flags *flag.FlagSet, c *console) action {
		o := bench.Options{Repeats: 3, Log: c.log}
		var data, test string
		dataFlag(flags, &data)
		flags.StringVar(&test, "test", "",
			"Code the first image of `DATASET`, which may also be an image file. The default is kodak, or "+
				"sample-test if that has not been fetched.")
		flags.Func("gamma",
			"Use a dictionary of 64·`G` atoms, learned by K-SVD on the bundled photos. The flag may be "+
				"repeated. The default is 4 and 16.", func(text string) error {
				gamma, err := parseCount(text, 1, 64)
				o.Gammas = append(o.Gammas, gamma)
				return err
			})
		countFlag(flags, &o.Repeats, "repeats", 1, 1000, "Time each side `N` times.")
		flags.StringVar(&o.Python, "python", "",
			"Run Python as `PROGRAM`. The default is the first Python that has NumPy.")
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

func benchParts() (terms []term) {
	for _, part := range bench.Parts() {
		terms = append(terms, term{part.Name, part.Help})
	}
	return terms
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
