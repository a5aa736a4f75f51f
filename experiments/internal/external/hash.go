package external

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"strings"
)

// Hash identifies the coder for a cache by its words, its executable, and the content
// of each file that an argument names, alone or as in --option=FILE. It cannot see
// what those files import.
func (c Coder) Hash() (string, error) {
	program, err := c.program()
	if err != nil {
		return "", err
	}
	files := []string{program}
	for _, arg := range c.Command[1:] {
		files = append(files, c.resolve(arg))
		if _, value, ok := strings.Cut(arg, "="); ok {
			files = append(files, c.resolve(value))
		}
	}
	h := sha256.New()
	fmt.Fprintf(h, "%q", c.Command)
	for i, path := range files {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			continue // the word is no file's name
		}
		sum, err := fileSum(path)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(h, " %d:%x", i, sum)
	}
	return hex.EncodeToString(h.Sum(nil)), nil
}

func fileSum(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	h := sha256.New()
	_, err = io.Copy(h, f)
	return h.Sum(nil), err
}
