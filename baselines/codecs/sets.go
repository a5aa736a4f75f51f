package codecs

import (
	"context"
	"fmt"
	"image"
	"slices"

	"gvcsr/internal/num/par"
)

type setFunc = func(ctx context.Context, images []*image.Gray, setting float64) (*Result, error)

func newResult(n int) *Result {
	return &Result{Bytes: make([]int, n), Images: make([]*image.Gray, n)}
}

// sharedEqually starts the result of a stream that does not keep its n images apart.
func sharedEqually(bytes, n int) *Result {
	result := newResult(n)
	for i := range n {
		result.Bytes[i] = (bytes + i) / n
	}
	return result
}

// eachImage codes a set with a codec for single images.
func eachImage(code func(ctx context.Context, img *image.Gray, setting float64) (int, *image.Gray, error)) setFunc {
	return func(ctx context.Context, images []*image.Gray, setting float64) (*Result, error) {
		result := newResult(len(images))
		return result, par.For(ctx, len(images), func(_, i int) (err error) {
			if result.Bytes[i], result.Images[i], err = code(ctx, images[i], setting); err != nil {
				return fmt.Errorf("image %d: %w", i+1, err)
			}
			if got, want := result.Images[i].Rect, images[i].Rect; got != want {
				return fmt.Errorf("image %d was decoded at %v, not %v", i+1, got.Size(), want.Size())
			}
			return nil
		})
	}
}

// eachSize codes a set with a video codec, as one sequence for each size.
func eachSize(code setFunc) setFunc {
	return func(ctx context.Context, images []*image.Gray, setting float64) (*Result, error) {
		result := newResult(len(images))
		for first, img := range images {
			if result.Images[first] != nil {
				continue
			}
			var places []int
			var sequence []*image.Gray
			for i, other := range images {
				if other.Rect == img.Rect {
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

// splitRaw cuts a program's raw video into count pictures of the coded size, and crops them.
func splitRaw(from program, raw []byte, coded, size image.Point, count int) ([]*image.Gray, error) {
	if want := count * coded.X * coded.Y; len(raw) != want {
		return nil, fmt.Errorf("%s returned %d pixels; want %d", from.name, len(raw), want)
	}
	var pictures []*image.Gray
	for pix := range slices.Chunk(raw, coded.X*coded.Y) {
		pictures = append(pictures, resized(&image.Gray{Pix: pix, Stride: coded.X, Rect: image.Rectangle{Max: coded}}, size))
	}
	return pictures, nil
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
