"""Figures with time along the bottom."""

from __future__ import annotations

from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from arlib._helpers.arguments import number, whole
from arlib._helpers.limits import MAX_NUMBERS
from arlib.assess.evaluation import refuse_result
from arlib.fit.fitted import Fit
from arlib.plot._style import band_look, panel, plain
from arlib.posterior.result import Posterior
from arlib.series import calendar, codes, parsing
from arlib.series.arrays import Data, as_floats
from arlib.series.checking import as_series
from arlib.series.levels import held_by, percent


def series(
    y: Data,
    *,
    rate: float | None = None,
    ax: Axes | None = None,
    **style: Any,  # noqa: ANN401
) -> Axes:
    """Draw a series against its index, with a break at each gap.

    Further keywords, such as `color` and `label`, go to matplotlib's `plot`.

    Examples
    --------
    >>> import arlib
    >>> series(arlib.load("airline")).get_xlabel()
    'year'
    """
    data = as_series(y, gaps=True, flat=True)
    return _line(_on_its_times(data, rate), rate, ax, **style)


def _on_its_times(data: pd.Series, rate: float | None) -> pd.Series:
    """Replace codes and text by their times, so that months such as 202312 and 202401 adjoin."""
    times = calendar.of(data.index).times
    return data.set_axis(times) if rate is None and len(times) == len(data) else data


def _line(data: pd.Series, rate: float | None, ax: Axes | None, **style: Any) -> Axes:  # noqa: ANN401
    times, ax = _times(data.index, 0, rate), panel(ax)
    (line,) = ax.plot(times, data.to_numpy(), **style)
    present = np.pad(data.notna().to_numpy(), 1)
    alone = present[1:-1] & ~present[:-2] & ~present[2:]  # a line cannot show these
    if alone.any():
        ax.plot(times[alone], data.to_numpy()[alone], ".", color=line.get_color())
    if times.dtype.kind == "M":
        locator = AutoDateLocator(minticks=3, maxticks=9)  # type: ignore[no-untyped-call]
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    ticks = ax.xaxis.get_major_locator()
    if times.dtype.kind in "iu" and isinstance(ticks, MaxNLocator):
        ticks.set_params(integer=True)  # a short yearly series has no 2001.25
    seconds = rate is not None or isinstance(data.index, pd.TimedeltaIndex)
    ax.set_xlabel("time (seconds)" if seconds else _time_label(data.index.name, times))
    ax.set_ylabel("value" if data.name is None else plain(data.name))
    return ax


def forecast(
    y: Data | Fit | Posterior,
    table: pd.DataFrame,
    *,
    last: int | None = None,
    paths: pd.DataFrame | None = None,
    rate: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a series, then the mean and intervals of a forecast.

    The forecast of a transformed fit is drawn in the data's units, by its median, and the legend
    says so.

    Parameters
    ----------
    y : list, array, Series, Fit or Posterior
        The series that the forecast continues.
    table : pandas.DataFrame
        From `Fit.forecast` or `Posterior.forecast`, with one level or several.
    last : int, optional
        Show only this many of the latest values.
    paths : pandas.DataFrame, optional
        Rows of `Fit.paths` or `Posterior.paths`, to draw as well.

    Examples
    --------
    >>> import arlib
    >>> fit = arlib.fit_ar(arlib.load("bread"), 1)
    >>> ax = forecast(fit, fit.forecast(10), last=40)
    """
    refuse_result(table, "table")
    if not isinstance(table, pd.DataFrame) or "mean" not in table or not held_by(table):
        raise TypeError("table needs columns mean, lower and upper; pass fit.forecast(horizon)")
    data = y.y if isinstance(y, Fit | Posterior) else as_series(y, gaps=True, flat=True)
    coded = rate is None and calendar.of(data.index).code
    if coded and (both := codes.decode(data.index.append(table.index))):
        table = table.set_axis(both.dates[len(data) :])
    data = _on_its_times(data, rate)
    if parsing.as_times(data.index) is None:  # the forecast of such a series counts from its start
        data = data.reset_index(drop=True)
    if last is not None:
        data = data.iloc[-whole(last, "last", 1, MAX_NUMBERS) :]
    times = _times(table.index, len(data), rate)
    if (times.dtype.kind == "M") != (_times(data.index, 0, rate).dtype.kind == "M"):
        raise ValueError(
            "only one of y and table has dates, so they cannot share an axis; pass the series "
            "that the forecast was made from, or the fit itself"
        )
    rows = None if paths is None else np.atleast_2d(as_floats(paths, "paths"))
    if rows is not None and (rows.shape[1:] != (len(table),) or not len(rows)):
        raise ValueError(
            f"paths has shape {rows.shape}, and table has {len(table)} steps; pass some rows of "
            f"fit.paths({len(table)}) or post.paths({len(table)})"
        )
    ax = _line(data, rate, ax, color="C0", label="observed")
    if rows is not None:
        lines = ax.plot(times, rows.T, color="C2", linewidth=0.6, alpha=0.6)
        lines[0].set_label("simulated paths")
    _intervals(table, times, ax)
    centre, label = ("median", "median forecast") if "median" in table else ("mean", "forecast")
    marker = "o" if len(table) == 1 else ""
    ax.plot(times, table[centre].to_numpy(), color="C1", marker=marker, label=label)
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, borderaxespad=0)
    return ax


def _intervals(table: pd.DataFrame, times: NDArray[Any], ax: Axes) -> None:
    """Draw a band for each level, or a bar if there is only one step."""
    levels = sorted(held_by(table).items(), key=lambda item: item[1] or 1)
    for rank, (ending, level) in enumerate(levels):
        bounds = table[f"lower{ending}"], table[f"upper{ending}"]
        label = "interval" if level is None else f"{percent(level)}% interval"
        if np.isinf(bounds[1]).any():
            label += " (left out where unbounded)"
        if len(table) == 1:
            width = mpl.rcParams["lines.linewidth"] * (2 * (len(levels) - rank) - 1)
            ax.vlines(times, *bounds, color="C1", linewidth=width, label=label)
        else:
            ax.fill_between(times, *bounds, label=label, **band_look("C1", rank, len(levels), ax))


def _time_label(name: object, times: NDArray[Any]) -> str:
    """Say what the ticks show: monthly data are indexed by "month", but ticked by the year."""
    if times.dtype.kind != "M":
        return "time (steps)" if name in (None, "t") else plain(name)
    if str(name).lower() in ("quarter", "month", "week", "day", "hour", "minute", "second"):
        return "year" if np.ptp(times) >= np.timedelta64(3 * 366, "D") else "date"
    return "date" if name is None else plain(name)


def _times(index: pd.Index, offset: int, rate: float | None) -> NDArray[Any]:
    """Return what to put on the time axis; `offset` places labels that are not times."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex) and rate is None:
        return index.tz_localize(None).to_numpy()
    if isinstance(index, pd.TimedeltaIndex):
        return index.total_seconds().to_numpy()
    kinds = "iuf" if rate is None else "iu"
    steps = index.to_numpy() if index.dtype.kind in kinds else offset + np.arange(len(index))
    return steps if rate is None else steps.astype(float) / number(rate, "rate", positive=True)
