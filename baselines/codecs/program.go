package codecs

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"gvcsr/internal/process"
)

// MissingError tells that an anchor needs a program that is not on the PATH.
type MissingError struct {
	Program string
	Package string // the Debian package that has it
}

func (e *MissingError) Error() string {
	return fmt.Sprintf("%s is not installed (Debian package %s)", e.Program, e.Package)
}

type program struct{ name, debian, versionFlag string }

var (
	cjpeg         = program{"cjpeg", "libjpeg-turbo-progs", "-version"}
	djpeg         = program{"djpeg", "libjpeg-turbo-progs", "-version"}
	opjCompress   = program{"opj_compress", "libopenjp2-tools", "-h"}
	opjDecompress = program{"opj_decompress", "libopenjp2-tools", "-h"}
	x265          = program{"x265", "x265", "--version"}
	ffmpeg        = program{"ffmpeg", "ffmpeg", "-version"}
	aomenc        = program{"aomenc", "aom-tools", "--help"}
	aomdec        = program{"aomdec", "aom-tools", "--help"}

	// The last form is anchored at the start, to win over the "version string" higher up in aomdec's help.
	versionPattern = regexp.MustCompile(`(?:version |library v|(?s:^.*)AV1 (?:En|De)coder v?)(\S*[0-9A-Za-z])`)
)

func (p program) path() (string, error) {
	path, err := exec.LookPath(p.name)
	if err != nil {
		return "", &MissingError{Program: p.name, Package: p.debian}
	}
	return path, nil
}

func (p program) version(ctx context.Context) (string, error) {
	path, err := p.path()
	if err != nil {
		return "", err
	}
	var stdout strings.Builder
	messages, err := process.Command{Program: path, Args: []string{p.versionFlag}, Stdout: &stdout}.Run(ctx)
	// OpenJPEG's help exits with 1, so an error alone is no failure.
	match := versionPattern.FindStringSubmatch(stdout.String() + "\n" + messages)
	if match != nil && !errors.Is(err, process.ErrTimeLimit) {
		return match[1], nil
	}
	if err != nil {
		return "", err
	}
	return "", fmt.Errorf("%s %s names no version: %.200q", path, p.versionFlag, stdout.String()+messages)
}

// command prepares a call on inputs of so many bytes. Its time limit grows with them, and
// is some ten times what the slowest encoder needs on one core.
func (p program) command(size int, args []string) (process.Command, error) {
	path, err := p.path()
	limit := 10*time.Minute + time.Duration(size/200_000)*time.Minute
	return process.Command{Program: path, Args: args, Limit: limit}, err
}

// pipe feeds input to the program, and returns its standard output.
func (p program) pipe(ctx context.Context, input []byte, args ...string) ([]byte, error) {
	cmd, err := p.command(len(input), args)
	if err != nil {
		return nil, err
	}
	cmd.Stdin = bytes.NewReader(input)
	return cmd.Output(ctx)
}

// convert runs the program in a folder of its own that holds the inputs, and
// returns the files that it must have written there.
func (p program) convert(
	ctx context.Context, inputs map[string][]byte, args []string, outputs ...string,
) ([][]byte, error) {
	dir, err := os.MkdirTemp("", "gvcsr-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	size := 0
	for name, data := range inputs {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			return nil, err
		}
		size += len(data)
	}
	cmd, err := p.command(size, args)
	if err != nil {
		return nil, err
	}
	cmd.Dir = dir
	messages, err := cmd.Run(ctx)
	if err != nil {
		return nil, err
	}
	files := make([][]byte, len(outputs))
	for i, name := range outputs {
		files[i], err = os.ReadFile(filepath.Join(dir, name))
		if err != nil || len(files[i]) == 0 {
			err = cmp.Or(err, errors.New("its result is empty"))
			return nil, &process.Error{Program: p.name, Err: err, Output: messages}
		}
	}
	return files, nil
}
