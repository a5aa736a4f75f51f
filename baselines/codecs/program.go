package codecs

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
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

	versionPattern = regexp.MustCompile(`(?:version |library v)(\S*[0-9A-Za-z])`)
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
	output, _ := exec.CommandContext(ctx, path, p.versionFlag).CombinedOutput() // OpenJPEG's help exits with 1
	if match := versionPattern.FindSubmatch(output); match != nil {
		return string(match[1]), nil
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	return "", fmt.Errorf("%s %s names no version: %s", path, p.versionFlag, lastLines(output))
}

// run feeds input to the program in the folder dir, and returns its standard output.
func (p program) run(ctx context.Context, dir string, input []byte, args ...string) ([]byte, error) {
	path, err := p.path()
	if err != nil {
		return nil, err
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, bytes.NewReader(input), &stdout, &stderr
	cmd.WaitDelay = time.Second
	if err := cmd.Run(); ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w: %s", p.name, err, lastLines(stderr.Bytes()))
	}
	return stdout.Bytes(), nil
}

// convert runs the program in a folder of its own that holds the inputs, and
// returns the files that it must have written there.
func (p program) convert(ctx context.Context, inputs map[string][]byte, args []string, outputs ...string) ([][]byte, error) {
	dir, err := os.MkdirTemp("", "gvcsr-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	for name, data := range inputs {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			return nil, err
		}
	}
	if _, err := p.run(ctx, dir, nil, args...); err != nil {
		return nil, err
	}
	files := make([][]byte, len(outputs))
	for i, name := range outputs {
		if files[i], err = os.ReadFile(filepath.Join(dir, name)); err != nil {
			return nil, fmt.Errorf("%s left no result: %w", p.name, err)
		}
	}
	return files, nil
}

func lastLines(output []byte) string {
	lines := strings.Split(strings.TrimSpace(string(output)), "\n")
	return strings.Join(lines[max(0, len(lines)-3):], "; ")
}
