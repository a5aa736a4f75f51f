//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// detect picks the widest instruction set that the CPU has and that GODEBUG's
// cpu.* switches leave on.
func detect() instructionSet {
	x := &cpu.X86
	switch {
	case !x.HasAVX || !x.HasAVX2 || !x.HasFMA:
		return plain
	case x.HasAVX512 && x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512BW:
		return avx512
	}
	return avx2
}
