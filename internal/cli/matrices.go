package cli

import (
	"fmt"
	"math"

	"gvcsr/internal/fileio/npy"
	"gvcsr/sparse"
)

func readSignals(path string) (*sparse.Signals, error) {
	m, err := npy.Read(path)
	if err != nil {
		return nil, wrong(err)
	}
	s := m.Signals()
	if err := s.Validate(); err != nil {
		return nil, wrongf("%s: %w", path, err)
	}
	return s, nil
}

// readDictionary reads a dictionary for the signals s, which came from source.
// It names a matrix that is transposed, as scikit-learn's are.
func readDictionary(path string, s *sparse.Signals, source string) (*sparse.Dictionary, error) {
	m, err := npy.Read(path)
	if err != nil {
		return nil, wrong(err)
	}
	d, err := sparse.NewDictionary(m.Rows, m.Data)
	dictTransposed := fmt.Sprintf("%s is %d×%d and looks transposed: want one atom in each column (save D.T)", path, m.Rows, m.Cols)
	signalsTransposed := fmt.Sprintf("%s is %d×%d and looks transposed: want one signal in each column (save S.T)", source, s.N, s.K)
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

func hasUnitRows(m *npy.Matrix) bool {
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
