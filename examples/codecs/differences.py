"""A codec for sets of pictures of one size: it quantises each one's difference from the last.

usage: differences.py encode IMAGES STREAM STEP
       differences.py decode STREAM IMAGES
"""

import io
import lzma
import sys
from pathlib import Path

import numpy as np
from PIL import Image


def encode(folder: str, stream: str, step: str) -> None:
    levels, last = [], 0.0
    for path in sorted(Path(folder).glob("*.png")):
        level = np.rint((np.asarray(Image.open(path), float) - last) / float(step))
        levels.append(level.astype(np.int16))
        last = last + level * float(step)
    # The decoder is not told the step or the sizes, so they go into the stream.
    packed = io.BytesIO()
    np.savez(packed, step=float(step), levels=np.stack(levels))
    Path(stream).write_bytes(lzma.compress(packed.getvalue()))


def decode(stream: str, folder: str) -> None:
    packed = np.load(io.BytesIO(lzma.decompress(Path(stream).read_bytes())))
    pictures = np.cumsum(packed["levels"], axis=0) * packed["step"]
    for number, picture in enumerate(pictures, 1):
        pixels = np.rint(picture).clip(0, 255).astype(np.uint8)
        Image.fromarray(pixels).save(Path(folder, f"{number:04}.png"))


if __name__ == "__main__":
    if sys.argv[1:2] == ["encode"]:
        encode(*sys.argv[2:])
    elif sys.argv[1:2] == ["decode"]:
        decode(*sys.argv[2:])
    else:
        sys.exit(__doc__)
