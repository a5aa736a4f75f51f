package format

import "gvcsr/codec/imageset/internal/dsp"

// A Network names one of the context networks, whose outputs are the log-odds of bits to come (section 4).
type Network int

// The context networks.
const (
	SplitNetwork Network = iota // how a node is split
	BlockNetwork                // whether a block has a residual, in which basis, and how far it reaches
	LevelNetwork                // each level
	Networks
)

// Mixers returns the contexts that hold the network's mixer weights, two for each output.
func (n Network) Mixers() Table { return [Networks]Table{splitMixers, blockMixers, levelMixers}[n] }

const (
	mixerShift     = 16 // a mixer's learning rate is 2^(8 − mixerShift)
	correctionRate = 24 // as learningRate, for the weights that correct a mixture
)

// A contextNetwork runs one Network. The nil one stands for a network that is not in use.
type contextNetwork struct {
	name   Network
	mixers Table
	runner *dsp.Runner // nil if only the tracer wants the inputs
	tracer Tracer
	logits []int16
}

func newContextNetwork(c *Coder, name Network, net *dsp.Net) *contextNetwork {
	if net == nil && c.Tracer == nil {
		return nil
	}
	return &contextNetwork{name: name, mixers: name.Mixers(), runner: net.NewRunner(), tracer: c.Tracer}
}

// run works out the log-odds of the bits that follow.
func (n *contextNetwork) run(inputs []int16) {
	if n.tracer != nil {
		n.tracer.Inputs(n.name, inputs)
	}
	if n.runner != nil {
		n.logits = n.runner.Run(inputs)
	}
}

// A networkOutput gives the odds of a one or, if it is inverted, of a zero. The zero value gives none.
type networkOutput struct {
	network  *contextNetwork
	index    int
	inverted bool
}

func (n *contextNetwork) output(index int) networkOutput {
	return networkOutput{network: n, index: index}
}

// mixedBit is Bit with the contexts' log-odds mixed with a network's.
func (c *Coder) mixedBit(bit bool, o networkOutput, contexts ...Context) bool {
	switch {
	case o.network == nil:
		return c.Bit(bit, contexts...)
	case o.network.runner == nil:
		bit = c.Bit(bit, contexts...)
	default:
		bit = c.mix(bit, o, contexts)
	}
	if c.Tracer != nil {
		c.Tracer.Outcome(o.network.name, o.index, bit != o.inverted)
	}
	return bit
}

// mix codes a bit at the log-odds n + w₀·n + w₁·(a − n) + correction, where n is the network's and a the adaptive
// model's. The second half of the model holds a correcting weight for each context.
func (c *Coder) mix(bit bool, o networkOutput, contexts []Context) bool {
	adaptive := c.Model.Logit(contexts)
	network := dsp.Clamp(int32(o.network.logits[o.index])*(LogitUnit/dsp.One), -maxLogit, maxLogit)
	if o.inverted {
		network = -network
	}
	inputs := [2]int64{int64(network), int64(dsp.Clamp(adaptive, -maxLogit, maxLogit) - network)}
	weights := c.Model[o.network.mixers.At(o.index, 0, 0):][:len(inputs)]
	corrections := c.Model[len(c.Model)/2:]
	weighted := (int64(weights[0])*inputs[0] + int64(weights[1])*inputs[1]) / LogitUnit
	logit := network + int32(weighted) + corrections.Logit(contexts)

	bit = c.send(bit, logit, contexts)

	surprise := Surprise(logit, bit)
	for i, input := range inputs {
		step := (int64(surprise)*(input>>8) + 1<<(mixerShift-1)) >> mixerShift
		weights[i] = dsp.Clamp(weights[i]+int32(step), -LogitUnit, LogitUnit)
	}
	corrections.learn(contexts, surprise, correctionRate)
	// The adaptive model learns from its own error, since the encoder's search prices bits by it alone.
	c.Model.learn(contexts, Surprise(adaptive, bit), learningRate)
	return bit
}

// mixedUnary is Unary, where bit i has the output that lies i places after the given one.
func (c *Coder) mixedUnary(v, limit int, o networkOutput, first ...Context) int {
	var store [MaxContexts]Context
	contexts := store[:copy(store[:], first)]
	for n := range limit {
		more := c.mixedBit(v > n, o, contexts...)
		if !more {
			return n
		}
		o.index++
		for i := range contexts {
			contexts[i]++
		}
	}
	return limit
}
