package matrixfile

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// An archive is an .npz file: a ZIP of .npy files, one for each variable.
type archive struct {
	size    int64
	names   []string
	members []*zip.File // in the order of names
	strays  []string    // the members that are no .npy files
	err     error       // the first failure of array
}

func openArchive(file *io.SectionReader) (*archive, error) {
	z, err := zip.NewReader(file, file.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked, so no path is insecure
		return nil, fmt.Errorf("the .npz archive is truncated or damaged: %w", err)
	}
	a := &archive{size: file.Size()}
	places := map[string]int{}
	for _, member := range z.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		i, seen := places[name]
		switch {
		case !isArray:
			a.strays = append(a.strays, name)
		case seen: // NumPy too takes the last
			a.members[i] = member
		default:
			places[name] = len(a.names)
			a.names, a.members = append(a.names, name), append(a.members, member)
		}
	}
	return a, nil
}

// isSparse reports whether the archive is one matrix from scipy.sparse.save_npz.
func (a *archive) isSparse() bool { return a.has("format") && a.has("shape") && a.has("data") }

func readNPZ(file *io.SectionReader, variable string) (*Matrix, error) {
	a, err := openArchive(file)
	if err != nil {
		return nil, err
	}
	if a.isSparse() && variable == "" {
		return a.readSparse()
	}
	i, err := choose(a.names, variable)
	if err != nil {
		return nil, err
	}
	return a.array(a.names[i]), a.err
}

func (a *archive) has(name string) bool { return slices.Contains(a.names, name) }

// open passes a member to use, with its size and the bytes that it takes in the file. Then it verifies the checksum.
func (a *archive) open(name string, use func(r io.Reader, size, stored int64) error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("variable %s: %w", printable(name), err)
		}
	}()
	i := slices.Index(a.names, name)
	if i < 0 {
		return errors.New("it is missing")
	}
	member := a.members[i]
	size, stored := member.UncompressedSize64, member.CompressedSize64
	switch {
	case member.Flags&1 != 0:
		return errors.New("it is encrypted")
	case member.Method != zip.Store && member.Method != zip.Deflate:
		return errors.New("it is compressed by another method than deflate; save it with numpy.savez_compressed")
	case stored > uint64(a.size) || size > maxInflation*stored || member.Method == zip.Store && size != stored:
		return fmt.Errorf("the archive is damaged: it claims %d bytes, stored in %d of the file's %d",
			size, stored, a.size)
	}
	r, err := member.Open()
	if err != nil {
		return fmt.Errorf("the archive is damaged: %w", err)
	}
	defer func() { _ = r.Close() }()
	if err := use(r, int64(size), int64(stored)); err != nil {
		return err
	}
	if _, err := io.ReadFull(r, make([]byte, 1)); !errors.Is(err, io.EOF) {
		return fmt.Errorf("the archive is damaged: %w", cmp.Or(err, zip.ErrFormat))
	}
	return nil
}

// array reads a member. After a failure, which a.err keeps, it returns empty matrices.
func (a *archive) array(name string) (m *Matrix) {
	if a.err == nil {
		a.err = a.open(name, func(r io.Reader, size, stored int64) (err error) {
			m, err = readNPY(r, size, stored)
			return err
		})
	}
	if a.err != nil {
		return &Matrix{}
	}
	return m
}

// sparseLayout returns the three letters of the member "format", which may be bytes or UTF-32.
func (a *archive) sparseLayout() (layout string, err error) {
	err = a.open("format", func(r io.Reader, _, _ int64) error {
		if _, _, err := headerText(r); err != nil {
			return err
		}
		letters, err := io.ReadAll(io.LimitReader(r, 64))
		layout = strings.ReplaceAll(string(letters), "\x00", "")
		return readFailure(err)
	})
	return layout, err
}

// readSparse reads what scipy.sparse.save_npz writes.
func (a *archive) readSparse() (*Matrix, error) {
	layout, err := a.sparseLayout()
	if err != nil {
		return nil, err
	}
	if !slices.Contains([]string{"csc", "csr", "coo", "dia"}, layout) {
		return nil, fmt.Errorf("the sparse matrix has the format %q; save its .tocsc()", layout)
	}
	shape := a.array("shape").Data
	if a.err != nil {
		return nil, a.err
	} else if len(shape) != 2 {
		return nil, fmt.Errorf("the sparse array has %d dimensions; want a matrix", len(shape))
	} else if !isIndex(shape[0], MaxEntries+1) || !isIndex(shape[1], MaxEntries+1) {
		return nil, fmt.Errorf("the shape %.0f×%.0f is damaged, or exceeds the limit of %d entries",
			shape[0], shape[1], MaxEntries)
	}
	m, err := newMatrix(int(shape[0]), int(shape[1]), a.size)
	if err != nil {
		return nil, err
	}
	switch data := a.array("data"); {
	case layout == "dia":
		err = m.addDiagonals(a.array("offsets").Data, data)
	case layout == "coo" && a.has("coords"):
		var rows, cols []float64
		for pair := range slices.Chunk(a.array("coords").Data, 2) { // 2×nonzeros
			rows, cols = append(rows, pair[0]), append(cols, pair[1:]...)
		}
		err = m.addCoordinates(rows, cols, data.Data)
	case layout == "coo":
		err = m.addCoordinates(a.array("row").Data, a.array("col").Data, data.Data)
	default:
		err = m.addCompressed(a.array("indptr").Data, a.array("indices").Data, data.Data, layout == "csr")
	}
	return m, cmp.Or(a.err, err)
}
