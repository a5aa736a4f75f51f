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

// EachRow visits the rows of a reader, and adds the line to an error of visit.
func EachRow(reader *csv.Reader, visit func(row []string) error) error {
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
