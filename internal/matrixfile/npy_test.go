package matrixfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio"
	"gonum.org/v1/gonum/mat"
)

// NumPy wrote the fixtures, all from [[1, -2, 3], [4, 0, 6]].
func TestReadsNumPyFiles(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.npy")
	if len(paths) == 0 {
		t.Fatal("no fixtures")
	}
	for _, path := range paths {
		m, err := Read(path)
		if err != nil || m.Rows != 2 || m.Cols != 3 || !slices.Equal(m.Data, []float64{1, 4, -2, 0, 3, 6}) {
			t.Errorf("%s: got %v, %v", path, m, err)
		}
		codes, err := ReadCodes(path, 2, 3)
		want := &Sparse{Rows: 2, Start: []int{0, 2, 3, 5}, Index: []int32{0, 1, 0, 0, 1}, Value: []float64{1, 4, -2, 3, 6}}
		if err != nil || !reflect.DeepEqual(codes, want) {
			t.Errorf("%s as codes: got %v, %v", path, codes, err)
		}
		if _, err := ReadCodes(path, 3, 2); err == nil || !strings.Contains(err.Error(), "transposed") {
			t.Errorf("%s as 3×2 codes: got %v", path, err)
		}
	}
}

func file(descr, shape string, values ...float64) []byte {
	text := fmt.Sprintf("{'shape': (%s), 'fortran_order': False, 'descr': %s}\n", shape, descr)
	data := append(binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(text))), text...)
	for _, v := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data
}

func TestBadFilesAreNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bad.npy")
	for want, data := range map[string][]byte{
		"row 0, column 1 is NaN":  file("'<f8'", "2, 2", 0, math.NaN(), 0, 0),
		"row 1, column 0 is +Inf": file("'<f8'", "2,", 0, math.Inf(1)),
		"truncated: a 30000×3000": file("'<f8'", "30000, 3000", 1),
		"more data follows":       file("'<f8'", "1, 1", 1, 2),
		"exceeds the limit":       file("'<f8'", "4294967296, 4294967296"),
		"3 dimensions":            file("'<f8'", "1, 1, 1", 1),
		"damaged":                 file("'<f8'", "-1, 1"),
		`"<c16"`:                  file("'<c16'", "1, 1", 1, 2),
		"records":                 file("[('a', '<f8')]", "1,", 1),
		"header's 4294967295":     []byte(magic + "\x02\x00\xFF\xFF\xFF\xFF"),
		"within its header":       file("'<f8'", "1, 1")[:20],
		".npz":                    []byte("PK\x03\x04"),
		"not an .npy":             []byte("1,2\n3,4\n"),
		"empty":                   nil,
	} {
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("got %v, want the path and %q", err, want)
		}
	}
}

func TestAnotherReaderAgreesWithWhatIsWritten(t *testing.T) {
	const rows, cols = 7, 10000 // several batches
	codes, dense, want := &Sparse{Rows: rows, Start: []int{0}}, make([]float64, rows*cols), mat.NewDense(rows, cols, nil)
	for col := range cols {
		v := float64(col) / 3
		codes.Start, codes.Index, codes.Value = append(codes.Start, col+1), append(codes.Index, int32(col%rows)), append(codes.Value, v)
		dense[col*rows+col%rows] = v
		want.Set(col%rows, col, v)
	}
	path := filepath.Join(t.TempDir(), "a.npy")
	for name, write := range map[string]func() error{
		"Write":       func() error { return Write(path, rows, cols, dense) },
		"WriteSparse": func() error { return Output{Path: path}.WriteSparse(codes) },
	} {
		if err := write(); err != nil {
			t.Fatal(err)
		}
		data, _ := os.ReadFile(path)
		var got mat.Dense
		if err := npyio.Read(bytes.NewReader(data), &got); err != nil || !mat.Equal(&got, want) {
			t.Errorf("%s: npyio reads another matrix (error %v)", name, err)
		}
		if m, err := Read(path); err != nil || !slices.Equal(m.Data, dense) {
			t.Errorf("%s: no round trip (error %v)", name, err)
		}
	}
}
