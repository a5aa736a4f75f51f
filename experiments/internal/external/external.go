// Package external runs an outside program as a coder, exchanging .npy files with it.
package external

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"gvcsr/internal/matrixfile"
	"gvcsr/internal/process"
	"gvcsr/sparse"
)

// DefaultTimeout is the time limit of a Coder that states none.
const DefaultTimeout = 10 * time.Minute

// The words of a command that stand for the files of one call.
const (
	dictWord    = "{dict}"    // D, N×M, to read
	signalsWord = "{signals}" // S, N×K, to read
	codesWord   = "{codes}"   // A, M×K, to write
)

// Coder is a sparse.Coder that starts a program for each call.
type Coder struct {
	// Command is the program and its arguments; no shell reads them. {dict}, {signals}
	// and {codes} become paths. If it has none of them, the three are appended in that order.
	Command []string

	Dir     string        // where the program runs, and relative paths start; "" is the working directory
	Timeout time.Duration // for one call; 0 means DefaultTimeout, or what process.LimitVariable says
}

// Validate reports a command that cannot work, without running it.
func (c Coder) Validate() error {
	if _, err := c.program(); err != nil {
		return err
	}
	if c.Timeout < 0 {
		return fmt.Errorf("the time limit is %v; want a positive one", c.Timeout)
	}
	for _, word := range []string{dictWord, signalsWord, codesWord} {
		if c.namesFiles() && !c.mentions(word) {
			return fmt.Errorf("the command lacks %s; give all of %s, %s and %s, or none", word, dictWord, signalsWord, codesWord)
		}
	}
	return nil
}

func (c Coder) mentions(word string) bool {
	return slices.ContainsFunc(c.Command, func(arg string) bool { return strings.Contains(arg, word) })
}

func (c Coder) namesFiles() bool {
	return c.mentions(dictWord) || c.mentions(signalsWord) || c.mentions(codesWord)
}

// program finds the executable as a shell in c.Dir would.
func (c Coder) program() (string, error) {
	if len(c.Command) == 0 || c.Command[0] == "" {
		return "", errors.New("the command is empty")
	}
	name := c.Command[0]
	if filepath.Base(name) != name {
		name = c.resolve(name)
	}
	path, err := exec.LookPath(name)
	if err != nil {
		hint := ""
		if strings.Contains(c.Command[0], " ") {
			hint = "; give the program and each argument as an item of its own"
		}
		return "", fmt.Errorf("cannot run %q: %w%s", c.Command[0], errors.Unwrap(err), hint)
	}
	return path, nil
}

func (c Coder) resolve(path string) string {
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.Dir, path)
	}
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// Code writes d and s to a temporary folder, runs the program, and reads the codes it wrote.
func (c Coder) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	if err := errors.Join(c.Validate(), d.Check(s)); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "gvcsr-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}

	dict, signals, output := filepath.Join(dir, "dict.npy"), filepath.Join(dir, "signals.npy"), filepath.Join(dir, "codes.npy")
	if err := errors.Join(matrixfile.Write(dict, d.N(), d.M(), d.Atoms()), matrixfile.Write(signals, s.N, s.K, s.Data)); err != nil {
		return nil, err
	}
	args := slices.Clone(c.Command[1:])
	if !c.namesFiles() {
		args = append(args, dictWord, signalsWord, codesWord)
	}
	paths := strings.NewReplacer(dictWord, dict, signalsWord, signals, codesWord, output)
	for i := range args {
		args[i] = paths.Replace(args[i])
	}

	program, err := c.program()
	if err != nil {
		return nil, err
	}
	messages, err := c.call(ctx, program, args).Run(ctx)
	if failure, ok := errors.AsType[*process.Error](err); ok {
		return nil, c.failure(failure.Err, messages)
	} else if err != nil {
		return nil, err
	}
	if _, err := os.Stat(output); errors.Is(err, fs.ErrNotExist) {
		return nil, c.failure(errors.New("it ended without writing its codes"), messages)
	}
	codes, err := matrixfile.ReadCodes(output, d.M(), s.K)
	if err != nil {
		return nil, c.failure(err, messages)
	}
	return &sparse.Codes{M: codes.Rows, Start: codes.Start, Index: codes.Index, Value: codes.Value}, nil
}

func (c Coder) call(ctx context.Context, program string, args []string) process.Command {
	call := process.Command{Program: program, Args: args, Dir: c.Dir, Limit: DefaultTimeout}
	if c.Timeout > 0 {
		call.Limit, call.LimitSetting = c.Timeout, "its timeout in the spec"
	}
	// Cells run side by side, so a BLAS that took every core would distort the times. The user's own values win.
	threads := strconv.Itoa(sparse.Jobs(ctx))
	call.Env = append([]string{"OMP_NUM_THREADS=" + threads, "OPENBLAS_NUM_THREADS=" + threads, "MKL_NUM_THREADS=" + threads}, os.Environ()...)
	if c.Dir != "" {
		call.Env = append(call.Env, "PWD="+c.resolve("."))
	}
	return call
}

func (c Coder) failure(cause error, messages string) error {
	return &process.Error{Program: fmt.Sprintf("the program %q", strings.Join(c.Command, " ")), Err: cause, Output: messages}
}
