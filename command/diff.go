package command

import (
	"context"
	"flag"
	"fmt"

	"gvcsr/experiments"
)

var diffCommand = command{
	name: "diff", arguments: "[-markdown] [-o FILE] [-force] RUN RUN",
	summary: "say how much better or worse a second run is, and what differs",
	details: `Compares each curve of the second run with the same curve of the first, by BD-rate with its
95% interval, and lists what differs between their manifests. Each RUN is a run's folder.
Curves are compared only on the same pixels; where there are none, it says why.
It exits 0 whatever it finds. To fail when numbers move, use -exp SPEC -check.`,
	define: func(flags *flag.FlagSet, c *console) action {
		markdown := flags.Bool("markdown", false, "print Markdown, as for a pull request")
		output := flags.String("o", "", "also write the Markdown to `FILE`")
		force := flags.Bool("force", false, "replace FILE even if diff did not write it")
		return func(_ context.Context, args []string) error {
			if len(args) != 2 {
				return usageError("name two runs")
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
