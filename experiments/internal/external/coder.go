package external

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/internal/matrixfile"
	"gvcsr/sparse"
)

// The words of a command that stand for the files of one call.
const (
	dictWord    = "{dict}"    // D, N×M, to read
	signalsWord = "{signals}" // S, N×K, to read
	codesWord   = "{codes}"   // A, M×K, to write
)

// Coder is a sparse.Coder that starts a program for each call. In its command, {dict}, {signals}
// and {codes} become paths. If it has none of them, the three are appended in that order.
type Coder struct{ Program }

// Validate reports a command that cannot work, without running it.
func (c Coder) Validate() error {
	if err := c.Program.Validate(); err != nil {
		return err
	}
	for _, word := range []string{dictWord, signalsWord, codesWord} {
		if c.namesFiles() && !c.mentions(word) {
			return fmt.Errorf("the command lacks %s; give all of %s, %s and %s, or none", word, dictWord, signalsWord, codesWord)
		}
	}
	return nil
}

func (c Coder) namesFiles() bool {
	return c.mentions(dictWord) || c.mentions(signalsWord) || c.mentions(codesWord)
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
	dir, err = filepath.Abs(dir)
	if err != nil {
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

	messages, err := c.run(ctx, args)
	if err != nil {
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
