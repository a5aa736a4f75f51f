package pipeline

import "sync"

// Progress is imageset.Progress.
type Progress struct {
	Pass         int
	Draft        bool
	Share        float64
	Done, Images int
	Bytes        int64
	PSNR         float64
}

// A meter reports the progress of one pass, for any number of goroutines.
type meter struct {
	lock        sync.Mutex
	now         Progress
	done, total int64 // of the work, in any unit
	report      func(Progress)
}

// startMeter reports that a pass with so much work begins.
func startMeter(report func(Progress), start Progress, total int64) *meter {
	m := &meter{now: start, total: max(total, 1), report: report}
	m.advance(0)
	return m
}

// advance records some work as done.
func (m *meter) advance(work int64) { m.update(work, func(*Progress) {}) }

// update is advance with other changes, which it makes while no other goroutine does.
func (m *meter) update(work int64, change func(*Progress)) {
	m.lock.Lock()
	defer m.lock.Unlock()
	change(&m.now)
	m.done += work
	m.now.Share = float64(m.done) / float64(m.total)
	if m.report != nil {
		m.report(m.now)
	}
}

// A gauge follows one image within a pass. An image that is coded again does not go back.
type gauge struct {
	*meter
	draft           bool // the pass is one
	pixels, counted int64
}

// reach records that a share of the image has been coded.
func (g *gauge) reach(share float64) {
	pixels := int64(share * float64(g.pixels))
	if pixels > g.counted {
		g.advance(pixels - g.counted)
		g.counted = pixels
	}
}

// planeShares holds the usual share of a colour image's time that has passed before each plane, and after the last.
var planeShares = [...]float64{0, 0.64, 0.83, 1}

// shareOf returns how far an image has come when a part of one plane is coded.
func shareOf(colour bool, plane int, part float64) float64 {
	if !colour {
		return part
	}
	return planeShares[plane] + float64(part*(planeShares[plane+1]-planeShares[plane]))
}
