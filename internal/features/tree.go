package features

import "math"

// spanningForest returns each node's neighbours in a minimum spanning forest of
// a graph (Prim).
func spanningForest(graph [][]Neighbour) [][]int {
	n := len(graph)
	neighbours := make([][]int, n)
	joined, via, gap := make([]bool, n), make([]int, n), make([]float64, n)
	for i := range gap {
		gap[i] = math.Inf(1)
	}
	for range n {
		next := -1
		for i := range n {
			if !joined[i] && (next < 0 || gap[i] < gap[next]) {
				next = i
			}
		}
		joined[next] = true
		if !math.IsInf(gap[next], 1) {
			neighbours[next] = append(neighbours[next], via[next])
			neighbours[via[next]] = append(neighbours[via[next]], next)
		}
		for _, edge := range graph[next] {
			if !joined[edge.Image] && edge.Distance < gap[edge.Image] {
				gap[edge.Image] = edge.Distance
				via[edge.Image] = next
			}
		}
	}
	return neighbours
}

// A rooting is a forest whose trees are being given their roots.
type rooting struct {
	neighbours [][]int
	parent     []int
}

// walk roots one tree and lists it breadth first.
func (r *rooting) walk(root int) []int {
	r.parent[root] = -1
	queue := []int{root}
	for k := 0; k < len(queue); k++ {
		for _, next := range r.neighbours[queue[k]] {
			if next != r.parent[queue[k]] {
				r.parent[next] = queue[k]
				queue = append(queue, next)
			}
		}
	}
	return queue
}

// rootEach roots each tree where choose says, given one of its nodes.
func rootEach(neighbours [][]int, choose func(r *rooting, node int) int) (parent, order []int) {
	r, placed := &rooting{neighbours, make([]int, len(neighbours))}, make([]bool, len(neighbours))
	for i := range neighbours {
		if placed[i] {
			continue
		}
		for _, node := range r.walk(choose(r, i)) {
			placed[node] = true
			order = append(order, node)
		}
	}
	return r.parent, order
}

// rootAtCentres roots each tree in the middle of its longest path, which keeps
// chains of prediction short and lets branches be coded side by side.
func rootAtCentres(neighbours [][]int) (parent, order []int) {
	return rootEach(neighbours, func(r *rooting, i int) int {
		farthest := func(from int) int { tree := r.walk(from); return tree[len(tree)-1] }
		var path []int
		for node := farthest(farthest(i)); node >= 0; node = r.parent[node] {
			path = append(path, node)
		}
		return path[(len(path)-1)/2]
	})
}

func rootAtBest(neighbours [][]int, merit []float64) (parent, order []int) {
	depth := make([]int, len(neighbours))
	return rootEach(neighbours, func(r *rooting, i int) (best int) {
		highest := math.Inf(-1)
		for _, root := range r.walk(i) {
			tree, sum := r.walk(root), 0
			depth[root] = 0
			for _, node := range tree[1:] {
				depth[node] = depth[r.parent[node]] + 1
				sum += depth[node]
			}
			if score := merit[root] - float64(sum)/float64(len(tree)); score > highest {
				best, highest = root, score
			}
		}
		return best
	})
}
