package manifest

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
)

// Code identifies the build that made a run.
type Code struct {
	Version  string `json:"version"`
	Commit   string `json:"commit,omitempty"`
	Modified bool   `json:"modified,omitempty"`
	Go       string `json:"go"`
}

// scripts/release sets these when it links.
var releaseVersion, releaseCommit string

// ThisCode describes the running binary.
func ThisCode() Code {
	if releaseVersion != "" {
		return Code{Version: releaseVersion, Commit: releaseCommit, Go: runtime.Version()}
	}
	code := Code{Version: "(devel)", Go: runtime.Version()}
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return code
	}
	code.Version = cmp.Or(info.Main.Version, code.Version)
	for _, setting := range info.Settings {
		switch setting.Key {
		case "vcs.revision":
			code.Commit = setting.Value
		case "vcs.modified":
			code.Modified = setting.Value == "true"
		}
	}
	if code.Commit == "" {
		code.Commit, code.Modified = unstampedCommit()
	}
	return code
}

func (c Code) String() string {
	text := c.Version
	if c.Commit != "" {
		text += fmt.Sprintf(", commit %.12s", c.Commit)
	}
	if c.Modified {
		text += " with local changes"
	}
	return text + ", " + c.Go
}

// Machine identifies the hardware that a run's times belong to.
type Machine struct {
	CPU    string `json:"cpu"`
	Cores  int    `json:"cores"`
	System string `json:"system"`
	Kernel string `json:"kernel"` // the vector kernel in use
}

// ThisMachine describes the machine that the process runs on.
func ThisMachine(kernel string) Machine {
	info, _ := os.ReadFile("/proc/cpuinfo") // absent outside Linux
	return Machine{
		CPU:    cmp.Or(modelName(string(info)), "unknown "+runtime.GOARCH+" CPU"),
		Cores:  runtime.NumCPU(),
		System: runtime.GOOS + "/" + runtime.GOARCH,
		Kernel: kernel,
	}
}

func modelName(cpuinfo string) string {
	for line := range strings.Lines(cpuinfo) {
		if key, value, ok := strings.Cut(line, ":"); ok && strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func (m Machine) String() string {
	return fmt.Sprintf("%s, %d cores, %s, %s kernel", m.CPU, m.Cores, m.System, m.Kernel)
}
