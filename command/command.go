// Package command is gvcsr's command line, for a program that has added methods of
// its own through package registry. Every command then knows them.
package command

import (
	"context"
	"io"

	"gvcsr/internal/cli"
)

// Main runs the process's command line, and exits.
func Main() { cli.Main() }

// Run carries out one command line, without the program's name, and returns its exit code.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	return cli.Run(ctx, args, stdout, stderr)
}
