// Package entropy has the entropy coders, and the syntax of a patch's coefficients.
//
// [Encoder], [Decoder] and [Meter] are a binary range coder in integers only. They share the
// interface [Coder], so that a syntax is written once: each call takes the value to write and
// returns the value read. They serve the coefficient bitstream. [Carryless] serves the set codec,
// whose format splits and rescales the interval by other rules. [Huffman] is a canonical code,
// as in annex C of ITU-T T.81.
//
// [RunModel.Patch] is the syntax of one patch: the count of its coefficients, then the run of zeros
// before each and its level (docs/formats/coefficients.md, section 4). An [Estimate] prices the
// same syntax without coding it, which gives rd-beam its code lengths.
package entropy
