package bench

import (
	"fmt"
	"os"
	"strings"
)

// peakMemory returns the most bytes that this process has held, where Linux tells.
func peakMemory() (float64, bool) {
	status, err := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes float64
	if err == nil {
		_, err = fmt.Sscan(rest, &kibibytes)
	}
	return 1024 * kibibytes, err == nil
}
