package command

import (
	"context"
	"flag"
	"path/filepath"

	"gvcsr/experiments"
)

var replotCommand = command{
	name: "replot", arguments: "[-out DIR] [-force] [-set KEY=VALUE]... RUN",
	summary: "draw a finished run's figures, tables and report again",
	details: `Draws the figures, tables and report of a finished run again, and computes nothing.
RUN is the run's folder or its manifest.json. Neither the images nor the cache are needed.
-set takes style, tables, figures, plots, anchor, claims, title, and a method's label, latex and origin.
The manifest keeps the changes, so the next replot builds on them; KEY=null takes one back.`,
	define: func(flags *flag.FlagSet, c *console) action {
		var o experiments.Options
		flags.StringVar(&o.Out, "out", "", "write into `DIR` (default: the run's folder)")
		flags.BoolVar(&o.Force, "force", false, "replace files that no run wrote")
		listFlag(flags, &o.Set, "set", "change how the run is shown, as `KEY=VALUE`, such as style.width=3.5")
		return func(ctx context.Context, args []string) error {
			if len(args) != 1 {
				return usageError("name one finished run")
			}
			dir := args[0]
			if filepath.Base(dir) == "manifest.json" {
				dir = filepath.Dir(dir)
			}
			return experiments.Replot(ctx, dir, c.attach(o))
		}
	},
}
