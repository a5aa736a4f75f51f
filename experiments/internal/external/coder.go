package external

import (
	"cmp"
	"context"
	"errors"
	"slices"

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

// Validate implements Tool.
func (c Coder) Validate() error {
	if !c.namesFiles() {
		return c.Program.Validate()
	}
	return cmp.Or(c.Program.Validate(), c.needs("the command", dictWord, signalsWord, codesWord))
}

func (c Coder) namesFiles() bool {
	return c.mentions(dictWord) || c.mentions(signalsWord) || c.mentions(codesWord)
}

// Code writes d and s to a temporary folder, runs the program, and reads the codes it wrote.
func (c Coder) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	if err := errors.Join(c.Validate(), d.Check(s)); err != nil {
		return nil, err
	}
	dir, err := newFolder()
	if err != nil {
		return nil, err
	}
	defer dir.remove()
	dict, signals, output := dir.path("dict.npy"), dir.path("signals.npy"), dir.path("codes.npy")
	if err := writeProblem(dict, d, signals, s); err != nil {
		return nil, err
	}
	if !c.namesFiles() {
		c.Command = slices.Concat(c.Command, []string{dictWord, signalsWord, codesWord})
	}
	var codes *matrixfile.Sparse
	err = c.call(ctx, []string{dictWord, dict, signalsWord, signals, codesWord, output}, nil, func() error {
		if err := written(output, "its codes"); err != nil {
			return err
		}
		codes, err = matrixfile.ReadCodes(output, d.M(), s.K)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &sparse.Codes{M: codes.Rows, Start: codes.Start, Index: codes.Index, Value: codes.Value}, nil
}

func writeProblem(dictPath string, d *sparse.Dictionary, signalsPath string, s *sparse.Signals) error {
	return errors.Join(
		matrixfile.Write(dictPath, d.N(), d.M(), d.Atoms()),
		matrixfile.Write(signalsPath, s.N, s.K, s.Data),
	)
}
