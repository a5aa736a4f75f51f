package fileio

import (
	"crypto/sha256"
	"io"
	"os"
)

// Sum returns the SHA-256 of a file's content.
func Sum(path string) (sum [sha256.Size]byte, err error) {
	file, err := os.Open(path)
	if err != nil {
		return sum, err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	hash.Sum(sum[:0])
	return sum, err
}
