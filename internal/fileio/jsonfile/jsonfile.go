// Package jsonfile reads and writes the JSON documents of a run.
package jsonfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"gvcsr/internal/fileio/atomicfile"
	"gvcsr/internal/fileio/textfile"
)

// MaxSize is the size of the largest document that is read, in bytes.
const MaxSize = 32 << 20

// Write stores a document, indented.
func Write[T any](path string, document T) error {
	return atomicfile.Stream(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(document)
	})
}

// Read loads a document of the given kind, whose "version" must be the given one.
func Read[T any](path, kind string, version int) (T, error) {
	var document T
	text, err := textfile.Read(path, MaxSize)
	if err != nil {
		return document, err
	}
	var head struct {
		Version int `json:"version"`
	}
	switch err = Parse(text, &head); {
	case err != nil:
	case head.Version == 0:
		err = fmt.Errorf("not a %s: it has no version", kind)
	case head.Version != version:
		err = fmt.Errorf("%s of version %d; this gvcsr reads version %d", kind, head.Version, version)
	default:
		err = Parse(text, &document)
	}
	if err != nil {
		return document, fmt.Errorf("%s: %w", path, err)
	}
	return document, nil
}

// Parse is json.Unmarshal with errors that give the line.
func Parse[T any](text []byte, document *T) error {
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
