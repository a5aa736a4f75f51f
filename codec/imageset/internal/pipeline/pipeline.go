// Package pipeline takes a set of photos to a container.File and back: it plans
// which photo refers to which, runs the mode's coder over them in order, and
// repeats that to meet a target.
//
// Start at [Decode], and then read [Encode] with plan.go.
//
// # What the encoder decides
//
// Each tree's RGB is turned to its principal axes. That keeps squared errors, so one step suits all
// three planes. The aim is RGB PSNR, with no weighting for the eye.
//
// An image is offered homographies from its parent, and from the nearest other image coded before it
// (links.go). A quick match fits each one's gain, offset and sharpness, and drops those that would
// not repay their bytes.
//
// A parent's error reappears in its descendants, so its units get finer steps (allocate.go), and the
// root of a long chain comes out several dB above the leaves. Parents get no finer step when every
// image must reach a PSNR by itself, since a finer parent then costs about as much as it saves.
//
// For a PSNR, the image's spectrum gives a first step, drafts correct it, and a pilot steers the one
// full pass into the window (even.go, pilot.go). A blurred view of a sharp parent may come out finer
// than asked for almost no bytes. It is left so, unless the set must be even: then it is coded
// without references. size.go meets a size in a like way.
//
// Photos are read again when their turn comes, and order.go keeps few decoded ones in memory. What
// grows with the set is the coded file, and up to 0.5 MB of features a photo while the tree is planned.
// A child must wait for its parent, so a long chain of tiny images keeps only two cores busy.
//
// [Add] copies the old payloads as they are, so an old parent cannot be made finer for new children.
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
