package fileio

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
)

// GuardCell keeps a spreadsheet from running a cell as a formula, by the apostrophe
// that spreadsheets use themselves. It guards a leading apostrophe too, so that
// UnguardCell can undo it.
func GuardCell(text string) string {
	if text != "" && strings.ContainsRune("=+-@\t\r'", rune(text[0])) {
		return "'" + text
	}
	return text
}

// UnguardCell undoes GuardCell.
func UnguardCell(text string) string {
	if rest, ok := strings.CutPrefix(text, "'"); ok && GuardCell(rest) == text {
		return rest
	}
	return text
}

// FormatCSV returns rows as CSV, each cell as it is.
func FormatCSV(rows [][]string) []byte {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a buffer cannot fail
	return text.Bytes()
}

// Rows reads a CSV file of our own, also as a spreadsheet has saved it again.
type Rows struct{ reader *csv.Reader }

// NewRows takes the first comma, semicolon or tab of the text to be the separator.
func NewRows(text []byte) Rows {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.FieldsPerRecord = -1
	if i := bytes.IndexAny(text, ",;\t"); i >= 0 {
		reader.Comma = rune(text[i])
	}
	reader.TrimLeadingSpace = reader.Comma != '\t' // FormatCSV quotes a cell that begins with a space
	return Rows{reader}
}

// Number returns a cell as strconv reads it. Between semicolons, a comma is the decimal mark.
func (r Rows) Number(cell string) string {
	if r.reader.Comma == ';' {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	return strings.TrimSpace(cell)
}

// Next returns the next row that is not blank, or io.EOF.
func (r Rows) Next() ([]string, error) {
	for {
		row, err := r.reader.Read()
		if err != nil || strings.TrimSpace(strings.Join(row, "")) != "" {
			return row, err
		}
	}
}

// Each visits the remaining rows, and adds the line to an error of visit.
func (r Rows) Each(visit func(row []string) error) error {
	for {
		row, err := r.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(row); err != nil {
			line, _ := r.reader.FieldPos(0)
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
}
