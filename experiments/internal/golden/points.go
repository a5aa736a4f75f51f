package golden

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/internal/display"
	"gvcsr/metrics"
	"gvcsr/results"
)

// A curveID names one method in one panel.
type curveID struct{ panel, method string }

func (id curveID) String() string { return display.Joined(" / ", id.panel, id.method) }

// A curve holds the records of one method in one panel.
type curve struct {
	curveID
	records []results.Record
}

func curvesOf(records []results.Record) []curve {
	var curves []curve
	place := map[curveID]int{}
	for _, r := range records {
		id := curveID{r.Panel, r.Method}
		if _, seen := place[id]; !seen {
			place[id] = len(curves)
			curves = append(curves, curve{curveID: id})
		}
		curves[place[id]].records = append(curves[place[id]].records, r)
	}
	return curves
}

// A point holds the records of one setting under one seed, one for each image.
type point []results.Record

func pointsOf(records []results.Record) []point {
	var points []point
	for _, images := range results.ByPoint(records) {
		points = append(points, images)
	}
	return points
}

func (p point) name() string {
	if p[0].Seed == "" {
		return p[0].Point()
	}
	return strings.TrimSpace(p[0].Point() + " (seed " + p[0].Seed + ")")
}

func (p point) hasRate() bool { return !math.IsNaN(p[0].BPP) }

// position says where on its curve the point lies.
func (p point) position() float64 {
	if !p.hasRate() {
		return p[0].X
	}
	sum := 0.0
	for _, r := range p {
		sum += r.BPP
	}
	return sum / float64(len(p))
}

// A difference is a value that moved, a point that has another setting, or something that only one run has.
type difference struct {
	point, image     string
	quantity         results.Quantity
	old, now, change string
}

const retuned = "retuned"

func (d difference) String() string {
	what := d.change
	if d.old != "" || d.now != "" {
		what = display.Joined(" ", string(d.quantity), cmp.Or(d.old, none), "→", cmp.Or(d.now, none), "("+d.change+")")
	}
	return display.Joined(": ", display.Joined(" ", d.point, d.image), what)
}

// differences compares two runs of one curve. Changes of the settings come before those of the values.
func (t Tolerance) differences(old, now []results.Record, quantities []results.Quantity) []difference {
	var gone, come []point
	var moved []difference
	pair(pointsOf(old), pointsOf(now), point.name, func(a, b *point) {
		switch {
		case b == nil:
			gone = append(gone, *a)
		case a == nil:
			come = append(come, *b)
		default:
			moved = append(moved, t.inPoint(*a, *b, quantities)...)
		}
	})
	return append(replacements(gone, come), moved...)
}

func (t Tolerance) inPoint(old, now point, quantities []results.Quantity) (all []difference) {
	pair(old, now, func(r results.Record) string { return r.Image }, func(a, b *results.Record) {
		var found []difference
		switch {
		case b == nil:
			found = []difference{{change: "missing point"}}
		case a == nil:
			found = []difference{{change: "extra point"}}
		default:
			found = t.moved(a, b, quantities)
		}
		for _, d := range found {
			d.point, d.image = old.name(), cmp.Or(a, b).Image
			all = append(all, d)
		}
	})
	return all
}

// replacements matches the points that only one run has, under each seed and in order along the curve.
func replacements(gone, come []point) (all []difference) {
	var seeds []string
	for _, p := range slices.Concat(gone, come) {
		if !slices.Contains(seeds, p[0].Seed) {
			seeds = append(seeds, p[0].Seed)
		}
	}
	for _, seed := range seeds {
		old, missing := nearest(ofSeed(gone, seed), ofSeed(come, seed))
		now, extra := nearest(ofSeed(come, seed), old)
		for i := range old {
			d := difference{old: old[i].name(), now: now[i].name(), change: retuned}
			if !old[i].hasRate() {
				d.change = "replaced"
			}
			all = append(all, d)
		}
		for _, p := range missing {
			all = append(all, difference{point: p.name(), change: "missing point"})
		}
		for _, p := range extra {
			all = append(all, difference{point: p.name(), change: "extra point"})
		}
	}
	return all
}

func ofSeed(points []point, seed string) []point {
	return slices.DeleteFunc(slices.Clone(points), func(p point) bool { return p[0].Seed != seed })
}

// nearest keeps no more points than there are others: those that lie nearest to one of them, in order.
func nearest(points, others []point) (kept, rest []point) {
	distance := map[string]float64{}
	for _, p := range points {
		least := math.Inf(1)
		for _, other := range others {
			least = min(least, math.Abs(p.position()-other.position()))
		}
		distance[p.name()] = least
	}
	slices.SortStableFunc(points, func(a, b point) int { return cmp.Compare(distance[a.name()], distance[b.name()]) })
	n := min(len(points), len(others))
	kept, rest = points[:n], points[n:]
	slices.SortStableFunc(kept, func(a, b point) int { return cmp.Compare(a.position(), b.position()) })
	return kept, rest
}

func (t Tolerance) moved(old, now *results.Record, quantities []results.Quantity) []difference {
	const rounding = 1 + 1e-9 // so that a change of just the tolerance passes
	var moved []difference
	for _, q := range quantities {
		if old.Text(q) == now.Text(q) {
			continue
		}
		a, b := old.Value(q), now.Value(q)
		allowed, change := t.Other*math.Abs(a), fmt.Sprintf("%+.3f%%", 100*(b-a)/math.Abs(a))
		if q == results.BPP {
			allowed = t.BPP * math.Abs(a)
		}
		if m, ok := t.metric(q); ok {
			if m.Scale.Apply != nil && math.Abs(b-a) < 1.5e-6 { // a scale may magnify the last digit past the tolerance
				continue
			}
			a, b = m.Scaled(a), m.Scaled(b)
			allowed, change = m.Tolerance, strings.TrimSpace(fmt.Sprintf("%+.4f %s", b-a, m.Unit))
		} else if a == 0 {
			change = fmt.Sprintf("%+g", b)
		}
		if math.IsNaN(b-a) || math.IsInf(b-a, 0) {
			change = "n/a"
		} else if math.Abs(b-a) <= allowed*rounding {
			continue
		}
		moved = append(moved, difference{quantity: q, old: old.Text(q), now: now.Text(q), change: change})
	}
	return moved
}

// metric returns the one whose values q holds, with its tolerance.
func (t Tolerance) metric(q results.Quantity) (metrics.Metric, bool) {
	if q == results.PSNR || q == results.UnquantisedPSNR {
		psnr := metrics.Primary()
		psnr.Tolerance = t.PSNR
		return psnr, true
	}
	for _, m := range t.Metrics {
		if results.QuantityOf(m) == q {
			return m, true
		}
	}
	return metrics.Metric{}, false
}
