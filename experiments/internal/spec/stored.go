package spec

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gvcsr/experiments/internal/tree"
)

// Upgrade returns the spec of a manifest of an earlier version, changed so that it means today what it meant then.
func Upgrade(text string, version int) (string, error) {
	if version > 1 {
		return text, nil
	}
	root, err := parseStored(text)
	if err != nil {
		return "", err
	}
	// In version 1, sets too were compared by their mean PSNR.
	if formOf(root).Sets && root.Get("psnr") == nil {
		root = root.With(root.Word("mean"), "psnr")
	}
	// Version 1 tried every candidate at every step, and widened no range.
	if formOf(root).allows("tuning") {
		root = root.With(root.Word("true"), "tuning", "exhaustive")
	}
	// Version 1 let an inherited sweep exceed the budget.
	if _, err := build(root, nil, false); errors.Is(err, errBudget) {
		root = override{[]string{"tuning", "budget"}, root.Word(strconv.Itoa(maxBudget))}.apply(root)
	}
	for _, d := range firstLearnerDefaults {
		root, err = d.pin(root)
		if err != nil {
			return "", err
		}
	}
	return root.YAML()
}

func parseStored(text string) (*tree.Node, error) {
	return parse(tree.Place{Source: "its spec", Line: 1}, []byte(text))
}

// MapPaths returns the YAML of a Spec with each dataset, file and folder passed through f, with its key.
// Absolute paths in a program's command and deps become relative to the folder in which it runs.
func MapPaths(text string, f func(key, path string) string) (string, error) {
	root, err := parseStored(text)
	if err != nil {
		return "", err
	}
	return mapPaths(root, f, shortWord).YAML()
}

// Paths lists what the YAML of a Spec names or may name: datasets, files, and the words of programs.
func Paths(text string) ([]string, error) {
	root, err := parseStored(text)
	if err != nil {
		return nil, err
	}
	var paths []string
	note := func(_, path string) string {
		paths = append(paths, path)
		return path
	}
	mapPaths(root, note, func(dir, word string) string { return note("", strings.TrimSuffix(dir, "/")+"/"+word) })
	return paths, nil
}

// mapPaths calls path with a key and its value, and word with a program's folder and one of its words.
func mapPaths(n *tree.Node, path, word func(string, string) string) *tree.Node {
	out := *n
	out.Items, out.Fields = slices.Clone(n.Items), slices.Clone(n.Fields)
	for i, item := range n.Items {
		out.Items[i] = mapPaths(item, path, word)
	}
	for i, f := range n.Fields {
		switch {
		case f.Key == "params" || f.Key == "sweep": // a program may have parameters of any name
		case f.Value.Kind != tree.Map && slices.Contains([]string{"train", "test", "file", "dir"}, f.Key):
			out.Fields[i].Value = mapWords(f.Value, func(text string) string { return path(f.Key, text) })
		case f.Value.Kind != tree.Map && slices.Contains(programWords, f.Key) && n.Get("dir") != nil:
			out.Fields[i].Value = mapWords(f.Value, func(text string) string { return word(n.Get("dir").Text, text) })
		default:
			out.Fields[i].Value = mapPaths(f.Value, path, word)
		}
	}
	return &out
}

// mapWords applies f to a single value, or to each of a list.
func mapWords(n *tree.Node, f func(string) string) *tree.Node {
	if n.Kind == tree.List {
		return mapItems(n, func(item *tree.Node) *tree.Node { return mapWords(item, f) })
	}
	out := *n
	if n.Kind == tree.Scalar {
		out.Text = f(n.Text)
	}
	return &out
}

// shortWord takes the absolute path out of a program's word, which may be one alone or as in --option=PATH.
func shortWord(dir, word string) string {
	path := word
	if _, value, ok := strings.Cut(word, "="); ok && !filepath.IsAbs(word) {
		path = value
	}
	if !filepath.IsAbs(path) {
		return word
	}
	option := strings.TrimSuffix(word, path)
	if onPath, _ := exec.LookPath(filepath.Base(path)); onPath == word {
		return filepath.Base(path)
	}
	from, errFrom := filepath.EvalSymlinks(dir)
	short, errShort := filepath.Rel(from, path)
	_, errPath := os.Stat(path) // a word that names nothing may be no path at all
	if cmp.Or(errFrom, errShort, errPath) != nil {
		return word
	}
	return option + "./" + filepath.ToSlash(short)
}

// Inputs lists the folders of images and the files that a run of the spec reads, as far as it names them by paths.
func (s *Spec) Inputs() []string {
	var inputs []string
	for _, o := range s.Overlays {
		inputs = append(inputs, string(o.File))
	}
	for _, p := range s.Panels {
		inputs = slices.Concat(inputs, p.Train, p.Test)
		for _, m := range p.Methods {
			inputs = append(inputs, m.Dictionary.File)
		}
	}
	slices.Sort(inputs)
	return slices.DeleteFunc(slices.Compact(inputs), func(name string) bool { return !filepath.IsAbs(name) })
}
