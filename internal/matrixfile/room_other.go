//go:build !unix

package matrixfile

import "math"

func hasRoom(bytes int64) bool { return bytes <= math.MaxInt }
