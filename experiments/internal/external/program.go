// Package external runs the outside programs that a spec names, and identifies them for the cache.
//
// Start at [Program]. A [Coder], a [Learner], a [Codec] and a [Metric] each put files in place of some
// words of their commands. A [Snapshot] hashes what programs are made of.
package external

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"gvcsr/internal/process"
	"gvcsr/sparse"
)

// DefaultTimeout is the time limit of a Program that states none.
const DefaultTimeout = 10 * time.Minute

// A Tool is a coder, a learner, a codec or a metric that is made of outside programs.
type Tool interface {
	Programs() []Program
	// Validate reports a command that cannot work, without running it.
	Validate() error
}

// A Program is an outside command, as a spec states it.
type Program struct {
	Command []string      // the program and its arguments; no shell reads them
	Dir     string        // where it runs, and relative paths start; "" is the working directory
	Timeout time.Duration // for one call; 0 means DefaultTimeout, or what process.LimitVariable says

	Package string // what to install if it is not found; may be empty

	// Deps lists the files, folders and patterns that decide its results, beside those that
	// its command names. If it is nil they are not known, and no result may be reused.
	Deps []string
}

// Programs implements Tool.
func (p Program) Programs() []Program { return []Program{p} }

// Validate implements Tool.
func (p Program) Validate() error {
	if _, err := p.Executable(); err != nil {
		return err
	}
	if p.Timeout < 0 {
		return fmt.Errorf("the time limit is %v; want a positive one", p.Timeout)
	}
	return nil
}

func (p Program) mentions(word string) bool {
	return slices.ContainsFunc(p.Command, func(arg string) bool { return strings.Contains(arg, word) })
}

// needs refuses a command that lacks one of the words. The error calls the command what.
func (p Program) needs(what string, words ...string) error {
	for _, word := range words {
		if !p.mentions(word) {
			return fmt.Errorf("%s lacks %s; it needs %s", what, word, strings.Join(words, ", "))
		}
	}
	return nil
}

// Executable finds the program as a shell in p.Dir would.
func (p Program) Executable() (string, error) {
	if len(p.Command) == 0 || p.Command[0] == "" {
		return "", errors.New("the command is empty")
	}
	name := p.Command[0]
	if filepath.Base(name) != name {
		name = p.resolve(name)
	}
	path, err := exec.LookPath(name)
	if err != nil {
		hint := ""
		if strings.Contains(p.Command[0], " ") {
			hint = "; give the program and each argument as an item of its own"
		} else if p.Package != "" {
			hint = "; it comes with the package " + p.Package
		}
		return "", fmt.Errorf("cannot run %q: %w%s", p.Command[0], errors.Unwrap(err), hint)
	}
	return path, nil
}

func (p Program) resolve(path string) string {
	if !filepath.IsAbs(path) {
		path = filepath.Join(p.Dir, path)
	}
	abs, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	return abs
}

// call runs the program, with the first of each pair of words replaced by the second, and then read, which
// takes its results. If either fails, the error has the end of what the program printed. Stdout may be nil.
func (p Program) call(ctx context.Context, words []string, stdout *process.Tail, read func() error) error {
	executable, err := p.Executable()
	if err != nil {
		return err
	}
	args, replacer := slices.Clone(p.Command[1:]), strings.NewReplacer(words...)
	for i := range args {
		args[i] = replacer.Replace(args[i])
	}
	call := p.command(ctx, executable, args)
	if stdout != nil {
		call.Stdout = stdout
	}
	messages, err := call.Run(ctx)
	failure, failed := errors.AsType[*process.Error](err)
	switch {
	case failed:
		err = failure.Err
	case err != nil: // the run was cancelled, which is no fault of the program
		return err
	default:
		err = read()
	}
	if err == nil {
		return nil
	}
	if stdout != nil {
		messages = strings.TrimSpace(stdout.String() + "\n" + messages)
	}
	name := fmt.Sprintf("the program %q", strings.Join(p.Command, " "))
	return &process.Error{Program: name, Err: err, Output: messages}
}

func (p Program) command(ctx context.Context, executable string, args []string) process.Command {
	call := process.Command{Program: executable, Args: args, Dir: p.Dir, Limit: DefaultTimeout}
	if p.Timeout > 0 {
		call.Limit, call.LimitSetting = p.Timeout, "its timeout in the spec"
	}
	// Cells run side by side, so a BLAS that took every core would distort the times. The user's own values win.
	threads := strconv.Itoa(sparse.Jobs(ctx))
	for _, library := range []string{"OMP", "OPENBLAS", "MKL"} {
		call.Env = append(call.Env, library+"_NUM_THREADS="+threads)
	}
	call.Env = append(call.Env, os.Environ()...)
	if p.Dir != "" {
		call.Env = append(call.Env, "PWD="+p.resolve("."))
	}
	return call
}
