package dsp

import (
	"os"
	"strconv"
)

// P is a setting under trial.
func P(name string, v int) int {
	if n, err := strconv.Atoi(os.Getenv("T_" + name)); err == nil {
		return n
	}
	return v
}
