#!/usr/bin/env python3
"""Draws the pictures in docs/pictures, from the bundled photos and the published results.

usage: scripts/pictures.py GVCSR [NAME...]

GVCSR is the built program. The names are atoms, flow, tree, curves, ladder and report; the default is all.
It needs Debian's python3-matplotlib, and chromium for the report.
"""

import csv
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
PICTURES = ROOT / "docs" / "pictures"
SAMPLE = ROOT / "datasets" / "sample"
ACCENT = "#d55e00"
ARROW = {"arrowstyle": "-|>", "color": "#333333", "linewidth": 1.3}


@dataclass(frozen=True)
class Bench:
    """The program, and a scratch folder for it to work in."""

    program: Path
    folder: Path

    def run(self, *args: str | Path) -> str:
        return subprocess.run([self.program, *args], cwd=self.folder, check=True, stdout=subprocess.PIPE, text=True).stdout

    def experiment(self) -> Path:
        self.run("-exp", ROOT / "scripts" / "pictures.yaml", "-out", "run")
        return self.folder / "run"


def canvas(width: float, height: float) -> tuple[Figure, Axes]:
    """Returns a figure, and bare axes over all of it that count in inches."""
    figure = Figure(figsize=(width, height))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
    axes.set_axis_off()
    return figure, axes


def place(axes: Axes, pixels: np.ndarray, x: float, y: float, width: float, limits: tuple[float, float] = (0, 255)) -> None:
    """Draws grey pixels with their lower left corner at (x, y)."""
    height = width * pixels.shape[0] / pixels.shape[1]
    axes.imshow(pixels, cmap="gray", vmin=limits[0], vmax=limits[1], extent=(x, x + width, y, y + height), aspect="auto")


def shrink(path: Path) -> None:
    """Keeps a PNG small, by a palette."""
    Image.open(path).convert("RGB").quantize(128, dither=Image.Dither.NONE).save(path, optimize=True)


def save_png(figure: Figure, name: str) -> None:
    figure.savefig(PICTURES / name, dpi=100)
    shrink(PICTURES / name)


def atoms(bench: Bench) -> None:
    """A learned dictionary, and one patch of a photo that it was not trained on, coded by OMP."""
    top, left, count, columns = 128, 232, 4, 16
    photo = np.asarray(Image.open(SAMPLE / "test" / "camera.png"), dtype=float)
    patch = photo[top : top + 8, left : left + 8]
    np.save(bench.folder / "S.npy", (patch - patch.mean()).reshape(64, 1))
    bench.run("train", "-method", "ksvd", "-atoms", "128", "-set", "sparsity=4", "-set", "iterations=20", "-o", "D.npy", "sample-train")
    bench.run("code", "-dict", "D.npy", "-method", "omp-l", "-set", f"sparsity={count}", "-o", "A.npy", "S.npy")
    tiles = np.load(bench.folder / "D.npy").T.reshape(-1, 8, 8)
    code = np.load(bench.folder / "A.npy")[:, 0]
    support = np.argsort(-np.abs(code))[:count]
    swing = (-0.3, 0.3)

    figure, axes = canvas(8.2, 4.5)
    side, pitch = 2.56, 0.32
    place(axes, photo, 0.15, 1.6, side)
    axes.add_patch(Rectangle((0.15 + side * (left - 4) / 512, 1.6 + side * (500 - top) / 512), side / 32, side / 32, fill=False, color=ACCENT, linewidth=2))
    axes.text(0.15, 4.25, "A photo, and one 8×8 patch")
    axes.text(2.95, 4.25, f"A learned dictionary of {len(tiles)} atoms")
    for i, tile in enumerate(tiles):
        x, y = 2.95 + pitch * (i % columns), 1.6 + side - pitch * (i // columns + 1) + 0.04
        place(axes, tile, x, y, pitch - 0.04, swing)
        if i in support:
            axes.add_patch(Rectangle((x, y), pitch - 0.04, pitch - 0.04, fill=False, color=ACCENT, linewidth=2.5))

    terms = [("", patch, (0, 255), "the patch"), ("≈", patch.mean() + np.tensordot(code, tiles, 1), (0, 255), "as coded")]
    terms.append(("=", np.full((8, 8), patch.mean()), (0, 255), "its mean"))
    terms += [(f"{'+' if code[i] > 0 else '−'} {abs(code[i]):.0f} ×", tiles[i], swing, f"atom {i}") for i in support]
    x = 0.15
    for sign, pixels, limits, caption in terms:
        gap = 0 if not sign else 0.3 if len(sign) == 1 else 0.77
        axes.text(x + gap / 2, 0.87, sign, ha="center", va="center")
        place(axes, pixels, x + gap, 0.57, 0.6, limits)
        axes.text(x + gap + 0.3, 0.3, caption, ha="center", size=10)
        x += gap + 0.6
    save_png(figure, "atoms.png")


def flow(_: Bench) -> None:
    """The stages of a run, and the images that each may see."""
    stages = [
        ("Train", "learn a dictionary\nfrom patches"),
        ("Tune", "try each sweep;\nkeep the best\nfor each rate"),
        ("Code", "find codes with\nthe kept settings"),
        ("Measure", "quantise, encode,\ndecode: bpp, PSNR"),
        ("Report", "curves, tables,\nverdicts"),
    ]
    figure, axes = canvas(8.2, 2.3)
    pitch, width = 1.65, 1.4
    for i, (name, job) in enumerate(stages):
        x = 0.1 + pitch * i
        axes.add_patch(Rectangle((x, 0.45), width, 1.0, facecolor="#eef3f8", edgecolor="#333333"))
        axes.text(x + width / 2, 1.22, name, ha="center", weight="bold")
        axes.text(x + width / 2, 0.82, job, ha="center", va="center", size=9.5)
        if i > 0:
            axes.annotate("", (x, 0.95), (x - pitch + width, 0.95), arrowprops=ARROW)
    for first, label in ((0, "Training images"), (2, "Test images")):
        x = 0.1 + pitch * first
        axes.add_patch(Rectangle((x, 1.8), pitch + width, 0.38, facecolor="#fdf0e6", edgecolor=ACCENT))
        axes.text(x + (pitch + width) / 2, 1.99, label, ha="center", va="center")
        for middle in (x + width / 2, x + pitch + width / 2):
            axes.annotate("", (middle, 1.45), (middle, 1.8), arrowprops=ARROW)
    axes.annotate("", (0.1 + pitch, 0.32), (0.1 + 2 * pitch + width, 0.32), arrowprops={**ARROW, "arrowstyle": "|-|,widthA=0.3,widthB=0.3", "color": ACCENT})
    axes.text(0.1 + 1.5 * pitch + width / 2, 0.08, "your coder runs in Tune and Code", ha="center", size=9.5)
    figure.savefig(PICTURES / "flow.svg", metadata={"Date": None})


def tree(bench: Bench) -> None:
    """The forest that the set codec finds for four views of a scene and a stranger."""
    (bench.folder / "other").mkdir()
    Image.open(SAMPLE / "train" / "chelsea.png").crop((30, 20, 414, 276)).save(bench.folder / "other" / "cat.png")
    table = bench.run("encode", "-q", "40", "-o", "set.gvs", "sample-views", "other")
    bench.run("decode", "-o", "decoded", "set.gvs")
    rows = re.findall(r"^(\S+\.png) +(\S+\.png)? +(\d+) ", table, re.MULTILINE)
    parents = {name: parent for name, parent, _ in rows}
    corners: dict[str, tuple[float, float]] = {}
    width, height, across, down = 1.8, 1.2, 2.8, 1.6
    taken = [0] * len(rows)  # the rows in use at each depth

    def lay_out(parent: str, depth: int, row: int) -> None:
        for name in (name for name in parents if parents[name] == parent):
            row = max(row, taken[depth])
            taken[depth] = row + 1
            corners[name] = (0.3 + across * depth, -down * row - height - 0.1)
            lay_out(name, depth + 1, row)

    lay_out("", 0, 0)
    total = down * max(taken) + 0.1
    figure, axes = canvas(max(x for x, _ in corners.values()) + width + 0.3, total)
    for name, parent, size in rows:
        x, y = corners[name][0], total + corners[name][1]
        place(axes, np.asarray(Image.open(bench.folder / "decoded" / name)), x, y, width)
        axes.text(x + width / 2, y - 0.2, f"{Path(name).stem}{'' if parent else ', a root'}: {int(size):,} bytes", ha="center", size=10)
        if parent:
            axes.annotate("", (x, y + height / 2), (corners[parent][0] + width, total + corners[parent][1] + height / 2), arrowprops=ARROW)
    save_png(figure, "tree.png")


def curves(bench: Bench) -> None:
    """The run's curves, low and wide, and named in plain words."""
    with open(bench.experiment() / "points.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    figure = Figure(figsize=(8.2, 3.1), layout="constrained")
    axes = figure.add_subplot(xlabel="File size (bits per pixel)", ylabel="Quality (PSNR, dB)")
    for method, style, colour, label in (
        ("rd-beam", "D-", "#882255", "RD-beam: our wider search"),
        ("rdomp", "v:", "#009e73", "RDOMP: greedy, counting bits"),
        ("omp-e", "^--", "#0072b2", "OMP-E: the usual greedy coder"),
        ("gvcsr", "o-", "black", "GVCSR: the paper's method"),
    ):
        points: dict[tuple[str, str], list[tuple[float, float]]] = {}
        for row in (row for row in rows if row["method"] == method):
            points.setdefault((row["setting"], row["step"]), []).append((float(row["bpp"]), float(row["psnr"])))
        axes.plot(*zip(*sorted(tuple(np.mean(images, axis=0)) for images in points.values())), style, color=colour, label=label)
    axes.annotate("better", (0.04, 0.94), (0.12, 0.72), xycoords="axes fraction", arrowprops=ARROW)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, labelspacing=1.2)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e6e6e6")
    figure.savefig(PICTURES / "curves.svg", metadata={"Date": None})


def ladder(bench: Bench) -> None:
    """The published ladder's gains, with one line of notes."""
    footer = "Means over the 24 Kodak photos in grey, from 0.2 to 1 bit per pixel. Bars are 95% intervals."
    style = ["-set", "style.title=none", "-set", "style.height=3", "-set", f"style.footer={footer}"]
    bench.run("replot", "-out", "ladder", *style, ROOT / "results" / "published" / "ladder")
    shutil.copy(bench.folder / "ladder" / "ladder-gains.svg", PICTURES / "ladder.svg")


def report(bench: Bench) -> None:
    page, shot = bench.experiment() / "report.html", PICTURES / "report.png"
    # Chromium refuses to start its sandbox as root, as in a container.
    options = ["--headless", "--no-sandbox", "--disable-background-networking", "--hide-scrollbars"]
    options.append("--window-size=1000,1095")
    subprocess.run(["chromium", *options, f"--user-data-dir={bench.folder / 'chromium'}", f"--screenshot={shot}", page.as_uri()], check=True)
    shrink(shot)


def main(args: list[str]) -> None:
    makers: dict[str, Callable[[Bench], None]] = {maker.__name__: maker for maker in (atoms, flow, tree, curves, ladder, report)}
    if not args or not makers.keys() >= set(args[1:]):
        sys.exit(__doc__)
    matplotlib.rcParams.update({"font.size": 11, "svg.hashsalt": "gvcsr"})
    with tempfile.TemporaryDirectory() as folder:
        for name in args[1:] or makers:
            makers[name](Bench(Path(args[0]).resolve(), Path(folder)))


if __name__ == "__main__":
    main(sys.argv[1:])
