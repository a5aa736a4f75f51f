package tree

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"gvcsr/internal/display"
)

var libraryPrefix = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

// syntax words the library's complaint, and shows the lines around it. The library names the line on
// which the enclosing block began, if any, so the fault lies between that and the last byte that it read.
func (r *reader) syntax(complaint error, bytesRead int) error {
	const (
		linesShown = 5 // at either end of that stretch
		lineLength = 100
	)
	last := 1 + strings.Count(strings.TrimRight(r.text[:bytesRead], " \n"), "\n")
	named := last
	if match := libraryPrefix.FindStringSubmatch(complaint.Error()); match != nil && match[1] != "" {
		named, _ = strconv.Atoi(match[1])
		named = min(named, last)
	}
	message := "not valid YAML: " + libraryPrefix.ReplaceAllString(complaint.Error(), "")
	if r.origin.Line == 0 { // the value of a flag, which the place shows
		return r.origin.Errorf("%s", message)
	}
	first := max(1, named-2)
	for number := first; number <= last; number++ {
		if number == first+linesShown && number <= last-linesShown {
			message += "\n       ..."
			number = last - linesShown + 1
		}
		line := r.line(number)
		shown := display.Printable(strings.ToValidUTF8(strings.ReplaceAll(line, "\t", "<tab>"), "\uFFFD"))
		message += fmt.Sprintf("\n%5d | %.*s", number, lineLength, shown)
		if found := firstLookalike(line); found != "" {
			message += "   <- holds " + found
		}
	}
	return r.at(named).Errorf("%s", message)
}
