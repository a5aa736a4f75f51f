package matrixfile

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
)

// A matMaker builds MAT-files as MATLAB does and the peers do not: big-endian, or with narrowed storage.
type matMaker struct{ binary.ByteOrder }

func (m matMaker) element(kind uint32, values any) []byte {
	data, _ := binary.Append(nil, m.ByteOrder, values)
	tag := []uint32{kind, uint32(len(data))}
	if len(data) > 0 && len(data) <= 4 {
		tag = []uint32{uint32(len(data))<<16 | kind}
	}
	start, _ := binary.Append(nil, m.ByteOrder, tag)
	return slices.Concat(start, data, make([]byte, -(len(start)+len(data))&7))
}

func (m matMaker) variable(name string, flags uint32, rows, cols int32, data ...[]byte) []byte {
	return m.element(miMATRIX, slices.Concat(m.element(miUINT32, []uint32{flags, 0}),
		m.element(miINT32, []int32{rows, cols}), m.element(miINT8, []byte(name)), slices.Concat(data...)))
}

func (m matMaker) file(variables ...[]byte) []byte {
	head, _ := binary.Append(fmt.Appendf(nil, "%-124s", "MATLAB 5.0"), m.ByteOrder, []uint16{0x100, 'M'<<8 | 'I'})
	return append(head, slices.Concat(variables...)...)
}

func saved(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.mat")
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReadsWhatOnlyMATLABWrites(t *testing.T) {
	for _, m := range []matMaker{{binary.LittleEndian}, {binary.BigEndian}} {
		object := m.element(miMATRIX, slices.Concat(m.element(miUINT32, []uint32{mxOPAQUE, 0}), m.element(miINT8, []byte("table")), m.element(miINT8, []byte("MCOS"))))
		small := m.variable("small", mxDOUBLE, 2, 1, m.element(3, []int16{-300, 7}))
		path := saved(t, m.file(object, small,
			m.variable("narrow", mxDOUBLE, 2, 3, m.element(miUINT8, []byte{1, 2, 3, 4, 5, 255})),
			m.variable("wide", mxDOUBLE, 1, 2, m.element(miDOUBLE, []float64{0.1, -2})),
			m.variable("mask", mxSPARSE|logicalFlag, 2, 2, m.element(miINT32, []int32{1, 0, 0}), m.element(miINT32, []int32{0, 1, 2}), m.element(miDOUBLE, []byte{1, 1})),
		))
		wantMatrix(t, path+":small", 2, -300, 7)
		wantMatrix(t, path+":narrow", 2, 1, 2, 3, 4, 5, 255)
		wantMatrix(t, path+":wide", 1, 0.1, -2)
		wantMatrix(t, path+":mask", 2, 0, 1, 1, 0)
		wantRefusal(t, path+":table", "it is an object")
		wantMatrix(t, saved(t, m.file(small, m.variable("", 9, 1, 1, m.element(miUINT8, []byte{0})))), 2, -300, 7)
	}
	wantRefusal(t, saved(t, fmt.Appendf(nil, "%-124s\x00\x02IM", "MATLAB 7.3 MAT-file")), "version 7.3 (HDF5); save it again with the flag -v7")
}

func TestLargeClaimsTakeNoMemory(t *testing.T) {
	m := matMaker{binary.LittleEndian}
	tag := func(kind uint32, size int64) []byte {
		var b bytes.Buffer
		_ = writeTag(&b, kind, size)
		return b.Bytes()
	}
	compressed := func(data []byte) []byte {
		var b bytes.Buffer
		_ = writeCompressed(&b, func(w io.Writer) error { _, err := w.Write(data); return err })
		return m.file(b.Bytes())
	}
	var archive bytes.Buffer
	z := zip.NewWriter(&archive)
	w, _ := z.CreateRaw(&zip.FileHeader{Name: "S.npy", Method: zip.Deflate, CompressedSize64: 4, UncompressedSize64: 1 << 33})
	_, _ = w.Write(make([]byte, 4))
	_ = z.Close()
	one := m.element(miINT32, []int32{0})
	for want, data := range map[string][]byte{
		"truncated: a variable takes":  m.file(tag(miMATRIX, 1<<31)),
		"900000000 numbers, and 1 are": m.file(m.variable("S", mxDOUBLE, 30000, 30000, one)),
		"element claims 2147483648":    m.file(m.variable("S", mxDOUBLE, 1<<14, 1<<14, tag(miDOUBLE, 1<<31))),
		"exceeds the limit":            m.file(m.variable("S", mxDOUBLE, 1<<30, 1<<30, one)),
		"size -1×1 is damaged":         m.file(m.variable("S", mxDOUBLE, -1, 1, one)),
		"expand to a 1073741824×1":     m.file(m.variable("S", mxSPARSE, 1<<30, 1, one, one, one)),
		"entry at row 5":               m.file(m.variable("S", mxSPARSE, 2, 1, m.element(miINT32, []int32{5}), m.element(miINT32, []int32{0, 1}), one)),
		"claims 2147483648 bytes, com": compressed(tag(miMATRIX, 1<<31)),
		"expand to a 64×300000":        compressed(m.variable("S", mxDOUBLE, 64, 300000, m.element(miUINT8, make([]byte, 64*300000)))),
		"claims 8589934592 bytes":      archive.Bytes(),
	} {
		var before, after runtime.MemStats
		path := saved(t, data)
		runtime.ReadMemStats(&before)
		wantRefusal(t, path, want)
		if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 1<<20 {
			t.Errorf("%s: the refusal took %d bytes", want, after.TotalAlloc-before.TotalAlloc)
		}
	}
}

func decodeBytes(data []byte, variable string) (*Matrix, error) {
	return decode(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), variable)
}

func everyForm(t testing.TB) map[string][]byte {
	files := map[string][]byte{}
	for _, path := range append(writeEveryForm(t, t.TempDir(), MAT), writeEveryForm(t, t.TempDir(), NPZ)...) {
		files[filepath.Base(path)], _ = os.ReadFile(path)
	}
	return files
}

func TestDamageIsNeverMisread(t *testing.T) {
	files, want := everyForm(t), []float64{1, 4, 0, 0, 3, -0.1}
	for _, name := range []string{"dense-compressed.mat", "sparse-compressed.mat", "dense.npz", "sparse-compressed.npz"} { // these have checksums
		data := files["ours-some-"+name]
		if m, err := decodeBytes(data, ""); err != nil || !slices.Equal(m.Data, want) {
			t.Fatalf("%s: got %v, %v", name, m, err)
		}
		for i := range data {
			if _, err := decodeBytes(data[:i], ""); err == nil {
				t.Errorf("%s was read from its first %d bytes", name, i)
			}
			data[i] ^= 4
			if m, err := decodeBytes(data, ""); err == nil && !slices.Equal(m.Data, want) {
				t.Errorf("%s with byte %d changed gives %v", name, i, m)
			}
			data[i] ^= 4
		}
	}
}

func TestSplit(t *testing.T) {
	odd := saved(t, nil) + ":b.npy"
	if err := os.WriteFile(odd, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, want := range [][2]string{{"a.mat", "X"}, {`C:\a.MAT`, ""}, {"10:30/a.npz", "x:y"}, {"a.txt:X", ""}, {odd, ""}} {
		source := want[0]
		if want[1] != "" {
			source += ":" + want[1]
		}
		if path, variable := Split(source); path != want[0] || variable != want[1] {
			t.Errorf("%s: got %q and %q", source, path, variable)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(file("'<f8'", "1, 2", 1, 2), "")
	f.Add(level4(binary.LittleEndian, 2, "S", 2, 3, []float64{1, 2, 1, 2, 5, 0}), "")
	for _, data := range everyForm(f) {
		f.Add(data, "")
	}
	f.Fuzz(func(t *testing.T, data []byte, variable string) {
		m, err := decodeBytes(data, variable)
		if err == nil && (len(m.Data) != m.Rows*m.Cols || len(m.Data) > max(freeEntries, entriesPerByte*len(data))) {
			t.Errorf("%d bytes gave a %d×%d matrix of %d values", len(data), m.Rows, m.Cols, len(m.Data))
		}
	})
}
