package spec

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/fileio"
)

const maxExtends = 8

// A Document is a spec as written, laid over those it extends.
type Document struct {
	Dir string // of its file; empty for a bundled spec

	root     *tree.Node
	resolved bool // it is the YAML of a Spec, in which layers may have left claims without their methods
}

// Read loads the spec at a path or, if there is no such file, the bundled one of that name.
func Read(source string, bundled fs.FS) (*Document, error) {
	root, err := read(source, "", bundled, true, nil)
	if err != nil {
		return nil, err
	}
	return &Document{Dir: root.Dir, root: root}, nil
}

// ReadBundled is like Read, but looks at no file.
func ReadBundled(name string, bundled fs.FS) (*Document, error) {
	root, err := read(name, "", bundled, false, nil)
	return &Document{root: root}, err
}

// Parse reads the YAML of a Spec again. The source names it in errors.
func Parse(source, text string) (*Document, error) {
	root, err := parse(tree.Place{Source: source, Line: 1}, []byte(text))
	return &Document{root: root, resolved: true}, err
}

// Name returns the experiment's name under the overrides, even if the spec has faults.
func (d *Document) Name(overrides []string) string {
	sets, _ := parseSets(overrides) // faulty ones change nothing
	name := d.layered(nil, false, sets).Get("name")
	if name == nil || !isFileName(name.Text) {
		return "unnamed"
	}
	return name.Text
}

// Title returns the spec's title as written.
func (d *Document) Title() string {
	if title := d.root.Get("title"); title != nil {
		return title.Text
	}
	return ""
}

func parse(origin tree.Place, text []byte) (*tree.Node, error) {
	root, err := tree.Parse(origin, text)
	if err != nil {
		return nil, err
	}
	if err := root.Want(tree.Map, "the spec"); err != nil {
		return nil, err
	}
	return respell(root)
}

// read follows extends. The chain holds the files that led here.
func read(name, dir string, bundled fs.FS, files bool, chain []tree.Place) (*tree.Node, error) {
	origin, text, err := find(name, dir, bundled, files, chain)
	if err != nil {
		return nil, err
	}
	root, err := parse(origin, text)
	if err != nil {
		return nil, err
	}
	if root.Get("name") == nil {
		base := filepath.Base(origin.Source)
		root = root.With(root.Word(strings.TrimSuffix(base, filepath.Ext(base))), "name")
	}
	parent := root.Get("extends")
	if parent == nil {
		return root, nil
	}
	if err := parent.Want(tree.Scalar, "extends"); err != nil {
		return nil, err
	}
	if len(chain) == maxExtends {
		return nil, parent.Errorf("specs extend each other beyond the limit of %d", maxExtends)
	}
	base, err := read(parent.Text, origin.Dir, bundled, origin.Dir != "", append(chain, origin))
	if err != nil {
		return nil, parent.Errorf("extends: %w", err)
	}
	for _, own := range []string{"title", "description", "claims", "figures", "tables"} {
		base = base.Without(own)
	}
	for _, list := range layerLists {
		if root.Get(list) != nil {
			base = base.Without("quick", list).Without("fallback", list)
		}
	}
	if rival := rivalOf(root); rival != nil {
		for _, section := range []string{"quick", "fallback"} {
			base = base.Without(append([]string{section}, rival...)...)
		}
	}
	merged := overlay(base, root.Without("extends"))
	if fallback := merged.Get("fallback"); fallback != nil && fallback.Kind == tree.Null {
		merged = merged.Without("fallback")
	}
	return merged, nil
}

func find(name, dir string, bundled fs.FS, files bool, chain []tree.Place) (tree.Place, []byte, error) {
	path := name
	if !filepath.IsAbs(name) {
		path = filepath.Join(dir, name)
	}
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return tree.Place{}, nil, err
	}
	// A file may extend the bundled spec whose name it shares.
	circular := slices.ContainsFunc(chain, func(p tree.Place) bool {
		return p.Dir == folder && filepath.Base(p.Source) == filepath.Base(path)
	})
	info, statErr := os.Stat(path)
	if files && !circular && statErr == nil && !info.IsDir() {
		text, err := fileio.ReadText(path, tree.MaxBytes)
		return tree.Place{Source: path, Line: 1, Dir: folder}, text, err
	}
	for _, candidate := range []string{name, name + ".yaml"} {
		if text, err := fs.ReadFile(bundled, candidate); err == nil {
			return tree.Place{Source: candidate, Line: 1}, text, nil
		}
	}
	switch {
	case circular:
		err = fmt.Errorf("%s extends itself", path)
	case statErr == nil:
		err = fmt.Errorf("%s is a folder; name a spec, or the manifest.json of a run", path)
	case !errors.Is(statErr, fs.ErrNotExist):
		err = statErr
	default:
		names, _ := fs.Glob(bundled, "*.yaml") // the pattern is well formed
		err = fmt.Errorf("%q is neither a file nor a bundled spec%s", name, tree.Hint(name, names))
	}
	return tree.Place{}, nil, err
}
