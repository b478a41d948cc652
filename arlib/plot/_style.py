"""The look of the figures, and the parts that they share."""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.typing import ColorType

from arlib.fit.fitted import Fit, known_of
from arlib.posterior.result import Posterior

GREY = "0.45"


def use_style() -> None:
    """Give all later figures the book's size and its colour-blind-safe (Okabe–Ito) palette.

    Examples
    --------
    >>> with plt.rc_context():
    ...     use_style()
    """
    plt.style.use(Path(__file__).with_name("book.mplstyle"))


def panel(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    """Return `ax`, or the axes of a new figure."""
    if not isinstance(ax, Axes | None):
        raise TypeError(f"ax is of type {type(ax).__name__}; pass one Axes, such as axes[0]")
    return plt.subplots(figsize=size, layout="constrained")[1] if ax is None else ax


def grid(count: int, columns: int, height: float) -> tuple[Figure, list[Axes]]:
    """Return a new figure with `count` panels, each row `height` inches high."""
    rows = -(-count // columns)
    figure = plt.figure(figsize=(7.5, height * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(count)]


def whole_ticks(ax: Axes) -> None:
    """Mark only whole numbers along the bottom, as lags and orders are."""
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def legend_above(ax: Axes, artist: Artist) -> None:
    """Name one thing above a panel, where the name can hide no data."""
    ax.legend(handles=[artist], loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)


def band_look(colour: ColorType, rank: int, count: int, ax: Axes) -> dict[str, Any]:
    """Style one of `count` nested bands, the narrowest (rank 0) being darkest.

    Several bands are opaque, since overlapping tints would be darker than the legend shows.
    """
    if count == 1:
        return {"color": colour, "alpha": 0.2, "linewidth": 0}
    share = 0.5 - 0.35 * rank / (count - 1)
    mixed = share * np.array(to_rgb(colour)) + (1 - share) * np.array(to_rgb(ax.get_facecolor()))
    return {"color": tuple(mixed), "zorder": 1 - rank / count, "linewidth": 0}


def plain(text: object) -> str:
    """Keep a user's name from being read as a formula."""
    return str(text).replace("$", r"\$")


def sign(ax: Axes, source: object) -> None:
    """Name the series in the top right corner, so that no figure loses track of its data."""
    data = source.y if isinstance(source, Posterior) else source
    data = known_of(source).y if isinstance(source, Fit) else data  # which names any transform
    name = data.attrs.get("name") if isinstance(data, pd.DataFrame) else getattr(data, "name", None)
    if name is not None:
        ax.set_title(plain(name), loc="right", color=GREY, fontsize="small")
