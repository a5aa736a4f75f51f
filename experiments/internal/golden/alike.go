package golden

import (
	"errors"
	"fmt"
	"slices"

	"gvcsr/internal/manifest"
	"gvcsr/metrics"
	"gvcsr/results"
)

// A Side is one of two runs that are compared.
type Side struct {
	Name    string // within a sentence, such as "the first run"
	Records []results.Record
	Panels  []Panel          // none if its kind has no rate-distortion curves
	Metrics []metrics.Metric // beside the PSNR

	BySparsity bool // its main plot is of the PSNR against the nonzeros
}

// A Panel says what rate-distortion curves were measured on, and how their images are summed up.
type Panel struct {
	Label    string
	Channels results.Channels
	Crop     int
	Set      bool // its images were coded together
	Pooling  results.Pooling
	Images   map[string]manifest.Image // by their names in the records
}

func panelNamed(panels []Panel, label string) (Panel, bool) {
	i := slices.IndexFunc(panels, func(p Panel) bool { return p.Label == label })
	if i < 0 {
		return Panel{}, false
	}
	return panels[i], true
}

// A match holds the two runs of one curve.
type match struct {
	names   [2]string // of the sides
	panels  [2]Panel
	records [2][]results.Record
	remarks []string
}

func (m *match) isSet() bool { return m.panels[0].Set || m.panels[1].Set }

// makeAlike cuts the records down to the seeds and the pixels that both runs have, or says why it cannot.
func (m *match) makeAlike() error {
	if a, b := m.panels[0].Channels, m.panels[1].Channels; a != b {
		return fmt.Errorf("%s measured %s PSNR, but %s measured %s PSNR", m.names[0], a, m.names[1], b)
	}
	m.shareSeeds()
	twins, err := m.twins()
	if err != nil {
		return err
	}
	first, second := len(imageNames(m.records[0])), len(imageNames(m.records[1]))
	if len(twins) < max(first, second) {
		if m.isSet() {
			return errors.New("the two sets hold different images, and a set’s bits cannot be split among its images")
		}
		const format = "compared on the images that both runs have (%d in common, of %d and %d)"
		m.remarks = append(m.remarks, fmt.Sprintf(format, len(twins), first, second))
	}
	for side, records := range m.records {
		byName := map[string]twin{}
		for _, t := range twins {
			byName[t.names[side]] = t
		}
		m.records[side] = nil
		for _, r := range records {
			if t, ok := byName[r.Image]; ok {
				r.Image, r.Pixels = t.names[1], float64(t.pixels)
				m.records[side] = append(m.records[side], r)
			}
		}
	}
	return nil
}

// shareSeeds keeps the seeds that both runs have. If there are none, the seed is what the user has changed.
func (m *match) shareSeeds() {
	seeds := func(records []results.Record) []string { return results.Seeds(records, records[0].Panel) }
	first, second := seeds(m.records[0]), seeds(m.records[1])
	shared := common(first, second)
	if len(shared) == 0 || len(shared) == max(len(first), len(second)) {
		return
	}
	const format = "compared under the seeds that both runs have (%d in common, of %d and %d)"
	m.remarks = append(m.remarks, fmt.Sprintf(format, len(shared), len(first), len(second)))
	for side, records := range m.records {
		isOwn := func(r results.Record) bool { return !slices.Contains(shared, r.Seed) }
		m.records[side] = slices.DeleteFunc(slices.Clone(records), isOwn)
	}
}

// A twin is an image of which both runs coded the same pixels, under whatever names.
type twin struct {
	names  [2]string
	pixels int // 0 if neither manifest has its size
}

func (m *match) twins() (twins []twin, err error) {
	type named struct {
		name string
		manifest.Image
	}
	var images [2][]named
	for side, records := range m.records {
		for _, name := range atEveryPoint(records) {
			if img, ok := m.panels[side].Images[name]; ok {
				images[side] = append(images[side], named{name, img})
			}
		}
	}
	first, second := m.panels[0].Crop, m.panels[1].Crop
	err = errors.New("the runs have no test image in common")
	pair(images[0], images[1], func(i named) string { return i.SHA256 }, func(a, b *named) {
		if a == nil || b == nil {
			return
		}
		width, height := max(a.Width, b.Width), max(a.Height, b.Height) // the first manifests lack them
		pixels := cropped(width, first) * cropped(height, first)
		if first == second || pixels > 0 && pixels == cropped(width, second)*cropped(height, second) {
			twins = append(twins, twin{[2]string{a.name, b.name}, pixels})
			return
		}
		const format = "the images are %s in %s and %s in %s"
		err = fmt.Errorf(format, cropText(first), m.names[0], cropText(second), m.names[1])
	})
	if len(twins) == 0 {
		return nil, err
	}
	return twins, nil
}

func cropped(side, crop int) int {
	if crop == 0 {
		return side
	}
	return min(side, crop)
}

func cropText(crop int) string {
	if crop == 0 {
		return "whole"
	}
	return fmt.Sprintf("cropped to %d×%[1]d", crop)
}

func imageNames(records []results.Record) []string { return results.Images(records, records[0].Panel) }

// atEveryPoint leaves out an image that some point lacks, since it would bend the mean curve.
func atEveryPoint(records []results.Record) []string {
	counts := map[string]int{}
	points := results.ByPoint(records)
	for _, images := range points {
		for _, name := range imageNames(images) {
			counts[name]++
		}
	}
	return slices.DeleteFunc(imageNames(records), func(name string) bool { return counts[name] != len(points) })
}
