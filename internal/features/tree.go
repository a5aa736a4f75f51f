package features

import "math"

// spanningForest returns each node's neighbours in a minimum spanning forest of
// the edges of finite distance (Prim).
func spanningForest(n int, distance func(i, j int) float64) [][]int {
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
		for i := range n {
			if d := distance(i, next); !joined[i] && d < gap[i] {
				gap[i], via[i] = d, next
			}
		}
	}
	return neighbours
}

// rootAtCentres roots each tree in the middle of its longest path, which keeps
// chains of prediction short and lets branches be coded side by side.
func rootAtCentres(neighbours [][]int) (parent, order []int) {
	parent = make([]int, len(neighbours))
	// walk roots one tree and lists it breadth first.
	walk := func(root int) []int {
		parent[root] = -1
		queue := []int{root}
		for k := 0; k < len(queue); k++ {
			for _, next := range neighbours[queue[k]] {
				if next != parent[queue[k]] {
					parent[next] = queue[k]
					queue = append(queue, next)
				}
			}
		}
		return queue
	}
	farthest := func(from int) int { tree := walk(from); return tree[len(tree)-1] }

	placed := make([]bool, len(neighbours))
	for i := range neighbours {
		if placed[i] {
			continue
		}
		var path []int
		for node := farthest(farthest(i)); node >= 0; node = parent[node] {
			path = append(path, node)
		}
		for _, node := range walk(path[(len(path)-1)/2]) {
			placed[node] = true
			order = append(order, node)
		}
	}
	return parent, order
}
