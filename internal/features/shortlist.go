package features

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gvcsr/internal/par"
)

// A large set is not matched pair by pair. Its features are sorted by a few random choices of their sketches' bits,
// which puts like ones side by side (Charikar, STOC 2002). Each votes for the image of the nearest that it meets.

const (
	voters       = 300 // the strongest features of each image
	sortings     = 8
	sortedReach  = 3  // the features on each side that one is compared with
	farthestVote = 64 // in bits of a sketch, of which unrelated features differ in about 100
	lookAround   = 4  // the further images that Widen tries for each
)

// A voter is a feature, reduced to what the vote needs.
type voter struct {
	sketch [4]uint64
	image  int
}

// An index holds the voters of all images in several orders.
type index struct {
	voters []voter
	orders [sortings][]int32
}

func newIndex(ctx context.Context, features [][]Feature) (*index, error) {
	x := new(index)
	for image, all := range features {
		for _, f := range all[:min(voters, len(all))] {
			x.voters = append(x.voters, voter{f.sketch, image})
		}
	}
	return x, par.For(ctx, sortings, func(_, i int) error {
		x.orders[i] = x.sorted(rand.New(rand.NewPCG(2, uint64(i))).Perm(256)[:32])
		return nil
	})
}

// sorted returns the voters in the order of the given bits of their sketches.
func (x *index) sorted(places []int) []int32 {
	keys := make([]uint64, len(x.voters))
	for i, v := range x.voters {
		var key uint64
		for _, place := range places {
			key = key<<1 | v.sketch[place/64]>>(place%64)&1
		}
		keys[i] = key<<32 | uint64(i)
	}
	slices.Sort(keys)
	order := make([]int32, len(keys))
	for i, key := range keys {
		order[i] = int32(uint32(key))
	}
	return order
}

// votes returns the support for pairs of images that lie in different groups.
func (x *index) votes(group []int) map[pair]int {
	type vote struct{ image, weight int }
	best := make([]vote, len(x.voters))
	for _, order := range x.orders {
		for k, i := range order {
			a := &x.voters[i]
			for _, j := range order[max(k-sortedReach, 0):k] {
				b := &x.voters[j]
				if group[a.image] == group[b.image] {
					continue
				}
				weight := farthestVote - hamming(&a.sketch, &b.sketch)
				if weight > best[i].weight {
					best[i] = vote{b.image, weight}
				}
				if weight > best[j].weight {
					best[j] = vote{a.image, weight}
				}
			}
		}
	}
	votes := map[pair]int{}
	for i, v := range best {
		if v.weight > 0 {
			votes[pairOf(x.voters[i].image, v.image)] += v.weight * v.weight
		}
	}
	return votes
}

// shortlist returns the pairs with most votes that lead out of each group.
func (x *index) shortlist(group []int, candidates int) (pairs []pair) {
	votes := x.votes(group)
	ranked := make([]pair, 0, len(votes))
	for p := range votes {
		ranked = append(ranked, p)
	}
	slices.SortFunc(ranked, func(p, q pair) int {
		return cmp.Or(votes[q]-votes[p], p.later-q.later, p.earlier-q.earlier)
	})
	listed := make([]int, len(group))
	for _, p := range ranked {
		a, b := group[p.later], group[p.earlier]
		if min(listed[a], listed[b]) < candidates {
			pairs = append(pairs, p)
		}
		listed[a]++
		listed[b]++
	}
	return pairs
}

// matchLikely matches the shortlist of each image, where the first kept ones count as one group. Then, as in
// Borůvka's algorithm, it matches that of each group of related images, until no more groups join. So a burst of
// like photos, which fills its own shortlists, still finds the next burst.
func (g *Graph) matchLikely(ctx context.Context, kept int) error {
	x, err := newIndex(ctx, g.features)
	if err != nil {
		return err
	}
	g.matched = map[pair]bool{}
	for before := []int(nil); ; {
		group := g.groups(kept)
		if slices.Equal(group, before) {
			return nil
		}
		before = group
		if err := g.matchNew(ctx, x.shortlist(group, g.effort.candidates)); err != nil {
			return err
		}
	}
}

// matchNew matches those pairs that have not been, by all their features.
func (g *Graph) matchNew(ctx context.Context, pairs []pair) error {
	pairs = slices.DeleteFunc(pairs, func(p pair) bool { return g.matched[p] })
	for _, p := range pairs {
		g.matched[p] = true
	}
	return g.match(ctx, pairs, math.MaxInt)
}

// Widen finds each image more neighbours among those before it in the Order, of which its shortlist may have held
// only its parent. It tries the nearest by way of one other image. The tree stays as it is.
func (g *Graph) Widen(ctx context.Context) error {
	if g.matched == nil {
		return nil
	}
	var pairs []pair
	isEarlier := make([]bool, len(g.Order))
	for _, i := range g.Order {
		if g.Parent[i] >= 0 {
			pairs = append(pairs, g.twoStepsAway(i, isEarlier)...)
		}
		isEarlier[i] = true
	}
	return g.matchNew(ctx, pairs)
}

// twoStepsAway pairs image i with the nearest eligible neighbours of its neighbours that it has not been matched with.
func (g *Graph) twoStepsAway(i int, eligible []bool) (pairs []pair) {
	var found []Neighbour
	for _, via := range g.neighbours[i] {
		for _, n := range g.neighbours[via.Image] {
			if eligible[n.Image] && !g.matched[pairOf(i, n.Image)] {
				found = append(found, Neighbour{n.Image, via.Distance + n.Distance})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b Neighbour) int { return cmp.Compare(a.Distance, b.Distance) })
	for _, n := range found {
		if p := pairOf(i, n.Image); len(pairs) < lookAround && !slices.Contains(pairs, p) {
			pairs = append(pairs, p)
		}
	}
	return pairs
}

// groups names, for each image, the first that it is connected with. The first kept images count as connected.
func (g *Graph) groups(kept int) []int {
	group := slices.Repeat([]int{-1}, len(g.features))
	var join func(i, name int)
	join = func(i, name int) {
		if group[i] >= 0 {
			return
		}
		group[i] = name
		for _, n := range g.neighbours[i] {
			join(n.Image, name)
		}
	}
	for i := range group {
		if i < kept {
			join(i, 0)
		} else {
			join(i, i)
		}
	}
	return group
}
