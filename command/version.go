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
	summary: "print the build, the CPU and the vector kernel in use",
	details: `Prints the build, the CPU and the vector kernel in use, as a manifest records them.
GODEBUG=cpu.avx512f=off selects the AVX2 kernel, and cpu.all=off the plain Go one.`,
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
