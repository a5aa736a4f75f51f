package plan

import (
	"image"
	"os"
	"reflect"
	"strings"
	"testing"

	"gvcsr/codec"
	"gvcsr/experiments/internal/laplace"
	"gvcsr/experiments/internal/tuning"
	"gvcsr/sparse"
)

func shape(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer:
		return shape(t.Elem())
	case reflect.Slice:
		return "[]" + shape(t.Elem())
	case reflect.Struct:
		var fields []string
		for f := range t.Fields() {
			fields = append(fields, f.Name+" "+shape(f.Type))
		}
		return "{" + strings.Join(fields, "; ") + "}"
	default:
		return t.Kind().String()
	}
}

// Gob would read an old entry into a changed type without complaint, and leave zeros.
// A field may be added without a new version only if the cells that fill it have keys of their own.
func TestStoredFormsBelongToTheirVersion(t *testing.T) {
	var got string
	for _, stored := range []any{learned{}, []tuning.Trial{}, measured{}, sample{}, traced{}, codedSet{}, laplace.Sample{}} {
		got += shape(reflect.TypeOf(stored)) + "\n"
	}
	path := "testdata/cells-v" + cellVersion + ".txt"
	if want, _ := os.ReadFile(path); got != string(want) {
		t.Errorf("a stored form is not that of %s; raise cellVersion and record:\n%s", path, got)
	}
}

func TestMeasureAgainstHandCalculation(t *testing.T) {
	img := &image.Gray{Pix: []uint8{110, 90, 110, 90}, Stride: 2, Rect: image.Rect(0, 0, 2, 2)}
	d, err := sparse.NewDictionary(4, []float64{0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, -0.5})
	if err != nil {
		t.Fatal(err)
	}
	codes := sparse.NewCodes(2)
	codes.Append([]int32{0, 1}, []float64{20, 2})
	got, err := (&coding{original: img, patches: codec.Split(img, 2), dictionary: d, codes: codes}).measure(8, nil)
	if err != nil {
		t.Fatal(err)
	}
	// Unquantised, the second atom moves each pixel by 1. Quantised it vanishes, and 20 becomes 24.
	if want := (measured{Bytes: got.Bytes, MSE: 4, Nonzeros: 1, UnquantisedMSE: 1, UnquantisedNonzeros: 2}); !reflect.DeepEqual(got, want) || got.Bytes == 0 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
