"""Compare two figures pixel by pixel, and tell whether this platform draws as the book's did.

Run this file to store the specimen anew, after a change of matplotlib's pinned version.
"""

import io
from functools import cache
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

SPECIMEN = Path(__file__).with_name("specimen.png")
# Of 255. Another processor's rounding moves a pixel by a few levels; the faintest band is 25 deep.
TOLERANCE = 8


def pixels(png):
    """A PNG as it looks on white paper."""
    image = Image.open(io.BytesIO(png)).convert("RGBA")
    paper = Image.new("RGBA", image.size, "white")
    return np.asarray(Image.alpha_composite(paper, image).convert("RGB"), dtype=np.int16)


def difference(stored, drawn):
    """Say how two PNGs differ, or return None if they show the same."""
    if stored == drawn:
        return None
    old, new = pixels(stored), pixels(drawn)
    if old.shape != new.shape:
        return f"it is {new.shape[1]}x{new.shape[0]} pixels, not {old.shape[1]}x{old.shape[0]}"
    rows, columns = np.nonzero(np.abs(old - new).max(axis=2) > TOLERANCE)
    if not rows.size:
        return None
    return (
        f"{rows.size} pixels differ, {columns.min()} to {columns.max()} from the left "
        f"and {rows.min()} to {rows.max()} from the top"
    )


def draw_specimen():
    """Draw the book's kinds of lettering as a new kernel would.

    Nothing of arlib or of a chapter goes into it, so no bug of theirs can pass for another font.
    """
    with mpl.rc_context():
        mpl.rc_file_defaults()
        figure = Figure(figsize=(4, 1.6), dpi=110, layout="constrained")
        ax = figure.subplots()
        ax.plot([-1, 0, 1], [1, 100, 10], "o--", label=r"$\hat\phi_1^2$ ±2/√n")
        ax.set(xlabel="frequency ω (Hz), 0123456789", ylabel="Ljung–Box σ²", yscale="log")
        ax.set_title("The quick brown fox jumps over the lazy dog", fontsize=9.5)
        ax.legend(fontsize=8.5, loc="lower right")
        png = io.BytesIO()
        figure.savefig(png, format="png", bbox_inches="tight")
    return png.getvalue()


def matplotlib_version(png):
    """The version of matplotlib that drew a PNG."""
    return Image.open(io.BytesIO(png)).info["Software"].split("version")[1].split(",")[0]


@cache
def why_incomparable():
    """Say why the book's figures cannot be drawn again here, or return None if they can."""
    stored = SPECIMEN.read_bytes()
    if (version := matplotlib_version(stored)) != mpl.__version__:
        return f"the book was drawn by matplotlib {version}, and this is {mpl.__version__}"
    drawn = draw_specimen()
    if not np.array_equal(pixels(stored), pixels(drawn)):
        return (
            f"this platform draws {SPECIMEN.name} otherwise than the book's did (another font, "
            "FreeType or matplotlibrc)"
        )
    return None


if __name__ == "__main__":
    SPECIMEN.write_bytes(draw_specimen())
