package plan

import (
	"image"

	"gvcsr/internal/num"
	"gvcsr/metrics"
)

// leastMSE keeps a part that is rebuilt exactly from outweighing all others.
const leastMSE = 0.01

// balancedMSE returns the error whose PSNR is the mean of the parts' PSNRs,
// which is their geometric mean. Each part is a list of areas of one size.
func balancedMSE(a, b *image.Gray, parts [][]image.Rectangle) float64 {
	var logs float64
	for _, areas := range parts {
		var sum float64
		for _, area := range areas {
			sum += metrics.MSE(a.SubImage(area).(*image.Gray), b.SubImage(area).(*image.Gray))
		}
		logs += num.Log2(max(sum/float64(len(areas)), leastMSE))
	}
	return num.Exp2(logs / float64(len(parts)))
}
