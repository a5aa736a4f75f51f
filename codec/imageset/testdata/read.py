"""Lists a .gvs file of version 3, as docs/formats/container.md describes it."""

import hashlib
import sys
import zlib
from pathlib import Path


class Bits:
    def __init__(self, data: bytes, position: int) -> None:
        self.data = data
        self.position = position

    def u(self, n: int) -> int:
        value = 0
        for _ in range(n):
            value = 2 * value + (self.data[self.position // 8] >> 7 - self.position % 8 & 1)
            self.position += 1
        return value

    def e(self, k: int) -> int:
        zeros = 0
        while not self.u(1):
            zeros += 1
        return (1 << zeros + k) + self.u(zeros + k) - (1 << k)

    def i(self, n: int) -> int:
        return self.u((n - 1).bit_length())

    def text(self, n: int) -> bytes:
        return bytes(self.u(8) for _ in range(n))


def inflate(data: bytes, base: bytes) -> bytes:
    content = b""
    while data:
        stream = zlib.decompressobj(-15, base[max(len(content) - 8192, 0) : len(content) + 24576])
        content += stream.decompress(data)
        data = stream.unused_data
    return content


def alpha(content: bytes, width: int, height: int) -> bytes:
    """Returns the 16-bit values, big-endian."""
    planes = []
    for start in range(0, len(content), width * height):
        plane: dict[tuple[int, int], int] = {}
        for y in range(height):
            for x in range(width):
                a, b, c = (plane.get(at, 0) for at in [(x - 1, y), (x, y - 1), (x - 1, y - 1)])
                plane[x, y] = (content[start + y * width + x] + sorted([a, b, a + b - c])[1]) % 256
        planes.append(plane.values())
    return bytes(byte for pair in zip(planes[0], planes[-1]) for byte in pair)


def main(file: bytes) -> None:
    assert file[:4] == b"GVS\3" and zlib.crc32(file[:-4]) == int.from_bytes(file[-4:], "big")
    bits = Bits(file, 32)
    mode = bits.e(0)
    models = bits.e(0)
    model_hash = bits.u(16) if models else 0
    sources = bits.u(40) if bits.u(1) else 0
    psnr = bits.e(12) if bits.u(1) else 0
    print(mode, models, model_hash, sources, psnr)

    sections = []
    for s in range(bits.e(0)):
        kind = bits.text(4).decode()
        bits.u(1)  # required
        base = bits.i(s) if bits.u(1) else None
        sections.append((kind, base, bits.e(8)))

    count = bits.e(0)
    path = [b"", b".png", b".jpg", b".JPG"][bits.u(2)]
    entries = []
    for k in range(count):
        place = bits.i(count)
        head, tail, n = bits.e(2), bits.e(2), bits.e(2)
        path = path[:head] + bits.text(n) + path[len(path) - tail :]
        if bits.u(1):
            size = bits.e(8), bits.e(8)
        bits.e(10)  # step
        colour = bits.u(1)
        listed = [bits.i(len(sections)) for _ in range(bits.e(0))]
        for _ in range(bits.e(0)):
            bits.i(k)  # source
            bits.text(bits.u(5))  # warp
        entries.append((place, path.decode(), size, colour, listed, bits.u(32), bits.e(12)))

    at = (bits.position + 7) // 8
    contents: list[bytes] = []
    for _, base, length in sections:
        contents.append(inflate(file[at : at + length], b"" if base is None else contents[base]))
        at += length
    assert at + sum(entry[-1] for entry in entries) + 4 == len(file)

    for _, name, size, colour, listed, checksum, _ in sorted(entries):
        print(name, *size, colour, checksum)
        for s in listed:
            kind = sections[s][0]
            content = alpha(contents[s], *size) if kind == "ALPH" else contents[s]
            print(kind, hashlib.sha256(content).hexdigest())


main(Path(sys.argv[1]).read_bytes())
