// Package command is the command line: it parses flags, calls the package that does
// the work, and turns errors into messages and exit codes. A program that has added methods
// of its own through package registry calls [Main], and every command then knows them.
//
// Start at [Run]; parse.go picks the command, experiment.go has -exp,
// and most other files the command of their name.
package command

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"gvcsr/command/internal/progress"
	"gvcsr/experiments"
)

const (
	exitFailed      = 1
	exitWrongCall   = 2
	exitInterrupted = 130 // as a shell reports Ctrl-C

	// grace is how long work may take to notice Ctrl-C. Ending it then loses
	// nothing finished, since every file is written atomically.
	grace = 1500 * time.Millisecond
)

// A command is one way of calling gvcsr.
type command struct {
	name, arguments string
	summary         string // one line
	details         string // paragraphs, for the help and the reference
	parts           []term // the words that its arguments may be, if it has a table of them
	examples        []string

	// define declares the flags, and returns what to do once they are parsed.
	define func(*flag.FlagSet, *console) action
}

type action func(ctx context.Context, args []string) error

func commands() []command {
	return []command{
		listCommand, fetchCommand, exportCommand, schemaCommand, replotCommand, diffCommand, bdCommand,
		codeCommand, trainCommand, encodeCommand, addCommand, decodeCommand, benchCommand, versionCommand,
	}
}

// A console takes results on out, and progress and notices through log.
type console struct {
	out io.Writer
	log *progress.Reporter
}

// Main runs the process's command line, and exits.
func Main() {
	paceCollector()
	// Outside programs have process groups of their own, so the terminal's signals reach them only through ctx.
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT}
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, _ := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		fmt.Fprintln(os.Stderr, "gvcsr: interrupted")
		os.Exit(exitInterrupted)
	})
	os.Exit(Run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// Run carries out one command line and returns its exit code.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		printOverview(stderr)
		return exitWrongCall
	}
	out := &checkedWriter{w: stdout}
	c := &console{out: out, log: progress.New(stderr)}
	err := dispatch(ctx, args, c)
	c.log.Close()
	if err == nil {
		err = out.err
	}
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "gvcsr: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "gvcsr:", err)
	if _, ok := errors.AsType[*experiments.InvalidError](err); ok {
		return exitWrongCall
	}
	return exitFailed
}

func (cmd command) flags(c *console) (*flag.FlagSet, action) {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	return flags, cmd.define(flags, c)
}

// A usageError is a call of the wrong form, which the usage line will explain.
type usageError string

func (e usageError) Error() string { return string(e) }

// wrong marks a fault in the call or its inputs, found before work starts. It passes nil through.
func wrong(err error) error {
	if err == nil {
		return nil
	}
	return &experiments.InvalidError{Err: err}
}

func wrongf(format string, args ...any) error { return wrong(fmt.Errorf(format, args...)) }

// A checkedWriter remembers its first error, so that results lost to a full disk fail the run.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	if c.err == nil {
		c.err = err
	}
	return n, err
}
