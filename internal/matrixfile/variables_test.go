package matrixfile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestTheLastOfOneNameCounts(t *testing.T) {
	file := func(name string, value float64) []byte {
		path := filepath.Join(t.TempDir(), name)
		written := Output{Path: path, Variable: "S"}.Write(1, 1, []float64{value})
		data, err := os.ReadFile(path)
		if err := cmp.Or(written, err); err != nil {
			t.Fatal(err)
		}
		return data
	}
	var npz bytes.Buffer
	archive := zip.NewWriter(&npz)
	for _, value := range []float64{1, 2} {
		member, _ := archive.Create("S.npy") // a buffer cannot fail
		_, _ = member.Write(file("a.npy", value))
	}
	_ = archive.Close()
	mat := slices.Concat(file("a.mat", 1), file("a.mat", 2)[matHeaderBytes:])
	for format, data := range map[Format][]byte{NPZ: npz.Bytes(), MAT: mat} {
		for _, variable := range []string{"", "S"} {
			m, err := decode(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), variable)
			if err != nil || m.Data[0] != 2 {
				t.Errorf("%s:%s: got %v, %v; want 2", format, variable, m, err)
			}
		}
	}
}
