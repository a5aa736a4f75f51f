"""Writes the fixtures with Pillow, and beside each the grey picture that Pillow reads from it."""
import numpy as np
from PIL import Image, ImageOps

y, x = np.mgrid[:13, :19]
rgb = Image.fromarray(np.dstack([30 + 10 * x, 20 + 9 * y + 5 * x, 220 - 13 * y]).astype("u1"))
rgba = rgb.copy()
rgba.putalpha(Image.fromarray((x % 3 * 127).astype("u1")))


def save(name, image, orientation=None, **options):
    if orientation:
        options["exif"] = Image.Exif()
        options["exif"][274] = orientation
    image.save(name, **options)
    image = Image.open(name)
    if image.format != "TIFF":  # which Pillow turns as it loads
        image = ImageOps.exif_transpose(image)
    image.convert("RGB").convert("L").save(name + ".want", "PPM")


for extension in "png bmp tif ppm gif".split():
    save("colour." + extension, rgb)
for extension in "png bmp tif pgm jpg".split():
    save("grey." + extension, rgb.convert("L"))
for extension in "png bmp tif".split():
    save("palette." + extension, rgb.quantize(40))
    save("alpha." + extension, rgba)
for orientation in range(1, 9):
    save(f"turned{orientation}.jpg", rgb, orientation)
save("turned.png", rgb, 6)
save("turned.webp", rgb, 8, lossless=True)
save("turned.tif", rgb, 3)
save("lzw.tif", rgb, compression="tiff_lzw")
save("progressive.jpg", rgb, progressive=True)
save("cmyk.jpg", rgb.convert("CMYK"))
save("lossy.webp", rgb, quality=90)
