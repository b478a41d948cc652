"""Roots and spectra."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from arlib._helpers.arguments import number, whole
from arlib.describe.arma import ARMA
from arlib.describe.correlation import periodogram
from arlib.fit.fitted import Fit
from arlib.plot._style import GREY, band_look, panel, plain, sign
from arlib.posterior.result import Posterior
from arlib.series.arrays import Data
from arlib.series.levels import Levels, as_levels, percent

_MOST_DRAWS = 5000  # more would only slow the drawing
_OMEGA = np.linspace(0, np.pi, 501)


def roots(source: ARMA | Fit | Posterior, *, ax: Axes | None = None) -> Axes:
    """Draw reciprocal roots in the unit disc: dots for AR, crosses for MA.

    A posterior gives a cloud of the AR roots of up to 5,000 evenly spaced draws.

    Examples
    --------
    >>> ax = roots(ARMA.from_roots(real=[0.8], cycles=[(0.95, 12)]))
    """
    if not isinstance(source, ARMA | Fit | Posterior):
        raise TypeError("roots needs a model; pass an ARMA, a Fit or a Posterior")
    ax = panel(ax, (3.8, 3.8))
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 361))
    ax.plot(circle.real, circle.imag, color=GREY, linewidth=0.8)
    ax.axhline(0, color="0.8", linewidth=0.6, zorder=0)
    ax.axvline(0, color="0.8", linewidth=0.6, zorder=0)
    if isinstance(source, Posterior):
        cloud = source._roots[:: -(-len(source.draws) // _MOST_DRAWS)].ravel()
        ax.plot(cloud.real, cloud.imag, ".", color="C0", markersize=1.5, alpha=0.15)
    else:
        model = source.model if isinstance(source, Fit) else source
        for part, marker, colour in (("ar", "o", "C0"), ("ma", "x", "C1")):
            table = model.roots(part=part)
            upper = (table["modulus"] * np.exp(1j * table["frequency"])).to_numpy()
            both = np.concatenate([upper, upper.conj()])
            if len(both):
                ax.plot(both.real, both.imag, marker, color=colour, ms=6, label=part.upper())
        if model.ma.size:
            ax.legend(loc="upper left", handletextpad=0, borderaxespad=0)
    ax.set(xlabel="real part", ylabel="imaginary part", aspect="equal")
    sign(ax, source)
    return ax


def spectrum(
    source: ARMA | Fit | Posterior | Data,
    *,
    rate: float | None = None,
    level: Levels = 0.95,
    curves: int = 0,
    label: str | None = None,
    color: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a spectral density on a logarithmic scale, or the periodogram of a series.

    A posterior gives the median of its stable draws, a pointwise band for each `level` (one, or a
    list), and as many single draws as `curves` asks for; the legend counts the unstable draws left
    out. With a `rate` the density is per hertz, so that its area is still the variance.

    Examples
    --------
    >>> spectrum(ARMA.from_roots(cycles=[(0.95, 12)]), rate=100).get_xlabel()
    'frequency (Hz)'
    """
    unit = 1.0 if rate is None else number(rate, "rate", positive=True) / (2 * np.pi)
    levels = sorted(as_levels(level).values())
    curves, ax = whole(curves, "curves"), panel(ax)
    label = label and plain(label)
    if isinstance(source, Posterior):
        style = {"label": label or "posterior median", "color": color, "zorder": 3}
        _posterior_spectrum(source, unit, levels, curves, style, ax)
    elif isinstance(source, ARMA | Fit):
        model = source.model if isinstance(source, Fit) else source
        omega = np.union1d(_OMEGA, model.roots()["frequency"])  # so that no sharp peak is missed
        density = model.spectrum(omega) / unit
        # An MA root on the circle gives a zero, which would squash the rest of a logarithmic axis.
        density[density < 1e-10 * np.median(density)] = np.nan
        ax.plot(omega * unit, density, label=label, color=color)
    else:
        power = periodogram(source)
        x, height = power.index.to_numpy() * unit, power.to_numpy() / unit
        ax.plot(x, height, ".", color=color or GREY, ms=3, label=label or "periodogram")
    ax.set_yscale("log")
    ax.set_xlim(0, np.pi * unit)
    ax.set_xlabel("frequency (radians per step)" if rate is None else "frequency (Hz)")
    ax.set_ylabel("spectral density" if rate is None else "spectral density (per Hz)")
    if ax.get_legend_handles_labels()[0]:
        ax.legend()
    sign(ax, source)
    return ax


def _posterior_spectrum(
    post: Posterior, unit: float, levels: list[float], curves: int, style: dict[str, Any], ax: Axes
) -> None:
    quantiles, shown = [], []
    shares = [0.5, *((1 + side * level) / 2 for level in levels for side in (-1, 1))]
    for part in np.array_split(_OMEGA, 1 + len(post.draws) // 20_000):  # to bound the memory
        density = post.spectrum(part, unstable="omit").to_numpy() / unit
        quantiles.append(np.quantile(density, shares, axis=0))
        shown.append(density[np.linspace(0, len(density) - 1, curves).astype(int)])
    median, *limits = np.hstack(quantiles)
    (line,) = ax.plot(_OMEGA * unit, median, **style)
    unstable = int(np.sum(~post.stable))
    for level, lower, upper in zip(levels, limits[::2], limits[1::2], strict=True):
        band = f"{percent(level)}% band"
        if unstable and level == levels[-1]:
            band += f" (unstable draws left out: {unstable})"
        look = band_look(line.get_color(), levels.index(level), len(levels), ax)
        ax.fill_between(_OMEGA * unit, lower, upper, label=band, **look)
    if curves:
        lines = ax.plot(_OMEGA * unit, np.hstack(shown).T, color=GREY, linewidth=0.4, alpha=0.4)
        lines[0].set_label(f"{curves} draws")
