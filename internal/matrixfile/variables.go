package matrixfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A choiceError says that the user has yet to name one of a file's variables.
type choiceError struct{ problem, example string }

func (e *choiceError) Error() string { return e.problem }

// choose returns the place of the variable among names. It may be left empty only if there
// is no choice: a guess might take the labels for the signals, and nothing would show it.
func choose(names []string, variable string) (int, error) {
	if i := slices.Index(names, variable); i >= 0 && variable != "" {
		return i, nil
	}
	if len(names) == 0 {
		return 0, errors.New("the file holds no variable")
	} else if len(names) == 1 && variable == "" {
		return 0, nil
	}
	list, example := listNames(names), printable(names[0])
	if variable != "" {
		return 0, &choiceError{fmt.Sprintf("there is no variable %q, only %s", variable, list), example}
	}
	return 0, &choiceError{fmt.Sprintf("the file holds %d variables (%s)", len(names), list), example}
}

func listNames(names []string) string {
	const mostListed = 20
	var listed []string
	for _, name := range names[:min(len(names), mostListed)] {
		listed = append(listed, printable(name))
	}
	if len(names) > mostListed {
		listed = append(listed, "...")
	}
	return strings.Join(listed, ", ")
}

// printable keeps a name that a file gives from steering the terminal.
func printable(name string) string {
	quoted := strconv.Quote(name[:min(len(name), 64)])
	return quoted[1 : len(quoted)-1]
}
