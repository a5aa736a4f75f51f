"""Writes files with tags, thumbnails, alpha and further frames into the working directory. See whole_test.go."""
import base64
import io
import subprocess

import numpy as np
from PIL import Image, ImageCms

XMP = """<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:t="http://ns.adobe.com/tiff/1.0/" t:Orientation="6"
 xmlns:GDepth="http://ns.google.com/photos/1.0/depthmap/" GDepth:Data="{depth}"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/"
 xmlns:xmpGImg="http://ns.adobe.com/xap/1.0/g/img/"><dc:source>{source}</dc:source>
<xmp:Thumbnails><rdf:Alt><rdf:li rdf:parseType="Resource"><xmpGImg:image>{thumbnail}</xmpGImg:image></rdf:li></rdf:Alt>
</xmp:Thumbnails></rdf:Description></rdf:RDF></x:xmpmeta>"""


def jpeg(image: Image.Image) -> bytes:
    file = io.BytesIO()
    image.save(file, "JPEG")
    return file.getvalue()


def write(name: str, data: bytes) -> None:
    with open(name, "wb") as file:
        file.write(data)


random = np.random.default_rng(1)
photo = Image.open("c.pnm")
small = jpeg(photo.resize((16, 12)))
noise = jpeg(Image.fromarray(random.integers(0, 256, (400, 400), dtype="u1")))  # needs an extension in a JPEG file
write("small.jpg", small)
write("srgb.icc", ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
write("tags.xmp", XMP.format(depth=base64.b64encode(noise).decode(), thumbnail=base64.b64encode(small).decode(),
                             source="s" * 70_000).encode())
tagged = ["tagged." + extension for extension in ("jpg", "png", "tif")]
for name in tagged:
    photo.save(name)
exiftool = ["exiftool", "-q", "-m", "-n", "-overwrite_original"]
subprocess.run([*exiftool, "-xmp<=tags.xmp", *tagged[1:]], check=True)
subprocess.run([*exiftool, "-tagsfromfile", "tags.xmp", "-xmp:all", "-XMP-GDepth:DepthImage", tagged[0]], check=True)
subprocess.run([*exiftool, "-EXIF:Orientation=6", "-EXIF:Make=Example", "-EXIF:FocalLength=5.5", "-EXIF:GPSLatitude=10.25",
                "-EXIF:ExifImageWidth=53", "-EXIF:ExifImageHeight=43", "-IPTC:City=Lund", "-ThumbnailImage<=small.jpg",
                "-icc_profile<=srgb.icc", "-XMP:Title=A wall", *tagged], check=True)

clear = photo.convert("RGBA")
clear.putalpha(Image.fromarray(random.integers(0, 4, (43, 53), dtype="u1") * 85))
write("alpha.want", clear.getchannel("A").tobytes())
for name in "png", "tif", "bmp", "webp":
    clear.save("alpha-rgb." + name)
clear.convert("LA").save("alpha-grey.png")

other = photo.transpose(Image.FLIP_LEFT_RIGHT)
for name in "gif", "png", "tif", "mpo":
    photo.save("frames." + name, save_all=True, append_images=[other])
write("phone.jpg", jpeg(photo) + b"\0\0" + small + small)
write("motion.jpg", jpeg(photo) + b"\0\0\0\x18ftypmp42" + bytes(20))
