package entropy

import (
	"cmp"
	"slices"
)

// HuffmanLengths returns the length of each symbol's word in a Huffman code for these counts.
// A symbol that never occurs gets none, and a lone symbol gets one bit.
func HuffmanLengths(counts []int) []int {
	// The leaves are nodes 0 to len(counts)−1, and each merge appends its own.
	weight, parent := slices.Clone(counts), make([]int, 2*len(counts))
	var leaves, merged []int
	for symbol, count := range counts {
		if count > 0 {
			leaves = append(leaves, symbol)
		}
	}
	slices.SortStableFunc(leaves, func(a, b int) int { return cmp.Compare(counts[a], counts[b]) })
	// Merges come out by rising weight, so the rarest node heads one of the two queues.
	rarest := func() (node int) {
		if len(merged) == 0 || len(leaves) > 0 && weight[leaves[0]] <= weight[merged[0]] {
			node, leaves = leaves[0], leaves[1:]
		} else {
			node, merged = merged[0], merged[1:]
		}
		return node
	}
	for len(leaves)+len(merged) > 1 {
		a, b := rarest(), rarest()
		parent[a], parent[b] = len(weight), len(weight)
		merged, weight = append(merged, len(weight)), append(weight, weight[a]+weight[b])
	}
	lengths := make([]int, len(counts))
	for symbol, count := range counts {
		for node := parent[symbol]; node != 0; node = parent[node] {
			lengths[symbol]++
		}
		if count > 0 {
			lengths[symbol] = max(lengths[symbol], 1)
		}
	}
	return lengths
}

// lengthBits holds a word's length in a stored table. A word of 64 bits would take over 10¹³ symbols.
const lengthBits = 6

// A Huffman gives words in the order of their lengths, and then of their symbols, so the lengths define it.
type Huffman struct {
	lengths []int
	words   []uint64
	sorted  []int                // the symbols in the order of their words
	count   [1 << lengthBits]int // of the words of each length
}

// NewHuffman returns the code with these lengths.
func NewHuffman(lengths []int) *Huffman {
	c := &Huffman{lengths: lengths, words: make([]uint64, len(lengths))}
	for symbol, n := range lengths {
		if n > 0 {
			c.sorted = append(c.sorted, symbol)
			c.count[n]++
		}
	}
	slices.SortStableFunc(c.sorted, func(a, b int) int { return cmp.Compare(lengths[a], lengths[b]) })
	word, last := uint64(0), 0
	for _, symbol := range c.sorted {
		word, last = word<<(lengths[symbol]-last), lengths[symbol]
		c.words[symbol] = word
		word++
	}
	return c
}

// A HuffmanWriter packs bits, the most significant first.
type HuffmanWriter struct {
	Data []byte
	free int // bits in the last byte
}

// Bits writes the n low bits of v.
func (w *HuffmanWriter) Bits(v uint64, n int) {
	for ; n > 0; n-- {
		if w.free == 0 {
			w.Data, w.free = append(w.Data, 0), 8
		}
		w.free--
		w.Data[len(w.Data)-1] |= byte(v>>(n-1)&1) << w.free
	}
}

// Table writes a code: for each symbol, a flag that its length differs from the one before, and then that length.
func (w *HuffmanWriter) Table(c *Huffman) {
	last := 0
	for _, n := range c.lengths {
		if n == last {
			w.Bits(0, 1)
		} else {
			w.Bits(1<<lengthBits|uint64(n), 1+lengthBits)
		}
		last = n
	}
}

// Symbol writes the word of a symbol that has one.
func (w *HuffmanWriter) Symbol(c *Huffman, symbol int) { w.Bits(c.words[symbol], c.lengths[symbol]) }

// A HuffmanReader undoes a HuffmanWriter. After a failure it goes on returning values within their ranges.
type HuffmanReader struct {
	Data   []byte
	Failed bool // the data ran out, or held a word of no symbol
	read   int  // bits
}

// Unread returns the number of whole bytes that are left.
func (r *HuffmanReader) Unread() int { return len(r.Data) - (r.read+7)/8 }

// Bits reads an n-bit number.
func (r *HuffmanReader) Bits(n int) (v uint64) {
	if r.read+n > 8*len(r.Data) {
		r.Failed = true
		return 0
	}
	for range n {
		v = v<<1 | uint64(r.Data[r.read/8]>>(7-r.read%8)&1)
		r.read++
	}
	return v
}

// Table reads a code of so many symbols.
func (r *HuffmanReader) Table(symbols int) *Huffman {
	lengths, last := make([]int, symbols), 0
	for i := range lengths {
		if r.Bits(1) == 1 {
			last = int(r.Bits(lengthBits))
		}
		lengths[i] = last
	}
	return NewHuffman(lengths)
}

// Symbol reads one word.
func (r *HuffmanReader) Symbol(c *Huffman) int {
	// rank is the word so far, less the first word of its length.
	rank, shorter := uint64(0), 0
	for _, count := range c.count[1:] {
		rank = rank<<1 | r.Bits(1)
		if rank < uint64(count) {
			return c.sorted[shorter+int(rank)]
		}
		rank, shorter = rank-uint64(count), shorter+count
	}
	r.Failed = true
	return 0
}
