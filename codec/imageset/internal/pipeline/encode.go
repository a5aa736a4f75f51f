package pipeline

import (
	"context"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/paper"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/metrics"
)

// A Loader returns photo i, the same every time.
type Loader func(ctx context.Context, i int) (Photo, error)

// Settings are the choices of Encode. Those that imageset.Settings has too mean the same.
type Settings struct {
	Mode container.Mode

	Step  int // in 1/container.StepUnit grey level
	PSNR  float64
	Bytes int64
	Even  bool

	Search paper.Search // of paper mode
	Alone  bool         // no image refers to another

	Effort   search.Effort
	Without  format.Tools
	Sources  uint64 // as in container.File
	Progress func(Progress)

	Training *search.Training // or nil; with it, the file cannot be decoded
}

// A Result is a coded set. Its errors are those of the photos that were given.
type Result struct {
	File        *container.File
	Bytes       int64
	MSE         []float64 // by place
	PSNR, Worst float64   // pooled, and of the worst photo
}

// Encode codes n photos. If no step meets the target, it returns the nearest result.
func Encode(ctx context.Context, n int, load Loader, s Settings) (*Result, error) {
	p, err := newPlan(ctx, n, load, s)
	if err != nil {
		return nil, err
	}
	return p.encode(ctx)
}

func (p *plan) encode(ctx context.Context) (*Result, error) {
	switch {
	case p.PSNR > 0:
		// When each image must reach the PSNR by itself, a finer parent costs as much as it saves.
		return p.evenPass(ctx, p.PSNR, nil, false)
	case p.Bytes > 0:
		return p.toSize(ctx)
	case p.Even:
		return p.evenAtStep(ctx)
	default:
		return p.atSteps(ctx, p.allocate(p.Step), false)
	}
}

// A chooser returns the attempt to keep of a member.
type chooser func(context.Context, *job) (*attempt, error)

// atSteps makes a pass with a quantiser for each member.
func (p *plan) atSteps(ctx context.Context, quantisers []quantiser, draft bool) (*Result, error) {
	return p.pass(ctx, draft, nil, func(ctx context.Context, j *job) (*attempt, error) {
		return j.attempt(ctx, request{quantiser: quantisers[j.k], draft: draft})
	})
}

// pass codes every new member, and decodes the kept ones that those refer to. For after, see schedule.
func (p *plan) pass(ctx context.Context, draft bool, after []int, choose chooser) (*Result, error) {
	offered := p.entries()
	isNew := slices.Repeat([]bool{true}, len(offered))
	clear(isNew[:p.kept])
	t := p.newTally(offered, draft)
	s := schedule[decoded]{entries: offered, wanted: isNew, after: after}
	s.code = func(ctx context.Context, k int, sources []decoded) (decoded, error) {
		if !isNew[k] {
			return decodeEntry(ctx, &p.file, &offered[k], sources)
		}
		photo, err := p.reload(ctx, k)
		if err != nil {
			return decoded{}, err
		}
		j := &job{member: &p.members[k], plan: p, k: k, photo: photo, sources: sources}
		j.gauge = gauge{meter: t.meter, draft: draft, pixels: int64(area(j.Size))}
		a, err := choose(ctx, j)
		if err != nil {
			return decoded{}, err
		}
		t.add(k, a, j.gauge.pixels-j.gauge.counted)
		return a.decoded, nil
	}
	err := s.run(ctx)
	return &t.Result, err
}

// A tally gathers the result of a pass, and reports its progress.
type tally struct {
	Result
	*meter
	kept int
}

func (p *plan) newTally(entries []container.Entry, draft bool) *tally {
	p.passes++
	file := p.file
	file.Entries = make([]container.Entry, len(entries))
	copy(file.Entries, entries[:p.kept])
	start := Progress{Pass: p.passes, Draft: draft, Images: len(entries) - p.kept}
	return &tally{
		Result: Result{File: &file, MSE: make([]float64, len(entries))},
		meter:  startMeter(p.Progress, start, p.newPixels()),
		kept:   p.kept,
	}
}

func (p *plan) newPixels() (sum int64) {
	for _, m := range p.members[p.kept:] {
		sum += int64(area(m.Size))
	}
	return sum
}

// add records the attempt that is kept of member k, and the work on it that the meter has yet to hear of.
func (t *tally) add(k int, a *attempt, work int64) {
	t.update(work, func(now *Progress) {
		t.File.Entries[k] = a.Entry
		t.MSE[a.Place] = a.mse
		t.PSNR = t.pooled()
		t.Bytes += int64(a.Payload.Len())
		now.Done++
		if now.Done == now.Images {
			t.Bytes = t.File.Len()
			t.Worst = metrics.PSNR(slices.Max(t.MSE))
		}
		now.Bytes = t.Bytes
		now.PSNR = t.PSNR
	})
}

// pooled returns the PSNR over the new entries that are done; the others have no pixels yet.
func (t *tally) pooled() float64 {
	var sum, pixels float64
	for _, e := range t.File.Entries[t.kept:] {
		weight := float64(area(e.Size))
		sum += float64(weight * t.MSE[e.Place])
		pixels += weight
	}
	return metrics.PSNR(sum / pixels)
}
