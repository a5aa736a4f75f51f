package codec_test

import (
	"context"
	"fmt"
	"image"
	"log"

	"gvcsr/baselines/coders"
	"gvcsr/codec"
	"gvcsr/metrics"
	"gvcsr/sparse"
)

// Stripes are coded with one atom a patch, and come back exactly from fewer bytes than pixels.
func Example() {
	img := image.NewGray(image.Rect(0, 0, 64, 64))
	for i := range img.Pix {
		img.Pix[i] = uint8(100 + 40*(i%2))
	}
	d, err := sparse.NormalisedDictionary(4, []float64{1, -1, 1, -1, 1, 1, -1, -1, 1, -1, -1, 1})
	if err != nil {
		log.Fatal(err)
	}

	patches := codec.Split(img, 2)
	codes, err := coders.OMPE{Error: 1}.Code(context.Background(), d, patches.Signals)
	if err != nil {
		log.Fatal(err)
	}
	const step = 2
	data, err := codec.Encode(patches, d, codes, step)
	if err != nil {
		log.Fatal(err)
	}
	decoded, err := codec.Decode(data, d)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(codes.Nonzeros(), "nonzeros in", len(data), "bytes, with an MSE of", metrics.MSE(img, decoded))
	// Output: 1024 nonzeros in 429 bytes, with an MSE of 0
}
