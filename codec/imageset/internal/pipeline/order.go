package pipeline

import (
	"cmp"
	"slices"

	"gvcsr/internal/features"
)

// An image stays in memory, in the encoder and in the decoder, until the last that refers to it has been coded.
// This file chooses the order and the second sources so that few do at any time.

// heldLimit returns how many images of so many pixels may wait for their children.
func heldLimit(pixels int) int { return min(max(1<<22/pixels, 4), 64) }

// heldForSeconds is how many more may wait to serve as second sources.
const heldForSeconds = 2

// frugalOrder returns the images of a forest, parents first. It goes breadth first, as the given order does, since
// that lets branches be coded side by side. But while limit parents are waiting it goes depth first, the smallest
// branch first, which adds no more than log₂ n to them.
func frugalOrder(parent, breadthFirst []int, limit int) (order []int) {
	children := make([][]int, len(parent)) // those not yet in the order
	size := slices.Repeat([]int{1}, len(parent))
	for _, i := range slices.Backward(breadthFirst) {
		if parent[i] >= 0 {
			children[parent[i]] = append(children[parent[i]], i)
			size[parent[i]] += size[i]
		}
	}
	placed := make([]bool, len(parent))
	var held []int
	for len(order) < len(parent) {
		for placed[breadthFirst[0]] {
			breadthFirst = breadthFirst[1:]
		}
		next := breadthFirst[0]
		if len(held) >= limit {
			next = slices.MinFunc(children[held[len(held)-1]], func(i, j int) int { return size[i] - size[j] })
		}
		order = append(order, next)
		placed[next] = true
		if p := parent[next]; p >= 0 {
			children[p] = slices.DeleteFunc(children[p], func(i int) bool { return i == next })
		}
		held = append(held, next)
		held = slices.DeleteFunc(held, func(i int) bool { return len(children[i]) == 0 })
	}
	return order
}

// secondSources returns for each image the nearest that comes before it in the order, its parent aside, or −1.
// It passes over those whose waiting would make more than limit images wait. The first kept images get none.
func secondSources(parent, order []int, neighbours func(i int) []features.Neighbour, kept, limit int) []int {
	position := make([]int, len(order))
	for k, i := range order {
		position[i] = k
	}
	lastUse := slices.Clone(position)
	waiting := make([]int, len(order)) // while each position is coded
	hold := func(source, until int) {
		for ; lastUse[source] < until; lastUse[source]++ {
			waiting[lastUse[source]+1]++
		}
	}
	for k, i := range order {
		if parent[i] >= 0 {
			hold(parent[i], k)
		}
	}
	seconds := slices.Repeat([]int{-1}, len(order))
	for _, i := range order[kept:] {
		k := position[i]
		ranked := slices.SortedFunc(slices.Values(neighbours(i)), func(a, b features.Neighbour) int {
			return cmp.Or(cmp.Compare(a.Distance, b.Distance), position[a.Image]-position[b.Image])
		})
		for _, n := range ranked {
			if position[n.Image] > k || n.Image == parent[i] {
				continue
			}
			if lastUse[n.Image] >= k || slices.Max(waiting[lastUse[n.Image]+1:k+1]) < limit {
				seconds[i] = n.Image
				hold(n.Image, k)
				break
			}
		}
	}
	return seconds
}
