package command

import (
	"fmt"
	"math"

	"gvcsr/internal/matrixfile"
	"gvcsr/sparse"
)

func readSignals(path string) (*sparse.Signals, error) {
	m, err := matrixfile.Read(path)
	if err != nil {
		return nil, wrong(err)
	}
	s := &sparse.Signals{N: m.Rows, K: m.Cols, Data: m.Data}
	if err := s.Validate(); err != nil {
		return nil, wrongf("%s: %w", path, err)
	}
	return s, nil
}

// readDictionary reads a dictionary for the signals s, which came from source.
// It names a matrix that is transposed, as scikit-learn's are.
func readDictionary(path string, s *sparse.Signals, source string) (*sparse.Dictionary, error) {
	m, err := matrixfile.Read(path)
	if err != nil {
		return nil, wrong(err)
	}
	d, err := sparse.NewDictionary(m.Rows, m.Data)
	if err != nil && m.RoundedFromUnitColumns() {
		d, err = sparse.NormalisedDictionary(m.Rows, m.Data)
	}
	dictTransposed := fmt.Sprintf("%s is %d×%d and looks transposed: want one atom in each column (save D%s)", path, m.Rows, m.Cols, transposeIn(path))
	signalsTransposed := transposedSignals(source, s)
	switch {
	case err == nil && m.Rows == s.N:
		return d, nil
	case err == nil && m.Rows == s.K:
		return nil, wrongf("%s", signalsTransposed)
	case err != nil && hasUnitRows(m) && m.Cols != s.N && m.Cols == s.K:
		return nil, wrongf("%s; %s", dictTransposed, signalsTransposed)
	case err != nil && hasUnitRows(m), m.Rows != s.N && m.Cols == s.N:
		return nil, wrongf("%s", dictTransposed)
	case m.Rows != s.N:
		return nil, wrongf("%s is %d×%d and %s is %d×%d: atoms and signals are columns, and must have the same length", path, m.Rows, m.Cols, source, s.N, s.K)
	}
	return nil, wrongf("%s: %w", path, err)
}

func transposedSignals(source string, s *sparse.Signals) string {
	return fmt.Sprintf("%s is %d×%d and looks transposed: want one signal in each column (save S%s)", source, s.N, s.K, transposeIn(source))
}

// transposeIn returns the operator that transposes, in the language that wrote the source.
func transposeIn(source string) string {
	if format, _ := matrixfile.FormatOf(sourcePaths(source)[0]); format == matrixfile.MAT {
		return "'"
	}
	return ".T"
}

func isMatrix(source string) bool {
	_, known := matrixfile.FormatOf(sourcePaths(source)[0])
	return known
}

func hasUnitRows(m *matrixfile.Matrix) bool {
	sums := make([]float64, m.Rows)
	for i, v := range m.Data {
		sums[i%m.Rows] += v * v
	}
	for _, sum := range sums {
		if math.Abs(sum-1) > 1e-3 {
			return false
		}
	}
	return m.Rows > 0
}
