"""Tables with several times on each line, such as years by months."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np
import pandas as pd

from arlib._helpers.warning import warn
from arlib.reading.cells import Column, number
from arlib.reading.choice import TIME_WORD, counts_by_one, is_split_years, is_years, unit_of
from arlib.reading.joining import join_times
from arlib.reading.request import Request
from arlib.reading.values import is_gap
from arlib.series import codes
from arlib.series.spelling import PARTS, shape


def unfold(columns: list[Column], times: list[Column] | None, request: Request) -> list[Column]:
    """Turn a table whose headers are months, quarters, weeks or days into times and values.

    Any other gives nothing, or one column if its values run on. `times` are the user's choice.
    """
    if days := _days(columns):
        stamps, values = _melt(columns[:2], days)
        numbers = np.transpose([shape(stamp)[1] for stamp in stamps.cells])
        dates = codes.dates(dict(zip("Ymd", numbers, strict=True)))
        order = pd.Series(dates).dropna().sort_values(kind="stable").index.to_list()  # no 31 April
        stamps, values = stamps.take(order), values.take(order)
    elif times != [] and (found := _seasons(columns, request.flowing, bool(times))):
        stamps, values = _melt(*found)
    else:
        return [_run_on(columns, times)] if request.flowing else []
    # The months before the series began, and those yet to come, are not gaps in it.
    filled = [i for i, cell in enumerate(values.cells) if not is_gap(cell, request)] or [0]
    return [column.take(range(filled[0], filled[-1] + 1)) for column in (stamps, values)]


def _melt(labels: Sequence[Column], parts: Sequence[Column]) -> tuple[Column, Column]:
    """Give each cell the time that its line's labels and its header make together."""
    order = sorted(range(len(labels[0].cells)), key=lambda i: labels[0].cells[i])
    starts = [label.take([i for i in order for _ in parts]) for label in labels]
    ends = Column("", [part.name for part in parts] * len(order), starts[0].lines)
    values = replace(ends, cells=[part.cells[i] for i in order for part in parts])
    return join_times([*starts, ends]), values


def _numbered(columns: list[Column]) -> list[Column]:
    """Return the first columns, as far as their headers count from 1."""
    run = takewhile(lambda pair: pair[1].name.lstrip("0") == str(pair[0]), enumerate(columns, 1))
    return [column for _, column in run]


def _days(columns: list[Column]) -> list[Column]:
    """Return the 31 columns that follow a year and a month, if the table is of that kind."""
    days = _numbered(columns[2:])
    if len(days) != 31 or not is_years(columns[0]) or not all(map(str.isdigit, columns[0].cells)):
        return []
    shapes = map(shape, columns[1].cells)
    return days if all(form in ("n", "M") and 1 <= n[0] <= 12 for form, n in shapes) else []


def _seasons(
    columns: list[Column], flowing: bool, told: bool
) -> tuple[list[Column], list[Column]] | None:
    """Return the column of years and those of their seasons, if the table is of that kind."""
    seasons = [column for column in columns if shape(column.name)[0] in PARTS][:12]
    years = [c for c in columns if (is_years(c) or is_split_years(c)) and c not in seasons][:1]
    rest = [column for column in columns[1:] if column.name or column.sample]
    numbered = _numbered(rest)
    if len(numbered) not in (12, 13, 52):
        bare = flowing and not seasons and years == columns[:1] and counts_by_one(years[0])
        numbered = rest if bare and (told or _are_recent(years[0])) else []
    if len(numbered) in (5, 13) and _sums_up(numbered):
        numbered.pop()
    if mark := {4: "Q", 12: "M", 52: "W"}.get(len(numbered)):
        seasons = [replace(column, name=f"{mark}{j}") for j, column in enumerate(numbered, 1)]
    return (years, seasons) if years and len(seasons) in (4, 12, 52) else None


def _are_recent(years: Column) -> bool:
    return unit_of(years) == "Y" or all(int(year[:4]) in codes.YEARS for year in years.sample)


def _sums_up(columns: list[Column]) -> bool:
    """Say whether the last column is, on most lines, the mean or the sum of the others."""
    table = np.array([[(number(x, ".") or (np.nan,))[0] for x in c.cells] for c in columns])
    parts, last = table[:-1], table[-1]
    near = np.ptp(parts, axis=0) / 30
    fits = (abs(parts.mean(0) - last) <= near) | (abs(parts.sum(0) - last) <= len(parts) * near)
    return bool(fits.mean() > 0.6)


def _is_time(column: Column) -> bool:
    named = unit_of(column) or TIME_WORD.fullmatch(column.name)
    if named and all(map(str.isdigit, column.sample)):
        return True
    return column.kinds == ["time"]


def _leading_times(columns: list[Column]) -> list[Column]:
    """Guess which columns are the times that start each line, and say so."""
    first, labels = columns[0], list(takewhile(_is_time, columns[:-1]))
    if not labels and len(columns) > 2 and len(first.cells) > 2 and is_years(first):
        if set(np.diff([int(year[:4]) for year in first.sample[:400]])) not in ({1}, {-1}):
            return []
        if not _are_recent(first):
            warn(f"{first.quote(0)}, which was kept as a value; if it is a year, pass time=1")
            return []
        labels = [first]
    if labels:
        warn(
            f"{first.quote(0)}, which was taken for a time and left out (time=[] keeps it); the "
            "values run on in the order of the file, which must be oldest first"
        )
    return labels


def _run_on(columns: list[Column], times: list[Column] | None) -> Column:
    """Read the cells line by line, without the times that start each line."""
    columns = [column for column in columns if any(column.cells)]
    labels = _leading_times(columns) if times is None else times
    columns = [column for column in columns if column not in labels]
    kept: list[tuple[str, int]] = []
    for i in range(len(columns[0].cells)):
        row = [(column.cells[i], column.lines[i]) for column in columns]
        while row and not labels and not row[-1][0]:  # a short line of no set time has no gaps
            row.pop()
        kept += row
    while len(kept) > 1 and not kept[-1][0]:
        kept.pop()
    return Column("", [cell for cell, _ in kept], [line for _, line in kept])
