package features

import (
	"math"
	"math/rand/v2"
	"slices"
)

const minInliers = 10

// A Homography is a 3×3 matrix, row by row, that acts on (x, y, 1).
type Homography [9]float64

// Identity returns the homography that moves nothing.
func Identity() Homography { return Homography{0: 1, 4: 1, 8: 1} }

// Apply returns the image of p.
func (h *Homography) Apply(p Point) Point {
	w := dot2(h[6], p.X, h[7], p.Y) + h[8]
	return Point{(dot2(h[0], p.X, h[1], p.Y) + h[2]) / w, (dot2(h[3], p.X, h[4], p.Y) + h[5]) / w}
}

// after returns the homography that applies g, then h.
func (h Homography) after(g Homography) (product Homography) {
	for i := range product {
		for k := range 3 {
			product[i] += mul(h[i/3*3+k], g[3*k+i%3])
		}
	}
	return product
}

// scaling returns the map from p to scale·p + shift.
func scaling(scale float64, shift Point) Homography {
	return Homography{scale, 0, shift.X, 0, scale, shift.Y, 0, 0, 1}
}

// miss returns the squared distance by which h misses m.
func (h *Homography) miss(m Match) float64 {
	p := h.Apply(m.From)
	dx, dy := p.X-m.To.X, p.Y-m.To.Y
	return dot2(dx, dx, dy, dy)
}

// plausible reports whether, near p, h neither mirrors nor changes areas by more
// than two views of one surface would.
func (h *Homography) plausible(p Point) bool {
	o, a, b := h.Apply(p), h.Apply(Point{p.X + 1, p.Y}), h.Apply(Point{p.X, p.Y + 1})
	area := dot2(a.X-o.X, b.Y-o.Y, o.Y-a.Y, b.X-o.X)
	return area > 1.0/32 && area < 32
}

// fit returns the homography of least algebraic error over four or more matches.
func fit(matches []Match) (Homography, bool) {
	// Coordinates are centred and brought near 1, to condition the equations.
	const unit = 256
	var from, to Point
	n := float64(len(matches))
	for _, m := range matches {
		from, to = Point{from.X + m.From.X/n, from.Y + m.From.Y/n}, Point{to.X + m.To.X/n, to.Y + m.To.Y/n}
	}
	var normal [8 * 9]float64
	for _, m := range matches {
		x, y := (m.From.X-from.X)/unit, (m.From.Y-from.Y)/unit
		u, v := (m.To.X-to.X)/unit, (m.To.Y-to.Y)/unit
		for _, e := range [2][9]float64{{x, y, 1, 0, 0, 0, -u * x, -u * y, u}, {0, 0, 0, x, y, 1, -v * x, -v * y, v}} {
			for i, a := range e[:8] {
				if a == 0 {
					continue
				}
				row := (*[9]float64)(normal[9*i:])
				for j := range row {
					row[j] += mul(a, e[j])
				}
			}
		}
	}
	h := Homography{8: 1}
	if !solve(normal[:], h[:8]) {
		return h, false
	}
	h = scaling(unit, to).after(h).after(scaling(1.0/unit, Point{-from.X / unit, -from.Y / unit}))
	return h, h.plausible(from)
}

// partition splits matches into those that h maps to within tolerance, and the rest.
func (h *Homography) partition(matches []Match, tolerance float64) (in, out []Match) {
	for _, m := range matches {
		if h.miss(m) < tolerance*tolerance {
			in = append(in, m)
		} else {
			out = append(out, m)
		}
	}
	return in, out
}

// support counts the matches that h explains, each weighted by how closely (MSAC).
func (h *Homography) support(matches []Match, tolerance float64) (sum float64) {
	for _, m := range matches {
		if e := h.miss(m) / (tolerance * tolerance); e < 1 {
			sum += 1 - e
		}
	}
	return sum
}

// polish refits h to its inliers under a shrinking tolerance.
func polish(h Homography, matches []Match, tolerance float64) Homography {
	for _, slack := range [...]float64{2, 1.5, 1, 1} {
		in, _ := h.partition(matches, slack*tolerance)
		if len(in) < 4 {
			break
		}
		if g, ok := fit(in); ok {
			h = g
		}
	}
	return h
}

// ransac returns the homography with most support among those of random samples,
// the promising ones polished (LO-RANSAC).
func (e Effort) ransac(matches []Match, tolerance float64, trials int) (best Homography) {
	random := rand.New(rand.NewPCG(1, uint64(len(matches))))
	var bestRaw, bestSupport float64
	for trial := range trials {
		share := bestSupport / float64(len(matches))
		if float64(trial)*share*share*share*share > float64(e.cleanSamples) {
			break
		}
		var sample [4]Match
		for i := range sample {
			sample[i] = matches[random.IntN(len(matches))]
		}
		h, ok := fit(sample[:])
		if !ok {
			continue
		}
		raw := h.support(matches, tolerance)
		if raw <= 0.85*bestRaw || raw < 4.5 {
			continue
		}
		bestRaw = math.Max(bestRaw, raw)
		h = polish(h, matches, tolerance)
		s := h.support(matches, tolerance)
		if s > bestSupport {
			best, bestSupport = h, s
		}
	}
	return best
}

// Planes returns up to limit homographies that take the matches' From to their
// To, within tolerance pixels. Each is fitted to the matches that those before
// it leave unexplained, so the first is the scene's dominant plane.
func Planes(matches []Match, tolerance float64, limit int) []Homography {
	return Exhaustive.planes(matches, tolerance, limit)
}

func (e Effort) planes(matches []Match, tolerance float64, limit int) []Homography {
	var planes []Homography
	for len(planes) < limit && len(matches) >= minInliers {
		h := e.ransac(matches, tolerance, e.trials)
		if in, _ := h.partition(matches, tolerance); len(in) < minInliers {
			break
		}
		planes = append(planes, h)
		_, matches = h.partition(matches, 1.5*tolerance)
	}
	return slices.Clip(planes)
}
