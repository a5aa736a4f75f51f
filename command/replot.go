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
	details: `Draws the figures, tables and report of a finished run again. It computes nothing, and needs neither
the images nor the cache. RUN is the run's folder or its manifest.json.

-set can change the keys style, tables, figures, plots, anchor, claims and title, and a method's label, latex and
origin. "-set style.KEY=VALUE" holds for all figures, and "-set figures.NAME.style.KEY=VALUE" for one.
The run's manifest remembers each change, so the next replot starts from it. "-set KEY=null" takes a change back.
Your spec's file is not changed.`,
	examples: []string{
		`gvcsr replot out/photos -set style.width=3.5`,
	},
	define: func(flags *flag.FlagSet, c *console) action {
		var o experiments.Options
		flags.StringVar(&o.Out, "out", "",
			"Write a changed copy into `DIR`, and leave the run as it is. The default is to change the run's "+
				"own folder.")
		flags.BoolVar(&o.Force, "force", false, "Replace files in the folder even if no run wrote them.")
		listFlag(flags, &o.Set, "set", "Change how the run is shown, as `KEY=VALUE`.")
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
