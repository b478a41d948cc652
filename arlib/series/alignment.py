"""The one place where labels are matched: of regressors with a series, and of forecasts with it."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pandas as pd

from arlib._helpers.warning import warn_once
from arlib.series import calendar, codes, frames, parsing, trading
from arlib.series.arrays import Array, Data, Ints, as_floats, as_vector
from arlib.series.checking import as_series, places

BY_STEPS = (
    "The forecasts' dates did not foresee a holiday, so each was matched with the trading day "
    "that is as many steps ahead. To match them by position quietly, use .to_numpy()."
)


def locate(given: pd.Index, wanted: pd.Index) -> Ints:
    """Return the position in `wanted` of each label of `given`, or -1 if it is not there.

    A time matches itself in any form: as text, a period, a code or in another time zone.
    """
    if _identical(given, wanted):
        return np.arange(len(given))
    best = np.full(len(given), -1)
    for labels in _forms(given):
        for among in _forms(wanted):
            found = _look_up(labels, among)
            if (found >= 0).sum() > (best >= 0).sum():
                best = found
            if (found >= 0).all() and (np.diff(found) == 1).all():
                return found
    return best


def past_regressors(
    exog: Data | pd.DataFrame, y: pd.Series, given: Data, names: tuple[str, ...] | None = None
) -> pd.DataFrame:
    """Copy `exog` into a frame on the index of `y`. Where `y` is missing, it may be too.

    `given` is `y` as the user passed it, before its skipped dates became gaps. `names` are
    the columns that a fitted model expects.
    """
    source, table = frames.one_series(given), frames.to_pandas(exog)
    labelled = frames.has_labels(exog, table)
    if frames.has_labels(given, source):
        if labelled:
            _warn_of_other_counts(table.index, source.index)
        table = _on_calendar(table, source, labelled)
    if labelled and len(table) < len(y) and y.hasnans:
        at = locate(table.index, y.index)
        if (at >= 0).all() and len(set(at)) == len(at):
            table = table.set_axis(pd.Index(at)).reindex(range(len(y))).set_axis(y.index)
    frame = _as_frame(table, y.index, names, "value of y")
    _require_finite(frame[y.notna().to_numpy()])
    frame = frame.where(np.isfinite(frame))
    return frame if names is None else frame[list(names)]


def future_regressors(
    exog: Data | pd.DataFrame, past: pd.Index, index: pd.Index, names: tuple[str, ...]
) -> pd.DataFrame:
    """Copy `exog` into a frame on the `index` that follows `past`, with the columns `names`."""
    table = frames.to_pandas(exog)
    if table is not exog and not isinstance(exog, pd.DataFrame) and names == _numbered(len(names)):
        own = _names(table)
        if len(own) == len(names) and not set(own) & set(names):
            warn_once(
                "regressors",
                f"The model's regressors have no names, so {own} were taken in that order; fit "
                "with named regressors, or pass exog.to_numpy().",
            )
            table = pd.DataFrame(table).set_axis(list(names), axis=1)
    numbered_on = frames.has_labels(exog, table) and _counts_from(table.index, len(past))
    if numbered_on and past.inferred_type == "string":
        table = table.reset_index(drop=True)
    return _require_finite(_as_frame(table, index, names, "step of the forecast")[list(names)])


def require_given(exog: object, names: tuple[str, ...], need: str) -> None:
    """Refuse `exog` for a model with no regressors, and its absence for one with `names`."""
    if exog is None and names:
        raise ValueError(f"the model has the regressors {list(names)}, so {need}")
    if exog is not None and not names:
        raise ValueError("exog was given, but the model has no regressors; leave it out")


def require_same_times(x: pd.Series, y: pd.Series, given: tuple[Data, Data]) -> None:
    """Refuse two series that cannot be paired value by value. `given` has them as passed."""
    advice = "cut both to the times that they share, as x.align(y, join='inner') does"
    if len(x) != len(y):
        raise ValueError(f"x has {len(x)} values and y has {len(y)}; {advice}")
    try:
        _require_aligned(x.index, y.index)
    except ValueError:
        raise ValueError(
            f"x runs from {x.index[0]} to {x.index[-1]}, and y from {y.index[0]} to "
            f"{y.index[-1]}; {advice}, or use .to_numpy() to pair them by position"
        ) from None
    if all(isinstance(one, pd.Series) for one in given):
        _warn_of_other_counts(x.index, y.index, "x")


def point_forecasts(forecast: Data | pd.DataFrame) -> Data:
    """Return the means of a forecast table, and any other forecasts as they are."""
    table = frames.to_pandas(forecast)
    point: Data
    if isinstance(table, pd.DataFrame) and "mean" in table:
        no_mean = "median" in table and table["mean"].isna().all()  # as under a negative λ
        point = table["median" if no_mean else "mean"]
    else:
        point = frames.one_series(forecast)
    if isinstance(point, pd.Series) and not frames.has_labels(forecast, point):
        return point.to_numpy()
    return point


def paired(actual: Data, forecast: Data | pd.DataFrame) -> tuple[Array, Array]:
    """Return the actual values, NaN at a gap, and the forecasts of the same times."""
    given, point = frames.one_series(actual), point_forecasts(forecast)
    values = as_vector(point, "forecast")
    labelled = frames.has_labels(actual, given) and isinstance(point, pd.Series)
    if labelled and isinstance(point, pd.Series) and given.ndim == 1 and len(given) > 0:
        at = locate(given.index, point.index)
        if at.min() == 0 and at.max() == len(point) - 1 and len(set(at)) == len(at):
            matched = np.full(len(point), np.nan)
            matched[at] = as_series(given.to_numpy(), "actual", gaps=True, flat=True)
            return matched, values
    seen = as_series(given, "actual", gaps=True, flat=True)
    # Against values with no labels, forecasts in order may skip times.
    by_order = not labelled and isinstance(point, pd.Series) and _rises(point.index)
    predicted = as_series(values if by_order else point, "forecast", flat=True)
    if len(seen) != len(predicted):
        raise ValueError(
            f"actual has {len(seen)} values and forecast has {len(predicted)}; "
            "pass one forecast for each actual value"
        )
    row = _first_difference(seen.index, predicted.index) if labelled else None
    if row and calendar.of(seen.index).week == calendar.of(predicted.index).week != "":
        warn_once("holiday", BY_STEPS)
        row = None
    if row is not None:
        raise ValueError(
            f"actual {f'has value {row + 1}' if row else 'starts'} at {seen.index[row]} and "
            f"forecast at {predicted.index[row]}; pass the same times, or use .to_numpy() to "
            "match them by position"
        )
    return seen.to_numpy(), predicted.to_numpy()


def _rises(index: pd.Index) -> bool:
    times = parsing.as_times(index)
    return times is not None and times.is_monotonic_increasing and times.is_unique


def require_following(point: Data, index: pd.Index, end: int) -> None:
    """Check that forecasts from the first `end` labels of `index` are for those that follow."""
    if not isinstance(point, pd.Series) or parsing.as_times(index) is None:
        return
    given, wanted = point.index, index[end : end + len(point)]
    if _identical(given, wanted) or list(locate(given, index) - end) == list(range(len(given))):
        return
    if parsing.as_times(given) is None and not parsing.readings(given):
        return  # names, such as h1 and h2
    counted = _is_integer(given) and not given.hasnans and (np.diff(given) == 1).all()
    if counted and 0 <= given[0] <= end:  # steps ahead, or positions in an array
        if given[0] not in (0, 1, end) and _is_integer(index) and given[0] >= index[0]:
            warn_once(
                "origin",
                f"forecaster labelled its forecasts from {given[0]}, where {wanted[0]} comes next. "
                "They were scored by position; if that is right, return them with .to_numpy().",
            )
        return
    if _is_integer(given) and not _is_integer(index) and not codes.decode(given):
        return
    if _first_difference(given, calendar.future(index[:end], len(given))) is None:
        return  # all that the past could know of the calendar
    times, week, _ = calendar.of(index)
    if week:
        step = trading.step(week)
        plain = pd.date_range(times[end - 1] + step, periods=len(given), freq=step)
        if _first_difference(given, plain) is None:
            warn_once("holiday", BY_STEPS)
            return
    raise ValueError(
        f"forecaster was given the values up to {index[end - 1]}, and returned forecasts for "
        f"{places(given, 3)} in place of {places(wanted, 3)}; forecast the times that follow, or "
        "return the forecasts with .to_numpy() if only their labels are wrong"
    )


def _identical(given: pd.Index, wanted: pd.Index) -> bool:
    return given.dtype.kind == wanted.dtype.kind and given.equals(wanted)


def _forms(index: pd.Index) -> Iterator[pd.Index]:
    """Yield the labels in each form that they could be meant in, the plainest first."""
    readings = _readings(index)
    yield from readings or [index]
    if coded := codes.decode(index):
        yield coded.dates
    for times in readings:
        if isinstance(times, pd.DatetimeIndex):
            with suppress(ValueError):  # as the calendar would move them
                labels, rows, _ = calendar.place(times, np.zeros(len(times), dtype=bool))
                yield labels[rows >= 0]


def _readings(index: pd.Index) -> list[pd.Index]:
    times = parsing.as_times(index)
    return [reading.times for reading in parsing.readings(index)] if times is None else [times]


def _look_up(given: pd.Index, wanted: pd.Index) -> Ints:
    if isinstance(given, pd.DatetimeIndex) and isinstance(wanted, pd.PeriodIndex):
        given = given.tz_localize(None).to_period(wanted.freqstr)
    elif isinstance(given, pd.PeriodIndex) and isinstance(wanted, pd.DatetimeIndex):
        wanted = wanted.tz_localize(None).to_period(given.freqstr)
    elif isinstance(given, pd.DatetimeIndex) and isinstance(wanted, pd.DatetimeIndex):
        if wanted.tz is None:  # the calendar drops a zone that cannot make its steps
            given = given.tz_localize(None)
    elif given.dtype.kind in "iuf" and wanted.dtype.kind in "iuf":
        rounded = "f" in (given.dtype.kind, wanted.dtype.kind)  # as fractions of a year are
        if rounded and wanted.is_monotonic_increasing and wanted.is_unique and len(wanted):
            near = np.diff(wanted).min() / 10 if len(wanted) > 1 else 1e-12 * abs(wanted[0])
            return wanted.astype(float).get_indexer(given.astype(float), "nearest", tolerance=near)
    else:
        given, wanted = (labels.to_flat_index().map(str) for labels in (given, wanted))
    return wanted.get_indexer(given) if wanted.is_unique else np.full(len(given), -1)


def _first_difference(given: pd.Index, wanted: pd.Index) -> int | None:
    differ = locate(given, wanted) != np.arange(len(given))
    return int(differ.argmax()) if differ.any() else None


def _is_integer(index: pd.Index) -> bool:
    return index.dtype.kind in "iu"


def _counts_from(index: pd.Index, first: int) -> bool:
    return index.equals(pd.RangeIndex(first, first + len(index)))


def _warn_of_other_counts(given: pd.Index, wanted: pd.Index, name: str = "exog") -> None:
    """Warn of unlike numbers on rows that go by position, because one side counts from 0."""
    if len(given) != len(wanted) or given.dtype.kind not in "iuf" or wanted.dtype.kind not in "iuf":
        return
    if not given.is_monotonic_increasing or _counts_from(given, 0) == _counts_from(wanted, 0):
        return
    # A table with no labels of its own is no slice of the same data as a series of years.
    if _counts_from(given, 0) and (not _is_integer(wanted) or wanted[0] > max(len(given), 1000)):
        return
    row = int(np.argmax(given != wanted))
    warn_once(
        "regressors",
        f"Row {row + 1} of {name} is labelled {given[row]} and that of y {wanted[row]}, and the "
        "rows were paired by position. If that is meant, as for a lagged regressor, pass "
        f"{name}.to_numpy(); to pair them by label, pass {name}.reindex(y.index).",
    )


def _on_calendar(
    exog: Data | pd.DataFrame, y: pd.Series, labelled: bool
) -> Data | pd.Series | pd.DataFrame:
    """Move rows that belong to those of `y`, one each, to where `as_series` moves them."""
    if not isinstance(exog, pd.Series | pd.DataFrame):
        if (values := as_floats(exog, "exog")).ndim not in (1, 2):
            return exog
        exog = pd.DataFrame(values)
    if len(exog) != len(y):
        return exog
    counted = _counts_from(exog.index, 0) and not _is_integer(y.index)
    if labelled and not counted and _first_difference(exog.index, y.index) is not None:
        return exog
    labels, rows, _ = calendar.place(y.index, y.isna().to_numpy())
    return exog.reset_index(drop=True).reindex(rows).set_axis(labels)


def _numbered(count: int) -> tuple[str, ...]:
    return tuple(f"x{j + 1}" for j in range(count))


def _names(exog: object) -> list[str]:
    """Return the names of the columns, or nothing if they are only numbered."""
    labels: list[object] = []
    if isinstance(exog, pd.Series | pd.DataFrame):
        labels = list(exog.columns) if isinstance(exog, pd.DataFrame) else [exog.name]
    return [] if labels in ([None], list(range(len(labels)))) else [str(one) for one in labels]


def _as_frame(
    exog: Data | pd.DataFrame, index: pd.Index, names: tuple[str, ...] | None, each: str
) -> pd.DataFrame:
    """Labels must be the right ones; arrays, and whatever is numbered from 0, go by position."""
    values = as_floats(exog, "exog")
    if values.ndim < 2:
        one_row = names is not None and len(index) == 1
        values = values.reshape((1, -1) if one_row else (-1, 1))
    if values.ndim != 2 or len(values) != len(index) or values.size == 0:
        raise ValueError(
            f"exog has shape {values.shape}, and it needs {len(index)} rows, one for each {each} "
            "(gaps included), and a column for each regressor"
        )
    if isinstance(exog, pd.Series | pd.DataFrame):
        _require_aligned(exog.index, index)
    own = _names(exog)
    columns = own or list(names or _numbered(values.shape[1]))
    if names is not None and (len(names) != values.shape[1] or sorted(columns) != sorted(names)):
        raise ValueError(
            f"the model's regressors are {list(names)}, and exog has "
            f"{own or f'{values.shape[1]} column(s)'}; pass the same regressors"
        )
    return pd.DataFrame(values, index=index, columns=columns)


def _require_finite(frame: pd.DataFrame) -> pd.DataFrame:
    for name, column in frame.items():
        if not np.isfinite(column).all():
            raise ValueError(
                f"regressor {name!r} is missing or infinite at "
                f"{places(frame.index[~np.isfinite(column)])}; fill those values in"
            )
    return frame


def _require_aligned(given: pd.Index, wanted: pd.Index) -> None:
    # If y has no labels, it is enough that exog runs forwards.
    forms = _readings(given) or [given] if _counts_from(wanted, 0) else []
    if _counts_from(given, 0) or any(form.is_monotonic_increasing for form in forms):
        return
    if (at := _first_difference(given, wanted)) is not None:
        raise ValueError(
            f"row {at + 1} of exog is labelled {given[at]}, and it should be {wanted[at]}; "
            "reindex exog, or pass exog.to_numpy() to match the rows by position"
        )
