package spec

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"gvcsr/experiments/internal/external"
	"gvcsr/experiments/internal/tree"
)

// A programFile has a Command or, for a codec, Encode and Decode.
type programFile struct {
	Place   tree.Place
	Command *tree.Node `key:"command"`
	Encode  *tree.Node `key:"encode"`
	Decode  *tree.Node `key:"decode"`
	Deps    []string   `key:"deps"`
	Dir     Path       `key:"dir"`
	Timeout duration   `key:"timeout"`
	Package string     `key:"package"`
}

// programWords are the keys of a program whose items may be paths from its dir.
var programWords = []string{"command", "encode", "decode", "deps"}

func (f *programFile) isCodec() bool { return f != nil && (f.Encode != nil || f.Decode != nil) }

// takes reports whether a command has a word for the parameter.
func (f *programFile) takes(param string) bool {
	words := slices.Concat(f.Command.Each(), f.Encode.Each(), f.Decode.Each())
	return slices.ContainsFunc(words, func(word *tree.Node) bool { return strings.Contains(word.Text, "{"+param+"}") })
}

// program returns the command under a key, with the values in place of their {name}s.
func (f *programFile) program(key string, command *tree.Node, values []tree.Field) (external.Program, error) {
	p := external.Program{Timeout: time.Duration(f.Timeout), Package: f.Package, Deps: slices.Clone(f.Deps)}
	if command == nil {
		return p, f.Place.Errorf("program lacks the key %q", key)
	}
	p.Dir = cmp.Or(string(f.Dir), command.Dir)
	if err := command.Want(tree.List, key); err != nil {
		return p, err
	}
	if err := tree.Decode(command, key+` (quote a word such as "{dict}")`, &p.Command); err != nil {
		return p, err
	}
	var swaps []string
	for _, v := range values {
		if err := v.Value.Want(tree.Scalar, v.Key); err != nil {
			return p, err
		}
		if !f.takes(v.Key) {
			return p, v.Errorf("the command has no {%s} to take this parameter", v.Key)
		}
		swaps = append(swaps, "{"+v.Key+"}", v.Value.Text)
	}
	replacer := strings.NewReplacer(swaps...)
	for i, word := range p.Command {
		p.Command[i] = replacer.Replace(word)
	}
	for i, dep := range p.Deps {
		p.Deps[i] = fromHome(replacer.Replace(dep))
	}
	return p, nil
}

// single returns the program of a coder, a learner or a metric.
func (f *programFile) single(values []tree.Field) (external.Program, error) {
	if f.isCodec() {
		return external.Program{}, f.Place.Errorf("only a codec has encode and decode; this program needs a command")
	}
	return f.program("command", f.Command, values)
}

func (f *programFile) coder(values []tree.Field) (Coder, error) {
	program, err := f.single(values)
	return Coder{Program: &external.Coder{Program: program}, Setting: inWords(values, program.Dir)}, err
}

func (f *programFile) codec(name string, values []tree.Field) (external.Codec, error) {
	if f.Command != nil {
		return external.Codec{}, f.Command.Errorf("a codec's program has encode and decode in place of command")
	}
	encode, errOfEncode := f.program("encode", f.Encode, values)
	decode, errOfDecode := f.program("decode", f.Decode, values)
	return external.Codec{Name: name, Encode: encode, Decode: decode}, cmp.Or(errOfEncode, errOfDecode)
}

// inWords states the parameters of a program that runs in dir. Results show them, so paths start from there.
func inWords(values []tree.Field, dir string) string {
	shorten := func(path string) string {
		short, err := filepath.Rel(dir, path)
		if err != nil {
			return path
		}
		if filepath.IsLocal(short) && short != "." { // as it would read if only dir existed yet
			short = "./" + short
		}
		return filepath.ToSlash(short)
	}
	var words []string
	for _, v := range values {
		words = append(words, v.Key+"="+mapWordsPaths(v.Value.Text, shorten))
	}
	return strings.Join(words, " ")
}
