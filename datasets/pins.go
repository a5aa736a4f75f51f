package datasets

import (
	"crypto/sha256"
	_ "embed"
	"encoding/hex"
	"slices"
	"strings"
	"sync"

	"gvcsr/internal/imagefile"
)

// The columns of pins.csv are the dataset, and then the fields of a pin.
//
//go:embed pins.csv
var pinTable string

// A pin fixes one file of a dataset.
type pin struct {
	name      string // in the dataset's folder
	path      string // of its source, in the repository
	sum       string // the SHA-256 of the source's bytes
	grey, rgb string // its Image.SHA256, read in each way; empty if it is no image
}

var pins = sync.OnceValue(func() map[string][]pin {
	all := map[string][]pin{}
	for _, line := range strings.Fields(pinTable)[1:] {
		c := strings.Split(line, ",")
		all[c[0]] = append(all[c[0]], pin{name: c[1], path: c[2], sum: c[3], grey: c[4], rgb: c[5]})
	}
	return all
})

// fits reports whether a file has the pinned pixels or, if it is no image, the pinned bytes.
func (p pin) fits(file []byte) bool {
	if p.grey == "" {
		return checksum(file) == p.sum
	}
	grey, rgb, err := pixelHashes(file)
	return err == nil && grey == p.grey && rgb == p.rgb
}

func pixelHashes(file []byte) (grey, rgb string, err error) {
	var hashes [2]string
	for i, colour := range []bool{false, true} {
		decoded, err := imagefile.Options{Colour: colour}.DecodeBytes(file)
		if err != nil {
			return "", "", err
		}
		hashes[i] = Image{}.with(decoded.Picture).SHA256
	}
	return hashes[0], hashes[1], nil
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// Pinned reports whether the dataset's images are fixed by their hashes.
func (info Info) Pinned() bool { return info.source.repository != "" }

// Accepts reports whether an image with that name and Image.SHA256 belongs to the dataset.
// Any does, if the dataset is not pinned.
func (info Info) Accepts(name, hash string) bool {
	same := func(p pin) bool { return p.name == name && (p.grey == hash || p.rgb == hash) }
	return !info.Pinned() || slices.ContainsFunc(pins()[info.Name], same)
}

// keepPinned moves the images that are no part of a pinned dataset from Files to Others.
// A folder without any of the pinned names is the user's own copy, and stays whole.
func (d *Dataset) keepPinned() {
	var kept, others []string
	for _, name := range d.Files {
		if slices.ContainsFunc(pins()[d.Name], func(p pin) bool { return p.name == name }) {
			kept = append(kept, name)
		} else {
			others = append(others, name)
		}
	}
	if kept != nil {
		d.Files, d.Others = kept, others
	}
}
