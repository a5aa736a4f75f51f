package command

import (
	"fmt"
	"math"
	"slices"

	"gvcsr/internal/matrixfile"
	"gvcsr/registry"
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
	dictTransposed := fmt.Sprintf("%s is %d×%d and looks transposed: want one atom in each column (save D%s)",
		path, m.Rows, m.Cols, transposeIn(path))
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
		return nil, wrongf("%s is %d×%d and %s is %d×%d: atoms and signals are columns, and must have the same length",
			path, m.Rows, m.Cols, source, s.N, s.K)
	}
	return nil, wrongf("%s: %w", path, err)
}

// checkMemory refuses work that might outgrow a cap on the process's memory.
// held is the number of signals whose codes are kept at once.
func checkMemory(v registry.Values, d *sparse.Dictionary, held int) error {
	n, m := int64(d.N()), int64(d.M())
	nonzeros := min(n, m)
	if sparsity := int64(v.Number("sparsity")); sparsity > 0 {
		nonzeros = min(nonzeros, sparsity)
	}
	// A nonzero takes 12 bytes, in the parts and in their union, and the garbage collector doubles that.
	fixed, perSignal := 12*m*m, 48*nonzeros
	switch v.Method().Name {
	case "gvcsr": // it keeps DDᵀ and its eigenvectors, two copies of the signals, and a history
		fixed, perSignal = 32*n*n, 24*n+128*nonzeros
	case "ridge": // it runs either solver on twice the signals
		fixed, perSignal = max(fixed, 32*n*n), 64*n+256*nonzeros
	}
	what := fmt.Sprintf("%s with a %d×%d dictionary", v.Method().Name, n, m)
	if held > 0 {
		what += fmt.Sprintf(" and %d signals", held)
	}
	return wrong(matrixfile.CheckRoom(what, fixed+perSignal*int64(held)))
}

func transposedSignals(source string, s *sparse.Signals) string {
	return fmt.Sprintf("%s is %d×%d and looks transposed: want one signal in each column (save S%s)",
		source, s.N, s.K, transposeIn(source))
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

// joinSignals reads the matrices, and puts their columns side by side.
func joinSignals(paths []string) (*sparse.Signals, error) {
	all := new(sparse.Signals)
	var parts [][]float64
	for _, path := range paths {
		if !isMatrix(path) {
			return nil, wrongf("%s is not an .npy, .npz or .mat file; train on matrices or on images, not on both",
				path)
		}
		s, err := readSignals(path)
		if err != nil || len(paths) == 1 {
			return s, err
		}
		if len(parts) > 0 && s.N != all.N {
			return nil, wrongf("%s has %d rows but %s has %d; signals are columns, and must have the same length",
				path, s.N, paths[0], all.N)
		}
		all.N = s.N
		all.K += s.K
		parts = append(parts, s.Data)
	}
	if err := matrixfile.CheckRoom("joining the signals", 8*int64(all.N)*int64(all.K)); err != nil {
		return nil, wrong(err)
	}
	all.Data = slices.Concat(parts...)
	return all, nil
}
