package num

import (
	"slices"
	"testing"
)

func TestTiesKeepTheirOrder(t *testing.T) {
	key := []float64{2, 5, 2, 0}
	for name, c := range map[string]struct{ got, want []int32 }{
		"Rising":  {Rising(key), []int32{3, 0, 2, 1}},
		"Falling": {Falling(key), []int32{1, 0, 2, 3}},
		"ByUse":   {ByUse(4, []int32{3, 2, 1, 2}), []int32{2, 1, 3, 0}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("%s gives %v, want %v", name, c.got, c.want)
		}
	}
}

func TestArrange(t *testing.T) {
	if got := Arrange([]float64{1, 2, 3, 4, 5, 6}, 2, []int32{2, 0, 1}); !slices.Equal(got, []float64{5, 6, 1, 2, 3, 4}) {
		t.Errorf("got %v", got)
	}
}
