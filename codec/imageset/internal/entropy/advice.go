package entropy

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/neural"
)

const (
	// MixerWeights is the number of features that each question of an adviser takes.
	MixerWeights = 2

	mixerShift     = 16 // a mixer's learning rate is 2^(8 − mixerShift)
	correctionRate = 24 // as rate, for the weights that correct a mixture
)

// An Example is what a network was asked on one consultation, and the true answers: a bit for each output.
type Example struct{ Asked, Ones uint32 }

// A Log gathers examples, with their inputs one after another, for training.
type Log struct {
	Inputs   []int16
	Examples []Example
}

// Add starts an example.
func (l *Log) Add(inputs []int16) {
	l.Inputs, l.Examples = append(l.Inputs, inputs...), append(l.Examples, Example{})
}

// Answer records an answer in the latest example. Only the first to each question counts.
func (l *Log) Answer(question int, yes bool) {
	if e := &l.Examples[len(l.Examples)-1]; e.Asked>>question&1 == 0 {
		e.Asked, e.Ones = e.Asked|1<<question, e.Ones|uint32(Int(yes))<<question
	}
}

// An Adviser is a network whose outputs are the log-odds of the answers to some questions.
// The nil Adviser gives no advice.
type Adviser struct {
	runner *neural.Runner
	mixers Table
	log    *Log
	advice []int16
}

// NewAdviser takes a mixer for each question. The net or the log may be nil.
func NewAdviser(net *neural.Net, mixers Table, log *Log) *Adviser {
	if net == nil && log == nil {
		return nil
	}
	return &Adviser{runner: net.NewRunner(), mixers: mixers, log: log}
}

// Consult works out the advice for the questions that follow.
func (a *Adviser) Consult(inputs []int16) {
	if a.log != nil {
		a.log.Add(inputs)
	}
	if a.runner != nil {
		a.advice = a.runner.Run(inputs)
	}
}

// A Question is one output of an adviser. If it is Mirrored, the output gives the odds of a zero.
type Question struct {
	*Adviser
	Output   int
	Mirrored bool
}

// Advised is Bit with the features' log-odds mixed with an adviser's. The second half of
// the model holds a further weight for each feature, which corrects the mixture.
func (c *Coder) Advised(bit bool, q Question, features ...Feature) bool {
	switch {
	case q.Adviser == nil:
		return c.Bit(bit, features...)
	case q.runner == nil:
		bit = c.Bit(bit, features...)
	default:
		bit = c.mix(bit, q, features)
	}
	if q.log != nil {
		q.log.Answer(q.Output, bit != q.Mirrored)
	}
	return bit
}

func (c *Coder) mix(bit bool, q Question, features []Feature) bool {
	own, corrections := c.Model.Logit(features), c.Model[len(c.Model)/2:]
	advice := dsp.Clamp(int32(q.advice[q.Output])*(Unit/neural.One), -maxLogit, maxLogit) * int32(1-2*Int(q.Mirrored))
	inputs := [MixerWeights]int64{int64(advice), int64(dsp.Clamp(own, -maxLogit, maxLogit) - advice)}
	weights := c.Model[q.mixers.At(q.Output, 0, 0):][:MixerWeights]
	logit := advice + int32((int64(weights[0])*inputs[0]+int64(weights[1])*inputs[1])/Unit) + corrections.Logit(features)

	bit = c.send(bit, logit, features)
	surprise := Surprise(logit, bit)
	for i, input := range inputs {
		weights[i] = dsp.Clamp(weights[i]+int32((int64(surprise)*(input>>8)+1<<(mixerShift-1))>>mixerShift), -Unit, Unit)
	}
	corrections.learn(features, surprise, correctionRate)
	c.Model.learn(features, Surprise(own, bit), rate)
	return bit
}

// AdvisedUnary is Unary, where bit i has the output that lies i places after the given one.
func (c *Coder) AdvisedUnary(v, limit int, q Question, first ...Feature) int {
	var store [6]Feature
	features := store[:copy(store[:], first)]
	n := 0
	for ; n < limit && c.Advised(v > n, q, features...); n++ {
		q.Output++
		for i := range features {
			features[i]++
		}
	}
	return n
}
