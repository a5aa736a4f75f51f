package matrixfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// Foreign says what the file at path holds that writing o would lose, other than a matrix
// in o's format and under its name. It has the form that fileio.Output asks for.
func (o Output) Foreign(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("it cannot be read: %w", errors.Unwrap(err))
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	want, _ := FormatOf(o.Path)
	others, err := o.otherVariables(io.NewSectionReader(f, 0, info.Size()), want)
	if err != nil {
		return fmt.Errorf("it is not a matrix in the %s format", want)
	}
	if len(others) > 0 {
		return fmt.Errorf("it holds other variables than the matrix %s (%s)", o.Variable, listNames(others))
	}
	return nil
}

// otherVariables fails unless the file is a sound one of the wanted format.
func (o Output) otherVariables(file *io.SectionReader, want Format) ([]string, error) {
	format, head, err := identifyFile(file)
	if err != nil {
		return nil, err
	}
	if format != want {
		return nil, errors.New("another format")
	}
	switch format {
	case MAT:
		return o.othersInMAT(file, head)
	case NPZ:
		return o.othersInNPZ(file)
	default:
		_, err := checkedHeader(file, file.Size())
		return nil, err
	}
}

func (o Output) othersInMAT(file *io.SectionReader, head []byte) ([]string, error) {
	variables, err := listMAT(file, head)
	var others []string
	for _, v := range variables {
		if v.name != o.Variable || v.notMatrix != nil {
			others = append(others, v.name)
		}
	}
	return others, err
}

func (o Output) othersInNPZ(file *io.SectionReader) ([]string, error) {
	a, err := openArchive(file)
	if err != nil {
		return nil, err
	}
	own := []string{o.Variable}
	if a.isSparse() {
		own = []string{"format", "shape", "data", "indices", "indptr", "_is_array"}
	}
	others := slices.DeleteFunc(slices.Clone(a.names), func(name string) bool { return slices.Contains(own, name) })
	return append(others, a.strays...), nil
}
