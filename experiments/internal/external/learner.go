package external

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"gvcsr/internal/matrixfile"
	"gvcsr/sparse"
)

// The words of a learner's command, beside {signals} to read and {dict} to write.
const (
	startWord  = "{start}" // the first atoms, N×M, to read
	seedWord   = "{seed}"
	roundsWord = "{rounds}" // to write: a row for each round, with its error, nonzeros and objective
)

// Learner is a sparse.Learner that starts a program.
type Learner struct {
	Program
	Seed int64
}

// Validate implements Tool.
func (l Learner) Validate() error {
	return cmp.Or(l.needs("the command", signalsWord, dictWord), l.Program.Validate())
}

// ReportsRounds reports whether Learn calls its observer.
func (l Learner) ReportsRounds() bool { return l.mentions(roundsWord) }

// Learn implements sparse.Learner. It scales the program's atoms to unit norm, and its rounds have no times.
func (l Learner) Learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (d *sparse.Dictionary, err error) {
	dir, err := newFolder()
	if err != nil {
		return nil, err
	}
	defer dir.remove()
	first, signals := dir.path("start.npy"), dir.path("signals.npy")
	dict, rounds := dir.path("dict.npy"), dir.path("rounds.npy")
	if err := writeProblem(first, start, signals, s); err != nil {
		return nil, err
	}
	seed := strconv.FormatInt(l.Seed, 10)
	words := []string{signalsWord, signals, startWord, first, seedWord, seed, dictWord, dict, roundsWord, rounds}
	err = l.call(ctx, words, nil, func() error {
		d, err = readAtoms(dict, start.N(), start.M())
		if err != nil || !l.ReportsRounds() || observe == nil {
			return err
		}
		return readRounds(rounds, observe)
	})
	return d, err
}

func readMatrix(path, what string) (*matrixfile.Matrix, error) {
	if err := written(path, what); err != nil {
		return nil, err
	}
	return matrixfile.Read(path)
}

func readAtoms(path string, n, m int) (*sparse.Dictionary, error) {
	matrix, err := readMatrix(path, "its dictionary")
	if err != nil {
		return nil, err
	}
	if matrix.Rows != n || matrix.Cols != m {
		const fault = "its dictionary is %d×%d; want %d×%d, with an atom in each column"
		return nil, fmt.Errorf(fault, matrix.Rows, matrix.Cols, n, m)
	}
	// A square matrix has the right shape either way round.
	if n == m && haveUnitNorm(matrix.Data, n, 1, n) && !haveUnitNorm(matrix.Data, n, n, 1) {
		return nil, errors.New("its dictionary seems to be transposed: the rows have unit norm, and the columns do not")
	}
	return sparse.NormalisedDictionary(n, matrix.Data)
}

// haveUnitNorm reports whether n vectors of length n do. Entry i of vector j is data[j*apart+i*step].
func haveUnitNorm(data []float64, n, apart, step int) bool {
	for j := range n {
		var energy float64
		for i := range n {
			v := data[j*apart+i*step]
			energy += float64(v * v)
		}
		if math.Abs(energy-1) > 1e-4 {
			return false
		}
	}
	return true
}

func readRounds(path string, observe func(sparse.Round)) error {
	matrix, err := readMatrix(path, "its rounds")
	if err != nil {
		return err
	}
	if matrix.Cols != 3 {
		const fault = "the matrix that it wrote to {rounds} is %d×%d; want a row for each round, with its error, " +
			"nonzeros and objective"
		return fmt.Errorf(fault, matrix.Rows, matrix.Cols)
	}
	for i := range matrix.Rows {
		column := func(j int) float64 { return matrix.Data[j*matrix.Rows+i] }
		round := sparse.Round{Number: i + 1, Error: column(0), Nonzeros: column(1), Objective: column(2)}
		if round.Error < 0 || round.Nonzeros < 0 {
			return fmt.Errorf("its round %d has a negative error or number of nonzeros", round.Number)
		}
		observe(round)
	}
	return nil
}
