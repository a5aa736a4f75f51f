// Package display prepares text for people: it escapes it for Markdown and LaTeX, fits it
// to the terminal, and finds the name that a user most likely meant.
package display
