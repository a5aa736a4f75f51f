package curvefile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	maxTitleLines = 100 // how far into a file its header is sought
	maxColumns    = 1000
	maxCells      = 8 << 20 // as many as a file of 8 MiB holds, if no row is cut short
)

// A layout says where a table starts and how its cells are separated.
type layout struct {
	header    []string
	line      int // of the header; the rows follow it
	separator rune
}

// A row has trimmed cells, and at most as many as the header.
type row struct {
	line          int
	cells         []string
	rate, quality float64
}

// cell returns "" for a column that the row lacks, such as none.
func (r *row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r *row) set(column int, text string) {
	for len(r.cells) <= column {
		r.cells = append(r.cells, "")
	}
	r.cells[column] = text
}

// isFilled is false for the rules of a Markdown or ASCII table, too.
func isFilled(cell string) bool { return strings.Trim(cell, "-:=+ ") != "" }

func count(cells []string, matches func(string) bool) (n int) {
	for _, cell := range cells {
		if matches(cell) {
			n++
		}
	}
	return n
}

// uncommented returns a line without the marks that make it a comment.
func uncommented(line string) (bare string, isComment bool) {
	bare = strings.TrimLeft(line, "#% ")
	return bare, strings.ContainsAny(line[:len(line)-len(bare)], "#%")
}

// isProse tells a title such as "PSNR against bpp" from a header.
func isProse(cell string) bool {
	return slices.Contains([]string{"vs", "versus", "against", "and", "then", "of"}, squeezed(cell))
}

// namedLayout finds the last line above the first numbers that isHeader accepts. A comment
// serves only for want of another line, and only if it has a cell for each column.
func namedLayout(lines []string, isHeader func([]string) bool) (found layout, ok bool) {
	for _, separator := range ",;\t|& " {
		l, commented := layout{separator: separator}, true
		for i, line := range lines {
			bare, isComment := uncommented(line)
			cells := split(bare, separator)
			if l.line > 0 && !isComment && count(cells, looksNumeric) > 1 && !isHeader(cells) {
				if commented && len(cells) != len(l.header) {
					break
				}
				return l, true
			}
			if (commented || !isComment) && isHeader(cells) && !slices.ContainsFunc(cells, isProse) {
				if separator != ' ' && strings.HasPrefix(line, "#"+string(separator)) {
					cells[0] = unnamed // a column of row numbers
				}
				l.header, l.line, commented = cells, i+1, isComment
			}
		}
		if !ok && !commented { // its rows will show what is wrong
			found, ok = l, true
		}
	}
	return found, ok
}

// numberedLayout finds the first line with numbers in both columns. The line above it is the
// header if it has as many cells and is no comment. Otherwise the columns are named 1, 2 and so on.
func numberedLayout(lines []string, rate, quality int) (layout, bool) {
	for i, line := range lines {
		// The comma comes last, since it may be a decimal mark.
		for _, separator := range ";\t|& ," {
			first := row{cells: split(line, separator)}
			if isComment(line) || !isNumber(first.cell(rate)) || !isNumber(first.cell(quality)) {
				continue
			}
			l := layout{line: i, separator: separator}
			for ; l.line > 0; l.line-- {
				above := split(lines[l.line-1], separator)
				if isComment(lines[l.line-1]) || count(above, isFilled) == 0 {
					continue
				}
				if len(above) != len(first.cells) {
					break
				}
				if !looksNumeric(above[rate]) && !looksNumeric(above[quality]) {
					l.header = above
					return l, true
				}
			}
			for column := range first.cells {
				l.header = append(l.header, strconv.Itoa(column+1))
			}
			return l, true
		}
	}
	return layout{}, false
}

// likeliestHeader returns the words above the first numbers, for a message on what they lack.
func likeliestHeader(lines []string) (header []string, line int) {
	for i, text := range lines {
		if isComment(text) {
			continue
		}
		for _, separator := range ";\t|&, " {
			if count(split(text, separator), looksNumeric) < 2 {
				continue
			}
			if line == 0 {
				return nil, 0
			}
			return split(lines[line-1], separator), line
		}
		if strings.ContainsFunc(text, unicode.IsLetter) {
			line = i + 1
		}
	}
	return nil, 0
}

// isComment is false for a spreadsheet's #N/A.
func isComment(line string) bool {
	line = strings.TrimLeft(line, " ")
	return len(line) > 0 && (line[0] == '#' || line[0] == '%') &&
		(len(line) == 1 || strings.IndexByte("#% \t", line[1]) >= 0)
}

var (
	latexMarkup = regexp.MustCompile(`(?m)\\\\.*|^[ \t]*\\(hline|\w*rule|cline|end).*`)
	blanks      = strings.NewReplacer("\t", " ", "\u00a0", " ")
)

func newReader(text string, separator rune) *csv.Reader {
	switch separator {
	case ' ':
		text = blanks.Replace(text)
	case '&':
		text = latexMarkup.ReplaceAllString(text, "")
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = separator
	reader.FieldsPerRecord = -1
	reader.TrimLeadingSpace = separator != '\t' // it would swallow empty cells
	return reader
}

// split returns the cells of one line, or nil if it is not CSV.
func split(line string, separator rune) []string {
	cells, err := newReader(line, separator).Read()
	if err != nil {
		return nil
	}
	return trimmed(cells, separator)
}

// trimmed works in place. Where spaces separate the cells, a unit in brackets belongs to the cell before it.
func trimmed(cells []string, separator rune) []string {
	kept := cells[:0]
	for _, cell := range cells {
		cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
		switch {
		case separator == ' ' && cell == "":
		case separator == ' ' && len(kept) > 0 && len(kept[len(kept)-1]) < 100 && strings.ContainsAny(cell[:1], "(["):
			kept[len(kept)-1] += " " + cell
		default:
			kept = append(kept, cell)
		}
	}
	return kept
}

// rows returns the rows below the header, without comments, rules and empty rows.
func (l layout) rows(text string) ([]*row, error) {
	width := len(l.header)
	if width > maxColumns {
		return nil, fmt.Errorf("line %d: more columns than the limit of %d", l.line, maxColumns)
	}
	reader := newReader(l.body(text), l.separator)
	var rows []*row
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		cells = trimmed(cells, l.separator)
		advice := ""
		switch {
		case !slices.ContainsFunc(cells, isFilled):
			continue
		case len(rows)*width > maxCells:
			return nil, fmt.Errorf("line %d: more cells than the limit of %d", line, maxCells)
		case l.separator == ' ' && len(cells) != width && count(cells, looksNumeric) < 2:
			cells = []string{strings.Join(cells, " ")} // a remark
		case l.separator == ' ' && len(cells) != width:
			advice = "where names hold spaces or cells are empty, separate the cells by commas or tabs"
		case len(cells) > width && slices.ContainsFunc(cells[width:], isFilled):
			advice = "if the numbers hold commas, separate the cells by semicolons"
		}
		if advice != "" {
			return nil, fmt.Errorf("line %d: %d cells under a header of %d; %s", line, len(cells), width, advice)
		}
		rows = append(rows, &row{line: line, cells: cells[:min(len(cells), width)]})
	}
}

// body empties the titles, the header and the comments, so that the other lines keep their numbers.
func (l layout) body(text string) string {
	var body strings.Builder
	body.Grow(len(text))
	number := 0
	for line := range strings.SplitSeq(text, "\n") {
		number++
		if number > l.line && !isComment(line) {
			body.WriteString(line)
		}
		body.WriteByte('\n')
	}
	return body.String()
}
