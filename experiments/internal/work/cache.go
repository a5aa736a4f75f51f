package work

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"gvcsr/internal/fileio"
)

// An entry is magic, then SHA-256(key, value), then the value. The key is in
// the sum so that an entry copied to another's name is refused too.
const magic = "gvcsr cache 1\n"

// The reasons for which Get returns no value.
var (
	ErrAbsent  = errors.New("not in the cache")
	ErrDamaged = errors.New("damaged cache entry")
)

// A Key names a value by its inputs.
type Key [sha256.Size]byte

// NewKey hashes parts, each with its length so that their borders count.
func NewKey(parts ...string) Key {
	var text []byte
	for _, part := range parts {
		text = append(binary.AppendUvarint(text, uint64(len(part))), part...)
	}
	return sha256.Sum256(text)
}

// String returns the key in hexadecimal.
func (k Key) String() string { return hex.EncodeToString(k[:]) }

// A Cache is a folder of results, each under a hash of all that it depends on. The empty Cache keeps nothing.
// Entries are written atomically and carry a checksum, so any number of runs
// may share a folder without locks, and a damaged entry is never believed.
type Cache string

// CellsFolder is the folder within a Cache that holds its entries.
const CellsFolder = "cells"

func (c Cache) path(k Key) string {
	name := k.String()
	return filepath.Join(string(c), CellsFolder, name[:2], name[2:])
}

// Get returns the value stored under k. Its error is ErrAbsent or wraps ErrDamaged.
func (c Cache) Get(k Key) ([]byte, error) {
	if c == "" {
		return nil, ErrAbsent
	}
	path := c.path(k)
	entry, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil, ErrAbsent
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	rest, ok := bytes.CutPrefix(entry, []byte(magic))
	if !ok || len(rest) < sha256.Size || !bytes.Equal(rest[:sha256.Size], checksum(k, rest[sha256.Size:])) {
		return nil, fmt.Errorf("%w: %s fails its checksum", ErrDamaged, path)
	}
	return rest[sha256.Size:], nil
}

// Put stores value under k, in place of whatever was there.
func (c Cache) Put(k Key, value []byte) error {
	if c == "" {
		return nil
	}
	return fileio.WriteChecksummed(c.path(k), slices.Concat([]byte(magic), checksum(k, value), value))
}

func checksum(k Key, value []byte) []byte {
	sum := sha256.Sum256(slices.Concat(k[:], value))
	return sum[:]
}
