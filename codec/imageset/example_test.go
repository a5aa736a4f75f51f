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
