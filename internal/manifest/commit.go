package manifest

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"

	"gvcsr/internal/process"
)

var (
	// The go command runs a binary from its work folder, or from the build cache, wherever that is.
	runByGo = regexp.MustCompile(`/go-build\d+/b\d+/|/[0-9a-f]{64}-d/[^/]+$`)

	notBuiltIn = regexp.MustCompile(`\.md$|_test\.go$|(^|/)testdata/|` +
		`^(docs|examples|scripts|results/published|\.[^/]*)(/|$)`)
)

// unstampedCommit makes up for a build that holds no commit, as after `go run`, with
// -buildvcs=false or in a git worktree. It asks the checkout that the binary was built from.
func unstampedCommit() (commit string, modified bool) {
	executable, err := os.Executable()
	_, source, _, _ := runtime.Caller(0)
	root, inTree := strings.CutSuffix(source, "internal/manifest/commit.go")
	if err != nil || !inTree || !filepath.IsAbs(root) {
		return "", false
	}
	return commitOf(executable, root)
}

// commitOf names no commit if a source has changed since the executable was built.
func commitOf(executable, root string) (commit string, modified bool) {
	failed := false // without git, the commit stays unknown
	git := func(args ...string) string {
		// Naming the folder keeps git from answering for an enclosing repository.
		args = append([]string{"--no-optional-locks", "--git-dir=.git"}, args...)
		out, err := process.Command{Program: "git", Args: args, Dir: root}.Output(context.Background())
		failed = failed || err != nil
		return strings.TrimSpace(string(out))
	}
	commit = git("rev-parse", "--verify", "--quiet", "HEAD")
	if failed {
		return "", false
	}
	if !runByGo.MatchString(filepath.ToSlash(executable)) {
		built := changedAt(executable)
		for name := range strings.SplitSeq(git("ls-files", "-z"), "\x00") {
			if name != "" && !notBuiltIn.MatchString(name) && changedAt(filepath.Join(root, name)).After(built) {
				return "", false
			}
		}
	}
	modified = git("status", "--porcelain") != ""
	if failed {
		return "", false
	}
	return commit, modified
}

// changedAt is the zero time for a file that is gone.
func changedAt(path string) time.Time {
	info, err := os.Stat(path)
	if err != nil {
		return time.Time{}
	}
	return info.ModTime()
}
