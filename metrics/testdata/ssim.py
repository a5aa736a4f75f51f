"""Prints ssim.txt: SSIM by scikit-image, and MS-SSIM straight from its definition.

The images are those of pair() in ssim_test.go.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.signal import convolve2d
from skimage.metrics import structural_similarity

Image = NDArray[np.float64]


def pair(width: int, height: int, harm: int) -> tuple[Image, Image]:
    y, x = np.mgrid[:height, :width]
    a = (x * x // 37 + 3 * y + x * y // 53 + 60 * ((x // 16 + y // 24) % 2)) % 256
    noise = (x * 7919 + y * 104729 + x * y * 31) % (2 * harm + 1) - harm
    b = np.clip(a // harm * harm + noise + harm * (x // 40 % 2), 0, 255)
    return a.astype(float), b.astype(float)


def ms_ssim(a: Image, b: Image) -> float:
    y, x = np.mgrid[-5:6, -5:6]
    window = np.exp(-(x * x + y * y) / (2 * 1.5**2))
    window /= window.sum()

    def mean(v: Image) -> Image:
        return convolve2d(v, window, mode="valid")

    def halve(v: Image) -> Image:
        v = np.pad(v, [(0, n % 2) for n in v.shape], mode="symmetric")
        return v.reshape(v.shape[0] // 2, 2, -1, 2).mean(axis=(1, 3))

    result = 1.0
    for scale, weight in enumerate([0.0448, 0.2856, 0.3001, 0.2363, 0.1333]):
        ma, mb = mean(a), mean(b)
        term = (2 * (mean(a * b) - ma * mb) + 7.65**2) / (mean(a * a) - ma**2 + mean(b * b) - mb**2 + 7.65**2)
        if scale == 4:
            term *= (2 * ma * mb + 2.55**2) / (ma**2 + mb**2 + 2.55**2)
        result *= term.mean() ** weight
        a, b = halve(a), halve(b)
    return result


for width, height, harm in [(11, 11, 9), (40, 13, 3), (176, 176, 2), (256, 192, 12), (201, 183, 40)]:
    a, b = pair(width, height, harm)
    ssim = structural_similarity(a, b, data_range=255, gaussian_weights=True, sigma=1.5, use_sample_covariance=False)
    print(width, height, harm, float(ssim), float(ms_ssim(a, b)) if min(width, height) >= 176 else "NaN")

# The last line is of a colour pair, whose red, green and blue have the harms 2, 12 and 40.
planes = [pair(180, 176, harm) for harm in (2, 12, 40)]
a, b = np.stack([p[0] for p in planes], axis=2), np.stack([p[1] for p in planes], axis=2)
ssim = structural_similarity(
    a, b, channel_axis=2, data_range=255, gaussian_weights=True, sigma=1.5, use_sample_covariance=False
)
print("colour", float(ssim), float(np.mean([ms_ssim(*p) for p in planes])))
