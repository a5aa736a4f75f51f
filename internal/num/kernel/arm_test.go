package kernel

import (
	"strings"
	"testing"

	"gvcsr/internal/fileio/needs"
	"gvcsr/internal/num/kernel/armtest"
)

// TestOnARM holds the NEON kernels to all the other tests of this package.
func TestOnARM(t *testing.T) {
	if armtest.Native {
		t.Log("running", Name())
		return
	}
	if out := armtest.Run(t, needs.Program(t, armtest.Emulator), "^Test"); !strings.Contains(out, "running neon") {
		t.Errorf("arm64 did not use the NEON kernels:\n%s", out)
	}
}
