package pipeline

import (
	"context"
	"slices"
	"sync"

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

// Progress is imageset.Progress.
type Progress struct {
	Pass         int
	Draft        bool
	Done, Images int
	Bytes        int64
	PSNR         float64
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
	case p.Even && p.Bytes > 0:
		return p.evenToSize(ctx)
	case p.Even:
		return p.evenAtStep(ctx)
	case p.Bytes > 0:
		return p.toSize(ctx, typicalStep, p.allocate, false)
	default:
		return p.atSteps(ctx, p.allocate(p.Step), false)
	}
}

// An attempt is one photo, coded at one step.
type attempt struct {
	container.Entry
	decoded
	mse float64
}

// A coder makes an attempt at the photo in hand.
type coder func(q quantiser, draft bool) (*attempt, error)

// A chooser returns the attempt to keep of member k.
type chooser func(k int, code coder) (*attempt, error)

// atSteps makes a pass with a quantiser for each member.
func (p *plan) atSteps(ctx context.Context, quantisers []quantiser, draft bool) (*Result, error) {
	return p.pass(ctx, draft, func(k int, code coder) (*attempt, error) { return code(quantisers[k], draft) })
}

// pass codes every new member, and decodes the kept ones that those refer to.
func (p *plan) pass(ctx context.Context, draft bool, choose chooser) (*Result, error) {
	offered := make([]container.Entry, len(p.members))
	isNew := make([]bool, len(p.members))
	for k, m := range p.members {
		offered[k] = m.Entry
		isNew[k] = k >= p.kept
	}
	t := p.newTally(offered, draft)
	err := inOrder(ctx, offered, isNew, func(ctx context.Context, k int, sources []decoded) (decoded, error) {
		if !isNew[k] {
			return decodeEntry(ctx, &p.file, &offered[k], sources)
		}
		photo, err := p.reload(ctx, k)
		if err != nil {
			return decoded{}, err
		}
		a, err := choose(k, func(q quantiser, draft bool) (*attempt, error) {
			return p.attempt(ctx, k, &photo, sources, q, draft)
		})
		if err != nil {
			return decoded{}, err
		}
		t.add(k, a)
		return a.decoded, nil
	})
	return &t.Result, err
}

// A tally gathers the result of a pass, and reports its progress.
type tally struct {
	Result
	lock     sync.Mutex
	kept     int
	progress Progress
	report   func(Progress)
}

func (p *plan) newTally(entries []container.Entry, draft bool) *tally {
	p.passes++
	file := p.file
	file.Entries = make([]container.Entry, len(entries))
	copy(file.Entries, entries[:p.kept])
	return &tally{
		Result:   Result{File: &file, MSE: make([]float64, len(entries))},
		kept:     p.kept,
		progress: Progress{Pass: p.passes, Draft: draft, Images: len(entries) - p.kept},
		report:   p.Progress,
	}
}

func (t *tally) add(k int, a *attempt) {
	t.lock.Lock()
	defer t.lock.Unlock()
	t.File.Entries[k] = a.Entry
	t.MSE[a.Place] = a.mse
	t.PSNR = t.pooled()
	t.Bytes += int64(a.Payload.Len())
	t.progress.Done++
	if t.progress.Done == t.progress.Images {
		t.Bytes = t.File.Len()
		t.Worst = metrics.PSNR(slices.Max(t.MSE))
	}
	t.progress.Bytes = t.Bytes
	t.progress.PSNR = t.PSNR
	if t.report != nil {
		t.report(t.progress)
	}
}

// pooled returns the PSNR over the new entries that are done; the others have no pixels yet.
func (t *tally) pooled() float64 {
	var sum, pixels float64
	for _, e := range t.File.Entries[t.kept:] {
		area := float64(e.Size.X * e.Size.Y)
		sum += float64(area * t.MSE[e.Place])
		pixels += area
	}
	return metrics.PSNR(sum / pixels)
}

func (p *plan) attempt(
	ctx context.Context, k int, photo *Photo, sources []decoded, q quantiser, draft bool,
) (*attempt, error) {
	m := &p.members[k]
	a := &attempt{Entry: m.Entry}
	a.Step = q.step
	if p.Mode == container.Paper {
		parent, step := paperInputs(&a.Entry, sources)
		payload, gray, err := paper.Encode(ctx, photo.Gray, parent, step, p.Search)
		if err != nil {
			return nil, err
		}
		a.Payload = container.NewBlob(payload)
		a.paper = gray
	} else {
		options := search.Options{
			Preamble: format.Preamble{Without: p.Without, DeltaQP: q.deltaQP, Basis: m.basis},
			Effort:   p.Effort,
			Training: p.Training,
		}
		if draft {
			options.Effort = search.Draft
		}
		coded, err := search.Encode(ctx, header(&a.Entry, sources, p.file.Models), photo.Pixels, options)
		if err != nil {
			return nil, err
		}
		a.Payload = container.NewBlob(coded.Payload)
		a.predictive = coded.Decoded
		a.Links = nil
		for _, i := range coded.Kept {
			a.Links = append(a.Links, m.Links[i])
		}
	}
	pixels := a.pixels()
	blackenHidden(pixels, photo.Alpha)
	a.Checksum = checksum(pixels)
	a.mse = photo.squaredError(pixels)
	return a, nil
}
