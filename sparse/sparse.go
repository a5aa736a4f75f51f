// Package sparse is the vocabulary that coders, learners and codecs share.
//
// It follows the paper's notation: a dictionary D is N×M, the signals S are
// N×K and the codes A are M×K. All three are stored column by column.
// Start with Coder and Learner, which are what a method implements.
package sparse

import (
	"context"
	"runtime"
	"time"
)

// A Coder finds sparse codes A with DA close to S. It changes neither argument,
// and its result does not depend on the number of jobs or on the instruction set.
type Coder interface {
	Code(ctx context.Context, d *Dictionary, s *Signals) (*Codes, error)
}

// A Quantiser is a Coder whose coefficients are already multiples of a step.
// A codec must use that step and no other.
type Quantiser interface {
	Coder
	QuantiserStep() float64
}

// A Learner fits a dictionary to training signals, from the given start.
// It calls observe, unless that is nil, after each round.
type Learner interface {
	Learn(ctx context.Context, start *Dictionary, s *Signals, observe func(Round)) (*Dictionary, error)
}

// Round describes one pass of a Learner over its training signals.
type Round struct {
	Number    int     // counted from 1
	Error     float64 // squared error per signal
	Nonzeros  float64 // nonzeros per signal
	Objective float64 // what the learner minimises, per signal

	Coding, Update time.Duration // time spent in each stage
}

type jobsKey struct{}

// WithJobs returns a context under which coders and learners use at most n
// goroutines. Without it, or if n < 1, they use every core.
func WithJobs(ctx context.Context, n int) context.Context {
	return context.WithValue(ctx, jobsKey{}, n)
}

// Jobs returns the number of goroutines that ctx allows.
func Jobs(ctx context.Context) int {
	if n, _ := ctx.Value(jobsKey{}).(int); n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}
