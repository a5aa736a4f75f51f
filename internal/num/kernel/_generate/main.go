// Command _generate writes the assembly of package kernel.
//
// A kernel is described once, as a method of isa (isa.go has the pieces), and
// emitted for AVX-512 and AVX2. To add one, put it in a new file here with
//
//	func init() { family("name", isa.myKernel) }
//
// and run go generate. Package kernel then has myKernelSIMD, which it may call
// whenever active != plain, and must have a plain loop that gives the same bits.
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

// families holds the kernels, by the name that their generated files start with.
var families = map[string][]func(isa){}

func family(name string, kernels ...func(isa)) { families[name] = append(families[name], kernels...) }

func main() {
	only := flag.String("print", "", "print this family's amd64 assembly, and write no file")
	flag.Parse()
	if *only != "" {
		for _, v := range []isa{{"AVX512", 64}, {"AVX2", 32}} {
			for _, describe := range families[*only] {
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
	return writeFamily("../"+name, parse(string(listing)))
}
