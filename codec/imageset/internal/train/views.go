package main

import (
	"image"
	"image/draw"
	"math"
	"math/rand/v2"
)

const viewsPerPhoto = 3

func luma(img *image.RGBA) *image.Gray {
	grey := image.NewGray(img.Rect)
	draw.Draw(grey, grey.Rect, img, image.Point{}, draw.Src)
	return grey
}

// A shot is a way of rendering a photo.
type shot struct {
	locate      func(x, y float64) (u, v float64) // from the shot's centre to the photo's pixels
	blur, grain float64                           // their standard deviations, in pixels and in grey levels
	gain        [3]float64
	shade       float64 // the change of gain from side to side
}

func (s shot) render(photo *image.RGBA, size image.Point, random *rand.Rand) *image.RGBA {
	img := image.NewRGBA(image.Rectangle{Max: size})
	reach := 2 + int(2*s.blur)
	for y := range size.Y {
		for x := range size.X {
			u, v := s.locate(float64(x-size.X/2), float64(y-size.Y/2))
			left, top := int(math.Floor(u))+1-reach, int(math.Floor(v))+1-reach
			across, down := s.weights(u-float64(left), reach), s.weights(v-float64(top), reach)
			var sums [3]float64
			for j, b := range down[:2*reach] {
				row := photo.Pix[mirror(top+j, photo.Rect.Dy())*photo.Stride:]
				for i, a := range across[:2*reach] {
					for c, value := range row[4*mirror(left+i, photo.Rect.Dx()):][:3] {
						sums[c] += a * b * float64(value)
					}
				}
			}
			light, grain := 1+s.shade*float64(x)/float64(size.X), s.grain*random.NormFloat64()
			to := img.Pix[img.PixOffset(x, y):]
			for c, sum := range sums {
				to[c] = uint8(min(max(sum*s.gain[c]*light+grain+0.5, 0), 255))
			}
			to[3] = 255
		}
	}
	return img
}

// weights returns a Gaussian about a place or, without blur, Keys's cubic.
func (s shot) weights(place float64, reach int) (w [16]float64) {
	total := 0.0
	for i := range 2 * reach {
		switch t := math.Abs(float64(i) - place); {
		case s.blur > 0:
			w[i] = math.Exp(-t * t / (2 * s.blur * s.blur))
		case t < 1:
			w[i] = (1.25*t-2.25)*t*t + 1
		default:
			w[i] = -0.75 * (t - 1) * (t - 2) * (t - 2)
		}
		total += w[i]
	}
	for i := range w {
		w[i] /= total
	}
	return w
}

func mirror(i, n int) int {
	i = max(i, -1-i) % (2 * n)
	return min(i, 2*n-1-i)
}

// frame returns a map from a shot's centre to a random place of the photo, turned or mirrored at
// random, and the size of a shot of at most side×side pixels that fits there.
func frame(photo *image.RGBA, side int, random *rand.Rand) (func(x, y float64) (u, v float64), image.Point) {
	size := image.Pt(min(side, photo.Rect.Dx())&^7, min(side, photo.Rect.Dy())&^7)
	cx := float64(size.X/2 + random.IntN(photo.Rect.Dx()-size.X+1))
	cy := float64(size.Y/2 + random.IntN(photo.Rect.Dy()-size.Y+1))
	sign, turned := float64(2*random.IntN(2)-1), random.IntN(3) == 0
	if turned {
		return func(x, y float64) (u, v float64) { return cx + sign*y, cy + x }, image.Pt(size.Y, size.X)
	}
	return func(x, y float64) (u, v float64) { return cx + sign*x, cy + y }, size
}

// still returns a crop. One in five is enlarged, as a photo straight from a camera is softer than these.
func still(photo *image.RGBA, side int, random *rand.Rand) *image.RGBA {
	place, size := frame(photo, side, random)
	s := shot{locate: place, gain: [3]float64{1, 1, 1}}
	if random.IntN(5) == 0 {
		zoom := 0.45 + 0.4*random.Float64()
		s.locate = func(x, y float64) (u, v float64) { return place(zoom*x, zoom*y) }
		s.grain = 1.5 * random.Float64()
	}
	return s.render(photo, size, random)
}

// A slab is a disc of the scene at a depth of its own.
type slab struct{ x, y, radius, parallax, tilt float64 }

// views renders views of a photo as a moving camera would see it, if parts of it stood at
// different depths and its surface were rough. Each has its own exposure, grain and perhaps blur.
func views(photo *image.RGBA, side int, random *rand.Rand) []*image.RGBA {
	spread := func(width float64) float64 { return (random.Float64() - 0.5) * width }
	place, size := frame(photo, side, random)
	span, relief := float64(side), math.Pow(random.Float64(), 2)
	slabs := make([]slab, 2+int(relief*span*span/1500))
	for i := range slabs {
		slabs[i] = slab{
			x:        spread(span),
			y:        spread(span),
			radius:   6 + 50*math.Pow(random.Float64(), 2),
			parallax: spread(6 + 20*relief),
			tilt:     spread(0.25),
		}
	}
	heading := spread(2 * math.Pi)
	advance := spread(0.3)
	zoom := 1.1 + spread(0.5)
	rough := 0.3 + 2*relief*random.Float64()
	all := make([]*image.RGBA, viewsPerPhoto)
	for n := range all {
		k, roll, exposure := float64(n-viewsPerPhoto/2), spread(0.08), 1+spread(0.15)
		s := shot{grain: 2.5 * random.Float64(), shade: spread(0.08)}
		for c := range s.gain {
			s.gain[c] = exposure + spread(0.04)
		}
		if random.IntN(7) == 0 {
			s.blur = 0.6 + 1.6*random.Float64()
		}
		s.locate = func(x, y float64) (u, v float64) {
			scale := zoom * (1 + k*advance) / (1 + k*advance*x/span)
			x, y = scale*(x+roll*y)+k*span/8*math.Cos(heading), scale*(y-roll*x)+k*span/8*math.Sin(heading)
			parallax := rough * (math.Sin(x/23+2*math.Sin(y/31)) + 0.4*math.Sin(y/3.1+2*math.Sin(x/4.3)))
			for _, b := range slabs {
				if dx, dy := x-b.x, y-b.y; dx*dx+dy*dy < b.radius*b.radius {
					parallax += b.parallax + b.tilt*dx
					break
				}
			}
			return place(x+k*parallax*math.Cos(heading), y+k*parallax*math.Sin(heading))
		}
		all[n] = s.render(photo, size, random)
	}
	return all
}
