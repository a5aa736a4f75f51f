// Package pipeline takes a set of photos to a container.File and back: it plans
// which photo refers to which, runs the mode's coder over them in order, and
// repeats that to meet a target.
//
// Start at [Decode], and then read [Encode] with plan.go.
package pipeline

import (
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/container"
)

// Needed extends the wanted entries, which may stop short of the last, by all that they refer to.
func Needed(entries []container.Entry, wanted []bool) []bool {
	needed := slices.Clone(wanted)
	for k := len(needed) - 1; k >= 0; k-- {
		if !needed[k] {
			continue
		}
		for _, link := range entries[k].Links {
			needed[link.Source] = true
		}
	}
	return needed
}

func area(size image.Point) int { return size.X * size.Y }
