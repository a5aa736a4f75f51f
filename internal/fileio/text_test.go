package fileio

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestDecode(t *testing.T) {
	for name, data := range map[string]string{
		"plain":             "ab\né",
		"UTF-8 mark, CRLF":  "\xEF\xBB\xBFab\r\né",
		"CR":                "ab\ré",
		"UTF-16LE":          "\xFF\xFEa\x00b\x00\r\x00\n\x00\xE9\x00",
		"UTF-16BE":          "\xFE\xFF\x00a\x00b\x00\n\x00\xE9",
		"UTF-16LE, no mark": "a\x00b\x00\n\x00\xE9\x00",
		"UTF-16BE, no mark": "\x00a\x00b\x00\n\x00\xE9",
		"UTF-32LE":          "\xFF\xFE\x00\x00a\x00\x00\x00b\x00\x00\x00\n\x00\x00\x00\xE9\x00\x00\x00",
	} {
		if got, err := DecodeText([]byte(data)); err != nil || string(got) != "ab\né" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestReadNamesFileAndCause(t *testing.T) {
	path := filepath.Join(t.TempDir(), "spec.yaml")
	for data, want := range map[string]string{
		"a\r\ncaf\xE9":          "line 2: byte 0xE9",
		"PK\x03\x04\x00":        "not a text file",
		"\xFF\xFEa\x00b":        "cut short",
		strings.Repeat("a", 17): "limit of 16 bytes",
	} {
		if err := os.WriteFile(path, []byte(data), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := ReadText(path, 16); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%q: got %v, want the path and %q", data, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xFF\xFEa\x00\r\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := DecodeText(data); err == nil && (!utf8.Valid(text) || bytes.ContainsAny(text, "\r\x00")) {
			t.Errorf("got %q", text)
		}
	})
}
