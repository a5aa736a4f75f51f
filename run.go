// Command gvcsr runs reproducible experiments in rate-distortion sparse coding.
// "gvcsr help" lists its commands, and docs/reference/commands.md describes them.
package main

import "gvcsr/command"

func main() { command.Main() }
