package codecs

import (
	"context"
	"fmt"
	"image"

	"gvcsr/internal/par"
	"gvcsr/sparse"
)

type (
	setFunc     = func(ctx context.Context, pictures []sparse.Picture, setting float64) ([]Coded, error)
	pictureFunc = func(ctx context.Context, picture sparse.Picture, setting float64) (Coded, error)
)

// Share charges pictures for a stream that serves them all, in proportion to their pixels.
// The shares add up to the stream's size. The decoded pictures are left for the caller to fill in.
func Share(bytes int, pictures []sparse.Picture) []Coded {
	area := func(p sparse.Picture) int64 { return int64(p.Size().X) * int64(p.Size().Y) }
	var pixels int64
	for _, p := range pictures {
		pixels += area(p)
	}
	coded, left := make([]Coded, len(pictures)), int64(bytes)
	for i, p := range pictures {
		share := left * area(p) / pixels
		coded[i].Bytes = int(share)
		left -= share
		pixels -= area(p)
	}
	return coded
}

// sharedEqually is the result of a stream that does not keep its pictures apart.
func sharedEqually(bytes int, decoded []sparse.Picture) []Coded {
	coded := make([]Coded, len(decoded))
	for i, p := range decoded {
		coded[i] = Coded{p, (bytes + i) / len(decoded)}
	}
	return coded
}

// eachPicture codes a set with a codec for single pictures.
func eachPicture(code pictureFunc) setFunc {
	return func(ctx context.Context, pictures []sparse.Picture, setting float64) ([]Coded, error) {
		coded := make([]Coded, len(pictures))
		return coded, par.For(ctx, len(pictures), func(_, i int) (err error) {
			coded[i], err = code(ctx, pictures[i], setting)
			if err != nil {
				return fmt.Errorf("image %d: %w", i+1, err)
			}
			if got, want := coded[i].Size(), pictures[i].Size(); got != want {
				return fmt.Errorf("image %d was decoded at %v, not %v", i+1, got, want)
			}
			return nil
		})
	}
}

// eachSize codes a set with a video codec, as one sequence for each size.
func eachSize(code setFunc) setFunc {
	return func(ctx context.Context, pictures []sparse.Picture, setting float64) ([]Coded, error) {
		coded := make([]Coded, len(pictures))
		for first, p := range pictures {
			if coded[first].Size() == p.Size() {
				continue
			}
			var places []int
			var sequence []sparse.Picture
			for i, other := range pictures {
				if other.Size() == p.Size() {
					places, sequence = append(places, i), append(sequence, other)
				}
			}
			part, err := code(ctx, sequence, setting)
			if err != nil {
				return nil, err
			}
			for k, i := range places {
				coded[i] = part[k]
			}
		}
		return coded, nil
	}
}

func grays(pictures []sparse.Picture) []*image.Gray {
	images := make([]*image.Gray, len(pictures))
	for i, p := range pictures {
		images[i] = p.Gray
	}
	return images
}

func greyPictures(images []*image.Gray) []sparse.Picture {
	pictures := make([]sparse.Picture, len(images))
	for i, img := range images {
		pictures[i].Gray = img
	}
	return pictures
}

// resized crops img, or pads it by repeating its edges. The result starts at
// (0, 0) and its rows are contiguous.
func resized(img *image.Gray, size image.Point) *image.Gray {
	if img.Rect == (image.Rectangle{Max: size}) && len(img.Pix) == size.X*size.Y {
		return img
	}
	out := image.NewGray(image.Rectangle{Max: size})
	for y := range size.Y {
		row := rowOf(out, out.Rect, y)
		n := copy(row, img.Pix[min(y, img.Rect.Dy()-1)*img.Stride:][:img.Rect.Dx()])
		for x := n; x < size.X; x++ {
			row[x] = row[n-1]
		}
	}
	return out
}
