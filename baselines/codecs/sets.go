package codecs

import (
	"context"
	"fmt"
	"image"

	"gvcsr/internal/par"
)

// A picture is grey or RGB.
type picture interface {
	*image.Gray | *image.RGBA
	Bounds() image.Rectangle
}

// A codedSet is a Result or a ColourResult.
type codedSet[P picture] struct {
	Bytes  []int
	Images []P
}

type setFunc[P picture] = func(ctx context.Context, images []P, setting float64) (*codedSet[P], error)

// A greySet is what the anchors that know only grey return.
type greySet = codedSet[*image.Gray]

func newResult[P picture](n int) *codedSet[P] {
	return &codedSet[P]{Bytes: make([]int, n), Images: make([]P, n)}
}

// sharedEqually starts the result of a stream that does not keep its n images apart.
func sharedEqually[P picture](bytes, n int) *codedSet[P] {
	result := newResult[P](n)
	for i := range n {
		result.Bytes[i] = (bytes + i) / n
	}
	return result
}

// eachImage codes a set with a codec for single images.
func eachImage[P picture](code func(ctx context.Context, img P, setting float64) (int, P, error)) setFunc[P] {
	return func(ctx context.Context, images []P, setting float64) (*codedSet[P], error) {
		result := newResult[P](len(images))
		return result, par.For(ctx, len(images), func(_, i int) (err error) {
			if result.Bytes[i], result.Images[i], err = code(ctx, images[i], setting); err != nil {
				return fmt.Errorf("image %d: %w", i+1, err)
			}
			if got, want := result.Images[i].Bounds().Size(), images[i].Bounds().Size(); got != want {
				return fmt.Errorf("image %d was decoded at %v, not %v", i+1, got, want)
			}
			return nil
		})
	}
}

// eachSize codes a set with a video codec, as one sequence for each size.
func eachSize[P picture](code setFunc[P]) setFunc[P] {
	return func(ctx context.Context, images []P, setting float64) (*codedSet[P], error) {
		result := newResult[P](len(images))
		for first, img := range images {
			if result.Images[first] != nil {
				continue
			}
			var places []int
			var sequence []P
			for i, other := range images {
				if other.Bounds().Size() == img.Bounds().Size() {
					places, sequence = append(places, i), append(sequence, other)
				}
			}
			part, err := code(ctx, sequence, setting)
			if err != nil {
				return nil, err
			}
			for k, i := range places {
				result.Bytes[i], result.Images[i] = part.Bytes[k], part.Images[k]
			}
		}
		return result, nil
	}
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
