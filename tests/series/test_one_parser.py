"""The same labels give the same times, gaps and doubts from a file, from pandas and from polars."""

import zlib

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_array_equal

import arlib
from arlib.series import calendar
from arlib.series.checking import as_series

GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
# Each style is a format for `t`, its half-year h, its quarter q and so on, by frequency.
STYLES = {
    "YS": ["{t:%Y}", "{t:%Y}-{later:%y}", "{t:%Y}/{later:%Y}", "{t:%Y} [YR{t:%Y}]", "{t:%Y}*"],
    "2QS": ["{t:%Y}H{h}", "{t:%Y}-S{h}", "H{h} {t:%Y}"],
    "QS": [
        "{t:%Y}Q{q}", "{t:%Y}-Q{q}", "Q{q} {t:%Y}", "{q}Q{t:%Y}", "{q}Q{t:%y}", "Q{q}-{t:%y}",
        "{t:%Y}:{q}", "{t:%Y}{q}", "{t:%Y}.{q}", "{t:%Y} {q}. Quartal", "T{q} {t:%Y}",
    ],
    "MS": [
        *(f"{{t:{form}}}" for form in (
            "%Y-%m", "%Y/%m", "%Y %m", "%Y%m", "%Y.%m", "%Y:%m", "%YM%m", "%Y-M%m", "%m/%Y",
            "%m.%Y", "%b %Y", "%b-%y", "%B '%y", "%Y %b", "%Y年%m月", "%d/%m/%Y", "%Y-%m (p)",
        )),
        "{german} {t:%Y}", "{decimal:.3f}",
    ],
    "W-MON": ["{t:%G-W%V}", "{t:%GW%V}", "{t:Week %V %G}", "{t:%G%V}", "{t:%G-%V}",
              "{t:%Y-%m-%d} - {sunday:%Y-%m-%d}"],
    "D": [f"{{t:{form}}}" for form in (
        "%Y-%m-%d", "%Y/%m/%d", "%Y %m %d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y",
        "%m/%d/%y", "%d-%b-%y", "%d%b%Y", "%b %d, %Y", "%b %d %y", "%Y %b %d", "%A, %d %B %Y",
        "%Y%j", "%Y-%j", "%G-W%V-%u", "%m/%d/%Y 12:00 AM", "%Y-%m-%d+01:00",
    )],
    "B": ["{t:%Y-%m-%d}", "{t:%Y%m%d}", "{t:%a %d %b %Y}"],
    "h": [
        *(f"{{t:{form}}}" for form in (
            "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M+05:30", "%d %b %Y %I:%M %p",
            "%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%d:%H%M", "%Y-%m-%d %H:%M UTC",
        )),
        "{unix}", "{t:%Y-%m-%d %H:%M}-{hour:%H:%M}",
    ],
}  # fmt: skip
STARTS = {"YS": "1985", "2QS": "2001", "QS": "2009", "MS": "1995", "W-MON": "2020-09-07"}


def written(style, t):
    return style.format(
        t=t,
        h=(t.month + 5) // 6,
        q=t.quarter,
        german=GERMAN.split()[t.month - 1],
        decimal=t.year + (t.month - 1) / 12,
        unix=int(t.timestamp()),
        later=t + pd.DateOffset(years=1),
        sunday=t + pd.DateOffset(days=6),
        hour=t + pd.DateOffset(hours=1),
    )


@pytest.fixture
def doors(tmp_path):
    def doors(labels, name="when"):
        """Each way in for the values 0.5, 1.5 and so on, as a function that gives the series."""
        y = pd.Series(np.arange(len(labels)) + 0.5, pd.Index(labels, name=name), name="x")
        y.to_csv(tmp_path / "y.csv")
        return [
            lambda: arlib.read_series(tmp_path / "y.csv", "x", time=1),
            lambda: as_series(y, gaps=True),
            lambda: as_series(y.reset_index(), gaps=True),
            lambda: as_series(pl.DataFrame({name: labels, "x": y.to_numpy()}), gaps=True),
        ]

    return doors


@pytest.mark.parametrize(("freq", "style"), [(f, s) for f in STYLES for s in STYLES[f]])
def test_times_and_gaps(doors, freq, style):
    rng = np.random.default_rng(zlib.crc32(style.encode()))
    for lost in (0, 1, 3):
        first = rng.integers(8)
        times = pd.date_range(STARTS.get(freq, "2021-12-10"), periods=first + 30, freq=freq)[first:]
        # The last week or day of a year stays, since it shows what a bare count counts.
        inner = [i for i in range(1, 29) if times[i].year == times[i + 1].year or freq[-1] == "S"]
        kept = np.delete(np.arange(30), rng.choice(inner, lost, replace=False))
        expected = pd.Series(np.arange(len(kept)) + 0.5, times[kept])
        expected = expected if freq == "B" else expected.reindex(times)
        labels = [written(style, t) for t in times[kept]]
        for door in doors(labels):
            y = door()
            assert_array_equal(y, expected)
            found = calendar.of(y.index).times
            assert list(y.index) in (list(found), labels)
            found = found if freq == "YS" else found.tz_localize(None)
            assert list(found) == list(expected.index.year if freq == "YS" else expected.index)


@pytest.mark.parametrize(
    ("form", "freq", "name"),
    [
        ("%Y%m", "MS", "when"),
        ("%G%V", "W-MON", "when"),
        ("%Y%j", "D", "when"),
        ("%Y%m%d%H", "h", "t"),
    ],
)
def test_codes_that_are_numbers_keep_their_form_and_mean_the_same(doors, form, freq, name):
    times = pd.date_range("2021-12-01", periods=30, freq=freq)
    from_file, from_index = (
        door() for door in doors(list(times.delete(9).strftime(form).astype(int)), name)[:2]
    )
    assert_array_equal(from_index, from_file)
    assert list(from_index.index) == list(times.strftime(form).astype(int))
    assert list(calendar.of(from_index.index).times) == list(from_file.index) == list(times)


def test_a_header_says_what_a_code_counts(doors):
    mondays = pd.date_range("2021-01-04", periods=6, freq="W-MON")
    for labels in (mondays.strftime("%G%V").astype(int), mondays.strftime("%G-%V")):
        for door in doors(list(labels), "week")[:2]:
            assert list(calendar.of(door().index).times) == list(mondays)


@pytest.mark.parametrize(
    ("labels", "doubt"),
    [
        ([f"21-01-{day:02}" for day in range(1, 31)], "month first"),
        ([f"01/{k:02}/2020" for k in range(1, 13)], "month first"),
        ([f"01.{k:02}.20" for k in range(1, 13)], "month first"),
        (["2015-W51", "2015-W52", "2016-W01", "2016-W02"], "week 53 of 2015"),
        (["201551", "201552", "201601", "201602"], "week 53 of 2015"),
        (["1Q2015", "2Q2015", "3Q2015", "2Q2031"], "evenly spaced"),
        (["Feb 2020", "Jan 2020", "Mar 2020", "Apr 2020"], "out of order"),
    ],
)
def test_doubts(doors, labels, doubt):
    for door in doors(labels):
        with pytest.raises((ValueError, arlib.ArlibWarning), match=doubt):  # warnings are errors
            door()


def test_drift_is_undone_and_the_last_second_of_a_month_is_kept(doors):
    hours = pd.date_range("2024-01-01", periods=30, freq="h")
    drifted = hours - pd.to_timedelta(np.arange(30) * 70, unit="ms")
    odd = pd.date_range("2024-01-01", periods=30, freq="100500ms")
    ends = pd.date_range("2024-01-31 23:59:59", periods=30, freq="ME")
    for labels, times in [(drifted, hours), (ends, ends), (odd, odd)]:
        for door in doors(list(labels.astype(str))):
            assert list(door().index) == list(times)


def test_times_of_day_that_pass_a_midnight_are_not_sorted(doors):
    from_file, from_index, *_ = doors([f"{(6 + hour) % 24}:00" for hour in range(24)])
    with pytest.raises(ValueError, match="out of order"):
        from_file()
    with pytest.warns(arlib.ArlibWarning, match="numbered in the order given"):
        assert from_index().is_monotonic_increasing


def test_days_that_could_be_years_date_no_forecast():
    y = pd.Series(np.sin(np.arange(30.0) ** 2), [f"21-01-{day:02}" for day in range(1, 31)])
    with pytest.warns(arlib.ArlibWarning, match="The values were numbered"):
        assert list(arlib.fit_ar(y, 1).forecast(2).index) == [30, 31]
