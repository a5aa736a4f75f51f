package imageset_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"log"

	"gvcsr/codec/imageset"
)

// Code two pictures into one file, and get them back from it.
func Example() {
	var images []imageset.Image
	for shift, name := range []string{"left", "right"} {
		ramp := image.NewGray(image.Rect(0, 0, 64, 48))
		for i := range ramp.Pix {
			ramp.Pix[i] = uint8(3*(i%64+shift) + i/64)
		}
		images = append(images, imageset.Image{Name: name, Gray: ramp})
	}
	ctx := context.Background()
	encoded, err := imageset.Encode(ctx, images, imageset.Options{Mode: imageset.Predictive, Step: 20})
	if err != nil {
		log.Fatal(err)
	}
	decoded, err := imageset.Decode(ctx, encoded.Data) // Data is the .gvs file
	if err != nil {
		log.Fatal(err)
	}
	for i, img := range decoded {
		fmt.Println(img.Name, img.Gray.Rect.Size(), "as the encoder foresaw:", bytes.Equal(img.Gray.Pix, encoded.Images[i].Gray.Pix))
	}
	// Output:
	// left (64,48) as the encoder foresaw: true
	// right (64,48) as the encoder foresaw: true
}
