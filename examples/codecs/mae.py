"""The mean absolute error as a metric for gvcsr.

usage: mae.py ORIGINAL.png DECODED.png
"""

import sys

import numpy as np
from PIL import Image


def main(original_path: str, decoded_path: str) -> None:
    original = np.asarray(Image.open(original_path), float)
    decoded = np.asarray(Image.open(decoded_path), float)
    print(np.abs(original - decoded).mean())


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
