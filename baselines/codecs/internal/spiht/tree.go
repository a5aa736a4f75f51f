package spiht

import "image"

const (
	maxSpatialLevels = 6
	minSplit         = 8 // the shortest side that is split again
)

// shape holds the orientation trees of a volume, whose nodes are numbered frame by
// frame in raster order. The trees are asymmetric: a quadtree in each frame, linked
// across frames only in the coarsest band.
type shape struct {
	size             image.Point
	frames, temporal int           // temporal counts the levels of the Haar transform
	lows             []image.Point // the low band's size after 0, 1, … spatial levels

	band  []uint8 // of each place in a frame: 0 for the low band, else 3·level + orientation
	first []int32 // place p has the children child[first[p]:first[p+1]]
	child []int32
}

func newShape(size image.Point, frames int) *shape {
	s := &shape{size: size, frames: frames, lows: []image.Point{size}}
	for low := size; len(s.lows) <= maxSpatialLevels && min(low.X, low.Y) >= minSplit; {
		low = low.Add(image.Pt(1, 1)).Div(2)
		s.lows = append(s.lows, low)
	}
	s.band, s.first = make([]uint8, s.area()), make([]int32, s.area()+1)
	s.eachLink(func(parent, child int, band uint8) {
		s.band[child] = band
		s.first[parent+1]++
	})
	for p := range s.area() {
		s.first[p+1] += s.first[p]
	}
	s.child = make([]int32, s.first[s.area()])
	placed := make([]uint8, s.area())
	s.eachLink(func(parent, child int, _ uint8) {
		s.child[s.first[parent]+int32(placed[parent])] = int32(child)
		placed[parent]++
	})
	return s
}

func (s *shape) area() int { return s.size.X * s.size.Y }

// subband returns a level's detail band. Bit 0 of the orientation is high-pass across, bit 1 down.
func (s *shape) subband(level, orientation int) image.Rectangle {
	whole, low := s.lows[level], s.lows[level+1]
	r := image.Rectangle{Max: low}
	if orientation&1 != 0 {
		r.Min.X, r.Max.X = low.X, whole.X
	}
	if orientation&2 != 0 {
		r.Min.Y, r.Max.Y = low.Y, whole.Y
	}
	return r
}

// eachLink visits every parent and child within a frame. Where a band's side is odd,
// the last parent takes what is left over.
func (s *shape) eachLink(visit func(parent, child int, band uint8)) {
	coarsest := len(s.lows) - 2
	for level := range coarsest + 1 {
		for orientation := 1; orientation <= 3; orientation++ {
			band, above, shift := s.subband(level, orientation), image.Rectangle{Max: s.lows[coarsest+1]}, 0
			if level < coarsest {
				above, shift = s.subband(level+1, orientation), 1
			}
			for y := range band.Dy() {
				for x := range band.Dx() {
					px, py := min(above.Min.X+x>>shift, above.Max.X-1), min(above.Min.Y+y>>shift, above.Max.Y-1)
					visit(py*s.size.X+px, (band.Min.Y+y)*s.size.X+band.Min.X+x, uint8(3*level+orientation))
				}
			}
		}
	}
}

// children appends a node's children to list. Each has a higher number than the node.
func (s *shape) children(list []int32, node int32) []int32 {
	area := int32(s.area())
	frame, p := node/area, node%area
	for _, c := range s.child[s.first[p]:s.first[p+1]] {
		list = append(list, node-p+c)
	}
	if s.band[p] == 0 { // the differences that were split off this frame
		for step := int32(1); step < 1<<s.temporal && frame&step == 0 && int(frame+step) < s.frames; step *= 2 {
			list = append(list, node+step*area)
		}
	}
	return list
}

func (s *shape) roots() (nodes []int32) {
	low := s.lows[len(s.lows)-1]
	for frame := 0; frame < s.frames; frame += 1 << s.temporal {
		for y := range low.Y {
			for x := range low.X {
				nodes = append(nodes, int32(frame*s.area()+y*s.size.X+x))
			}
		}
	}
	return nodes
}
