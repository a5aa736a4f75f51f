package command

import (
	"flag"
	"fmt"
	"math"
	"os"
	"strings"

	"gvcsr/internal/kernel"
	"gvcsr/internal/matrixfile"
	"gvcsr/internal/methods"
	"gvcsr/sparse"
)

// outputFlags declares -o and -compress, for a matrix that .mat and .npz files will know as variable.
func outputFlags(flags *flag.FlagSet, o *matrixfile.Output, what, variable string) {
	o.Variable = variable
	flags.StringVar(&o.Path, "o", "", fmt.Sprintf("write %s to `%s.npy`, or to a .mat or .npz file", what, variable))
	flags.BoolVar(&o.Compress, "compress", false, "compress a .mat or .npz output")
}

// checkMatrixOutput is checkOutput for a matrix. The sources may name variables.
func (c *console) checkMatrixOutput(o matrixfile.Output, sources ...string) error {
	format, known := matrixfile.FormatOf(o.Path)
	if path, variable := matrixfile.Split(o.Path); variable != "" {
		return wrongf("-o takes no variable: %s would be replaced by a file that holds only %s", path, o.Variable)
	} else if format == matrixfile.NPY && (o.Compress || o.Sparse) {
		return wrongf("only a .mat or .npz file can be compressed or sparse, and %s is neither", o.Path)
	}
	if err := checkOutput(o.Path, sourcePaths(sources...)...); err != nil {
		return err
	}
	info, err := os.Stat(o.Path)
	if isStream := strings.HasPrefix(o.Path, "/dev/") || err == nil && !info.Mode().IsRegular(); !known && !isStream {
		c.log.Printf("%s does not end in .npy, .npz or .mat; it will be in the .npy format", o.Path)
	}
	return nil
}

func sourcePaths(sources ...string) []string {
	paths := make([]string, len(sources))
	for i, source := range sources {
		paths[i], _ = matrixfile.Split(source)
	}
	return paths
}

// warnOfScale warns if the signals are far from 0..255, while a parameter in their units has its default.
// prefix is what -set needs before the parameter's name.
func (c *console) warnOfScale(v methods.Values, prefix string, s *sparse.Signals) {
	const least, most = 4, 4096 // 8-bit pixels peak between these, with or without their mean, and so does their DCT
	for _, p := range v.Scaled() {
		if v.Given(p.Name) || v.Number(p.Name) == 0 {
			continue
		}
		peak := kernel.MaxAbs(s.Data)
		if peak == 0 || peak > least && peak <= most {
			return
		}
		top := math.Exp2(math.Ceil(math.Log2(peak)))
		if peak > 0.125 { // data in 0..1 may peak this low once its means are removed
			top = max(top, 1)
		}
		c.log.Printf("warning: the defaults suit pixels in 0..255, but the signals lie within ±%.3g; for data in 0..%g, -set %s%s=%.3g matches the default of %s",
			peak, top, prefix, p.Name, v.Number(p.Name)*math.Pow(top/255, p.Power), v.Text(p.Name))
	}
}
