"""The one parser of times, for the cells of a file and for the labels of a series alike.

A label seldom explains itself, so a whole column is read at once, in each way that fits it all.
"""

import datetime as dt
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from arlib.series import codes, grids, zones
from arlib.series.arrays import Array, Ints
from arlib.series.spelling import CLOCK, OFFSET, SHAPES, is_time, names, shape, unflagged

YEAR, MONTH = r"(?:1[5-9]|2[01])\d\d", "(?:0[1-9]|1[0-2])"
ISO = re.compile(r"\d{4}-\d\d(-\d\d(?:[ T]\d\d:\d\d(?::[\d.]+)?)?)?")
# A span, as in "2021-11-07 - 2021-11-13" or "2023-01-01 00:00-01:00".
SPAN = re.compile(r"(.{4,40}?) (?:[-–]|to) (.{4,40})|(.{0,30}\d:\d\d)[-–](\d\d?:\d\d)")
# A year and a count within it, as in 2021-47; for each unit, its marker and a year's last counts.
COUNT = re.compile(rf"({YEAR})[-_/:. ]?(\d{{1,3}})")
COUNTS = {"w": ("W", (52, 53)), "q": ("Q", (4,)), "j": ("D", (365, 366))}
STAMP = re.compile(r"(\d{8})[T _:]((?:\d\d){1,3})")
# Dates in digits alone that do not start with their century.
COMPACT = {4: ["%y%m"], 6: ["%y%m%d", "%d%m%y", "%m%d%y", "%m%Y"], 8: ["%d%m%Y", "%m%d%Y"]}


class Reading(NamedTuple):
    """One way to read some labels: dates, times of day, or plain numbers such as years."""

    times: pd.Index
    form: str = ""  # the order of the parts, such as "dmY"


class Unreadable(ValueError):
    """Labels are not times. The arguments are the place of the first at fault, and its fault."""


def read(labels: Sequence[str], name: str = "") -> list[Reading]:
    """Return the best reading of some labels, or all that are equally good, as for 01/02/2024.

    One that is evenly spaced beats one that is not, and then one that is in order.
    """
    if (iso := ISO.fullmatch(labels[0])) and iso[1] and all(map(ISO.fullmatch, labels)):
        with suppress(ValueError):  # the commonest form needs no weighing, and pandas is fast
            return [Reading(pd.to_datetime(list(labels), format="ISO8601"), "Ymd")]
    labels = _spelt_out(_starts([unflagged(label) for label in labels]), name)
    found = [_in_usual_unit(one) for one in _as_numbers(labels, name) or _as_dates(labels)]
    for test in (grids.is_even, grids.is_ordered):
        if len(found) > 1:
            found = [reading for reading in found if test(reading.times)] or found
    return found[:1] + [other for other in found[1:] if not other.times.equals(found[0].times)]


def readings(index: pd.Index) -> list[Reading]:
    """Do as `read` for labels that may be mere names, and then return none."""
    if len(index) == 0 or not all(isinstance(label, str) for label in index):
        return []
    try:
        found = read([label.strip() for label in index], str(index.name))
    except Unreadable:
        return []
    timed = (one for one in found if one.times.dtype.kind in "mM" or are_years(one.times))
    return [Reading(times.rename(index.name), form) for times, form in timed]


def are_years(index: pd.Index) -> bool:
    """Say whether labels are numbers that could be years."""
    numeric = index.dtype.kind in "iuf" and not index.hasnans
    return numeric and index.min() >= codes.YEARS.start and index.max() < codes.YEARS.stop


def as_times(index: pd.Index) -> pd.Index | None:
    """Return an index as dates or numbers, or None unless it holds those or text that sorts so."""
    if index.nlevels > 1:
        return None
    if isinstance(index, pd.CategoricalIndex) and index.categories.dtype.kind == "M":
        return pd.DatetimeIndex(index)
    if index.inferred_type == "string":
        found = readings(index) if not index.hasnans and all(map(ISO.fullmatch, index)) else []
        return next((times for times, form in found if "m" in form), None)
    if index.inferred_type in ("date", "datetime") and not isinstance(index, pd.DatetimeIndex):
        return zones.from_objects(index)
    if index.dtype == object:
        index = index.infer_objects()
    if index.dtype.kind == "M" and not isinstance(index, pd.DatetimeIndex):  # held by Arrow
        return zones.from_objects(index)
    return index if index.dtype.kind in "iufmM" or isinstance(index, pd.PeriodIndex) else None


def by_format(labels: Sequence[str], form: str) -> pd.Index:
    """Read labels by a format in `strptime` codes, which may leave a clock time to be found."""
    days, clocks = (labels, []) if re.search("%[HIXTc]", form) else _split_clocks(labels)
    times = pd.to_datetime(list(days), format=form, errors="coerce", utc="%z" in form)
    if times.hasnans:
        fault = f"which does not fit date_format={form!r}; correct the one or the other"
        raise Unreadable(int(times.isna().argmax()), fault)
    if "%z" in form and (times.sort_values().diff()[1:] >= pd.Timedelta("23h")).all():
        # Days and months keep their dates as written, which in UTC may be the day before.
        written = [pd.to_datetime(day, format=form).tz_localize(None) for day in days]
        if written != list(times.tz_localize(None)):
            times = pd.DatetimeIndex(written)
    if "%y" in form:
        years = _with_century(times.year.to_numpy(np.int64)).tolist()
        times = pd.DatetimeIndex([t.replace(year=y) for t, y in zip(times, years, strict=True)])
    return times + _clocks(clocks)[0] if any(clocks) else times


def fits(label: str, form: str) -> bool:
    """Say whether a label is a date in this format."""
    return not pd.isna(pd.to_datetime(label, format=form, errors="coerce", utc=True))


def _in_usual_unit(reading: Reading) -> Reading:
    """Give dates the unit that pandas gives text, unless they lie beyond it."""
    if isinstance(reading.times, pd.DatetimeIndex):
        with suppress(pd.errors.OutOfBoundsDatetime):
            return reading._replace(times=reading.times.as_unit(pd.to_datetime(["2000"]).unit))
    return reading


def _starts(labels: list[str]) -> list[str]:
    """Label spans of time by their starts."""
    if not all(map(SPAN.fullmatch, labels)):
        return labels
    spans = [match for match in map(SPAN.fullmatch, labels) if match]
    starts, ends = ([span[j] or span[j + 2] for span in spans] for j in (1, 2))
    if not is_time(starts[0]) or shape(starts[0])[0] == "Mn":  # Jan 5 - Jan 11 2020
        return labels
    # An offset from UTC looks like the end of a span, but does not move with the time of day.
    clocks = {(start[-5:], end) for start, end in zip(starts, ends, strict=True)}
    moving = len(clocks) == len(dict(clocks)) == len(set(ends)) > 2
    return labels if spans[0][3] and not moving else starts


def _spelt_out(labels: list[str], name: str) -> list[str]:
    """Mark what 2021-47 counts, if its header or the last count of a year shows that."""
    if all(map(STAMP.fullmatch, labels)):
        return [STAMP.sub(r"\1\2", label) for label in labels]
    if not all(map(COUNT.fullmatch, labels)):
        return labels
    pairs = [match.groups() for match in map(COUNT.fullmatch, labels) if match]
    counts = {int(count) for _, count in pairs}
    # January to April of each year must not pass for quarters, nor 1949.52 for a week.
    short = len(pairs[0][1]) == 1 and len({year for year, _ in pairs}) > 1
    for unit, (marker, ends) in COUNTS.items():
        shown = names(name, unit) or (max(counts) in ends and (unit != "q" or short))
        if shown and min(counts) > 0 and max(counts) <= max(ends) and "." not in labels[0]:
            return [f"{year}-{marker}{int(count):02}" for year, count in pairs]
    return labels


def _as_numbers(labels: list[str], name: str) -> list[Reading]:
    """Read times that are numbers. Return none for dates that only look like them."""
    first = pd.to_numeric(pd.Series(labels[:400]), errors="coerce")
    if first.count() <= len(first) / 2:
        return []
    x = pd.to_numeric(pd.Series(labels), errors="coerce").to_numpy(float)
    whole = (x == np.rint(x)).all() and np.abs(x).max() < 2**53
    numbers = pd.Index(x.astype(np.int64) if whole else x, name=name)
    if coded := codes.decode(numbers):
        return [Reading(coded.dates, coded.form)]
    if all(re.fullmatch(rf"{YEAR}{MONTH}(\d\d)?|{MONTH}\.{YEAR}", one) for one in labels[:400]):
        return []
    if not np.isfinite(x).all():
        raise Unreadable(int(np.isfinite(x).argmin()), "where a time should be")
    for stamps in (_spreadsheet_days(x, name), _unix_times(x) if whole else _decimal_years(x)):
        if stamps is not None:
            return [Reading(pd.DatetimeIndex(stamps.astype("datetime64[us]")))]
    if whole and not grids.is_even(numbers):
        _refuse_compact_dates(labels)
    return [Reading(numbers)]


def _spreadsheet_days(x: Array, name: str) -> np.ndarray | None:
    # Months are never a day apart, so 9801 and 9802 under that header are something else.
    monthly = "month" in name.lower() and not (np.abs(np.diff(x)) == 1).any()
    dated = monthly or re.search("date|datum|fecha", name, re.IGNORECASE)
    if not dated or x.min() <= 3000 or x.max() >= 80_000:
        return None
    return np.rint((x - 25_569) * 86_400).astype("datetime64[s]")  # day 25,569 began 1970


def _unix_times(x: Array) -> np.ndarray | None:
    for unit, scale in (("s", 1), ("ms", 1000)):
        if len(x) > 1 and 3e8 * scale < x.min() and x.max() < 5e9 * scale:
            return x.astype(f"datetime64[{unit}]")
    return None


def _decimal_years(x: Array) -> np.ndarray | None:
    """Find months or quarters in twelfths of a year, at their starts or their middles."""
    if x.min() > 1000 and x.max() < 2500 and np.ptp(x) > 0.1:
        for twelfths in (12 * x, 12 * x - 0.5):
            months = np.rint(twelfths)
            near = np.abs(twelfths - months).max() < 0.1
            if near and np.median(np.diff(np.unique(months))) in (1, 3):
                return np.asarray(months - 12 * 1970).astype("datetime64[M]")
    return None


def _refuse_compact_dates(labels: list[str]) -> None:
    """Name the format of digits such as 31012024, which are even as dates and not as counts."""
    options = [
        f"date_format={form!r} for {days[0]:%d %B %Y}"
        for form in COMPACT.get(max(map(len, labels)), [])
        if grids.is_even(days := pd.to_datetime(labels, format=form, errors="coerce"))
    ]
    if options:
        raise Unreadable(0, f"which may be a date; if so, pass {' or '.join(options)}")


def _as_dates(labels: list[str]) -> list[Reading]:
    """Read dates, times of day, or both."""
    days, clocks = _split_clocks(labels)
    if all(clocks) and not any(days):
        return [Reading(_clocks(clocks)[0])]
    # Long files repeat each day many times, so every distinct one is read only once.
    at, distinct = pd.factorize(np.array(days, dtype=object))
    try:
        found = _days([OFFSET.sub("", day) for day in distinct])
    except Unreadable as error:
        raise Unreadable(int((at == error.args[0]).argmax()), error.args[1]) from None
    if not any(clocks) or not isinstance(found[0].times, pd.DatetimeIndex):
        return [Reading(times[at], form) for times, form in found]
    elapsed, offsets = _clocks(clocks)
    walls = ((pd.DatetimeIndex(times[at]) + elapsed, form) for times, form in found)
    return [Reading(zones.from_offsets(wall, offsets), form) for wall, form in walls]


def _split_clocks(labels: Sequence[str]) -> tuple[list[str], list[str]]:
    days, clocks = list(labels), [""] * len(labels)
    for i, label in enumerate(labels):
        if ":" in label and (match := CLOCK.search(label, max(label.find(":") - 5, 0))):
            days[i], clocks[i] = label[: match.start()].rstrip(", "), match[0]
    return days, clocks


def _clocks(clocks: list[str]) -> tuple[pd.TimedeltaIndex, pd.TimedeltaIndex]:
    """Return the time since midnight and the offset from UTC."""
    at, distinct = pd.factorize(np.array(clocks, dtype=object))
    elapsed, offsets = [], []
    for clock in distinct:
        hour, minute, second, half, zone = re.findall(CLOCK, clock or "0:00")[0]
        hours = int(hour) % 12 + 12 * (half[0] in "Pp") if half else int(hour)
        elapsed.append(dt.timedelta(hours=hours, minutes=int(minute), seconds=float(second or 0)))
        shift = re.sub(r"\D", "", zone).ljust(4, "0")
        offset = dt.timedelta(hours=int(shift[:2]), minutes=int(shift[2:]))
        offsets.append((-offset if "-" in zone else offset) if zone else None)
    return pd.TimedeltaIndex(elapsed).as_unit("us")[at], pd.TimedeltaIndex(offsets)[at]


def _days(labels: list[str]) -> list[Reading]:
    """Read dates without clock times, in each order of their parts that fits them all."""
    shapes = [shape(label) for label in labels]
    found = {letters for letters, _ in shapes}
    split = found <= {"YY", "Yn"} and all((n[1] - n[0]) % 100 == 1 for _, n in shapes)
    if split or found == {"Y"}:
        return [Reading(pd.Index([n[0] for _, n in shapes]))]  # 2010/11 is the year from 2010
    if found == {"Mn"}:
        months, figures = np.transpose([numbers for _, numbers in shapes])
        if figures.max() <= 31 and 2 * np.sum(np.diff(months) == 0) >= len(months):
            raise Unreadable(0, "which may end in a day or in a year")
    options = {letters: SHAPES.get(letters, "?").split() for letters in found}
    tried = {}
    for k in range(min(map(len, [o for o in options.values() if len(o) > 1]), default=1)):
        meanings = {letters: option[k % len(option)] for letters, option in options.items()}
        form = meanings[max(sorted(found), key=lambda letters: len(options[letters]))]
        tried[form] = _dates([(meanings[letters], numbers) for letters, numbers in shapes])
    valid = [Reading(days, form) for form, days in tried.items() if not days.hasnans]
    if not valid:
        i = max(int(days.isna().argmax()) for days in tried.values())
        raise Unreadable(i, "which is not a date" + f" like {labels[0]!r}" * (i > 0))
    return valid[:1] if "w" in valid[0].form else valid  # weeks are ISO weeks if they can be


def _dates(labels: list[tuple[str, list[int]]]) -> pd.DatetimeIndex:
    """Build dates from the meanings of their numbers, with NaT for any unlike the first."""
    first = set(labels[0][0].replace("y", "Y"))
    parts = {letter: np.zeros(len(labels), dtype=np.int64) for letter in first | {"Y"}}
    for i, (meaning, numbers) in enumerate(labels):
        if "?" not in first and set(meaning := meaning.replace("y", "Y")) == first:
            for letter, number in zip(meaning, numbers, strict=True):
                parts[letter][i] = number
    alike = np.any(list(parts.values()), axis=0)
    if any("y" in meaning for meaning, _ in labels) and alike.any():
        parts["Y"][alike] = _with_century(parts["Y"][alike])
    return pd.DatetimeIndex(codes.dates(parts).where(alike))


def _with_century(years: Ints) -> Ints:
    """Give two-digit years the latest century in which the series ends by next year."""
    years = np.unwrap(years % 100, period=100).astype(np.int64)
    return years + (dt.date.today().year + 1 - int(years.max())) // 100 * 100
