package golden

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/display"
	"gvcsr/internal/manifest"
	"gvcsr/results"
)

// A Setup is what a run was made from.
type Setup struct {
	manifest.Manifest
	Spec *tree.Node
}

// changes collects rows of a table: what differs, and what it is in each of two runs.
type changes [][]string

func (c *changes) add(what, first, second string) {
	if first != second {
		*c = append(*c, []string{what, cmp.Or(first, none), cmp.Or(second, none)})
	}
}

// Changes returns what differs between the manifests of two runs, but for their dates and durations.
func Changes(first, second Setup) results.Table {
	var c changes
	c.inSpec("", first.Spec, second.Spec)
	c.inImages(imagesOf(first.Datasets), imagesOf(second.Datasets))
	c.add("code", first.Code.String(), second.Code.String())
	c.inTools("method", first.Methods, second.Methods)
	c.inTools("program", first.Programs, second.Programs)
	c.add("machine", first.Machine.String(), second.Machine.String())
	c.add("marks", strings.Join(first.Marks, "; "), strings.Join(second.Marks, "; "))
	c.add("could not run", missingText(first.Missing), missingText(second.Missing))
	c.add("manifest version", strconv.Itoa(first.Version), strconv.Itoa(second.Version))
	t := results.Table{Header: []string{"What differs", "First run", "Second run"}, Rows: c}
	if (first.Version == 1) != (second.Version == 1) && len(first.Programs) > 0 {
		t.Notes = []string{"One manifest is of version 1, which hashed programs in another way, " +
			"so the hashes differ even if the files do not."}
	}
	return t
}

// inSpec names each key by its path, and each item of a list by its name where it has one.
func (c *changes) inSpec(path string, a, b *tree.Node) {
	if !hasParts(a) || !hasParts(b) || a.Kind != b.Kind {
		first, second := clipped(inline(a), inline(b))
		c.add("spec: "+path, first, second)
		return
	}
	pair(parts(a), parts(b), func(f tree.Field) string { return f.Key }, func(f, g *tree.Field) {
		key := cmp.Or(f, g).Key
		c.inSpec(display.Joined(".", path, key), cmp.Or(f, &tree.Field{}).Value, cmp.Or(g, &tree.Field{}).Value)
	})
}

func hasParts(n *tree.Node) bool {
	return n != nil && (n.Kind == tree.Map || slices.ContainsFunc(n.Items, hasParts))
}

func parts(n *tree.Node) []tree.Field {
	fields := slices.Clone(n.Fields)
	for i, item := range n.Items {
		key := strconv.Itoa(i + 1)
		if name := cmp.Or(item.Get("name"), item.Get("label")); name != nil {
			key = name.Text
		} else if item.Kind == tree.Scalar {
			key = item.Text
		}
		fields = append(fields, tree.Field{Key: key, Value: item})
	}
	return fields
}

// inline writes a value on one line. One that is absent is empty.
func inline(n *tree.Node) string {
	if n == nil {
		return ""
	}
	var items []string
	for _, item := range n.Items {
		items = append(items, inline(item))
	}
	for _, f := range n.Fields {
		items = append(items, f.Key+": "+inline(f.Value))
	}
	switch n.Kind {
	case tree.List:
		return "[" + strings.Join(items, ", ") + "]"
	case tree.Map:
		return "{" + strings.Join(items, ", ") + "}"
	}
	return n.Text
}

// clipped cuts two long texts down to where they begin to differ.
func clipped(first, second string) (string, string) {
	const lead, most = 20, 100
	a, b := []rune(first), []rune(second)
	alike := 0
	for alike < min(len(a), len(b)) && a[alike] == b[alike] {
		alike++
	}
	clip := func(text []rune) string {
		if max(len(a), len(b)) > most && alike > lead {
			text = append([]rune("…"), text[alike-lead:]...)
		}
		if len(text) > most {
			return string(text[:most]) + "…"
		}
		return string(text)
	}
	return clip(a), clip(b)
}

func (c *changes) inImages(first, second []image) {
	for _, role := range []string{"train", "test"} {
		var gone, come, changed []string
		unlikeImages(first, second, func(a, b *image) {
			i := cmp.Or(a, b)
			name := i.dataset + "/" + i.name
			switch {
			case i.role != role:
			case b == nil:
				gone = append(gone, name)
			case a == nil:
				come = append(come, name)
			default:
				changed = append(changed, name)
			}
		})
		if len(gone)+len(come) > 0 {
			c.add(role+" images of one run only", abridged(gone), abridged(come))
		}
		if len(changed) > 0 {
			c.add(role+" images", abridged(changed), "other pixels")
		}
	}
}

// inTools passes over what only one run used, as the curves and the spec tell of that.
func (c *changes) inTools(kind string, first, second []manifest.Tool) {
	versions := func(tools []manifest.Tool, name string) string {
		var all []string
		for _, t := range tools {
			if t.Name == name {
				all = append(all, t.Version)
			}
		}
		slices.Sort(all)
		return strings.Join(slices.Compact(all), "; ")
	}
	seen := map[string]bool{}
	for _, t := range first {
		if now := versions(second, t.Name); now != "" && !seen[t.Name] {
			c.add(fmt.Sprintf("version of the %s %s", kind, t.Name), versions(first, t.Name), now)
		}
		seen[t.Name] = true
	}
}

func missingText(missing []manifest.Missing) string {
	var texts []string
	for _, m := range missing {
		texts = append(texts, m.Method+": "+m.Reason)
	}
	slices.Sort(texts)
	return strings.Join(slices.Compact(texts), "; ")
}
