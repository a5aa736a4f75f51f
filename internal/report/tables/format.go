package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gvcsr/results"
)

// tidy drops the columns that are empty throughout, and explains the remarks.
func tidy(t results.Table) results.Table {
	for j := len(t.Header) - 1; j >= 0 && len(t.Rows) > 0; j-- {
		var column strings.Builder
		for _, row := range t.Rows {
			column.WriteString(row[j])
		}
		if t.Header[j] == "Remarks" {
			t.Notes = append(t.Notes, explain(column.String())...)
		}
		if column.Len() == 0 {
			t.Header = slices.Delete(t.Header, j, j+1)
			for i := range t.Rows {
				t.Rows[i] = slices.Delete(t.Rows[i], j, j+1)
			}
		}
	}
	return t
}

func signed(value float64, decimals int) string {
	if math.IsNaN(value) {
		return "n/a"
	}
	text := fmt.Sprintf("%+.*f", decimals, value)
	if strings.Trim(text, "+-0.") == "" {
		return text[1:]
	}
	return text
}

// fixed leaves a value that does not apply empty.
func fixed(value float64, decimals int) string {
	if math.IsNaN(value) {
		return ""
	}
	return strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(value, 'f', decimals, 64)), "+")
}

// duration gives seconds to three digits.
func duration(seconds float64) string {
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
