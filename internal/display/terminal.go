package display

import (
	"os"
	"strconv"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"golang.org/x/term"
)

const (
	logWidth   = 100 // for output that goes to a file or a pipe
	leastWidth = 40  // below this, lines that the terminal folds read better than ours
)

// Width returns the columns that output may fill: $COLUMNS, or else those of the
// terminal on standard output, or else 100.
func Width() int {
	width, err := strconv.Atoi(os.Getenv("COLUMNS"))
	if err != nil || width < 1 {
		width, _, err = term.GetSize(int(os.Stdout.Fd()))
	}
	if err != nil || width < 1 {
		return logWidth
	}
	return max(width, leastWidth)
}

// Printable keeps a label from moving the terminal's cursor.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// Columns returns how many columns a line takes. A Chinese character takes two.
func Columns(line string) int { return twwidth.Width(line) }

// Wrap breaks text into lines of at most width columns, between words if it can,
// or else after a hyphen. There is always at least one line.
func Wrap(text string, width int) []string {
	if Columns(text) <= width {
		return []string{text}
	}
	lines := []string{""}
	for _, word := range strings.Fields(text) {
		if last := &lines[len(lines)-1]; *last != "" && Columns(*last+" "+word) <= width {
			*last += " " + word
			continue
		} else if *last != "" {
			lines = append(lines, "")
		}
		for _, part := range strings.SplitAfter(word, "-") {
			if last := lines[len(lines)-1]; last != "" && Columns(last+part) > width {
				lines = append(lines, "")
			}
			for _, r := range part {
				if last := lines[len(lines)-1]; last != "" && Columns(last+string(r)) > width {
					lines = append(lines, "")
				}
				lines[len(lines)-1] += string(r)
			}
		}
	}
	return lines
}

// Fold wraps each line of a listing that is wider than width. The rest of the line
// hangs under the last column that leaves it room; two spaces part the columns.
func Fold(listing string, width int) string {
	lines := strings.Split(listing, "\n")
	for i, line := range lines {
		if Columns(line) <= width {
			continue
		}
		head := ""
		for at := 2; at < len(line) && at <= 2*width; at++ {
			if line[at-2:at] == "  " && line[at] != ' ' && Columns(line[:at]) <= 3*width/5 {
				head = line[:at]
			}
		}
		indent := Columns(head)
		lines[i] = head + strings.Join(Wrap(line[len(head):], width-indent), "\n"+strings.Repeat(" ", indent))
	}
	return strings.Join(lines, "\n")
}
