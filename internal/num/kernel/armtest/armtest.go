// Package armtest runs a package's tests again on an emulated arm64 CPU.
package armtest

import (
	"os"
	"os/exec"
	"runtime"
	"testing"
)

// Emulator is the program that Run needs, from Debian's qemu-user-static.
const Emulator = "qemu-aarch64-static"

// Native reports whether this process is on arm64 already, as those are that Run starts.
const Native = runtime.GOARCH == "arm64"

// Run runs the calling package's tests that match pattern under the emulator, and
// returns their verbose output. If any fails, so does t.
func Run(t *testing.T, emulator, pattern string) string {
	t.Helper()
	child := exec.CommandContext(t.Context(), "go", "test", "-exec", emulator, "-vet=off", "-count=1", "-v", "-run", pattern, ".")
	child.Env = append(os.Environ(), "GOARCH=arm64", "GOOS=linux", "CGO_ENABLED=0", "GOFLAGS=")
	out, err := child.CombinedOutput()
	if err != nil {
		t.Fatalf("on arm64: %v\n%s", err, out)
	}
	return string(out)
}
