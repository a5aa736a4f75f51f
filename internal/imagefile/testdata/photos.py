"""Writes colour files into the working directory, each with Pillow's reading of it as NAME.want.

It prints a row for each: the name, the greatest mean error, and what the file holds beside its pixels.
"""
import struct

import numpy as np
from PIL import Image, ImageCms, ImageOps


def profile(space: bytes, size: int) -> bytes:
    """Returns sRGB's profile under another colour space, padded to a size."""
    real = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    padding = np.random.default_rng(1).bytes(size - len(real))
    return struct.pack(">I", size) + real[4:16] + space + real[20:] + padding


def save(name: str, error: float, holds: str, image: Image.Image, **options: object) -> None:
    image.save(name, **options)
    ImageOps.exif_transpose(Image.open(name)).convert("RGB").save(name + ".want", "PPM")
    print(name, error, holds)


rgb, grey = profile(b"RGB ", 150_000), profile(b"GRAY", 1000)  # the first takes three segments of a JPEG file
with open("rgb.icc", "wb") as file:
    file.write(rgb)
c = Image.open("c.pnm")
noisy = Image.fromarray(np.random.default_rng(2).integers(0, 256, (21, 17, 3), dtype="u1"))  # tells interpolated chroma from repeated
clear = c.convert("RGBA")
clear.putpixel((5, 7), (1, 2, 3, 254))
for extension, options in ("png", {}), ("tif", {}), ("webp", {"lossless": True}), ("jpg", {"quality": 95}):
    error = 0.5 if extension == "jpg" else 0
    save("profile." + extension, error, "profile", c, icc_profile=rgb, **options)
    save("cut." + extension, error, "damaged", c, icc_profile=rgb[:5000], **options)
    save("misfit." + extension, error, "GRAY", c, icc_profile=grey, **options)
    if extension != "jpg":
        save("clear." + extension, 0, "alpha", clear, **options)
        save("opaque." + extension, 0, "nothing", c.convert("RGBA"), **options)
for subsampling in 0, 1, 2:
    for progressive in False, True:
        save(f"{subsampling}-{progressive}.jpg", 0.6, "nothing", noisy, quality=95, subsampling=subsampling, progressive=progressive)
for orientation in range(1, 9):
    exif = Image.Exif()
    exif[274] = orientation
    save(f"turned{orientation}.png", 0, "nothing", c, exif=exif)
save("lossy.webp", 1, "nothing", noisy, quality=95)
save("lossy-clear.webp", 1, "alpha", clear, quality=95)
save("cmyk.jpg", 1, "CMYK", c.convert("CMYK"), quality=95, icc_profile=profile(b"CMYK", 1000))
save("huge.tif", 0, "exceeds", c, icc_profile=profile(b"RGB ", 4 * 2**20 + 4))
save("grey.png", 0, "greyprofile", c.convert("L"), icc_profile=grey)
save("clear.bmp", 0, "alpha", clear)
save("opaque.bmp", 0, "nothing", c.convert("RGBA"))
for extension in "png", "gif", "bmp", "tif":
    save("palette." + extension, 0, "nothing", c.quantize(16))
for extension in "png", "gif":
    save("palette-clear." + extension, 0, "alpha", c.quantize(16), transparency=3)
