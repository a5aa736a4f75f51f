package command

import (
	"flag"
	"fmt"
	"os"
	"strings"

	"gvcsr/internal/fileio"
	"gvcsr/internal/matrixfile"
)

// A matrixOutput holds the flags that say where and how a command writes its matrix.
type matrixOutput struct {
	matrixfile.Output
	force bool
}

// outputFlags declares -o, -compress and -force, for a matrix that .mat and .npz files will know as variable.
func outputFlags(flags *flag.FlagSet, o *matrixOutput, what, variable string) {
	o.Variable = variable
	flags.StringVar(&o.Path, "o", "",
		fmt.Sprintf("Write %s to `%s.npy`, or to a .mat or .npz file.", what, variable))
	flags.BoolVar(&o.Compress, "compress", false, "Compress a .mat or .npz output.")
	flags.BoolVar(&o.force, "force", false, "Replace existing files, whatever they hold.")
}

// checkMatrixOutput refuses an output that cannot be written or would destroy something.
func (c *console) checkMatrixOutput(o matrixOutput, inputs []string) error {
	format, known := matrixfile.FormatOf(o.Path)
	if path, variable := matrixfile.Split(o.Path); variable != "" {
		return wrongf("-o cannot name a variable, since all of %s would be replaced by a file that holds only %s",
			path, o.Variable)
	}
	if format == matrixfile.NPY && (o.Compress || o.Sparse) {
		return wrongf("only a .mat or .npz file can be compressed or sparse, and %s is neither", o.Path)
	}
	file := fileio.Output{Path: o.Path, Inputs: inputs, Force: o.force, Foreign: o.Foreign}
	if err := file.Check(); err != nil {
		return wrong(err)
	}
	if !known && !o.isStream() {
		c.log.Printf("%s does not end in .npy, .npz or .mat; it will be in the .npy format", o.Path)
	}
	return nil
}

// isStream reports whether the output is a pipe or a device, such as /dev/stdout, wherever that leads.
func (o matrixOutput) isStream() bool {
	if o.Path == "/dev/stdout" || strings.HasPrefix(o.Path, "/dev/fd/") {
		return true
	}
	info, err := os.Stat(o.Path)
	return err == nil && !info.Mode().IsRegular()
}

// sourcePaths drops the variables from sources such as data.mat:X.
func sourcePaths(sources ...string) []string {
	paths := make([]string, len(sources))
	for i, source := range sources {
		paths[i], _ = matrixfile.Split(source)
	}
	return paths
}

// hasHeader reports whether the file at path starts with that line.
func hasHeader(path, header string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	start := make([]byte, len(header)+1)
	_, err = f.ReadAt(start, 0)
	return err == nil && string(start) == header+"\n"
}
