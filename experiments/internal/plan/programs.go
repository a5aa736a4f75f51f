package plan

import (
	"fmt"
	"path/filepath"
	"slices"

	"gvcsr/experiments/internal/external"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/display"
)

// identify checks a tool of outside programs, lists it in the manifest, and returns its part of a key.
// Every cell that runs the tool must also pass through watch.
func (p *Plan) identify(name, setting string, tool external.Tool) (string, error) {
	if err := tool.Validate(); err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	var hashes, recipe string
	for _, program := range tool.Programs() {
		hash, err := p.files.Identify(program)
		if err != nil {
			return "", fmt.Errorf("%s: %w", name, err)
		}
		// Equal files may import others that differ, so the key also has the places where they lie.
		dir, err := filepath.EvalSymlinks(filepath.Clean(program.Dir))
		if err != nil {
			return "", fmt.Errorf("%s: dir: %w", name, err)
		}
		// The interpreters of two virtual environments are links to one file, and find other packages.
		executable, err := program.Executable()
		if err != nil {
			return "", fmt.Errorf("%s: %w", name, err)
		}
		hashes = display.Joined(" ", hashes, hash)
		own := fmt.Sprintf("%s at %q in %q as %q", hash, executable, dir, program.Command)
		recipe = display.Joined(" ", recipe, own)
	}
	addTool(&p.Programs, display.Joined(" ", name, setting), hashes)
	if lacksDeps(tool) && !slices.Contains(p.WithoutDeps, name) {
		p.WithoutDeps = append(p.WithoutDeps, name)
	}
	return recipe, nil
}

// watch puts a cell that runs a tool under the cache's rule: its result is
// reused only if the tool lists its deps, and fails if they have been edited.
func (p *Plan) watch(cell *work.Cell, tool external.Tool) {
	cell.Unknown = cell.Unknown || lacksDeps(tool)
	cell.Verify = p.files.Unchanged
}

func lacksDeps(tool external.Tool) bool {
	return slices.ContainsFunc(tool.Programs(), func(program external.Program) bool { return program.Deps == nil })
}
