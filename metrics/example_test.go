package metrics_test

import (
	"fmt"
	"image"

	"gvcsr/metrics"
)

// PSNR cannot tell a shift in brightness from noise of the same size. SSIM can.
func Example() {
	bounds := image.Rect(0, 0, 64, 64)
	original, brighter, noisy := image.NewGray(bounds), image.NewGray(bounds), image.NewGray(bounds)
	for i := range original.Pix {
		original.Pix[i], brighter.Pix[i], noisy.Pix[i] = 100, 108, uint8(92+16*(i%2))
	}
	for _, decoded := range []*image.Gray{brighter, noisy} {
		ssim, err := metrics.SSIM(original, decoded)
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Printf("PSNR %.2f dB, SSIM %.3f\n", metrics.PSNR(metrics.MSE(original, decoded)), ssim)
	}
	_, err := metrics.MSSSIM(original, noisy)
	fmt.Println(err)
	// Output:
	// PSNR 30.07 dB, SSIM 0.997
	// PSNR 30.07 dB, SSIM 0.478
	// an image of 64×64 is too small: MS-SSIM, with its five scales, needs at least 176×176 pixels
}
