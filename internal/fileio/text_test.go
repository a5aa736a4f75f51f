package fileio

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func textFile(t *testing.T, data string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "spec.yaml")
	if err := os.WriteFile(path, []byte(data), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReadText(t *testing.T) {
	for data, want := range map[string]string{
		"ab\né":                                  "ab\né",
		"\xEF\xBB\xBFab\r\né":                    "ab\né",
		"ab\ré":                                  "ab\né",
		"\xFF\xFEa\x00b\x00\r\x00\n\x00\xE9\x00": "ab\né",
		"\xFE\xFF\x00a\x00b\x00\n\x00\xE9":       "ab\né",
		"\xE9 \xE8":                              "\xE9 \xE8",
		"":                                       "",
	} {
		if got, err := ReadText(textFile(t, data), 16); err != nil || string(got) != want {
			t.Errorf("%q: got %q, %v", data, got, err)
		}
	}
}

func TestReadTextNamesFileAndCause(t *testing.T) {
	for data, want := range map[string]string{
		"PK\x03\x04\x00":        "not a text file",
		"a\x00b\x00":            "save it as UTF-8",
		strings.Repeat("a", 17): "limit of 16 bytes",
	} {
		path := textFile(t, data)
		_, err := ReadText(path, 16)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%q: got %v, want the path and %q", data, err, want)
		}
	}
}
