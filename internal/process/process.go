// Package process is the one way in which an outside program is run: under a time limit,
// in a process group that ends with it, and with its own last words in any error.
// Start at Command.
package process

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"

	"gvcsr/internal/display"
)

// LimitVariable names the environment variable with which users replace every default time limit.
const LimitVariable = "GVCSR_TIMEOUT"

// QuickLimit suits a program that only answers a question.
const QuickLimit = time.Minute

// ErrTimeLimit is in the error of a program that was stopped for taking too long.
var ErrTimeLimit = errors.New("it was stopped at its time limit")

// A Command is one call of a program. No shell reads it.
type Command struct {
	Program string // a path, or a name on the PATH
	Args    []string
	Dir     string    // "" is the working directory
	Env     []string  // the whole environment; nil is this process's
	Stdin   io.Reader // nil is empty
	Stdout  io.Writer // if nil, it joins the standard error in an Error's Output

	// Limit is the default time limit, which LimitVariable replaces; 0 means QuickLimit.
	Limit time.Duration

	// LimitSetting, unless empty, names the setting with which the user chose Limit. That choice then stands.
	LimitSetting string
}

// An Error tells why a program failed.
type Error struct {
	Program string
	Err     error
	Output  string // the end of what it printed, where a traceback names the cause
}

func (e *Error) Error() string {
	text := e.Program + ": " + e.Err.Error()
	if e.Output != "" {
		text += "; its last output:\n" + e.Output
	}
	return text
}

func (e *Error) Unwrap() error { return e.Err }

// Output runs the program, and returns what it wrote to its standard output, even if it failed.
func (c Command) Output(ctx context.Context) ([]byte, error) {
	var stdout bytes.Buffer
	c.Stdout = &stdout
	_, err := c.Run(ctx)
	return stdout.Bytes(), err
}

// Run runs the program to its end. It returns the end of the program's messages, for a caller
// that then finds fault with the results. A failure is an *Error, unless ctx ended the run.
func (c Command) Run(ctx context.Context) (messages string, err error) {
	limit, err := c.limit()
	if err != nil {
		return "", err
	}
	limited, stop := context.WithTimeout(ctx, limit)
	defer stop()

	var said Tail
	cmd := exec.CommandContext(limited, c.Program, c.Args...)
	cmd.Dir, cmd.Env, cmd.Stdin, cmd.Stdout, cmd.Stderr = c.Dir, c.Env, c.Stdin, c.Stdout, &said
	if c.Stdout == nil {
		cmd.Stdout = &said
	}
	cmd.WaitDelay = time.Second
	stopWithChildren(cmd)

	runtime.LockOSThread() // see dieWithParent
	err = cmd.Run()
	runtime.UnlockOSThread()
	book(ctx, cmd.ProcessState)

	switch {
	case ctx.Err() != nil && err != nil:
		return said.String(), ctx.Err()
	case err == nil || errors.Is(err, exec.ErrWaitDelay): // a child that outlives it keeps the pipe open
		return said.String(), nil
	case limited.Err() != nil:
		setting := cmp.Or(c.LimitSetting, "the environment variable "+LimitVariable)
		err = fmt.Errorf("%w of %v, which %s can raise", ErrTimeLimit, limit, setting)
	}
	return said.String(), &Error{Program: filepath.Base(c.Program), Err: err, Output: said.String()}
}

func (c Command) limit() (time.Duration, error) {
	text := strings.TrimSpace(os.Getenv(LimitVariable))
	if text == "" || c.LimitSetting != "" {
		return cmp.Or(c.Limit, QuickLimit), nil
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return 0, fmt.Errorf("%s is %q; want a positive time with its unit, such as 90s or 2h", LimitVariable, text)
	}
	return limit, nil
}

// A Tail keeps the end of a program's output.
type Tail struct{ bytes []byte }

func (t *Tail) Write(p []byte) (int, error) {
	const keep = 2000
	t.bytes = append(t.bytes, p...)
	t.bytes = t.bytes[max(0, len(t.bytes)-keep):]
	return len(p), nil
}

// colours matches the escape sequences with which programs colour and move their text.
var colours = regexp.MustCompile(`\x1b\[[0-?]*[ -/]*[@-~]`)

// String returns the output as plain lines, which cannot steer the terminal that shows them.
func (t *Tail) String() string {
	text := colours.ReplaceAllString(strings.ToValidUTF8(string(t.bytes), ""), "")
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(display.Printable(line), " ")
	}
	return strings.Join(lines, "\n")
}
