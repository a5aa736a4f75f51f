package spiht

import (
	"context"
	"math"
	"math/bits"

	"gvcsr/internal/entropy"
)

// Flags of a node, known to both sides.
const (
	significant = 1 << iota
	negative
	setSignificant  // some descendant is significant
	deepSignificant // some descendant beyond the children is
)

// set is an entry in the list of insignificant sets: a node's descendants (type A),
// or those beyond its children (type B).
type set struct {
	node int32
	deep bool
	hint uint8 // what the test of its parent set tells, during that same pass
}

// passes runs Said and Pearlman's sorting and refinement passes. Encoder and decoder
// share it: every decision goes through decide, which writes it or reads it.
type passes struct {
	*shape
	models
	coder entropy.Coder
	spent func(p *entropy.Prob, bit bool) bool // reports that no room is left for a decision
	ended bool

	// The encoder's knowledge; zero in the decoder.
	truth             []int32
	setBits, deepBits []uint8 // the bit length of the largest magnitude in each kind of set

	flags []uint8
	known []int32 // the bits of each magnitude sent so far
	plane []uint8 // the lowest of them

	pixels, found []int32 // the lists of insignificant and significant pixels
	sets          []set
	scratch       []int32
}

// newPasses takes the quantised coefficients in the encoder, and zeros in the decoder.
func newPasses(s *shape, truth []int32) *passes {
	n := len(truth)
	c := &passes{
		shape: s, truth: truth, setBits: make([]uint8, n), deepBits: make([]uint8, n),
		flags: make([]uint8, n), known: make([]int32, n), plane: make([]uint8, n), pixels: s.roots(),
	}
	for _, node := range c.pixels {
		if c.hasChildren(node) {
			c.sets = append(c.sets, set{node: node})
		}
	}
	return c
}

// measureSets prepares the encoder's answers, and returns the number of bit planes.
func (c *passes) measureSets() (planes int) {
	for node := int32(len(c.truth)) - 1; node >= 0; node-- {
		planes = max(planes, int(c.bitLength(node)))
		c.scratch = c.children(c.scratch[:0], node)
		for _, child := range c.scratch {
			c.deepBits[node] = max(c.deepBits[node], c.setBits[child])
			c.setBits[node] = max(c.setBits[node], c.setBits[child], c.bitLength(child))
		}
	}
	return planes
}

func (c *passes) magnitude(node int32) int32 { return max(c.truth[node], -c.truth[node]) }
func (c *passes) bitLength(node int32) uint8 { return uint8(bits.Len32(uint32(c.magnitude(node)))) }

func (c *passes) hasChildren(node int32) bool {
	var list [16]int32
	return len(c.children(list[:0], node)) > 0
}

// decide codes one decision. Once the stream has ended, it answers false.
func (c *passes) decide(p *entropy.Prob, bit bool) bool {
	c.ended = c.ended || c.spent(p, bit)
	return !c.ended && c.coder.Bit(p, bit)
}

func (c *passes) run(ctx context.Context, planes int) error {
	for plane := planes - 1; plane >= 0 && !c.ended; plane-- {
		n, earlier := uint8(plane), len(c.found)
		waiting := c.pixels[:0]
		for _, node := range c.pixels {
			if !c.testPixel(node, n, retested) {
				waiting = append(waiting, node)
			}
		}
		c.pixels = waiting
		if err := c.sortSets(ctx, n); err != nil {
			return err
		}
		for _, node := range c.found[:earlier] {
			first := flag(c.known[node]>>(n+1) == 1)
			bit := c.decide(&c.refinement[first], c.magnitude(node)>>n&1 == 1)
			if !c.ended {
				c.known[node] |= int32(flag(bit)) << n
				c.plane[node] = n
			}
		}
	}
	return ctx.Err()
}

func (c *passes) testPixel(node int32, n, hint uint8) bool {
	if c.ended || !c.decide(c.pixelModel(node, n, hint), c.bitLength(node) > n) {
		return false
	}
	minus := c.decide(c.signModel(node), c.truth[node] < 0)
	if !c.ended {
		c.flags[node] |= significant | uint8(flag(minus))*negative
		c.known[node], c.plane[node] = 1<<n, n
		c.found = append(c.found, node)
	}
	return true
}

func (c *passes) sortSets(ctx context.Context, n uint8) error {
	kept, anyYet := 0, false
	for i := 0; i < len(c.sets) && !c.ended; i++ {
		if i%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		s := c.sets[i]
		if s.hint == firstSibling {
			anyYet = false
		} else if anyYet && !s.deep && s.hint != retested {
			s.hint = afterSignificant
		}
		length := c.setBits[s.node]
		if s.deep {
			length = c.deepBits[s.node]
		}
		switch {
		case !c.decide(c.setModel(s, n), length > n):
			c.sets[kept] = set{node: s.node, deep: s.deep}
			kept++
		case s.deep:
			c.splitDeep(s.node)
		default:
			anyYet = true
			c.splitChildren(s.node, n)
		}
	}
	c.sets = c.sets[:kept]
	return nil
}

// splitChildren tests the children of a significant type A set, and queues the rest as type B.
func (c *passes) splitChildren(node int32, n uint8) {
	c.flags[node] |= setSignificant
	c.scratch = c.children(c.scratch[:0], node)
	anyYet, deeper := false, false
	for i, child := range c.scratch {
		hint := siblingHint(i, len(c.scratch))
		if anyYet {
			hint = afterSignificant
		}
		if c.testPixel(child, n, hint) {
			anyYet = true
		} else {
			c.pixels = append(c.pixels, child)
		}
		deeper = deeper || c.hasChildren(child)
	}
	if deeper {
		rest := set{node: node, deep: true, hint: lastSibling}
		if anyYet {
			rest.hint = afterSignificant
		}
		c.sets = append(c.sets, rest)
	}
}

// splitDeep replaces a significant type B set by the type A sets of the children.
func (c *passes) splitDeep(node int32) {
	c.flags[node] |= deepSignificant
	c.scratch = c.children(c.scratch[:0], node)
	for i, child := range c.scratch {
		if c.hasChildren(child) {
			c.sets = append(c.sets, set{node: child, hint: siblingHint(i, len(c.scratch))})
		}
	}
}

// value returns a coefficient as decoded so far, in quantiser steps. Magnitudes
// cluster near 0, so it lies below the middle of its interval.
func (c *passes) value(node int) float64 {
	if c.flags[node]&significant == 0 {
		return 0
	}
	within := 0.46
	if c.known[node]>>c.plane[node] == 1 {
		within = 0.39
	}
	v := float64(c.known[node]) + math.Ldexp(within, int(c.plane[node]))
	if c.flags[node]&negative != 0 {
		return -v
	}
	return v
}

func flag(b bool) int {
	if b {
		return 1
	}
	return 0
}
