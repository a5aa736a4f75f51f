package command

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The published runs are of full size, and of every kind that has verdicts.
func TestARunEndsOnAboutOneScreen(t *testing.T) {
	const mostLines = 55
	for _, name := range []string{"fig1", "fig4", "fig5", "fig13", "table2", "learning", "sensitivity", "codec-pace"} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.env = []string{"COLUMNS=100"}
			printed := l.run("replot", "-out", "run", inRepository(t, "results/published/"+name)).stdout.String()
			ending := "Report: " + filepath.Join("run", "report.html") + "\n"
			if strings.Count(printed, "\n") > mostLines || !strings.Contains(printed, "──") || !strings.HasSuffix(printed, ending) {
				t.Errorf("want a table and the report's path within %d lines:\n%s", mostLines, printed)
			}
			_, err := os.Stat(l.path("run/claims.md"))
			if hasClaims := err == nil; hasClaims != strings.Contains(printed, "In full: claims.md") {
				t.Errorf("the run has claims: %t, but printed:\n%s", hasClaims, printed)
			}
		})
	}
}
