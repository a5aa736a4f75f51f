package main

import (
	"bytes"
	"fmt"
	"testing"
)

func TestEachCoderCompressesThePhoto(t *testing.T) {
	var out bytes.Buffer
	if err := run(t.Context(), &out, nil); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"omp-e", "gvcsr", "gvcsr-beam"} {
		var name string
		var bpp, dB float64
		if _, err := fmt.Fscanf(&out, "%s %f bpp %f dB\n", &name, &bpp, &dB); err != nil || name != want || bpp > 2 || dB < 28 {
			t.Errorf("got %s at %v bpp and %v dB (error %v); want %s below 2 bpp and above 28 dB", name, bpp, dB, err, want)
		}
	}
}
