package command

import (
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// A page is a Markdown file, parsed as GitHub would.
type page struct {
	source []byte
	root   ast.Node
}

func readPage(t *testing.T, path string) page {
	t.Helper()
	source := must(os.ReadFile(path))(t)
	return page{source, goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))}
}

// within returns the nodes of type T at or under root, in reading order.
func within[T ast.Node](root ast.Node) []T {
	var found []T
	if node, ok := root.(T); ok {
		found = append(found, node)
	}
	for child := root.FirstChild(); child != nil; child = child.NextSibling() {
		found = append(found, within[T](child)...)
	}
	return found
}

// targets returns what the page's links and pictures point at.
func (p page) targets() []string {
	var targets []string
	for _, link := range within[*ast.Link](p.root) {
		targets = append(targets, string(link.Destination))
	}
	for _, picture := range within[*ast.Image](p.root) {
		targets = append(targets, string(picture.Destination))
	}
	return targets
}

var notInAnchor = regexp.MustCompile(`[^\pL\pM\p{Nd}_ -]`)

// anchors returns GitHub's names for the headings: in lower case, without punctuation,
// with hyphens for spaces, and numbered where they repeat.
func (p page) anchors() []string {
	var anchors []string
	seen := map[string]int{}
	for _, heading := range within[*ast.Heading](p.root) {
		var title []byte
		for _, part := range within[*ast.Text](heading) {
			title = append(title, part.Value(p.source)...)
		}
		name := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(string(title)), ""), " ", "-")
		if seen[name]++; seen[name] > 1 {
			name += "-" + strconv.Itoa(seen[name]-1)
		}
		anchors = append(anchors, name)
	}
	return anchors
}

// followLinks returns the files that a page points at, and its links that lead nowhere.
// Addresses on the web are not followed.
func followLinks(t *testing.T, path string) (files, broken []string) {
	t.Helper()
	for _, target := range readPage(t, path).targets() {
		address := must(url.Parse(target))(t)
		if address.Scheme != "" {
			continue
		}
		file := path
		if address.Path != "" {
			file = filepath.Join(filepath.Dir(path), filepath.FromSlash(address.Path))
		}
		if _, err := os.Stat(file); err != nil || address.Fragment != "" && !slices.Contains(readPage(t, file).anchors(), address.Fragment) {
			broken = append(broken, target)
		}
		files = append(files, file)
	}
	return files, broken
}

func TestEveryLinkResolvesAndEveryPageIsLinked(t *testing.T) {
	files := []string{inRepository(t, "README.md")}
	check(t, filepath.WalkDir(inRepository(t, "docs"), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return err
	}))
	var linked []string
	for _, file := range files {
		if filepath.Ext(file) != ".md" {
			continue
		}
		targets, broken := followLinks(t, file)
		for _, target := range broken {
			t.Errorf("%s: %s leads nowhere", file, target)
		}
		linked = append(linked, slices.DeleteFunc(targets, func(target string) bool { return target == file })...)
	}
	for _, file := range files[1:] {
		if !slices.Contains(linked, file) {
			t.Errorf("no page links to %s", file)
		}
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	l := newLab(t)
	l.write("b.md", "# Bjøntegaard's `bd`, again\n# Twice\n# Twice\n```\n# Code\n```\n")
	l.write("a.md", "# Here\n[1](#here) [2](b.md#bjøntegaards-bd-again) [3](b.md#twice-1) [4](https://example.com/x) `[5](no.md)`\n\n"+
		"| x |\n|---|\n| [6](c.md) [7](#there) [8](b.md#code) ![9](c.png) |\n")
	if _, broken := followLinks(t, l.path("a.md")); !slices.Equal(broken, []string{"c.md", "#there", "b.md#code", "c.png"}) {
		t.Errorf("broken links: %q", broken)
	}
}
