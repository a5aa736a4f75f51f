package command

import (
	"context"
	"flag"
	"fmt"

	"gvcsr/internal/kernel"
	"gvcsr/internal/manifest"
)

var versionCommand = command{
	name:    "version",
	summary: "print the version, the CPU and the vector instructions in use",
	details: `Prints the program's version and commit, the CPU, and the vector instructions in use. A run's manifest
records the same. If the build recorded no commit, the program reports the commit of its git checkout. It does so
only if no source file has changed since the build.

The program uses the widest vector instructions that the CPU has, and its results do not depend on them.
The environment variable GODEBUG=cpu.avx512f=off makes it use AVX2, and GODEBUG=cpu.all=off plain Go.`,
	define: func(_ *flag.FlagSet, c *console) action {
		return func(_ context.Context, args []string) error {
			if err := noArguments(args); err != nil {
				return err
			}
			fmt.Fprintf(c.out, "gvcsr %s\n%s\n", manifest.ThisCode(), manifest.ThisMachine(kernel.Name()))
			return nil
		}
	},
}
