package results

// A Table is text in rows and columns. Cells are plain text; each format escapes them.
type Table struct {
	Name   string // base name of its files
	Title  string
	Header []string
	Rows   [][]string
	Mark   string   // a warning about the data, shown with the title
	Notes  []string // footnotes
}
