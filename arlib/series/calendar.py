"""The calendar of a series: its times, its season, and the times that follow it.

`regular` places a series once. Its index then carries the `Calendar`, for `of` to hand out.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas import offsets

from arlib._helpers.warning import warn_once
from arlib.series import codes, placing, trading, zones
from arlib.series.arrays import Flags, Ints


class Calendar(NamedTuple):
    """What the labels of a checked series mean."""

    times: pd.Index  # evenly spaced, and dates even if the labels are codes or text
    week: str  # the usual days of a series of trading days, such as "Mon Tue Wed Thu Fri"
    code: codes.Coded | None

    @property
    def step(self) -> Any:  # noqa: ANN401
        """The offset from one date to the next. Trading days with an extra day go on without it."""
        freq = getattr(self.times, "freq", None)
        return trading.step(self.week) if freq is None and self.week else freq


def regular(y: pd.Series, name: str = "y") -> pd.Series:
    """Return `y` on an evenly spaced index, with NaN at each skipped date, and warn of a guess.

    The holidays of a series of trading days are part of its calendar, and not gaps. Labels
    that are not times, such as names, pass through unchanged.
    """
    if _is_placed(y.index):
        return y
    labels, rows, note = place(y.index, y.isna().to_numpy(), name)
    if note:
        warn_once(f"calendar of {name}", note)
    if labels is y.index:
        return y
    return pd.Series(np.where(rows < 0, np.nan, y.to_numpy()[rows]), index=labels, name=y.name)


def place(index: pd.Index, empty: Flags, name: str = "y") -> tuple[pd.Index, Ints, str]:
    """Return the labels that `regular` gives, the row that goes to each, and what it would tell."""
    if _is_placed(index):
        return index, np.arange(len(index)), ""
    labels, times, rows, note, code = placing.find(index, empty, name)
    _carried(labels)[Calendar, labels.name] = Calendar(times, trading.week_of(times), code)
    return labels, rows, note


def of(index: pd.Index) -> Calendar:
    """Return the calendar of a checked series. That of a slice or a pickle is found once more."""
    carried, key = _carried(index), (Calendar, index.name)
    if key not in carried:
        times, code = index, None
        if not _is_placed(index) or codes.decode(index):
            found = placing.find(index, np.zeros(len(index), dtype=bool), "y")
            # A stored fit may have taken text for mere names, whatever their order and gaps.
            if index.inferred_type != "string" or np.array_equal(found.rows, range(len(index))):
                times, code = found.times, found.code
        carried[key] = Calendar(times, trading.week_of(times), code)
    return carried[key]


def _carried(index: pd.Index) -> dict[object, Calendar]:
    # pandas keeps what it has worked out about an index here, shares it with every series on the
    # same labels, and leaves it out of slices and pickles. Without it, only time would be lost.
    return getattr(index, "_cache", {})


def _is_placed(index: pd.Index) -> bool:
    if len(index) == 0 or (Calendar, index.name) in _carried(index):
        return True
    if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
        return index.freq is not None and index.is_monotonic_increasing
    return isinstance(index, pd.RangeIndex) and index.step > 0


def future(index: pd.Index, horizon: int) -> pd.Index:
    """Return the `horizon` labels that follow an index, or positions if it is not of times."""
    found = of(index)
    times, n, name, ahead = found.times, len(found.times), index.name, np.arange(1, horizon + 1)
    if isinstance(times, pd.DatetimeIndex) and found.step is not None:
        dates = zones.steps_after(times[-1], found.step, horizon).rename(name)
        return found.code.encode(dates) if found.code else dates
    if isinstance(times, pd.RangeIndex) and n > 0:
        last, step = times[-1], abs(times.step)
        return pd.RangeIndex(last + step, last + step * (horizon + 1), step, name=name)
    if isinstance(times, pd.TimedeltaIndex) and times.freq is not None:
        return pd.timedelta_range(times[-1], periods=horizon + 1, freq=times.freq, name=name)[1:]
    if isinstance(times, pd.PeriodIndex):
        ordinals = times.asi8[-1] + (times.asi8[-1] - times.asi8[-2] if n > 1 else 1) * ahead
        return pd.PeriodIndex.from_ordinals(ordinals, freq=times.freqstr, name=name)
    if times.dtype.kind in "iuf" and n > 0:
        step = (times[-1] - times[0]) / (n - 1) if n > 1 else 1
        labels: pd.Index = pd.Index(times[-1] + step * ahead, name=name)
        return labels
    return pd.RangeIndex(n, n + horizon)


def period(index: pd.Index) -> int | None:
    """Return the number of steps in a season, or None if the index suggests none.

    The season is the year for weekly to half-yearly series, the week for daily ones and the
    day for finer ones. Trading days have none, since each holiday shifts the week.
    """
    times, week, _ = of(index)
    freq = getattr(times, "freq", None)
    if isinstance(times, pd.PeriodIndex) and freq is not None:
        freq = freq.base * int(np.diff(times.asi8[:2]).sum())
    if isinstance(freq, offsets.BusinessDay):
        working = len((week or trading.WORKING_WEEK).split())
        return None if getattr(freq, "holidays", ()) or freq.n > 1 else working
    if freq is None or freq.n == 0:
        return None
    start = pd.Timestamp("2001-01-01") + freq
    days = (start + 12 * freq - start) / pd.Timedelta(days=12)
    season = 1 if days < 1 else 7 if days < 7 else 365.25
    steps = round(season / days)
    fits = abs(steps * days / season - 1) < (0.005 if days >= 7 else 1e-9)
    return steps if fits and 1 < steps <= 1440 else None
