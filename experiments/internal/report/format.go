package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gvcsr/metrics"
	"gvcsr/results"
)

// Tidy drops the columns that are empty throughout.
func Tidy(t results.Table) results.Table {
	if len(t.Rows) == 0 {
		return t
	}
	tidied := t
	tidied.Header, tidied.Rows = nil, make([][]string, len(t.Rows))
	tidied.Accents = map[results.TableCell]results.Accent{}
	for j, heading := range t.Header {
		if !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[j] != "" }) {
			continue
		}
		for i, row := range t.Rows {
			if accent, ok := t.Accents[results.TableCell{Row: i, Column: j}]; ok {
				tidied.Accents[results.TableCell{Row: i, Column: len(tidied.Header)}] = accent
			}
			tidied.Rows[i] = append(tidied.Rows[i], row[j])
		}
		tidied.Header = append(tidied.Header, heading)
	}
	return tidied
}

// appendNew appends those of the items that the list lacks.
func appendNew[T comparable](list []T, items ...T) []T {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// capitalised returns a text that starts with an ASCII letter, with that one in upper case.
func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

func withUnit(figure string, m metrics.Metric) string {
	return strings.TrimSpace(figure + " " + m.Unit)
}

// fixed leaves a value that does not apply empty.
func fixed(value float64, decimals int) string {
	if math.IsNaN(value) {
		return ""
	}
	return strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(value, 'f', decimals, 64)), "+")
}

// SecondsText gives seconds to three digits.
func SecondsText(seconds float64) string {
	decimals := 0
	for limit := 100.0; seconds < limit && decimals < 6; limit /= 10 {
		decimals++
	}
	return fixed(seconds, decimals)
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

func meanOf(records []results.Record, q results.Quantity) float64 {
	var values []float64
	for i := range records {
		if v := records[i].Value(q); !math.IsNaN(v) {
			values = append(values, v)
		}
	}
	return mean(values)
}
