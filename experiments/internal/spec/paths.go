package spec

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"gvcsr/experiments/internal/tree"
)

// InWord is the key with which MapPaths passes a path that stands in a program's word or parameter.
const InWord = "word"

// MapPaths returns the YAML of a Spec with each dataset, file and folder passed through f, with its key.
// In a program's words and parameters it passes the absolute paths. One that f makes relative is
// written as {path:./NAME}, since a plain one would start from wherever the program then is.
func MapPaths(text string, f func(key, path string) string) (string, error) {
	root, err := parseStored(text)
	if err != nil {
		return "", err
	}
	inWord := func(path string) string {
		path = f(InWord, path)
		if filepath.IsAbs(path) {
			return path
		}
		return "{path:" + path + "}"
	}
	return mapPaths(root, f, func(_, word string) string { return mapWordsPaths(word, inWord) }).YAML()
}

// Paths lists what the YAML of a Spec names or may name: datasets, files, and the words of programs.
func Paths(text string) ([]string, error) {
	root, err := parseStored(text)
	if err != nil {
		return nil, err
	}
	var paths []string
	note := func(path string) string {
		paths = append(paths, path)
		return path
	}
	noteWord := func(dir, word string) string {
		if dir != "" {
			note(strings.TrimSuffix(dir, "/") + "/" + word)
		}
		return mapWordsPaths(word, note)
	}
	mapPaths(root, func(_, path string) string { return note(path) }, noteWord)
	return paths, nil
}

// mapPaths calls path with a key and its value, and word with a program's folder and one of its words.
// A parameter is a word without a folder.
func mapPaths(n *tree.Node, path, word func(string, string) string) *tree.Node {
	out := *n
	out.Items, out.Fields = slices.Clone(n.Items), slices.Clone(n.Fields)
	for i, item := range n.Items {
		out.Items[i] = mapPaths(item, path, word)
	}
	for i, f := range n.Fields {
		isMap := f.Value.Kind == tree.Map
		switch {
		case f.Key == "params" || f.Key == "sweep": // a program may have parameters of any name
			out.Fields[i].Value = mapWords(f.Value, func(text string) string { return word("", text) })
		case !isMap && slices.Contains([]string{"train", "test", "file", "dir"}, f.Key):
			out.Fields[i].Value = mapWords(f.Value, func(text string) string { return path(f.Key, text) })
		case !isMap && slices.Contains(programWords, f.Key):
			dir, words := "", f.Value
			if n.Get("dir") != nil {
				dir = n.Get("dir").Text
			}
			if f.Key != "deps" {
				words = byItsName(words)
			}
			out.Fields[i].Value = mapWords(words, func(text string) string { return word(dir, text) })
		default:
			out.Fields[i].Value = mapPaths(f.Value, path, word)
		}
	}
	return &out
}

// mapWords applies f to a single value, or to each within a list or a map.
func mapWords(n *tree.Node, f func(string) string) *tree.Node {
	out := *n
	out.Items, out.Fields = slices.Clone(n.Items), slices.Clone(n.Fields)
	for i, item := range n.Items {
		out.Items[i] = mapWords(item, f)
	}
	for i, field := range n.Fields {
		out.Fields[i].Value = mapWords(field.Value, f)
	}
	if n.Kind == tree.Scalar {
		out.Text = f(n.Text)
	}
	return &out
}

// byItsName takes the folder off a command's executable, if its name alone finds it.
func byItsName(command *tree.Node) *tree.Node {
	if len(command.Items) == 0 {
		return command
	}
	executable := command.Items[0]
	name := filepath.Base(executable.Text)
	found, _ := exec.LookPath(name) // if it is not found, the paths differ
	if found != executable.Text || !filepath.IsAbs(found) {
		return command
	}
	out := *command
	out.Items = slices.Concat([]*tree.Node{executable.Word(name)}, command.Items[1:])
	return &out
}

// separators are what may stand around a path within a word, as in --weights=PATH or in a line for a shell.
const separators = " \t\n\"'=:,;()[]<>|&"

var storedPath = regexp.MustCompile(`^\{path:([^}]*)\}`)

// mapWordsPaths applies f to each absolute or stored path within a word.
func mapWordsPaths(word string, f func(path string) string) string {
	var out strings.Builder
	mayStart := true
	for word != "" {
		text, length := word[:1], 1
		if stored := storedPath.FindStringSubmatch(word); stored != nil {
			text, length = f(stored[1]), len(stored[0])
		} else if mayStart {
			if path := leadingPath(word); path != "" {
				text, length = f(path), len(path)
			}
		}
		out.WriteString(text)
		mayStart = strings.ContainsRune(separators, rune(word[length-1]))
		word = word[length:]
	}
	return out.String()
}

// leadingPath returns the longest absolute path with which text begins, and that leads to something.
// A path may hold spaces, and text that leads nowhere may be no path at all. Devices are the same everywhere.
func leadingPath(text string) (path string) {
	const maxLength = 4096
	text, _, _ = strings.Cut(text[:min(len(text), maxLength)], "}")
	if !filepath.IsAbs(text) || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/dev/") {
		return ""
	}
	for end := len(text); end > 1; end-- {
		endsName := end == len(text) || strings.ContainsRune(separators+`/\`, rune(text[end]))
		isPlain := filepath.Clean(text[:end]) == filepath.FromSlash(text[:end]) // so it comes back as it is written
		if !endsName || !isPlain {
			continue
		}
		if _, err := os.Stat(text[:end]); err == nil {
			return text[:end]
		}
	}
	return ""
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
