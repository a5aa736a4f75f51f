package manifest

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/internal/fileio"
)

// LedgerName is the file in which a run's folder lists what runs wrote there, as sha256sum would.
const LedgerName = ".gvcsr-files"

// CurveHeader is the first line of the learning curve that train writes beside a dictionary.
const CurveHeader = "iteration,objective,error,nonzeros,coding_seconds,update_seconds"

const maxListSize = 64 << 20

// Drawn reports whether the file at path is a picture that a run or a training drew. Such a one
// is not among the images of its folder. A name alone proves nothing: a file beside it must vouch for it.
func Drawn(path string) bool {
	stem, isPNG := strings.CutSuffix(path, ".png")
	if !isPNG {
		return false
	}
	for _, suffix := range []string{"-atoms", "-curve"} {
		if dictionary, ok := strings.CutSuffix(stem, suffix); ok && Trained(dictionary) {
			return true
		}
	}
	dir, name := filepath.Split(path)
	if isOfRun(dir, name) {
		return true
	}
	outer, folder := filepath.Split(filepath.Clean(dir))
	return isOfRun(outer, folder+"/"+name)
}

// Trained reports whether train wrote its files beside the dictionary whose path has that stem.
func Trained(stem string) bool {
	text, err := fileio.ReadText(stem+"-curve.csv", maxListSize)
	return err == nil && bytes.HasPrefix(text, []byte(CurveHeader+"\n"))
}

// isOfRun goes by the ledger. A copy of the visible files has none, and nor has a run
// of an earlier release; there a figure is known by the SVG and PDF of its name.
func isOfRun(dir, name string) bool {
	path := filepath.Join(dir, name)
	ledger, err := fileio.ReadText(filepath.Join(dir, LedgerName), maxListSize)
	if err == nil && bytes.Contains(ledger, []byte("  "+name+"\n")) {
		sum, err := fileio.Sum(path)
		return err == nil && bytes.Contains(ledger, fmt.Appendf(nil, "%x  %s\n", sum, name))
	}
	exists := func(extension string) bool {
		_, err := os.Stat(strings.TrimSuffix(path, ".png") + extension)
		return err == nil
	}
	inSubfolder := strings.Contains(name, "/")
	if !inSubfolder && (!exists(".svg") || !exists(".pdf")) {
		return false
	}
	m, err := Read(filepath.Join(dir, FileName))
	isListed := slices.ContainsFunc(m.Pictures, func(p Picture) bool { return p.File == name })
	return err == nil && (isListed || !inSubfolder)
}
