package main

// The set codec's kernels work on blocks of int16, whose width is a multiple of 4.
// Blocks are too narrow to gain from AVX-512. The files samples_*.go describe the kernels.
func init() {
	families["samples"] = &kernels{
		dir: "../../../codec/imageset/internal/dsp", pkg: "dsp", sets: []isa{avx2},
		list: []func(isa){
			isa.filter, isa.multiply, isa.transpose, isa.blend, isa.sad, isa.sse, isa.dot, isa.slide, isa.resample,
		},
	}
}
