package imageset_test

import (
	"context"
	"fmt"
	"image"
	"log"

	"gvcsr/codec/imageset"
)

// Code a colour photo to a quality, then list the file and get the photo back.
func ExampleCompress() {
	sky := image.NewRGBA(image.Rect(0, 0, 64, 48))
	for i := range sky.Pix {
		sky.Pix[i] = uint8([4]int{i / 64, i * i >> 20, 255 - i%256/3, 255}[i%4])
	}
	ctx := context.Background()
	compressed, err := imageset.Compress(ctx, imageset.Photos{{Name: "sky.png", RGB: sky}}, imageset.Settings{PSNR: 42})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f dB\n", compressed.PSNR)

	set, err := imageset.Open(compressed.Data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(set.Members()[0].Name, "in colour:", set.Members()[0].Colour)
	err = set.Extract(ctx, []int{0}, func(_ int, p imageset.Photo) error {
		fmt.Println(p.RGB.Rect.Size())
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 42 dB
	// sky.png in colour: true
	// (64,48)
}
