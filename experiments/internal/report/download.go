package report

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"

	"gvcsr/plots"
	"gvcsr/results"
)

// downloads are the files of one figure or table.
type downloads struct {
	Name    string // of the files, without the extension
	Buttons []button
	Beside  []string // the extensions of those in the run's folder
}

// A button hands out a file from within the page.
type button struct {
	Text, Extension string
	Gzip            string // the file in base64; empty if a script makes it from what is on screen
}

func figureDownloads(f Figure) (downloads, error) {
	pdf, err := f.PDF()
	if err != nil {
		return downloads{}, err
	}
	text := "PDF"
	if f.Live() {
		text = "PDF, as printed"
	}
	d := downloads{Name: f.Name, Buttons: []button{{"SVG", "svg", ""}, {text, "pdf", pack(pdf)}, {"CSV", "csv", ""}}}
	if !f.PageOnly {
		d.Beside = []string{"svg", "pdf", "png"}
	}
	return d, nil
}

func sheetDownloads(s plots.Sheet) (downloads, error) {
	pdf, err := s.PDF()
	buttons := []button{{"SVG", "svg", ""}, {"PDF", "pdf", pack(pdf)}}
	return downloads{s.Name, buttons, []string{"svg", "pdf", "png"}}, err
}

func tableDownloads(t results.Table) downloads {
	buttons := []button{{"CSV", "csv", pack([]byte(t.CSV()))}, {"LaTeX", "tex", pack([]byte(t.LaTeX()))}}
	return downloads{t.Name, buttons, []string{"csv", "tex", "md"}}
}

// pack uses the alphabet for URLs, since a template would spell out each plus sign as an entity.
func pack(file []byte) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(file) // a buffer cannot fail
	_ = w.Close()
	return base64.URLEncoding.EncodeToString(packed.Bytes())
}
