package main

import (
	"image"
	"math/rand/v2"

	"gvcsr/internal/features"
)

const (
	viewsPerPhoto = 3
	slabs         = 10
)

// A slab is a box of the scene at a depth of its own.
type slab struct {
	image.Rectangle
	parallax, tilt float64
}

// views renders square views of a photo as a camera moving sideways would see it,
// if parts of it stood at different depths. Each has its own exposure and grain.
func views(photo *image.Gray, side int, seed uint64) []*image.Gray {
	random := rand.New(rand.NewPCG(seed, 2))
	spread := func(width float64) float64 { return float64((float64(random.Float64()) - 0.5) * width) }
	size := image.Pt(side, side)
	scene := []slab{{Rectangle: image.Rect(-side, -side, 2*side, 2*side)}}
	for range slabs * side / 256 {
		corner := image.Pt(random.IntN(side), random.IntN(side))
		box := image.Rectangle{corner, corner.Add(image.Pt(8+random.IntN(120), 8+random.IntN(120)))}
		scene = append(scene, slab{box.Sub(box.Size().Div(2)), spread(16), spread(0.1)})
	}
	zoom, middle := 1.15+spread(0.3), float64(float64(side)/2)
	cx, cy := float64(float64(photo.Rect.Dx())/2), float64(float64(photo.Rect.Dy())/2)

	all := make([]*image.Gray, viewsPerPhoto)
	for n := range all {
		all[n] = image.NewGray(image.Rectangle{Max: size})
		camera, roll, gain, grain := n-viewsPerPhoto/2, spread(0.06), 240+random.IntN(32), 2+random.IntN(4)
		k := float64(camera)
		for _, s := range scene {
			shift := float64(k*s.parallax) + float64(k*middle/5)
			stretch := zoom + float64(k*s.tilt)
			h := features.Homography{
				stretch, roll, cx + shift - float64(stretch*middle) - float64(k*s.tilt*float64(s.Min.X-side/2)),
				-roll, zoom, cy + float64(shift/16) - float64(zoom*middle),
				k * 1e-4, 0, 1,
			}
			warp, _ := h.Fix(size) // these are all mild
			box := s.Sub(image.Pt(int(k*s.parallax), 0)).Intersect(all[n].Rect)
			row := make([]uint8, box.Max.X)
			for y := box.Min.Y; y < box.Max.Y; y++ {
				warp.Row(row, photo, size, y)
				copy(all[n].Pix[y*side+box.Min.X:], row[box.Min.X:])
			}
		}
		for i, v := range all[n].Pix {
			all[n].Pix[i] = uint8(min(max(int(v)*gain>>8+random.IntN(grain)-random.IntN(grain), 0), 255))
		}
	}
	return all
}
