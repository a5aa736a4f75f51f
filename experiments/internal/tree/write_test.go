package tree

import (
	"os/exec"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
)

func TestPyYAMLReadsWhatWeMean(t *testing.T) {
	n := parse(t, "f", `
numbers: [1e-2, 1E3, 1.5e3, 1.0e-2, -.5, +.5e1, .5, 5., 010, 08, 1_000, 1_0.5, 12, 18446744073709551615]
truths: [true, False]
words: [yes, No, on, OFF, y, 0o7, 0x1F, 0b11, 1:30, 2024-01-31, 2024-1-3 10:00:00, =, .inf, .nan, "1e-2", "12", "true", 1.2.3, "?x"]
on: {no: 1, 010: 2}
`)
	text, err := n.YAML()
	if err != nil {
		t.Fatal(err)
	}
	if err := roundTrip(n); err != nil {
		t.Error(err)
	}
	cmd := exec.CommandContext(t.Context(), testkit.NeedPython(t, "yaml"), "-c", "import sys, yaml; print(yaml.safe_load(sys.stdin))")
	cmd.Stdin = strings.NewReader(text)
	got, err := cmd.CombinedOutput()
	const want = `{'numbers': [0.01, 1000.0, 1500.0, 0.01, -0.5, 5.0, 0.5, 5.0, 10.0, 8.0, 1000, 10.5, 12, 18446744073709551615], 'truths': [True, False], ` +
		`'words': ['yes', 'No', 'on', 'OFF', 'y', '0o7', '0x1F', '0b11', '1:30', '2024-01-31', '2024-1-3 10:00:00', '=', '.inf', '.nan', '1e-2', '12', 'true', '1.2.3', '?x'], ` +
		`'on': {'no': 1, '010': 2}}` + "\n"
	if err != nil || string(got) != want {
		t.Errorf("PyYAML reads\n%s\nas %s (%v)", text, got, err)
	}
}
