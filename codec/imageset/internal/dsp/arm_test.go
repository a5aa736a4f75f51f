package dsp

import (
	"strings"
	"testing"

	"gvcsr/internal/testkit"
)

// TestOnARM holds the NEON kernels to all the other tests of this package.
func TestOnARM(t *testing.T) {
	if testkit.NativeARM {
		t.Log("running vector kernels:", vector)
		return
	}
	out := testkit.RunOnARM(t, testkit.NeedProgram(t, testkit.ARMEmulator), "^Test")
	if !strings.Contains(out, "running vector kernels: true") {
		t.Errorf("arm64 did not use the NEON kernels:\n%s", out)
	}
}
