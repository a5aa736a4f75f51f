package command

import (
	"context"
	"flag"
	"fmt"

	"gvcsr/experiments"
)

var diffCommand = command{
	name: "diff", arguments: "[-markdown] [-o FILE] [-force] RUN RUN",
	summary: "say how much better or worse one run is than another",
	details: `Says how much better or worse the second run is than the first. Each RUN is the folder of a finished run.
Each curve is compared with the same curve of the other run, which gives a BD-rate with a 95% interval.
Then the differences between the two manifests are listed.

Curves are compared only on images that both runs have coded. Where there are none, the output says why.
The exit code is 0 whatever the comparison finds. For a command that fails when numbers move,
use "gvcsr -exp SPEC -check".`,
	examples: []string{
		`gvcsr diff out/photos out/again`,
	},
	define: func(flags *flag.FlagSet, c *console) action {
		markdown := flags.Bool("markdown", false, "Print Markdown, for example to paste into a pull request.")
		output := flags.String("o", "", "Also write the comparison to `FILE`, as Markdown.")
		force := flags.Bool("force", false, "Replace the file that -o names even if this command did not write it.")
		return func(_ context.Context, args []string) error {
			if len(args) != 2 {
				return usageError("name the folders of two runs")
			}
			difference, err := experiments.Diff(args[0], args[1])
			if err == nil && len(given(flags, "o")) > 0 {
				err = difference.Save(*output, *force)
			}
			if err != nil {
				return err
			}
			if *markdown {
				fmt.Fprint(c.out, difference.Markdown())
			} else {
				fmt.Fprint(c.out, difference.Text())
			}
			return nil
		}
	},
}
