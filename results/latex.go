package results

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"gvcsr/internal/display"
)

// Typesetting says how a table stands in a paper.
type Typesetting struct {
	Label        string  // for \ref; it is written as it is
	Caption      string  // in place of the Title
	CaptionLaTeX string  // in place of both, and written as it is
	Width        float64 // in inches; 0 for a column of any two-column page

	// Names gives the LaTeX for names, such as methods' labels, that fill a cell or stand in a title.
	// A name whose LaTeX is empty stays text, and no shorter one is looked for within it.
	Names map[string]string
	// HideMark is for those who give the warning in their own words.
	HideMark bool
}

const (
	narrowColumn = 3.2 // inches
	widestColumn = 5.0 // a wider table spans both columns
	emsPerInch   = 72 / 8.5
	pageLines    = 46 // what a float may have, beside its caption
)

func (s Typesetting) ems() float64 { return cmp.Or(s.Width, narrowColumn) * emsPerInch }

// LaTeX returns a table environment that needs the booktabs package alone; or several, if the rows would not
// fit on a page. Its text has the size of footnotes. It fits its width by its layout: see [arrange].
func (t Table) LaTeX() string {
	environment := "table"
	if t.Width > widestColumn {
		environment = "table*"
	}
	var notes []string
	noteLines := 0
	for _, note := range t.allNotes() {
		text := latexText(note)
		notes = append(notes, `\par{\raggedright `+text.source+`\par}`)
		noteLines += text.lines(t.ems())
	}
	pages := paginate(t.tabulars(), noteLines)
	var out strings.Builder
	for i, page := range pages {
		lines := t.latexCaption(i, len(pages))
		lines = append(lines, joinTabulars(page))
		if i == len(pages)-1 && len(notes) > 0 {
			lines = append(append(lines, `\par\smallskip`), notes...)
		}
		body := strings.Join(lines, "\n")
		opening := []string{`\begin{` + environment + `}`, `\centering\footnotesize`}
		opening = append(opening, display.LaTeXMacros(body)...)
		out.WriteString(strings.Join(append(opening, body, `\end{`+environment+`}`, ""), "\n"))
	}
	return out.String()
}

// Tabular returns the table without a float or a caption, for those who write their own. Its notes are comments,
// but the Mark is its last row.
func (t Table) Tabular() string {
	tabulars := t.tabulars()
	if mark := t.latexMark(); mark != "" {
		last := &tabulars[len(tabulars)-1]
		last.foot = last.span(latexText(mark))
	}
	body := joinTabulars(tabulars)
	var lines []string
	for _, note := range slices.Concat([]string{cmp.Or(t.Caption, t.latexTitle())}, t.allNotes()) {
		lines = append(lines, "% "+display.Printable(note))
	}
	lines = slices.Concat(lines, []string{`{\footnotesize`}, display.LaTeXMacros(body), []string{body + "}", ""})
	return strings.Join(lines, "\n")
}

func (t Table) latexMark() string {
	if t.HideMark {
		return ""
	}
	return t.Mark
}

// latexTitle is that of the only part, or else the table's own.
func (t Table) latexTitle() string {
	if parts := t.Parts(); len(parts) == 1 {
		return parts[0].Title
	}
	return t.Title
}

// allNotes returns those of all parts, each once.
func (t Table) allNotes() (notes []string) {
	for _, part := range t.Parts() {
		for _, note := range part.Notes {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}

// latexCaption returns the caption of one of a table's floats, and for the first the label.
func (t Table) latexCaption(page, pages int) []string {
	var count, mark string
	if pages > 1 {
		count = fmt.Sprintf(" (%d of %d)", page+1, pages)
	}
	if t.latexMark() != "" {
		mark = " " + sentence(t.Mark)
	}
	title := sentence(t.latexTitle() + count)
	if t.Caption != "" {
		title = t.Caption + count
	}
	if t.CaptionLaTeX+title+mark+t.Label == "" {
		return nil
	}
	full, listed := t.withNames(title).source, display.PlainLaTeX(title)
	if t.CaptionLaTeX != "" {
		full, listed = t.CaptionLaTeX+count, t.CaptionLaTeX+count
	}
	if mark != "" {
		if full != "" && !strings.ContainsAny(full[len(full)-1:], ".?!") {
			full += "."
		}
		full += " " + latexText(mark).source
	}
	// The small capitals of IEEEtran's captions are 6.4 pt high, and would turn dB into DB.
	lines := []string{`\caption[{` + listed + `}]{\textnormal{` + strings.TrimSpace(full) + `}}`}
	if page > 0 {
		return slices.Insert(lines, 0, `\addtocounter{table}{-1}`) // it is still the same table
	}
	if t.Label != "" {
		lines = append(lines, `\label{`+t.Label+`}`)
	}
	return lines
}

func sentence(text string) string {
	text = strings.Trim(text, ". ")
	if text == "" {
		return ""
	}
	return text + "."
}

// A piece is LaTeX with about the widths, in ems, that it takes on one line and that its longest word takes.
type piece struct {
	source      string
	width, word float64
}

func (p piece) lines(width float64) int {
	if p.width <= width {
		return 1
	}
	return int(1.15*p.width/width) + 1 // ragged lines are not full
}

// longestWord is the width in ems beyond which a word may be broken anywhere.
const longestWord = 10

var (
	minusSign    = regexp.MustCompile(`(^|[ \[])-(\d|inf)`)
	intervalText = regexp.MustCompile(`\[([+−]?[\d.e+-]+|[+−]?inf), ([+−]?[\d.e+-]+|[+−]?inf)\]`)
)

// latexText escapes text. It gives numbers a true minus sign, and keeps an interval on one line.
func latexText(text string) piece {
	if strings.Trim(text, "+.0123456789") == "" && len(text) <= longestWord { // most cells are such numbers
		width := display.LaTeXWidth(text)
		return piece{text, width, width}
	}
	const tie = "\x00" // which printable text does not have
	text = minusSign.ReplaceAllString(display.Printable(text), "$1−$2")
	text = intervalText.ReplaceAllString(text, "[$1,"+tie+"$2]")
	p := piece{width: display.LaTeXWidth(text)}
	var words []string
	for _, word := range strings.Fields(text) {
		width := display.LaTeXWidth(word)
		parts, joint := strings.Split(word, tie), "~"
		if width > longestWord {
			parts, joint = display.Letters(strings.Join(parts, " ")), `\allowbreak{}`
		}
		for i, part := range parts {
			parts[i] = display.LaTeX(part)
		}
		words = append(words, strings.Join(parts, joint))
		p.word = max(p.word, min(width, longestWord))
	}
	p.source = strings.Join(words, " ")
	return p
}

// latexCell returns a cell's text, or the LaTeX of the name that fills it.
func (s Typesetting) latexCell(text string) piece {
	source := s.Names[text]
	if source == "" {
		return latexText(text)
	}
	width := max(display.LaTeXWidth(text), display.SourceWidth(source))
	return piece{source: "{" + source + "}", width: width, word: min(width, longestWord)}
}

// withNames escapes a title, but for the names in it that have LaTeX.
func (s Typesetting) withNames(title string) piece {
	names := slices.Collect(maps.Keys(s.Names))
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	whole := latexText(title)
	for _, name := range names {
		before, after, found := strings.Cut(title, " "+name)
		if !found || (after != "" && !strings.ContainsAny(after[:1], " ,.")) {
			continue
		}
		if s.Names[name] != "" {
			space := after[:len(after)-len(strings.TrimLeft(after, " "))]
			own := s.latexCell(name)
			whole.source = latexText(before).source + " " + own.source + space + latexText(after).source
			whole.width += own.width - display.LaTeXWidth(name)
		}
		break
	}
	return whole
}
