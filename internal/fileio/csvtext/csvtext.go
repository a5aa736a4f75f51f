// Package csvtext writes CSV whose text stays text when a spreadsheet opens it.
package csvtext

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Guard keeps a spreadsheet from running a cell as a formula, by the apostrophe
// that spreadsheets use themselves. It guards a leading apostrophe too, so that
// Unguard can undo it.
func Guard(text string) string {
	if text != "" && strings.ContainsRune("=+-@\t\r'", rune(text[0])) {
		return "'" + text
	}
	return text
}

// Unguard undoes Guard.
func Unguard(text string) string {
	if rest, ok := strings.CutPrefix(text, "'"); ok && Guard(rest) == text {
		return rest
	}
	return text
}

// Format returns rows as CSV, each cell as it is.
func Format(rows [][]string) []byte {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a buffer cannot fail
	return text.Bytes()
}

// Each visits the rows of a reader, and adds the line to an error of visit.
func Each(reader *csv.Reader, visit func(row []string) error) error {
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(row); err != nil {
			line, _ := reader.FieldPos(0)
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
}
