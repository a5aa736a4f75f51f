package registry

import (
	"crypto/rand"
	"encoding/hex"
	"os"
	"runtime"
	"sync"

	"gvcsr/internal/fileio"
)

// executableHash identifies the code of every method that a program has registered.
// If the executable cannot be read, it is a text that no other run will have.
var executableHash = sync.OnceValue(func() string {
	path, _ := os.Executable() // without a path, Sum fails
	if runtime.GOOS == "linux" {
		path = "/proc/self/exe" // the running code, even if a rebuild has replaced its file
	}
	sum, err := fileio.Sum(path)
	if err != nil {
		return rand.Text()
	}
	return hex.EncodeToString(sum[:])
})
