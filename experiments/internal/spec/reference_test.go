package spec

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

// In these texts an apostrophe stands for a backquote.
const referenceOpening = `# The keys of a spec

A spec is a YAML file that states one experiment. It is checked whole before any work starts, and a fault is reported
with its file and line. Wherever a list is wanted, a single value may stand for a list of one.
The parameters of the coders, learners and codecs are on the [page of methods](methods.md).

An editor that has a YAML language server can complete and check a spec. Write the [schema](gvcsr.schema.json)
beside the spec with 'gvcsr schema > gvcsr.schema.json', and make this its first line:

    # yaml-language-server: $schema=gvcsr.schema.json

The schema checks names, types and ranges. 'gvcsr -exp SPEC -dry-run' also checks that the keys fit together.
`

const referenceLayers = `
## Layers

A run lays these over each other, and a later one overrides an earlier one:

1. the spec that 'extends' names;
2. the spec itself;
3. its 'fallback', if data is absent;
4. its 'quick', under '-quick';
5. each item of 'panels';
6. each item of 'variants';
7. each '-set KEY=VALUE' of the [command line](commands.md).

Maps are merged key by key, and any other value replaces the earlier one. 'null' removes a method or a parameter.
`

func TestTheReferenceIsCurrent(t *testing.T) {
	table, err := readKeyTable(keysText)
	if err != nil {
		t.Fatal(err)
	}
	schema, err := Schema()
	if err != nil {
		t.Fatal(err)
	}
	page := testkit.GeneratedNotice + strings.ReplaceAll(referenceOpening, "'", "`")
	for _, s := range table {
		page += "\n## " + s.Title + "\n"
		if s.About != "" {
			page += "\n" + s.About + "\n"
		}
		if s.name == kindsSection {
			page += kindsReference(t, s)
		} else {
			page += keysReference(t, table, s)
		}
	}
	page += strings.ReplaceAll(referenceLayers, "'", "`") + limitsReference()
	testkit.Current(t, "../../../docs/reference/spec.md", page)
	testkit.Current(t, "../../../docs/reference/gvcsr.schema.json", string(schema))
}

func keysReference(t *testing.T, table keyTable, s *section) string {
	text := testkit.TableHead("Key", "Type", "Default", "Meaning")
	for _, k := range s.keys {
		value, err := table.shapeOf(k)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.HasSuffix(strings.TrimSuffix(k.About, `"`), ".") {
			t.Errorf("the description of %s in %s is no full sentence", k.name, s.name)
		}
		defaultText := k.defaultText()
		if k.required() {
			defaultText = "required"
		}
		text += testkit.TableRow("`"+k.name+"`", value.words, defaultText, k.About)
	}
	return text
}

func kindsReference(t *testing.T, s *section) string {
	list := func(keys string) string {
		if keys == "" {
			return ""
		}
		return "`" + strings.Join(strings.Fields(keys), "`, `") + "`"
	}
	text := fmt.Sprintf("Every kind accepts %s, `extends`, `quick` and `fallback`.\n", list(commonKeys))
	text += testkit.TableHead("Kind", "What it does", "It needs", "It also accepts", "A method's keys, beside its labels")
	for _, kind := range Kinds() {
		f := kind.Form()
		i := slices.IndexFunc(s.keys, func(k keyRow) bool { return k.name == f.Name })
		if i < 0 {
			t.Fatalf("keys.yaml does not describe the kind %s", f.Name)
		}
		text += testkit.TableRow(list(f.Name), s.keys[i].About, list(f.Needs), list(f.May), list(f.Method))
	}
	return text
}

func limitsReference() string {
	text := "\n## Limits\n\nA spec that exceeds one of these is refused. So is a run of more than 250,000 separate computations.\n" + testkit.TableHead("What", "At most")
	for _, limit := range []struct {
		what string
		most int
	}{
		{"Bytes in a spec's file", tree.MaxBytes},
		{"Bytes of text, with YAML's aliases expanded", 2 * tree.MaxBytes},
		{"Values, with YAML's aliases expanded", tree.MaxValues},
		{"Depth of nesting", tree.MaxDepth},
		{"Keys in one map", tree.MaxKeys},
		{"Specs that extend each other", maxExtends},
		{"Panels times variants", maxPanels},
		{"Seeds", maxSeeds},
		{"Figures", maxViews},
		{"Datasets in one list", maxDatasets},
		{"Values in a grid", maxGrid},
		{"Candidates in one sweep", maxBudget},
		{"Candidates in all sweeps together", maxCandidates},
		{"Atoms", sparse.MaxAtoms},
		{"Bytes in a figure's title or footer, or in a caption", maxWords},
	} {
		text += testkit.TableRow(limit.what, fmt.Sprint(limit.most))
	}
	return text
}

func TestEveryKeyNeedsADescription(t *testing.T) {
	for _, c := range []struct{ old, edited, want string }{
		{"    patches:\n", "    tiles:\n", "does not describe the key patches"},
		{"    patches:\n", "    tiles:\n", "describes tiles in conditions, which nothing reads"},
		{"about: The number of training patches.", "default: Many.", `patches lacks the key "about"`},
	} {
		_, err := readKeyTable([]byte(strings.Replace(string(keysText), c.old, c.edited, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
