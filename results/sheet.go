package results

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gvcsr/internal/fileio/csvtext"
)

// maxTitleLines is how far into a file its header is looked for.
const maxTitleLines = 100

// A sheet reads the rows of a CSV file that a person or a spreadsheet wrote.
type sheet struct {
	header    []string // as columnName gives them
	separator rune
	bpp, psnr int
	decimal   string // the first number that showed a decimal mark
	records   []Record
	warnings  []string
}

func parseSheet(text []byte, name string) ([]Curve, []string, error) {
	s, body, err := findHeader(string(text))
	if err != nil {
		return nil, nil, err
	}
	reader := newSheetReader(comment.ReplaceAllString(body, ""), s.separator)
	err = csvtext.Each(reader, func(row []string) error {
		line, _ := reader.FieldPos(0)
		return s.add(row, line)
	})
	if err != nil {
		return nil, nil, err
	}
	if len(s.records) == 0 {
		return nil, nil, errors.New("no row has a bpp and a psnr")
	}
	curves, err := s.curves(name)
	return curves, s.warnings, err
}

func newSheetReader(text string, separator rune) *csv.Reader {
	if separator == ' ' {
		text = strings.ReplaceAll(text, "\t", " ")
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = separator, -1
	reader.TrimLeadingSpace = separator != '\t' // it would swallow empty cells
	return reader
}

// findHeader returns the sheet that the header describes, and the text with
// the header and all above it blanked, so that lines keep their numbers.
func findHeader(text string) (*sheet, string, error) {
	rest := text
	for line := 1; line <= maxTitleLines && rest != ""; line++ {
		var candidate string
		candidate, rest, _ = strings.Cut(rest, "\n")
		for _, separator := range ",;\t| " {
			row, err := newSheetReader(strings.TrimLeft(candidate, "# "), separator).Read()
			if err != nil {
				continue
			}
			s := newSheet(row, separator)
			if s == nil || !s.opens(rest) {
				continue
			}
			for _, column := range []int{s.bpp, s.psnr} {
				if slices.Contains(s.header[column+1:], s.header[column]) {
					return nil, "", fmt.Errorf("line %d: two columns are named %s; keep one", line, s.header[column])
				}
			}
			return s, strings.Repeat("\n", line) + rest, nil
		}
	}
	return nil, "", errors.New("found no header row with the columns bpp and psnr")
}

// newSheet returns nil unless row is a header.
func newSheet(row []string, separator rune) *sheet {
	s := &sheet{separator: separator}
	for _, cell := range row {
		s.header = append(s.header, columnName(cell))
	}
	s.bpp, s.psnr = s.column("bpp", "ratebpp", "bitratebpp", "bitsperpixel"), s.column("psnr", "psnry", "ypsnr", "psnrrgb")
	if s.bpp < 0 || s.psnr < 0 {
		return nil
	}
	if s.header[s.psnr] == "psnrrgb" {
		s.warnings = append(s.warnings, rgbWarning)
	}
	return s
}

// opens tells a header from a title that has the same words, such as "PSNR
// against bpp": a title has the real header below it, before any number.
func (s *sheet) opens(body string) bool {
	left := maxTitleLines
	for line := range strings.Lines(body) {
		if row, err := newSheetReader(line, s.separator).Read(); left == 0 || (err == nil && figure.MatchString(cell(row, s.bpp))) {
			break
		}
		if lower := strings.ToLower(line); strings.Contains(lower, "psnr") && strings.Contains(lower, "bpp") {
			return false
		}
		left--
	}
	return true
}

// columnName reduces "PSNR-Y (dB)" to "psnry".
func columnName(cell string) string {
	return strings.TrimSuffix(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell), "db")
}

// column returns the place of the first of the names that the header has, or -1.
func (s *sheet) column(names ...string) int {
	for _, name := range names {
		if i := slices.Index(s.header, name); i >= 0 {
			return i
		}
	}
	return -1
}

func cell(row []string, i int) string {
	if i < 0 || i >= len(row) {
		return ""
	}
	return strings.TrimFunc(row[i], func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// join returns the row's cells in those of the named columns that exist.
func (s *sheet) join(row []string, names ...string) string {
	var parts []string
	for _, name := range names {
		if text := cell(row, s.column(name)); text != "" {
			parts = append(parts, csvtext.Unguard(text))
		}
	}
	return strings.Join(parts, ", ")
}

var (
	comment = regexp.MustCompile(`(?m)^#[# \t].*|^#$`) // but not a spreadsheet's #N/A
	figure  = regexp.MustCompile(`^['=" ]*[+\-−]?[.,]?\d`)
	summary = regexp.MustCompile(`(?i)^(total|sum|mean|average|avg)s?:?$`)
)

func (s *sheet) add(row []string, line int) error {
	rate, psnr := cell(row, s.bpp), cell(row, s.psnr)
	filled := slices.DeleteFunc(slices.Clone(row), func(c string) bool { return strings.Trim(c, " \t-:") == "" })
	switch {
	case len(filled) == 0 || rate+psnr == "" || columnName(rate) == s.header[s.bpp]:
		return nil // an empty row, a rule, or the header again
	case len(s.records) == 0 && columnName(psnr) == "" && psnr != "" && !figure.MatchString(rate):
		return nil // a row of units
	case len(filled) == 1 && !figure.MatchString(filled[0]), summary.MatchString(strings.TrimSpace(filled[0])) && s.column("method") < 0:
		s.warnings = append(s.warnings, fmt.Sprintf("line %d: passed over %q, which is not a point", line, filled[0]))
		return nil
	case len(row) > len(s.header) && strings.TrimSpace(strings.Join(row[len(s.header):], "")) != "":
		return fmt.Errorf("%d cells under a header of %d; if the numbers have decimal commas, separate the cells by semicolons", len(row), len(s.header))
	}
	r := NewRecord(Key{
		Panel:   s.join(row, "experiment", "panel", "dataset", "set"),
		Method:  s.join(row, "method", "codec"),
		Setting: s.join(row, "setting", "step", "quality", "qp"),
	})
	// Only rows of one setting and several images are averaged.
	if image := s.join(row, "image"); image == "" || r.Setting == "" {
		r.Panel, r.X = strings.Trim(r.Panel+", "+image, ", "), float64(line)
	}
	var err error
	if r.PSNR, err = s.number("psnr", psnr); err != nil {
		return err
	}
	if r.BPP, err = s.number("bpp", rate); err != nil {
		return err
	}
	if r.BPP < 0 || math.IsInf(r.BPP, 0) {
		return fmt.Errorf("bpp is %s; a rate is finite and not negative", rate)
	}
	s.records = append(s.records, r)
	return nil
}

var (
	decoration = strings.NewReplacer("−", "-", "∞", "inf", "dB", "", "bpp", "")
	// A mark only counts as a thousands separator where the decimal mark follows.
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}(?:((?:[, '’\x{a0}\x{202f}]\d{3})+)\.|((?:[. '’\x{a0}\x{202f}]\d{3})+),)\d+$`)
	plain   = regexp.MustCompile(`(?i)^[+-]?((\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?|inf|infinity)$`)
)

// number reads a decimal point or a decimal comma, but not both in one file,
// since one of them might then separate thousands.
func (s *sheet) number(column, text string) (float64, error) {
	if text == "" {
		return 0, fmt.Errorf("%s is empty", column)
	}
	digits := strings.Trim(decoration.Replace(text), "'=\" \u00a0")
	if grouped.MatchString(digits) {
		mark := strings.LastIndexAny(digits, ".,")
		digits = strings.Join(strings.FieldsFunc(digits[:mark], func(r rune) bool { return !unicode.IsDigit(r) }), "") + digits[mark:]
	}
	value, err := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64)
	if err != nil || !plain.MatchString(digits) {
		return 0, fmt.Errorf("%s is %q, which is not a number", column, text)
	}
	if strings.ContainsAny(digits, ".,") {
		s.decimal = cmp.Or(s.decimal, digits)
		if strings.Contains(s.decimal, ",") != strings.Contains(digits, ",") {
			return 0, fmt.Errorf("%s is %q, but an earlier number is %q; use one decimal mark and no thousands separator", column, text, s.decimal)
		}
	}
	return value, nil
}

// curves names each curve by what tells it from the others, or else by the file.
func (s *sheet) curves(file string) ([]Curve, error) {
	type id struct{ panel, method string }
	var order []id
	members := map[id][]Record{}
	for _, r := range s.records {
		key := id{r.Panel, r.Method}
		if members[key] == nil {
			order = append(order, key)
		}
		members[key] = append(members[key], r)
	}
	manyPanels := len(Panels(s.records)) > 1
	curves := make([]Curve, len(order))
	for i, key := range order {
		curves[i] = MeanCurve(members[key], key.panel, key.method, RateDistortion())
		curves[i].Name = cmp.Or(key.method, file)
		if manyPanels {
			curves[i].Name += " (" + key.panel + ")"
		}
		points := ByPoint(members[key])
		for _, point := range points {
			if len(point) != len(points[0]) {
				return nil, fmt.Errorf("setting %q of %s has %d rows, but %q has %d; every setting needs the same images",
					point[0].Setting, curves[i].Name, len(point), points[0][0].Setting, len(points[0]))
			}
		}
	}
	return curves, nil
}
