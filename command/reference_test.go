package command

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"gvcsr/baselines/codecs"
	"gvcsr/datasets"
	"gvcsr/experiments"
	"gvcsr/internal/display"
	"gvcsr/internal/testkit"
	"gvcsr/metrics"
	"gvcsr/registry"
)

func TestTheReferenceIsCurrent(t *testing.T) {
	testkit.Current(t, "../docs/reference/commands.md", commandsPage(t))
	testkit.Current(t, "../docs/reference/methods.md", methodsPage(t))
}

// asCode matches what a help text quotes, its flags, and the names with underscores.
var asCode = regexp.MustCompile(`"[^"]+"|(?:^|\B)--?[a-z][a-z=-]*|\$?\b\w+_\w+(=\S*\w)?`)

// prose turns the plain text of the help into Markdown.
func prose(text string) string {
	var out strings.Builder
	end := 0
	for _, at := range asCode.FindAllStringIndex(text, -1) {
		out.WriteString(display.Markdown(text[end:at[0]]) + code(strings.Trim(text[at[0]:at[1]], `"`)))
		end = at[1]
	}
	return strings.ReplaceAll(out.String()+display.Markdown(text[end:]), `\|`, "|")
}

func code(text string) string {
	if text == "" {
		return ""
	}
	return "`" + text + "`"
}

func wantSentence(t *testing.T, name, text string) {
	t.Helper()
	if !strings.HasSuffix(text, ".") {
		t.Errorf("the description of %s is no full sentence: %q", name, text)
	}
}

func termTable(t *testing.T, heading string, terms []term) string {
	if len(terms) == 0 {
		return ""
	}
	text := testkit.TableHead(heading, "Meaning")
	for _, row := range terms {
		wantSentence(t, row.name, row.meaning)
		text += testkit.TableRow(code(row.name), prose(row.meaning))
	}
	return text
}

func commandsPage(t *testing.T) string {
	page := testkit.GeneratedNotice + "# Commands and flags\n\n" + prose(`"gvcsr help COMMAND" prints what this page says. `+
		`Flags may come before or after the arguments, and "--" ends them. Results go to standard output, `+
		`and progress and notices to standard error. A file is written whole or not at all.`) + "\n"
	page += termTable(t, "Exit code", exitCodes) + termTable(t, "Environment variable", variables)
	for _, cmd := range append([]command{experimentCommand}, commands()...) {
		title := cmd.name
		if title == "" {
			title = "Running an experiment"
		}
		page += fmt.Sprintf("\n## %s\n\n```text\n%s\n```\n", title, cmd.synopsis())
		for _, paragraph := range cmd.paragraphs() {
			page += "\n" + prose(paragraph) + "\n"
		}
		flags, _ := cmd.flags(&console{})
		page += termTable(t, "Part", cmd.parts) + termTable(t, "Flag", flagTerms(flags))
		if len(cmd.examples) > 0 {
			page += "\nFor example:\n\n    " + strings.Join(cmd.examples, "\n    ") + "\n"
		}
	}
	return page + "\n## completion\n\n```text\n" + strings.TrimPrefix(completionHelp, "usage: ") + "```\n"
}

func methodsPage(t *testing.T) string {
	page := testkit.GeneratedNotice + `# Methods, datasets and bundled specs

` + "`gvcsr list`" + ` prints most of this page, and also any methods that your own Go program has added.
[The algorithms](algorithms.md) defines the symbols, and says how each method works and where it departs from its source.
The defaults suit patches of 8×8 pixels with values from 0 to 255.

## Coders
` + rowsReference(t, registry.Coders()) + `
## Learners

A learner's default sparsity is lowered, if need be, to the number of atoms and to half the pixels of a patch.
The default βK of the GVCSR learner is γ if that is 4 or more, and otherwise γ²/4.
` + rowsReference(t, registry.Learners()) + codecsReference(t)

	page += "\n## Metrics\n\nThe PSNR is always measured. In colour, the others are the mean of their values for R, G and B.\n"
	page += testkit.TableHead("Name", "Metric", "Column in `points.csv`", "Least width and height", "Compared as")
	for _, m := range metrics.All() {
		page += testkit.TableRow(code(m.Name), m.Label, code(m.Column), fmt.Sprint(m.MinSide), m.Scale.Formula+" "+m.Unit)
	}

	page += "\n## Datasets\n" + testkit.TableHead("Name", "What it is", "Images", "How to get it", "Credit", "Terms")
	for _, d := range datasets.Catalogue() {
		source := "from <" + d.Address + ">"
		if d.Bundled {
			source = "built in"
		} else if d.Fetchable {
			source = code("gvcsr fetch " + d.Name)
		}
		page += testkit.TableRow(code(d.Name), prose(d.Title), fmt.Sprint(d.Count), source, prose(d.Credit), prose(d.Terms))
	}

	page += "\n## Bundled specs\n\n`gvcsr -exp NAME` runs one, and `gvcsr export NAME` writes it out.\n"
	page += testkit.TableHead("Name", "Title")
	for _, name := range experiments.Bundled() {
		page += testkit.TableRow(code(name), prose(must(experiments.Describe(name))(t)))
	}
	return page
}

func rowsReference(t *testing.T, rows []*registry.Method) (text string) {
	for _, m := range rows {
		text += fmt.Sprintf("\n### %s\n\n%s. It is %s. Source: %s.\n", m.Name, prose(m.Title), origins[m.Origin], m.Citation)
		if m.TakesCoder() {
			text += takesCoder + "\n"
		}
		text += paramsReference(t, m.Params())
	}
	return text
}

func paramsReference(t *testing.T, params []registry.Param) string {
	if len(params) == 0 {
		return ""
	}
	text := testkit.TableHead("Parameter", "Values", "Default", "Meaning")
	for _, p := range params {
		wantSentence(t, p.Name, p.Help)
		text += testkit.TableRow(code(p.Name), p.Accepts(), p.Default, prose(paramMeaning(p)))
	}
	return text
}

func codecsReference(t *testing.T) string {
	text := "\n## Codecs\n\nA codec trades rate for quality by one setting. A method's `settings` lists its values.\n"
	text += testkit.TableHead("Name", "What it is", "Colour", "Setting", "Default settings")
	var params string
	for _, codec := range registry.Codecs() {
		info := codec.Info()
		if info.Title == "" {
			t.Errorf("the codec %s has no title", info.Name)
		}
		colour := map[bool]string{true: "yes", false: "no"}[info.Colour]
		defaults := strings.ReplaceAll(strings.Trim(fmt.Sprint(info.Defaults), "[]"), " ", ", ")
		text += testkit.TableRow(code(info.Name), prose(info.Title), colour, settingText(info.Setting), defaults)
		if own := registry.CodecParams(codec); len(own) > 0 {
			params += "\n### " + info.Name + "\n" + paramsReference(t, own)
		}
	}
	return text + params
}

func settingText(s codecs.Setting) string {
	return fmt.Sprintf("%s, from %v to %v", s.Name, s.Min, s.Max)
}
