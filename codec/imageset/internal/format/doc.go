// Package format holds the syntax and the reconstruction of predictive mode: all that a decoder needs, and
// nothing else. The conformance streams freeze what it computes. The section numbers in its comments are those
// of docs/formats/image-set.md.
//
// # How one block is decoded
//
// [Decode] (decode.go) takes an image, a [Frame], one plane at a time. Each plane is a [Picture], which is covered
// by units of 64×64 samples. [Picture.CodeTree] (partition.go) splits a unit into blocks, and codeBlock (block.go)
// takes each block through four steps. It reads the bits through a [Coder] (coder.go), and keeps what it knows
// of the block's place and neighbours in a [Site].
//
//  1. Read how it is predicted: [Picture.CodePrediction], with intramodes.go and motion.go.
//  2. Predict it: [Picture.Prepare] and [Picture.Predict]. Intra prediction is in intra.go and intranet.go,
//     inter prediction in compensate.go and overlap.go, and chroma from luma in cfl.go.
//     atoms.go adds a sparse code.
//  3. Read its residual: [ResidualCoder.Code], with levels.go.
//  4. Scale the levels (quantiser.go), invert their transform (package dsp), and add that to
//     the prediction: [Picture.Reconstruct].
//
// Behind the blocks, band by band (bands.go), deblock.go and filter.go filter the plane. At last
// [Decoded.Pixels] turns the planes into the picture.
//
// # Writing and reading share their code
//
// A function whose name starts with "code" describes a piece of syntax once, for a [Coder] that writes, reads or
// only counts bits. The encoder, package search, writes its choices by running these same functions, so it cannot
// reconstruct other pixels than the decoder does.
//
// The odds of each bit come from the contexts in contexts.go and, through mixing.go, from three context networks:
// splitnet.go, blocknet.go and levelnet.go. models.go loads the trained weights.
package format
