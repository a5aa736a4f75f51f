package fileio

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// MaxJSONSize is the size of the largest document that is read, in bytes.
const MaxJSONSize = 32 << 20

// WriteJSON stores a document, indented.
func WriteJSON[T any](path string, document T) error {
	return Stream(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(document)
	})
}

// ReadJSON loads a document of the given kind, whose "version" must not be above the given one.
func ReadJSON[T any](path, kind string, version int) (T, error) {
	var document T
	text, err := ReadText(path, MaxJSONSize)
	if err != nil {
		return document, err
	}
	var head struct {
		Version int `json:"version"`
	}
	err = ParseJSON(text, &head)
	switch {
	case err != nil:
	case head.Version == 0:
		err = fmt.Errorf("not a %s: it has no version", kind)
	case head.Version > version:
		err = fmt.Errorf("%s of version %d; this gvcsr reads up to version %d", kind, head.Version, version)
	default:
		err = ParseJSON(text, &document)
	}
	if err != nil {
		return document, fmt.Errorf("%s: %w", path, err)
	}
	return document, nil
}

// ParseJSON is json.Unmarshal with errors that give the line.
func ParseJSON[T any](text []byte, document *T) error {
	line := func(offset int64) int { return 1 + bytes.Count(text[:min(int(offset), len(text))], []byte("\n")) }
	err := json.Unmarshal(text, document)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: not JSON: %w", line(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if wrong.Field == "" {
			return fmt.Errorf("line %d: unexpected JSON %s", line(wrong.Offset), wrong.Value)
		}
		return fmt.Errorf("line %d: %q cannot be a JSON %s", line(wrong.Offset), wrong.Field, wrong.Value)
	}
	return err
}
