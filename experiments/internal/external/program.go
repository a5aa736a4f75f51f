// Package external runs the outside programs that a spec names, and identifies them for the cache.
//
// Start at [Program]. A [Coder] is a program that exchanges .npy files; a [Snapshot] hashes what programs are made of.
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

// A Program is an outside command, as a spec states it.
type Program struct {
	Command []string      // the program and its arguments; no shell reads them
	Dir     string        // where it runs, and relative paths start; "" is the working directory
	Timeout time.Duration // for one call; 0 means DefaultTimeout, or what process.LimitVariable says

	// Deps lists the files, folders and patterns that decide its results, beside those that
	// its command names. If it is nil they are not known, and no result may be reused.
	Deps []string
}

// Validate reports a command that cannot work, without running it.
func (p Program) Validate() error {
	if _, err := p.executable(); err != nil {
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

// executable finds the program as a shell in p.Dir would.
func (p Program) executable() (string, error) {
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

// run calls the program with these arguments, and returns the end of what it printed.
func (p Program) run(ctx context.Context, args []string) (string, error) {
	executable, err := p.executable()
	if err != nil {
		return "", err
	}
	call := process.Command{Program: executable, Args: args, Dir: p.Dir, Limit: DefaultTimeout}
	if p.Timeout > 0 {
		call.Limit, call.LimitSetting = p.Timeout, "its timeout in the spec"
	}
	// Cells run side by side, so a BLAS that took every core would distort the times. The user's own values win.
	threads := strconv.Itoa(sparse.Jobs(ctx))
	call.Env = []string{"OMP_NUM_THREADS=" + threads, "OPENBLAS_NUM_THREADS=" + threads, "MKL_NUM_THREADS=" + threads}
	call.Env = append(call.Env, os.Environ()...)
	if p.Dir != "" {
		call.Env = append(call.Env, "PWD="+p.resolve("."))
	}
	messages, err := call.Run(ctx)
	if failure, ok := errors.AsType[*process.Error](err); ok {
		return messages, p.failure(failure.Err, messages)
	}
	return messages, err
}

func (p Program) failure(cause error, messages string) error {
	name := fmt.Sprintf("the program %q", strings.Join(p.Command, " "))
	return &process.Error{Program: name, Err: cause, Output: messages}
}
