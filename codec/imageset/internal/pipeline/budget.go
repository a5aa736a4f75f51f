package pipeline

import (
	"context"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/num"
)

const (
	// batchShare is the most that a batch of several members takes of the bytes that are left.
	batchShare = 1.0 / 3
	// giveAndTake is the share of their bytes by which later members can make up for an earlier one at little cost.
	giveAndTake = 0.25
	// budgetWeight is the share of the bytes that must be seen before they are trusted as much as the forecast.
	budgetWeight = 0.1
)

// A budget spreads a size over the members of one pass.
type budget struct {
	step       int
	allocate   allocator
	quantisers []quantiser // at that step
	forecast   []float64   // of each payload at its quantiser
	bytes      float64     // for all payloads
	window     float64     // how far their sum may lie from that

	// after cuts the members into batches. Each starts when those before it are done, and learns only from them,
	// so that its steps do not depend on the number of jobs.
	after []int
	// What each member took, and would have at its quantiser.
	spent, atQuantiser []float64
}

func (p *plan) newBudget(step int, allocate allocator, forecast []float64) *budget {
	b := &budget{
		step:        step,
		allocate:    allocate,
		quantisers:  allocate(step),
		forecast:    forecast,
		window:      0.45 * SpareBytes * float64(p.Bytes),
		after:       batches(forecast),
		spent:       make([]float64, len(forecast)),
		atQuantiser: make([]float64, len(forecast)),
	}
	file := p.file
	file.Entries = p.entries()
	for k := range file.Entries {
		file.Entries[k].Step = b.quantisers[k].step
		file.Entries[k].Payload = container.NewBlob(nil)
	}
	b.bytes = float64((1-SpareBytes/2)*float64(p.Bytes)) - float64(file.Len())
	return b
}

// batches returns the first member of each member's batch.
func batches(forecast []float64) (after []int) {
	first, left, taken := 0, sum(forecast), 0.0
	for k, bytes := range forecast {
		if taken+bytes > batchShare*left {
			first = k
			left -= taken
			taken = 0
		}
		taken += bytes
		after = append(after, first)
	}
	return after
}

// left returns the bytes that the first members leave.
func (b *budget) left(first int) float64 { return max(b.bytes-sum(b.spent[:first]), 1) }

// scale returns the factor on the later members' steps that should spend what the first ones leave.
func (b *budget) scale(first int) float64 {
	prior := float64(budgetWeight * sum(b.forecast))
	surprise := (sum(b.atQuantiser[:first]) + prior) / (sum(b.forecast[:first]) + prior)
	expected := float64(surprise*sum(b.forecast[first:])) + 1
	return num.Exp2(num.Log2(b.left(first)/expected) / logBytesPerOctave)
}

// stepInHindsight returns the one step that should have met the size, once the pass is over.
func (b *budget) stepInHindsight() int {
	return scaled(b.step, num.Exp2(num.Log2(b.left(0)/max(sum(b.atQuantiser), 1))/logBytesPerOctave))
}

// spend is the chooser of the pass.
func (b *budget) spend(ctx context.Context, j *job) (a *attempt, err error) {
	first, q := b.after[j.k], b.quantisers[j.k]
	q.step = scaled(q.step, b.scale(first))
	isBatched := first < j.k || j.k+1 < len(b.after) && b.after[j.k+1] == first
	if isBatched {
		a, err = j.attempt(ctx, request{quantiser: q})
	} else {
		a, err = b.spendAlone(ctx, j, q)
	}
	if err != nil {
		return nil, err
	}
	b.spent[j.k] = j.cost(a)
	b.atQuantiser[j.k] = b.spent[j.k] / bytesFactor(float64(a.Step)/float64(b.quantisers[j.k].step))
	return a, nil
}

// spendAlone codes a member that is a batch by itself, as near to its share as the later ones need.
func (b *budget) spendAlone(ctx context.Context, j *job, q quantiser) (*attempt, error) {
	left, later := b.left(j.k), sum(b.forecast[j.k+1:])
	share := left * b.forecast[j.k] / (b.forecast[j.k] + later)
	slack := b.window + float64(giveAndTake*(left-share))
	window := goal{
		bound:  num.Log2(share + slack),
		other:  num.Log2(max(share-slack, 0.5)),
		slope:  logBytesPerOctave,
		pixels: j.plan.newPixels(),
	}
	g := &guide{job: j, quantity: payloadBytes, value: j.cost}
	g.measure = func(bytes float64) float64 { return num.Log2(max(bytes, 1)) }
	if slack < share/2 && j.plan.Mode == container.Predictive {
		g.aim = share
		g.forecast.units = search.NewForecast(j.photo.Pixels, j.basis).Costs(q.step)
	}
	return settle(&window, q.step, func(step int, _ bool) (*attempt, reading, error) {
		return g.try(ctx, request{quantiser: quantiser{step, q.deltaQP}})
	})
}

// cost returns the bytes of an attempt's payload, less those of the links that it has dropped.
func (j *job) cost(a *attempt) float64 {
	dropped := container.LinkBits(j.Links, j.k) - container.LinkBits(a.Links, j.k)
	return float64(a.Payload.Len()) - float64(dropped)/8
}
