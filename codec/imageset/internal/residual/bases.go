package residual

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/transform"
)

// A Basis is one of package transform's, or after those a learned one: the cosine
// basis with its lowest frequencies rotated among themselves.
type Basis uint8

const (
	// Cosine is the DCT-II.
	Cosine = Basis(transform.Cosine)
	// Alternatives is the number of learned bases in each class.
	Alternatives = 2
	// Rotated is the most coefficients that a learned basis rotates.
	Rotated = 28
	// Classes is the number of classes of blocks, by shape and direction.
	Classes = shapes * directions

	firstLearned = Basis(transform.Bases)
	bases        = firstLearned + Alternatives

	shapes          = 7
	intraDirections = 9
	interDirections = 3
	directions      = intraDirections + 1 + interDirections + 1
)

func (b Basis) learned() bool { return b >= firstLearned }

func (b Basis) separable() transform.Basis {
	if b.learned() {
		return transform.Cosine
	}
	return transform.Basis(b)
}

// Rotations holds an orthonormal Rotated×Rotated matrix, scaled by 2^transform.Precision, for
// each alternative of each class. Column k gives the coefficient at place k of the scan.
type Rotations []int16

// Matrix returns one of the matrices.
func (r Rotations) Matrix(class, alternative int) dsp.Block {
	return dsp.Block{Pix: r[(class*Alternatives+alternative)*Rotated*Rotated:], Stride: Rotated}
}

// RotatedIn returns how many coefficients the bases of a class rotate: whole diagonals of the scan.
func RotatedIn(class int) int { return [shapes]int{16, 26, 26, 28, 28, 28, 28}[class/directions] }

var (
	everyBasis = []Basis{Cosine, firstLearned, firstLearned + 1, 1, 2, 3, 4}
	fixedBases = []Basis{Cosine, 1, 2, 3, 4}
)

// choices lists the bases that the site may use, in the order of their codes.
func (r *Coder) choices() []Basis {
	large := max(r.Size.W, r.Size.H) > transform.MaxKept
	switch {
	case r.rotations == nil && large:
		return fixedBases[:1]
	case r.rotations == nil:
		return fixedBases
	case large:
		return everyBasis[:1+Alternatives]
	}
	return everyBasis
}

// A class groups the blocks that share their learned bases. A block whose
// direction is nearer level than upright is turned, and so shares its mirror image's.
type class struct {
	index  int
	turned bool
	from   []place // the frequencies that are rotated, as the turned block has them
}

func (r *Coder) classify() *class {
	if r.classified {
		return &r.class
	}
	mode, size := r.Mode, transform.Kept(r.Size)
	if !mode.Directional() {
		mode = intra.Grain(r.Like, r.Size)
	}
	turned := mode.Directional() && mode < intra.UpperLeft || !mode.Directional() && size.H > size.W
	if turned {
		size = dsp.Size{W: size.H, H: size.W}
	}
	direction := intraDirections + r.inter*(1+interDirections)
	if steps := dsp.Abs(int(mode) - int(intra.UpperLeft)); mode.Directional() {
		direction = [2]int{(steps + 2) / 4, intraDirections + 1 + (steps+8)/16}[r.inter]
	}
	shape := entropy.Int(size.W > size.H) + 2*entropy.Int(size.H > size.W)
	if min(size.W, size.H) > 4 {
		shape += 3 + 3*entropy.Int(shape == 0 && size.W > 8)
	}
	index := shape*directions + direction
	r.class, r.classified = class{index, turned, scanOf(size)[:RotatedIn(index)]}, true
	return &r.class
}

// frequency returns where in a block of cosine coefficients input i of a rotation lies.
func (c *class) frequency(b dsp.Block, i int) *int16 {
	p := c.from[i]
	if c.turned {
		return &b.Pix[int(p.x)*b.Stride+int(p.y)]
	}
	return &b.Pix[int(p.y)*b.Stride+int(p.x)]
}

// rotate takes cosine coefficients to those of a basis, if that is learned.
func (r *Coder) rotate(b dsp.Block, basis Basis) {
	if !basis.learned() {
		return
	}
	c := r.classify()
	var in, out [Rotated]int16
	for i := range c.from {
		in[i] = *c.frequency(b, i)
	}
	dsp.Multiply(dsp.Block{Pix: out[:]}, dsp.Block{Pix: in[:]}, r.rotations.Matrix(c.index, int(basis-firstLearned)), dsp.Size{W: Rotated, H: 1}, Rotated, transform.Precision)
	for k, p := range r.scan()[:len(c.from)] {
		b.Pix[int(p.y)*b.Stride+int(p.x)] = out[k]
	}
}

// unrotate undoes rotate, for a learned basis.
func (r *Coder) unrotate(b dsp.Block, basis Basis) {
	c := r.classify()
	var in [Rotated]int16
	used := 0
	for k, p := range r.scan()[:len(c.from)] {
		if in[k] = b.Pix[int(p.y)*b.Stride+int(p.x)]; in[k] != 0 {
			used = k + 1
		}
	}
	matrix := r.rotations.Matrix(c.index, int(basis-firstLearned))
	for i := range c.from {
		sum := dsp.Dot(matrix.At(0, i), dsp.Block{Pix: in[:]}, dsp.Size{W: used, H: 1})
		*c.frequency(b, i) = dsp.Narrow((sum + 1<<(transform.Precision-1)) >> transform.Precision)
	}
}
