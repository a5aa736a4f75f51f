"""Saves the sources of options.txt with Pillow's options, and prints a row of that table for each file."""
import itertools

import numpy as np
from PIL import Image

numbers = itertools.count()


def save(source: str, extension: str, error: float, image: Image.Image, refused: str = "", **options: object) -> None:
    name = f"pillow-{image.mode.replace(';', '')}-{next(numbers)}.{extension}"
    image.save(name, **options)
    print(source, extension, error, refused, f"mv {name} $out", sep=" | ")


g, c, b, p = (Image.open(name + ".pnm") for name in "gcbp")
b, p = b.convert("1"), p.quantize(16)
levels = np.asarray(g)
for source, image in zip("gcbp", (g, c, b, p)):
    for compression in "raw", "packbits", "tiff_lzw", "tiff_deflate", "tiff_adobe_deflate":
        save(source, "tif", 0, image, compression=compression)
    save(source, "tif", 0, image, "LZMA", compression="lzma")
    save(source, "tif", 0, image, save_all=True, append_images=[b])
    save(source, "png", 0, image, optimize=True)
    save(source, "bmp", 0, image)
for source, image in ("g", g), ("c", c):
    for subsampling, progressive in itertools.product((0, 1, 2), (False, True)):
        save(source, "jpg", 2, image, quality=95, subsampling=subsampling, progressive=progressive, optimize=True)
    save(source, "png", 0, image, save_all=True, append_images=[image.rotate(180)])
    save(source, "mpo", 2, image, quality=95, save_all=True, append_images=[image.rotate(180)])
    save(source, "tif", 2, image, compression="jpeg", quality=95)
    save(source, "tif", 0, image, compression="tiff_lzw", tiffinfo={317: 2})
    save(source, "tif", 0, image, "Predictor", tiffinfo={317: 2})
    save(source, "webp", 0, image, lossless=True)
    save(source, "webp", 0, image, "animated", lossless=True, save_all=True, append_images=[image.rotate(180)])
    for extension in "png", "tif":
        save(source, extension, 0, image.convert(image.mode + "A"))
for compression in "group3", "group4":
    save("b", "tif", 0, b, compression=compression)
save("b", "tif", 0, b, "CCITT", compression="tiff_ccitt")
save("b", "pbm", 0, b)
for extension in "gif", "png":
    save("p", extension, 0, p, transparency=3)
    save("g", extension, 0, g, transparency=int(levels[0, 0]))
save("p", "png", 0, p, bits=4)
save("p", "tif", 0, p.convert("PA"))
save("c", "bmp", 0, c.convert("RGBA"))
save("c", "tif", 0, c.convert("RGBX"))
save("c", "jpg", 2, c.convert("CMYK"), quality=95, progressive=True)
save("c", "tif", 1, c.convert("YCbCr"))
save("c", "tif", 2, c.convert("YCbCr"), compression="jpeg", quality=95)
save("c", "tif", 1, c.convert("CMYK"))
for extension in "png", "tif", "pgm":
    save("g", extension, 0, Image.fromarray(levels.astype("i4") * 257))
for order in "<>":
    save("g", "tif", 0, Image.fromarray((levels.astype("u2") * 256).astype(order + "u2")))
for scale in 1, 1 / 255:
    save("g", "tif", 0, Image.fromarray(levels.astype("f4") * scale))
save("g", "tif", 1, Image.fromarray(levels.astype("f4") * 257), "floating-point")
save("g", "tif", 1, Image.fromarray((levels * (1023 / 255)).astype("f4")), "floating-point")
for scale, stray in (1, np.nan), (1, 900), (1 / 255, 40):
    spotted = levels.astype("f4") * scale
    spotted[0, 0] = stray
    save("g", "tif", 1, Image.fromarray(spotted), "floating-point")
for centred in levels / 127.5 - 1, levels - 128.0:
    save("g", "tif", 1, Image.fromarray(centred.astype("f4")), "floating-point")
offset = (levels.astype("i4") * 257 - 32768).astype("i2")
save("g", "tif", 0, Image.fromarray(offset.view("u2")), "signed", tiffinfo={339: 2})
