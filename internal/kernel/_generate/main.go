// Command _generate writes the assembly of package kernel, and of the set codec.
//
// A kernel is described once, as a method of isa (isa.go has the pieces), and
// emitted for AVX2, NEON (neon.go) and perhaps AVX-512.
// To add one, put it in a new file with
//
//	func init() { family("name", isa.myKernel) }
//
// and run go generate. Package kernel then has myKernelSIMD, which it may call
// whenever active != plain, and must have a plain loop that gives the same bits.
// On amd64 use only AVX encodings: one SSE instruction among them stalls some CPUs.
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"slices"

	"github.com/mmcloughlin/avo/build"
)

// kernels share their generated files.
type kernels struct {
	dir, pkg string
	sets     []isa
	list     []func(isa)
}

// families holds the kernels, by the name that their generated files start with.
var families = map[string]*kernels{}

// family adds kernels to package kernel. A CPU with AVX-512 runs their AVX2 form.
func family(name string, list ...func(isa)) {
	families[name] = &kernels{dir: "..", pkg: "kernel", sets: []isa{avx2}, list: list}
}

// wideFamily also emits an AVX-512 form, which only a CPU that has it can test.
func wideFamily(name string, list ...func(isa)) {
	family(name, list...)
	families[name].sets = []isa{avx512, avx2}
}

func main() {
	only := flag.String("print", "", "print this family's amd64 assembly, and write no file")
	flag.Parse()
	if *only != "" {
		for _, v := range families[*only].sets {
			for _, describe := range families[*only].list {
				describe(v)
			}
		}
		build.Generate()
		return
	}
	for _, name := range slices.Sorted(maps.Keys(families)) {
		if err := generate(name); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

// generate writes a family's files. avo builds one file a process, so it runs in a child.
func generate(name string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	child := exec.Command(self, "-print", name)
	child.Stderr = os.Stderr
	listing, err := child.Output()
	if err != nil {
		return fmt.Errorf("describing the kernels: %w", err)
	}
	return families[name].write(name, parse(string(listing)))
}
