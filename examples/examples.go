// Package examples builds into the program those examples that need no Go, so that "gvcsr export" can write them out.
package examples

import "embed"

// Files holds the examples, each in its folder.
//
//go:embed ci/*.yml codecs/*.py codecs/*.yaml sklearn/*.py sklearn/*.yaml
var Files embed.FS
