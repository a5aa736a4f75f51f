package display

import (
	"slices"
	"strings"
)

// Joined puts a separator between the parts that are not empty.
func Joined(separator string, parts ...string) string {
	present := slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" })
	return strings.Join(present, separator)
}
