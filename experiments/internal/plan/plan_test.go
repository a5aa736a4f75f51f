package plan

import (
	"image"
	"reflect"
	"testing"

	"gvcsr/codec"
	"gvcsr/sparse"
)

func TestMeasureAgainstHandCalculation(t *testing.T) {
	img := &image.Gray{Pix: []uint8{110, 90, 110, 90}, Stride: 2, Rect: image.Rect(0, 0, 2, 2)}
	d, err := sparse.NewDictionary(4, []float64{0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, -0.5})
	if err != nil {
		t.Fatal(err)
	}
	codes := sparse.NewCodes(2)
	codes.Append([]int32{0, 1}, []float64{20, 2})
	got, _, err := (&coding{original: img, patches: codec.Split(img, 2), dictionary: d, codes: codes}).measure(t.Context(), 8, nil)
	if err != nil {
		t.Fatal(err)
	}
	// Unquantised, the second atom moves each pixel by 1. Quantised it vanishes, and 20 becomes 24.
	if want := (measured{Bytes: got.Bytes, MSE: 4, Nonzeros: 1, UnquantisedMSE: 1, UnquantisedNonzeros: 2}); !reflect.DeepEqual(got, want) || got.Bytes == 0 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
