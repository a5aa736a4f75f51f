package features

import (
	"image"
	"math"
)

const (
	layers    = 3    // scales an octave
	baseSigma = 1.3  // blur of an octave's first layer; below Lowe's 1.6, since the image is not doubled
	layerStep = 1.26 // 2^(1/layers)

	// maxWorkPixels bounds the first octave. Larger images are reduced, so that
	// their features cost no more and describe structure rather than grain.
	maxWorkPixels = 1 << 20
	// leastToHalve keeps enough features in a small image.
	leastToHalve = 1 << 18
)

// A plane is a grey image of float samples.
type plane struct {
	w, h int
	pix  []float32
}

func newPlane(w, h int) plane { return plane{w, h, make([]float32, w*h)} }

func (p plane) row(y int) []float32 { return p.pix[y*p.w : (y+1)*p.w] }

func (p plane) gradient(x, y int) (dx, dy float32) {
	i := y*p.w + x
	return p.pix[i+1] - p.pix[i-1], p.pix[i+p.w] - p.pix[i-p.w]
}

// reduction returns the power of two by which an image is reduced for detection.
func (e Effort) reduction(size image.Point) int {
	f := 1
	for (size.X/f)*(size.Y/f) > maxWorkPixels {
		f *= 2
	}
	if e.halved && size.X*size.Y > leastToHalve {
		f *= 2
	}
	return f
}

// reduce returns the means of img's f×f cells.
func reduce(img *image.Gray, f int) plane {
	p := newPlane(img.Rect.Dx()/f, img.Rect.Dy()/f)
	share := 1 / float32(f*f)
	for y := range p.h * f {
		row := p.row(y / f)
		from := img.Pix[y*img.Stride:]
		for x := range row {
			sum := 0
			for _, v := range from[x*f:][:f] {
				sum += int(v)
			}
			row[x] += mul(float32(sum), share) // exact, as f is a power of two
		}
	}
	return p
}

// halve keeps every second sample.
func (p plane) halve() plane {
	q := newPlane(p.w/2, p.h/2)
	for y := range q.h {
		from, to := p.row(2*y), q.row(y)
		for x := range to {
			to[x] = from[2*x]
		}
	}
	return q
}

// blur convolves p with a Gaussian of the given variance, repeating its edges.
func (p plane) blur(variance float32) plane {
	radius := int(math.Ceil(3 * math.Sqrt(float64(variance))))
	taps := make([]float32, radius+1)
	var sum float32
	for i := range taps {
		taps[i] = bell(float32(i*i) / (2 * variance))
		sum += mul(taps[i], float32(min(i, 1)+1))
	}
	for i := range taps {
		taps[i] /= sum
	}
	taps[0] /= 2 // the centre is added as a pair of itself

	q := newPlane(p.w, p.h)
	line := make([]float32, p.w+2*radius)
	for y := range p.h {
		clear(line)
		for i, t := range taps {
			addPair(line[radius:][:p.w], t, p.row(max(y-i, 0)), p.row(min(y+i, p.h-1)))
		}
		for i := range radius {
			line[i], line[radius+p.w+i] = line[radius], line[radius+p.w-1]
		}
		for i, t := range taps {
			addPair(q.row(y), t, line[radius-i:], line[radius+i:])
		}
	}
	return q
}

func addPair(sum []float32, weight float32, a, b []float32) {
	a, b = a[:len(sum)], b[:len(sum)]
	for x := range sum {
		sum[x] += mul(weight, a[x]+b[x])
	}
}

// An octave holds one resolution of the scale space.
type octave struct {
	gauss [layers + 3]plane
	dog   [layers + 2]plane // differences of neighbouring Gaussians
}

func newOctave(base plane) *octave {
	o := new(octave)
	o.gauss[0] = base
	variance := float32(baseSigma * baseSigma)
	for i := range o.dog {
		o.gauss[i+1] = o.gauss[i].blur(variance * (layerStep*layerStep - 1))
		variance *= layerStep * layerStep
		o.dog[i] = newPlane(base.w, base.h)
		for k, v := range o.gauss[i+1].pix {
			o.dog[i].pix[k] = v - o.gauss[i].pix[k]
		}
	}
	return o
}
