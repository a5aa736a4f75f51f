package experiments

import (
	"cmp"
	"embed"
	"io/fs"
	"slices"
	"strings"

	"gvcsr/experiments/internal/spec"
)

//go:embed *.yaml *.csv golden
var bundled embed.FS

// Bundled lists the specs that are built in, such as "fig5.yaml", in the paper's order.
func Bundled() []string {
	names, _ := fs.Glob(bundled, "*.yaml") // the pattern is well formed
	rank := func(name string) int {
		switch {
		case strings.HasPrefix(name, "fig"):
			return len(name) // fig9 before fig10
		case strings.HasPrefix(name, "table"):
			return 100
		case strings.HasPrefix(name, "our-"):
			return 101
		default:
			return 102
		}
	}
	slices.SortFunc(names, func(a, b string) int {
		byName := cmp.Compare(strings.TrimSuffix(a, ".yaml"), strings.TrimSuffix(b, ".yaml"))
		return cmp.Or(cmp.Compare(rank(a), rank(b)), byName)
	})
	return names
}

// All lists those of the bundled specs that need only pinned data. The others train on the publisher's CSIQ.
func All() []string {
	return slices.DeleteFunc(Bundled(), func(name string) bool { return strings.HasPrefix(name, "csiq30-") })
}

// Paper lists those of the bundled specs that are the paper's figures and its table.
func Paper() []string {
	return slices.DeleteFunc(Bundled(), func(name string) bool {
		return !strings.HasPrefix(name, "fig") && !strings.HasPrefix(name, "table")
	})
}

// BundledFiles returns the text of a bundled spec and of the tables of curves that it names, by their names.
func BundledFiles(name string) (map[string][]byte, error) {
	text, err := bundled.ReadFile(name)
	if err != nil {
		return nil, invalid(err)
	}
	files := map[string][]byte{name: text}
	tables, _ := fs.Glob(bundled, "*.csv") // the pattern is well formed
	for _, table := range tables {
		if strings.Contains(string(text), table) {
			files[table], _ = bundled.ReadFile(table) // Glob has found it
		}
	}
	return files, nil
}

// Schema returns the JSON Schema of a spec, with which an editor completes and checks one.
// It knows the parameters of the methods that have been registered.
func Schema() ([]byte, error) { return spec.Schema() }

// Describe returns the title of a bundled spec.
func Describe(name string) (string, error) {
	document, err := spec.ReadBundled(name, bundled)
	if err != nil {
		return "", invalid(err)
	}
	return document.Title(), nil
}
