package tables

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/results"
)

// deltas are both Bjøntegaard figures of a pair of methods, as the mean over seeds.
type deltas struct {
	values  [2]float64       // of the rate and of the quality; NaN where there is none
	spreads [2]results.Range // over the seeds
	seeds   int

	isAnchor, isMean bool
	failures         []string // why a value is NaN
	overlap          float64  // the lesser of the two figures'
	dropped, points  int
}

func compare(anchor, test []results.Curve, psnr *results.Range) deltas {
	d := deltas{overlap: 1, seeds: max(len(anchor), len(test))}
	for i, figure := range []func(anchor, test results.Curve, psnr *results.Range) (results.Delta, error){results.BDRate, results.BDPSNR} {
		delta, spread, err := results.MeanDelta(figure, anchor, test, psnr)
		if err != nil {
			if d.values[i] = math.NaN(); !slices.Contains(d.failures, err.Error()) {
				d.failures = append(d.failures, err.Error())
			}
			continue
		}
		d.values[i], d.spreads[i], d.overlap, d.dropped = delta.Value, spread, min(d.overlap, delta.Overlap), delta.Dropped
	}
	for seed := range d.seeds {
		d.points += len(anchor[min(seed, len(anchor)-1)].Points) + len(test[min(seed, len(test)-1)].Points)
	}
	return d
}

// meanDeltas is the mean over panels. It is as doubtful as the most doubtful of them.
func meanDeltas(panels []deltas) deltas {
	m := deltas{isMean: true, overlap: 1}
	for _, d := range panels {
		m.values[0], m.values[1] = m.values[0]+d.values[0], m.values[1]+d.values[1]
		m.overlap, m.dropped, m.points = min(m.overlap, d.overlap), m.dropped+d.dropped, m.points+d.points
	}
	m.values[0], m.values[1] = m.values[0]/float64(len(panels)), m.values[1]/float64(len(panels))
	if math.IsNaN(m.values[0] + m.values[1]) {
		m.failures = []string{"n/a in a panel"}
	}
	return m
}

func (d deltas) cells() []string { return []string{signed(d.values[0], 2), signed(d.values[1], 3)} }

// percent rounds down, so that an overlap below a bound never reads as the bound.
func percent(share float64) string { return fmt.Sprintf("%.0f%%", math.Floor(100*share)) }

func (d deltas) remarks() string {
	remarks := slices.Clone(d.failures)
	if d.isAnchor {
		return "anchor"
	}
	if d.overlap < results.LowOverlap && d.isMean {
		remarks = append(remarks, "overlap "+percent(d.overlap)+" in a panel")
	} else if d.overlap < results.LowOverlap {
		remarks = append(remarks, "overlap "+percent(d.overlap))
	}
	if d.dropped > 0 {
		remarks = append(remarks, fmt.Sprintf("%d of %d points left out", d.dropped, d.points))
	}
	return strings.Join(remarks, "; ")
}

const (
	overlapNote = "Overlap: the share of the two curves' joint span that both cover, given when below 75%."
	droppedNote = "A point is left out if it has no rate, an infinite PSNR, or no more PSNR than a point of lower rate."
)

// explain returns the notes that a table's remarks call for.
func explain(remarks string) []string {
	var notes []string
	if strings.Contains(remarks, "overlap ") && strings.Contains(remarks, "%") {
		notes = append(notes, overlapNote)
	}
	if strings.Contains(remarks, "left out") {
		notes = append(notes, droppedNote)
	}
	return notes
}

// Pair returns the deltas of one pair of curves as lines of text, and whether
// at least one of the two exists.
func Pair(anchor, test results.Curve, psnr *results.Range) (text string, ok bool) {
	d := compare([]results.Curve{anchor}, []results.Curve{test}, psnr)
	figure := func(value float64, unit string) string {
		if math.IsNaN(value) {
			return "n/a"
		}
		return signed(value, 8) + unit
	}
	lines := []string{"BD-rate: " + figure(d.values[0], " %"), "BD-PSNR: " + figure(d.values[1], " dB")}
	if remarks := d.remarks(); remarks != "" {
		lines = append(append(lines, "Remarks: "+remarks+"."), explain(remarks)...)
	}
	return strings.Join(lines, "\n") + "\n", !math.IsNaN(d.values[0]) || !math.IsNaN(d.values[1])
}
