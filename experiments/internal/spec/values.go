package spec

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/num"
)

const maxGrid = 1000

// geometric is a range written as {from: 2, to: 200, count: 5}.
type geometric struct {
	From  float64 `key:"from" required:"true" range:"1e-100..1e100"`
	To    float64 `key:"to" required:"true" range:"1e-100..1e100"`
	Count int     `key:"count" required:"true" range:"2..1000"`
}

// grid returns the values of a list, a geometric range or a single value.
// A range is rounded to three digits, or to whole numbers, and loses the repeats that this makes.
func grid(n *tree.Node, key string, whole bool) ([]*tree.Node, error) {
	if n.Kind != tree.Map {
		items := n.Each()
		if len(items) == 0 || len(items) > maxGrid {
			return nil, n.Errorf("%s: want 1 to %d values, found %d", key, maxGrid, len(items))
		}
		for _, item := range items {
			if err := item.Want(tree.Scalar, key); err != nil {
				return nil, err
			}
		}
		return items, nil
	}
	var r geometric
	if err := tree.Decode(n, key, &r); err != nil {
		return nil, err
	}
	items := make([]*tree.Node, r.Count)
	for i := range items {
		x := r.From * num.Pow(r.To/r.From, float64(i)/float64(r.Count-1))
		items[i] = n.Word(rounded(x, whole))
	}
	return slices.CompactFunc(items, tree.Equal), nil
}

// Numbers is a grid of positive numbers, in ascending order.
type Numbers []float64

// UnmarshalTree implements tree.Unmarshaler.
func (numbers *Numbers) UnmarshalTree(n *tree.Node, key string) (err error) {
	*numbers, err = readNumbers(n, key, false)
	if err == nil && (*numbers)[0] <= 0 {
		return n.Errorf("%s: want numbers above 0, found %g", key, (*numbers)[0])
	}
	return err
}

func readNumbers(n *tree.Node, key string, whole bool) ([]float64, error) {
	items, err := grid(n, key, whole)
	if err != nil {
		return nil, err
	}
	numbers := make([]float64, len(items))
	for i, item := range items {
		if err := tree.Decode(item, key, &numbers[i]); err != nil {
			return nil, err
		}
		if slices.Contains(numbers[:i], numbers[i]) {
			return nil, item.Errorf("%s: %s is listed twice", key, item.Text)
		}
	}
	slices.Sort(numbers)
	return numbers, nil
}

// A Path is relative to the folder of the spec that holds it.
type Path string

// UnmarshalTree implements tree.Unmarshaler.
func (p *Path) UnmarshalTree(n *tree.Node, key string) error {
	*p = Path(beside(n, n.Text))
	return n.Want(tree.Scalar, key)
}

func beside(n *tree.Node, path string) string {
	path = fromHome(path)
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(n.Dir, path)
}

// fromHome spells out a leading ~/, which no shell does within a spec or a list.
func fromHome(path string) string {
	rest, ok := strings.CutPrefix(path, "~/")
	if home, err := os.UserHomeDir(); ok && err == nil {
		return filepath.Join(home, rest)
	}
	return path
}

// duration is written as 90s or 5m, or as a number of seconds.
type duration time.Duration

func (d *duration) UnmarshalTree(n *tree.Node, key string) error {
	value, err := time.ParseDuration(n.Text)
	if err != nil {
		value, err = time.ParseDuration(n.Text + "s")
	}
	if err != nil || value <= 0 {
		return n.Errorf("%s: want a time such as 90s or 5m, found %q", key, n.Text)
	}
	*d = duration(value)
	return nil
}

// percent is a fraction written as 0.1%. The sign is demanded, since 0.1 could mean either.
type percent float64

func (p *percent) UnmarshalTree(n *tree.Node, key string) error {
	text, signed := strings.CutSuffix(n.Text, "%")
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(x >= 0 && x <= 100) || !signed && x != 0 {
		return n.Errorf("%s: want a percentage such as 0.1%%, found %q", key, n.Text)
	}
	*p = percent(x / 100)
	return nil
}
