"""From the labels of a series to evenly spaced ones, and the row that belongs at each."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from arlib.series import codes, doubts, grids, parsing, spelling, trading
from arlib.series.arrays import Flags, Ints


class Placement(NamedTuple):
    """Where the rows of a series go."""

    labels: pd.Index  # the times, or the codes or text that stand for them
    times: pd.Index  # evenly spaced
    rows: Ints  # the row that belongs at each time, or -1 at a gap
    note: str = ""  # any guess that could change a result
    code: codes.Coded | None = None


def find(index: pd.Index, empty: Flags, name: str) -> Placement:
    """Place the labels of the series `name`, in which `empty` marks the rows with no value."""
    if (times := parsing.as_times(index)) is None:
        return _noting_offsets(_place_text(index, empty, name), index, name)
    _require_order(times, name)
    if coded := codes.decode(times):
        with suppress(ValueError):  # counts, which no calendar explains
            found = _place(coded.dates, empty, name, coded.form)
            return found._replace(labels=coded.encode(found.times), code=coded)
    return _noting_offsets(_place(times, empty, name), index, name)


def _require_order(times: pd.Index, name: str) -> None:
    ignore = f"or pass {name}.to_numpy() to take the values in the order they have"
    if times.hasnans or (times.dtype.kind == "f" and np.isinf(times).any()):
        raise ValueError(f"a value of {name} has no time in the index; give it one, {ignore}")
    if not times.is_unique:
        raise ValueError(
            f"the time {times[times.duplicated()].astype(str)[0]} is repeated in the index of "
            f"{name}; combine the repeats with {name}.groupby(level=0).mean(), {ignore}"
        )
    if not times.is_monotonic_increasing:
        fault = "runs newest first" if times.is_monotonic_decreasing else "is not in time order"
        raise ValueError(f"{name} {fault}; use {name}.sort_index(), {ignore}")


def _place(times: pd.Index, empty: Flags, name: str, form: str = "") -> Placement:
    """Put distinct times in order, and on their grid."""
    kept, note = times.argsort(), ""
    times = times[kept]
    if len(times) == 1:
        return Placement(times, times, kept)
    if isinstance(times, pd.DatetimeIndex):
        idle, note = trading.idle_rows(times, empty[kept], name)
        if gap := codes.doubtful_week(times, form):
            note = f"In {name}, {gap}pass {name}.to_numpy()."
        kept, times = kept[~idle], times[~idle]
    if (grid := grids.find(times)) is None:
        steps = np.diff(getattr(times, "asi8", times))
        short, long = (
            " to ".join(times[i : i + 2].astype(str)) for i in (steps.argmin(), steps.argmax())
        )
        raise ValueError(
            f"the times of {name} are not evenly spaced, or more than half are missing (the "
            f"shortest step is {short} and the longest {long}); put them on a grid with "
            f"{name}.resample(...) or {name}.reindex(...), or pass {name}.to_numpy() to treat "
            "the values as consecutive"
        )
    index, places = grid[0].rename(times.name), grid[1]
    rows = np.full(len(index), -1)
    rows[places] = kept
    if isinstance(index, pd.DatetimeIndex):
        note = note or trading.many_holidays(index, name) or _moves(times, index[places], name)
    return Placement(index, index, rows, note)


def _moves(times: pd.Index, moved: pd.DatetimeIndex, name: str) -> str:
    """Say so if evening out the times has changed their spacing by over a quarter of a step."""
    if not isinstance(times, pd.DatetimeIndex):
        return ""
    if times.tz is None or moved.tz is None:
        times, moved = times.tz_localize(None), moved.tz_localize(None)
    moves = pd.Series(times - moved)
    if moves.max() - moves.min() <= (moved[1:] - moved[:-1]).min() / 4:
        return ""
    at = int(np.argmax(abs(moves - moves.median())))
    return (
        f"The times of {name} are uneven, and were moved to even steps: {times[at]} counts as "
        f"{moved[at]}. To choose the steps yourself, use {name}.resample(...)."
    )


def _noting_offsets(found: Placement, given: pd.Index, name: str) -> Placement:
    """Add a note if times of day in a zone that has summer time could only be kept as UTC."""
    in_utc = str(getattr(found.times, "tz", "")) == "UTC"
    if found.note or isinstance(given, pd.DatetimeIndex) or not in_utc:
        return found
    if len({str(label).strip()[-5:] for label in given if str(label)[-1].isdigit()}) < 2:
        return found
    return found._replace(
        note=f"The clocks change during {name}, so its times were converted to UTC, in which a "
        f"daily pattern moves by an hour. To name the zone, use {name}.index = "
        f"pandas.to_datetime({name}.index, utc=True).tz_convert(...)."
    )


def _place_text(index: pd.Index, empty: Flags, name: str) -> Placement:
    """Read labels as times if they have one reading, which is even. Otherwise count the values."""
    readings, rows = parsing.readings(index), np.arange(len(index))
    # Times of day that seem out of order may pass a midnight, and must not be sorted.
    sortable = [r for r in readings if r.times.dtype.kind != "m" or grids.is_ordered(r.times)]
    even = [one for one in sortable if one.times.is_unique and grids.is_even(one.times)]
    if len(even) == 1:
        times, form = even[0]
        found, told = _place(times, empty, name, form), ""
        if not grids.is_ordered(times):
            told = f"The dates of {name} are out of order, so it was sorted by them."
        elif not times.is_monotonic_increasing:
            told = (
                f"{name} must be oldest first. It runs newest first, so it was reversed; "
                f"{name}[::-1] does that quietly."
            )
        # Plain dates give way to their times. Other text stays, if it has a label for each step.
        if found.rows.min() >= 0 and not all(spelling.is_plain(one, form) for one in index[:400]):
            found = found._replace(labels=index[found.rows])
        return found._replace(note=f"{told} {found.note}".strip())
    if not readings and not doubts.hide_times(index):
        return Placement(index, index, rows)
    fault = "could not be read as evenly spaced times"
    if even:
        fault = "may have the day or the month first"
    way = "in the order given, which must be oldest first"
    ordered = [times for times, _ in readings if grids.is_ordered(times)]
    if ordered and not any(times.is_monotonic_increasing for times in ordered):
        way, rows = "in reverse order, since they run newest first", rows[::-1]
    note = (
        f"The labels of {name}, such as {index[0]!r}, {fault}. The values were numbered {way}, "
        f"and a skipped date goes unnoticed; convert them with {name}.index = "
        f"pandas.to_datetime({name}.index, format=...), or pass {name}.to_numpy()."
    )
    return Placement(pd.RangeIndex(len(index)), pd.RangeIndex(len(index)), rows, note)
