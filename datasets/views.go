package datasets

import (
	"fmt"
	"image"
	"math/rand/v2"
)

const (
	viewScene             = "coffee.png"
	viewWidth, viewHeight = 384, 256

	subpixelBits = 6
	subpixels    = 1 << subpixelBits
)

// camera sees the scene as a flat picture. All its arithmetic is in integers,
// so a view is the same on every machine.
type camera struct {
	homography   [9]int64 // in millionths; from the view's centre to the scene's
	gain, offset int64    // in hundredths, and in grey levels
}

var cameras = [...]camera{
	{[9]int64{1_040_000, -52_000, -62e6, 48_000, 1_050_000, 9e6, -260, 40, 1e6}, 94, 3},
	{[9]int64{1_080_000, -17_000, -21e6, 15_000, 1_085_000, -7e6, -90, -30, 1e6}, 100, 0},
	{[9]int64{1_100_000, 26_000, 24e6, -29_000, 1_095_000, 5e6, 110, 60, 1e6}, 103, -2},
	{[9]int64{1_030_000, 66_000, 63e6, -61_000, 1_045_000, -11e6, 280, -50, 1e6}, 91, 6},
}

func viewNames() []string {
	names := make([]string, len(cameras))
	for i := range names {
		names[i] = fmt.Sprintf("view%d.png", i+1)
	}
	return names
}

// render adds a level of sensor noise, so that no view predicts another exactly.
func (c camera) render(scene *image.Gray, seed uint64) *image.Gray {
	view := image.NewGray(image.Rect(0, 0, viewWidth, viewHeight))
	noise, h := rand.New(rand.NewPCG(seed, 0)), c.homography
	for i := range view.Pix {
		x, y := int64(i%viewWidth-viewWidth/2), int64(i/viewWidth-viewHeight/2)
		depth := h[6]*x + h[7]*y + h[8]
		u := subpixels*(h[0]*x+h[1]*y+h[2])/depth + int64(subpixels*scene.Rect.Dx()/2)
		v := subpixels*(h[3]*x+h[4]*y+h[5])/depth + int64(subpixels*scene.Rect.Dy()/2)
		level := (c.gain*bicubic(scene, int(u), int(v))+50)/100 + c.offset + noise.Int64N(3) - 1
		view.Pix[i] = uint8(min(max(level, 0), 255))
	}
	return view
}

// bicubic samples the scene at a position given in subpixels.
func bicubic(scene *image.Gray, u, v int) int64 {
	const shift = 2 * (3*subpixelBits + 1)
	var sum int64
	for j, down := range catmullRom(int64(v & (subpixels - 1))) {
		y := min(max(v>>subpixelBits+j-1, 0), scene.Rect.Dy()-1)
		for i, across := range catmullRom(int64(u & (subpixels - 1))) {
			x := min(max(u>>subpixelBits+i-1, 0), scene.Rect.Dx()-1)
			sum += down * across * int64(scene.Pix[y*scene.Stride+x])
		}
	}
	return (sum + 1<<(shift-1)) >> shift
}

// catmullRom returns four weights that sum to 2·subpixels³.
func catmullRom(t int64) [4]int64 {
	const s = subpixels
	return [4]int64{
		-t*t*t + 2*t*t*s - t*s*s,
		3*t*t*t - 5*t*t*s + 2*s*s*s,
		-3*t*t*t + 4*t*t*s + t*s*s,
		t*t*t - t*t*s,
	}
}
