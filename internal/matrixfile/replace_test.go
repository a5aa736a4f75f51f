package matrixfile

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestOnlyALoneMatrixMayBeReplaced(t *testing.T) {
	for _, format := range []Format{MAT, NPZ} {
		for _, path := range writeEveryForm(t, t.TempDir(), format) {
			if err := (Output{Path: path, Variable: "A"}).Foreign(path); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
	m := matMaker{binary.LittleEndian}
	one, npy := m.element(miINT32, []int32{1}), file("'<f8'", "1, 2", 1, 2)
	archive := func(names ...string) []byte {
		var b bytes.Buffer
		z := zip.NewWriter(&b)
		for _, name := range names {
			member, _ := z.Create(name) // a buffer cannot fail
			_, _ = member.Write(npy)
		}
		_ = z.Close()
		return b.Bytes()
	}
	for _, c := range []struct {
		format Format
		data   []byte
		want   string
	}{
		{MAT, m.file(m.variable("A", mxDOUBLE, 1, 1, one), m.variable("labels", mxDOUBLE, 1, 1, one)), "(labels)"},
		{MAT, m.file(m.variable("S", mxDOUBLE, 1, 1, one)), "(S)"},
		{MAT, m.file(m.variable("A", 2, 1, 1, one)), "(A)"}, // a struct
		{MAT, level4(binary.LittleEndian, 0, "S", 1, 1, []float64{1}), "(S)"},
		{MAT, npy, "not a matrix in the .mat format"},
		{NPZ, archive("A.npy", "S.npy"), "(S)"},
		{NPZ, archive("A.npy", "notes.txt"), "(notes.txt)"},
		{NPZ, archive("format.npy", "shape.npy", "data.npy", "labels.npy"), "(labels)"},
		{NPY, slices.Concat(npy, npy), "not a matrix"},
		{NPY, []byte("my thesis"), "not a matrix"},
	} {
		err := Output{Path: "A" + string(c.format), Variable: "A"}.Foreign(saved(t, c.data))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v; want %s", err, c.want)
		}
	}
}

func level4(order binary.ByteOrder, kind uint32, name string, rows, cols uint32, values any) []byte {
	head, _ := binary.Append(nil, order, header4{kind, rows, cols, 0, uint32(len(name) + 1)})
	data, _ := binary.Append(nil, order, values)
	return slices.Concat(head, []byte(name+"\x00"), data)
}

func TestReadsVersion4(t *testing.T) {
	wantMatrix(t, saved(t, level4(binary.BigEndian, 1030, "S", 2, 1, []int16{-300, 7})), 2, -300, 7)
	wantRefusal(t, saved(t, level4(binary.LittleEndian, 0, "S", 1<<31, 1<<31, []float64{1})), "truncated")
	wantRefusal(t, saved(t, level4(binary.LittleEndian, 2, "S", 2, 3, []float64{3, 2, 1, 2, 5, 0})), "entry at row 2")
}

func TestRoundingExcusesOnlyItsOwnError(t *testing.T) {
	for _, c := range []struct {
		column []float64
		want   bool
	}{
		{[]float64{0.577, 0.577, 0.577}, true},
		{[]float64{float64(float32(0.58)), float64(float32(0.58)), float64(float32(0.58))}, true},
		{[]float64{0.578125, 0.578125, 0.578125}, true}, // bfloat16
		{[]float64{0.579, 0.579, 0.579}, false},
		{[]float64{1.001 * math.Sqrt(0.5), 1.001 * math.Sqrt(0.5)}, false},
		{[]float64{1, 1}, false},
	} {
		if got := (&Matrix{Rows: len(c.column), Cols: 1, Data: c.column}).RoundedFromUnitColumns(); got != c.want {
			t.Errorf("%v: got %t", c.column, got)
		}
	}
}
