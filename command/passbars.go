package command

import (
	"gvcsr/codec/imageset"
	"gvcsr/command/internal/progress"
)

// barSteps is the work of a whole pass.
const barSteps = 100_000

// passBars shows a bar, with the time left, for each pass of the set codec.
type passBars struct {
	log  *progress.Reporter
	verb string // the name of a full pass

	bar      *progress.Bar // of the pass in hand
	pass     int
	shown    int64
	hasCoded bool // a full pass has begun
}

func (b *passBars) show(p imageset.Progress) {
	if b.bar == nil || p.Pass != b.pass {
		b.start(p)
	}
	done := int64(p.Share * barSteps)
	b.bar.Add(done - b.shown)
	b.shown = done
}

func (b *passBars) start(p imageset.Progress) {
	b.finish()
	name := b.verb
	switch {
	case p.Pass == 0:
		name = "finding similar images"
	case p.Draft:
		name = "estimating the sizes"
	case b.hasCoded:
		name += " again"
	default:
		b.hasCoded = true
	}
	b.bar = b.log.Start(name, barSteps)
	b.pass = p.Pass
	b.shown = 0
}

func (b *passBars) finish() { b.bar.Finish() }
