// Package manifest reads and writes manifest.json, which says where the results
// of a run came from and holds what it takes to repeat the run.
//
// Start at [Manifest].
package manifest

import (
	"time"

	"gvcsr/internal/fileio"
)

// FileName is the name of the manifest in a run's folder.
const FileName = "manifest.json"

// Version is that of the manifest, and of the CSV files that lie beside it.
const Version = 2

// A Manifest describes one run.
type Manifest struct {
	Version    int       `json:"version"` // set by Write
	Experiment string    `json:"experiment"`
	Title      string    `json:"title,omitempty"`
	Started    time.Time `json:"started,omitzero"`
	Seconds    float64   `json:"seconds,omitempty"`
	Reused     int       `json:"reused"` // results taken from the cache
	Computed   int       `json:"computed"`
	Quick      bool      `json:"quick"`
	Overrides  []string  `json:"overrides,omitempty"` // as typed; Spec already has them
	Seed       uint64    `json:"seed"`
	Marks      []string  `json:"marks,omitempty"` // why these are not the results that the spec asks for
	Notes      []string  `json:"notes,omitempty"`
	Missing    []Missing `json:"missing,omitempty"`
	Code       Code      `json:"code"`
	Machine    Machine   `json:"machine"`
	Methods    []Tool    `json:"methods,omitempty"`
	Programs   []Tool    `json:"programs,omitempty"`
	Datasets   []Dataset `json:"datasets"`
	Choices    []Choice  `json:"choices,omitempty"`
	Overlays   []Overlay `json:"overlays,omitempty"`
	Pictures   []Picture `json:"pictures,omitempty"`
	SpecDir    string    `json:"spec_dir,omitempty"` // the base of the spec's paths; stored relative to the manifest
	Bundled    bool      `json:"bundled,omitempty"`  // the spec is one of those in the binary
	Spec       string    `json:"spec"`               // resolved, as YAML
}

// A Dataset lists the images that a run read.
type Dataset struct {
	Role       string  `json:"role"` // train or test
	Name       string  `json:"name"`
	InsteadOf  string  `json:"instead_of,omitempty"` // the absent dataset that this is the fallback for
	Incomplete bool    `json:"incomplete,omitempty"`
	Synthetic  bool    `json:"synthetic,omitempty"`
	Colour     bool    `json:"colour,omitempty"` // it was read in RGB, and so are the hashes
	Images     []Image `json:"images"`
}

// An Image is identified by its hash.
type Image struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
	Width  int    `json:"width,omitempty"`
	Height int    `json:"height,omitempty"`
}

// A Tool is an algorithm or an outside program.
type Tool struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

// Missing names a curve that could not be computed.
type Missing struct {
	Panel  string `json:"panel,omitempty"`
	Method string `json:"method"`
	Reason string `json:"reason"`
}

// Write stores the manifest at path.
func (m Manifest) Write(path string) error {
	m.Version = Version
	return fileio.WriteJSON(path, m)
}

// Read loads the manifest at path.
func Read(path string) (Manifest, error) {
	m, err := fileio.ReadJSON[Manifest](path, "manifest", Version)
	if m.Version == 1 { // its paths are absolute, and a bundled spec has no folder
		m.Bundled = m.SpecDir == ""
	}
	return m, err
}

// A Choice is a setting that tuning picked, with what it gave on the training images.
type Choice struct {
	Panel   string   `json:"panel"`
	Method  string   `json:"method"`
	Setting string   `json:"setting"`
	BPP     float64  `json:"bpp"`
	MSE     float64  `json:"mse"`
	Edges   []string `json:"edges,omitempty"` // parameters at an end of their grid
	Seed    string   `json:"seed,omitempty"`  // empty unless the spec lists seeds
}

// An Overlay is a curve that was measured elsewhere.
type Overlay struct {
	Name string    `json:"name"`
	BPP  []float64 `json:"bpp"`
	PSNR []float64 `json:"psnr"`

	// PooledPSNR is there if the file had a row for each picture. The pictures count as equal in size.
	PooledPSNR []float64 `json:"pooled_psnr,omitempty"`

	Credit string   `json:"credit,omitempty"`
	Panels []string `json:"panels,omitempty"` // those that it is comparable with; empty for all
}

// A Picture is a PNG file in the run's folder, kept for replotting.
type Picture struct {
	Kind  string `json:"kind"` // atoms, crop or thumbnail
	Group string `json:"group,omitempty"`
	Label string `json:"label"`
	File  string `json:"file"`

	// Of a decoded crop: who coded the image, and how well. PSNR is 0 if it is exact.
	Method string  `json:"method,omitempty"`
	BPP    float64 `json:"bpp,omitempty"`
	PSNR   float64 `json:"psnr,omitempty"`
}
