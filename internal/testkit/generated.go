package testkit

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"
)

// GeneratedNotice opens every page of the generated reference.
const GeneratedNotice = "<!-- Generated from the tables in the code. Change those, and run scripts/reference. -->\n"

// Current fails if a generated file does not hold the text. Under scripts/reference it writes the file instead.
func Current(t testing.TB, path, text string) {
	t.Helper()
	if os.Getenv("GVCSR_RENEW") != "" {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil { //nolint:gosec // a page of the manual
			t.Fatal(err)
		}
		return
	}
	stored, err := os.ReadFile(path)
	if err != nil || string(stored) != text {
		t.Errorf("%s is out of date; run scripts/reference", path)
	}
}

// TableRow returns a line of a Markdown table whose cells are Markdown.
func TableRow(cells ...string) string {
	escape := strings.NewReplacer("|", `\|`, "\n", " ")
	row := "|"
	for _, cell := range cells {
		row += " " + escape.Replace(cell) + " |"
	}
	return row + "\n"
}

// TableHead returns the first two lines of a Markdown table, after an empty one.
func TableHead(titles ...string) string {
	return "\n" + TableRow(titles...) + strings.Repeat("|---", len(titles)) + "|\n"
}

// Validator returns a function that checks YAML against a JSON Schema, by a validator that is not ours.
func Validator(t testing.TB, schema []byte) func(text []byte) error {
	t.Helper()
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(schema))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("schema.json", document); err != nil {
		t.Fatal(err)
	}
	compiled, err := compiler.Compile("schema.json")
	if err != nil {
		t.Fatal(err)
	}
	return func(text []byte) error {
		var value any
		if err := yaml.Unmarshal(text, &value); err != nil {
			t.Fatal(err)
		}
		return compiled.Validate(value)
	}
}
