package testkit

import (
	"os"
	"os/exec"
	"runtime"
	"testing"
)

// ARMEmulator is the program that RunOnARM needs, from Debian's qemu-user-static.
const ARMEmulator = "qemu-aarch64-static"

// NativeARM reports whether this process is on arm64 already, as those are that RunOnARM starts.
const NativeARM = runtime.GOARCH == "arm64"

// RunOnARM runs the calling package's tests that match pattern under the emulator, and
// returns their verbose output. If any fails, so does t.
func RunOnARM(t *testing.T, emulator, pattern string) string {
	t.Helper()
	args := []string{"test", "-exec", emulator, "-vet=off", "-count=1", "-v", "-run", pattern, "."}
	child := exec.CommandContext(t.Context(), "go", args...)
	child.Env = append(os.Environ(), "GOARCH=arm64", "GOOS=linux", "CGO_ENABLED=0", "GOFLAGS=")
	out, err := child.CombinedOutput()
	if err != nil {
		t.Fatalf("on arm64: %v\n%s", err, out)
	}
	return string(out)
}
