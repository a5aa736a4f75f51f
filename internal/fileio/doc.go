// Package fileio reads and writes plain files: text, CSV and JSON.
//
// A reader of a file written here sees the old content or all of the new, even after a crash
// or on a full disk. Text in a CSV file stays text when a spreadsheet opens it.
package fileio
