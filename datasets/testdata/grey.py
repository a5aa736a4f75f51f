"""grey.py OUT FILE...: writes Pillow's upright grey reading of each FILE to OUT/FILE.pgm."""
import os
import sys

import numpy as np
from PIL import Image, ImageOps

for path in sys.argv[2:]:
    image = ImageOps.exif_transpose(Image.open(path))
    if image.mode.startswith("I"):  # convert would clip 16-bit grey
        image = Image.fromarray((np.array(image) >> 8).astype("u1"))
    image.info.pop("transparency", None)
    image.convert("RGB").convert("L").save(os.path.join(sys.argv[1], os.path.basename(path) + ".pgm"))
