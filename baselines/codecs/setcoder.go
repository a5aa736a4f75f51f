package codecs

import (
	"context"
	"crypto/sha256"
	"fmt"
	"image"
	"math"
	"slices"

	"gvcsr/internal/features"
	"gvcsr/internal/num"
	"gvcsr/sparse"
)

// referenceGap is how far the references' QP lies below the image's. At a sixth
// of the image's step, a finer reference predicts no better.
const referenceGap = 16

// finerParents lies between 1 and 2, the values of setCoder.finer that saved most bits on the development sets.
const finerParents = 1.5

// A setCoder has x265 predict each image from reference pictures that are made from its decoded parent.
//
// x265 takes no outside reference, so the references are coded as intra pictures
// ahead of the image and then cut off the stream. The decoder builds the same
// references from its own copy of the parent, runs x265 on them to get those
// pictures back, and decodes the whole.
type setCoder struct {
	// choose is given the homographies that SIFT matches suggest.
	choose func(
		ctx context.Context, target, parent *image.Gray, planes []features.Homography, qp int,
	) ([]reference, error)
	hevc hevc
	// finer is how far an image's QP falls each time that the number of images in its subtree doubles.
	finer float64
}

// prefixes remembers what x265 made of given references, which spares the decoder
// a second run. Only the references' pixels and the QP determine an entry.
type prefixes map[[sha256.Size]byte][]byte

func (c setCoder) code(ctx context.Context, pictures []sparse.Picture, qp float64) ([]Coded, error) {
	known := prefixes{}
	records, err := c.encode(ctx, grays(pictures), int(qp), known)
	if err != nil {
		return nil, err
	}
	return c.decode(ctx, records, known)
}

// encode returns a record for each image, parents first.
func (c setCoder) encode(ctx context.Context, images []*image.Gray, qp int, known prefixes) ([][]byte, error) {
	graph, err := features.Relate(ctx, images)
	if err != nil {
		return nil, err
	}
	var records [][]byte
	recon := make([]*image.Gray, len(images))
	qps := c.allocate(graph, qp)
	for _, i := range graph.Order {
		r := record{index: i, parent: graph.Parent[i], size: images[i].Rect.Size(), qp: qps[i]}
		var parent *image.Gray
		if r.parent >= 0 {
			parent = recon[r.parent]
			r.references, err = c.choose(ctx, images[i], parent, graph.Homographies(i, r.parent, maxPlanes), r.qp)
			if err != nil {
				return nil, err
			}
		}
		references := r.pictures(parent)
		coded, err := c.hevc.encodeAfter(ctx, references, images[i], r.qp)
		if err != nil {
			return nil, err
		}
		n := len(references)
		known[prefixKey(references, r.qp)] = slices.Concat(coded.pictures[:n]...)
		r.picture, recon[i] = coded.pictures[n], coded.recon[n].Gray
		records = append(records, r.marshal())
	}
	return records, nil
}

// allocate returns each image's QP. A parent's error reappears in its descendants, so it gets a finer one than a leaf.
func (c setCoder) allocate(graph *features.Graph, leafQP int) []int {
	descendants, qps := make([]int, len(graph.Order)), make([]int, len(graph.Order))
	for _, i := range slices.Backward(graph.Order) {
		subtree := 1 + descendants[i]
		qps[i] = max(0, leafQP-int(math.Round(c.finer*num.Log2(float64(subtree)))))
		if parent := graph.Parent[i]; parent >= 0 {
			descendants[parent] += subtree
		}
	}
	return qps
}

func (c setCoder) decode(ctx context.Context, records [][]byte, known prefixes) ([]Coded, error) {
	result := make([]Coded, len(records))
	for _, data := range records {
		r := unmarshalRecord(data)
		var references []*image.Gray
		if r.parent >= 0 {
			references = r.pictures(result[r.parent].Gray)
		}
		prefix, ok := known[prefixKey(references, r.qp)]
		if !ok && len(references) > 0 {
			coded, err := c.hevc.encodeAfter(ctx, references, nil, r.qp)
			if err != nil {
				return nil, err
			}
			prefix = slices.Concat(coded.pictures...)
		}
		pictures, err := greyVideo.decodeHEVC(ctx, slices.Concat(prefix, r.picture), r.size, len(references)+1)
		if err != nil {
			return nil, err
		}
		result[r.index] = Coded{pictures[len(references)], len(data)}
	}
	return result, nil
}

// encodeAfter codes the references and then the target, unless that is nil.
// Being intra, the references come out the same with it and without.
func (h hevc) encodeAfter(
	ctx context.Context, references []*image.Gray, target *image.Gray, qp int,
) (*sequence, error) {
	var qpfile []byte
	for i := range references {
		kind := 'i' // unlike I, it keeps the earlier pictures for reference
		if i == 0 {
			kind = 'I'
		}
		qpfile = fmt.Appendf(qpfile, "%d %c %d\n", i, kind, max(0, qp-referenceGap))
	}
	pictures := slices.Clip(references)
	if target != nil {
		pictures = append(pictures, target)
		if qpfile != nil {
			qpfile = fmt.Appendf(qpfile, "%d P %d\n", len(references), qp)
		}
	}
	return encodeHEVC(ctx, greyPictures(pictures), h.options(qp)+" --min-keyint 100", qpfile)
}

func prefixKey(references []*image.Gray, qp int) [sha256.Size]byte {
	data := []byte{byte(qp)}
	for _, picture := range references {
		data = append(data, netpbm(sparse.Picture{Gray: picture})...)
	}
	return sha256.Sum256(data)
}
