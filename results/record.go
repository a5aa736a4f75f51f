// Package results holds what an experiment measured, and what follows from it:
// mean curves, Bjøntegaard deltas and tables. It reads and writes them as CSV
// and as CompressAI's JSON.
//
// Start with [Load] and [Record]. [MeanCurve] makes curves of records, [BDRate] and [BDPSNR]
// compare two curves, and [Compare] gives two methods' deltas in every form, with their intervals.
package results

import (
	"maps"
	"math"
	"slices"
	"strings"

	"gvcsr/metrics"
)

// A Key says what was measured.
type Key struct {
	Experiment string
	Panel      string
	Method     string // the name of the curve
	Setting    string // the method's parameters at this point of the curve
	Image      string
	Seed       string // empty unless the spec lists seeds
}

// A Record is one row of points.csv: one image at one point of one curve.
// NaN marks a value that does not apply, so start from [NewRecord].
// Setting, Step and X together tell the points of a curve apart.
//
// [Record.Value] and [Record.Set] reach every value by its name, that of any metric too.
type Record struct {
	Key
	BPP      float64 // size of the bitstream over the image's pixels
	PSNR     float64 // of the decoded image, in dB; +Inf if it is exact
	Nonzeros float64 // quantised coefficients per patch
	Step     float64 // of the quantiser

	UnquantisedPSNR     float64
	UnquantisedNonzeros float64

	X, Y float64 // a point of any other series, such as a convergence trace

	Seconds float64 // time taken to code the image; kept out of points.csv
	Pixels  float64 // of the image, which is its weight in a pooled point

	Channels Channels // what the PSNR and the other metrics are over

	// scores holds the values of the spec's metrics. Copies of a record share it, so it is never changed.
	scores map[Quantity]float64
}

// NewRecord returns a record without values.
func NewRecord(key Key) Record {
	r := Record{Key: key}
	for _, q := range slices.Concat(columns, []Quantity{Seconds, Pixels}) {
		*r.field(q) = math.NaN()
	}
	return r
}

// A Quantity names a value of a record, as its column is named.
type Quantity string

// The quantities that a record has fields for. Any other is a metric's.
const (
	BPP                 Quantity = "bpp"
	PSNR                Quantity = "psnr"
	Nonzeros            Quantity = "nonzeros"
	Step                Quantity = "step"
	UnquantisedPSNR     Quantity = "unquantised_psnr"
	UnquantisedNonzeros Quantity = "unquantised_nonzeros"
	X                   Quantity = "x"
	Y                   Quantity = "y"
	Seconds             Quantity = "seconds"
	Pixels              Quantity = "pixels"
)

// QuantityOf returns the name of a metric's values in a record.
func QuantityOf(m metrics.Metric) Quantity { return Quantity(m.Column) }

var columns = []Quantity{BPP, PSNR, Nonzeros, Step, UnquantisedPSNR, UnquantisedNonzeros, X, Y}

// Columns returns the quantities that the harness measures itself, in the order of points.csv.
func Columns() []Quantity { return slices.Clone(columns) }

// Scored returns the metrics that any of the records has a value of: first
// those that always have a column, and then the others by name.
func Scored(records []Record) []Quantity {
	found := map[Quantity]bool{}
	for i := range records {
		for q := range records[i].scores {
			found[q] = true
		}
	}
	var scored []Quantity
	for _, q := range slices.Concat(standardScores, slices.Sorted(maps.Keys(found))) {
		if found[q] && !slices.Contains(scored, q) {
			scored = append(scored, q)
		}
	}
	return scored
}

// Value returns the record's value of q, or NaN if it has none.
func (r *Record) Value(q Quantity) float64 {
	if field := r.field(q); field != nil {
		return *field
	}
	if score, ok := r.scores[q]; ok {
		return score
	}
	return math.NaN()
}

// Set sets the record's value of q. NaN takes it away.
func (r *Record) Set(q Quantity, value float64) {
	if field := r.field(q); field != nil {
		*field = value
		return
	}
	if math.IsNaN(value) && math.IsNaN(r.Value(q)) {
		return
	}
	scores := map[Quantity]float64{}
	maps.Copy(scores, r.scores)
	scores[q] = value
	if math.IsNaN(value) {
		delete(scores, q)
	}
	r.scores = scores
}

func (r *Record) field(q Quantity) *float64 {
	switch q {
	case BPP:
		return &r.BPP
	case PSNR:
		return &r.PSNR
	case Nonzeros:
		return &r.Nonzeros
	case Step:
		return &r.Step
	case UnquantisedPSNR:
		return &r.UnquantisedPSNR
	case UnquantisedNonzeros:
		return &r.UnquantisedNonzeros
	case X:
		return &r.X
	case Y:
		return &r.Y
	case Seconds:
		return &r.Seconds
	case Pixels:
		return &r.Pixels
	}
	return nil
}

// Point names the point of its curve that the record belongs to.
func (r *Record) Point() string {
	name := r.Setting
	for _, q := range []Quantity{Step, X} {
		if text := r.Text(q); text != "" {
			pair := " " + string(q) + "=" + text
			if !strings.Contains(" "+name+" ", pair+" ") {
				name += pair
			}
		}
	}
	return strings.TrimSpace(name)
}

// TrainingStage is the stage of a Timing that holds the whole time of a curve's dictionary.
const TrainingStage = "training"

// A Timing is one repeat of a timed stage, such as a learner's dictionary update.
type Timing struct {
	Key
	Stage   string
	Repeat  int
	Seconds float64
}

// A Run is all that one experiment measured.
type Run struct {
	Records []Record
	Timings []Timing
}

// Select returns the records of one curve.
func Select(records []Record, panel, method string) []Record {
	var chosen []Record
	for start := 0; start < len(records); start++ {
		end := start
		for end < len(records) && records[end].Method == method && records[end].Panel == panel {
			end++
		}
		chosen = append(chosen, records[start:end]...) // a curve's records lie together, so this grows once
		start = end
	}
	return chosen
}

// Panels returns the panels of the records, in order of first appearance.
func Panels(records []Record) []string {
	return distinct(records, func(r *Record) (string, bool) { return r.Panel, true })
}

// Methods returns the curves of a panel, in order of first appearance.
func Methods(records []Record, panel string) []string {
	return distinct(records, func(r *Record) (string, bool) { return r.Method, r.Panel == panel })
}

// Images returns the images of a panel, in order of first appearance.
func Images(records []Record, panel string) []string {
	return distinct(records, func(r *Record) (string, bool) { return r.Image, r.Panel == panel })
}

func distinct(records []Record, name func(*Record) (string, bool)) []string {
	var names []string
	seen := map[string]bool{}
	for i := range records {
		if n, ok := name(&records[i]); ok && !seen[n] {
			seen[n] = true
			names = append(names, n)
		}
	}
	return names
}
