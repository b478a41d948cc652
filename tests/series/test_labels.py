"""Less usual labels give the right steps or a warning, and orderly ones stay quiet."""

import numpy as np
import pandas as pd
import pytest

from arlib._helpers.warning import ArlibWarning
from arlib.series import calendar
from arlib.series.checking import as_series
from arlib.series.levels import as_levels

MONTHS = pd.date_range("2020-01", periods=24, freq="MS")
DAYS = pd.date_range("2021-12-20", periods=60)
WEEKDAYS = pd.bdate_range("2021-12-20", periods=60)
HOURS = pd.date_range("2023-01-02", periods=72, freq="h")
TEXT = [
    *(MONTHS.strftime(form) for form in ("%y-%b", "%m/%y", "%B")),
    *(DAYS.strftime(form) for form in ("%d-%b", "%m/%d", "%y%m%d")),
    pd.Index(HOURS[:20].time),
    pd.Index([f"{quarter}Q{year}" for year in (19, 20) for quarter in (1, 2, 3, 4)]),
    pd.Index([f"FY{year}" for year in range(11, 25)]),
]
LEVELS = [
    [["A"] * 24, MONTHS],
    [["A"] * 24, MONTHS.year, MONTHS.month],
    [MONTHS.year, MONTHS.strftime("%b")],
    [DAYS.year, DAYS.month, DAYS.day],
    [HOURS.normalize(), HOURS.hour],
]


def checked(labels):
    return as_series(pd.Series(np.arange(len(labels)), labels), gaps=True)


@pytest.mark.parametrize("labels", TEXT)
def test_unreadable_labels_that_count_down(labels):
    assert checked(labels).index.equals(labels)
    with pytest.warns(ArlibWarning, match="must be oldest first"):
        checked(labels[::-1])


@pytest.mark.parametrize(
    "labels", [MONTHS[:12].strftime("%b"), [f"Week {k}" for k in range(1, 13)]]
)
def test_labels_sorted_as_text(labels):
    with pytest.warns(ArlibWarning, match="must be oldest first"):
        checked(sorted(labels))


@pytest.mark.parametrize("levels", LEVELS)
def test_levels_that_skip_a_step(levels):
    labels = pd.MultiIndex.from_arrays(levels)
    assert checked(labels).index.equals(labels)
    with pytest.warns(ArlibWarning, match="skipped date"):
        checked(labels.delete(15))


def test_levels_of_trading_days_and_of_several_series():
    checked(pd.MultiIndex.from_product([["A"], WEEKDAYS.delete(9)]))
    with pytest.warns(ArlibWarning, match="could not be read"):
        checked(pd.MultiIndex.from_product([MONTHS, ["A", "B"]]))


@pytest.mark.parametrize(
    ("labels", "following"),
    [
        (range(201401, 201454), 201501),
        ([201452, 201453, 201501], 201502),
        (HOURS[:24].strftime("%Y%m%d%H%M").astype("int64"), 202301030000),
        (HOURS.strftime("%Y%m%d%H%M%S").astype("int64"), 20230105000000),
    ],
)
def test_codes_of_minutes_and_epidemiological_weeks(labels, following):
    y = checked(list(labels))
    assert list(y.index) == list(labels)
    assert calendar.future(y.index, 1)[0] == following


def test_an_absent_week_53():
    with pytest.warns(ArlibWarning, match="week 53 of 2015"):
        assert checked([201551, 201552, 201601, 201602]).isna().sum() == 1


@pytest.mark.parametrize("zone", [None, "Etc/UTC"])
def test_local_midnights_in_other_forms_of_utc(zone):
    y = checked(pd.DatetimeIndex(list(MONTHS.tz_localize("Europe/Berlin").tz_convert(zone))))
    assert list(y.index.tz_localize(None)) == list(MONTHS)


def test_a_filtered_table_keeps_its_column_of_dates():
    table = pd.DataFrame({"date": MONTHS, "v": np.arange(24.0)})
    y = as_series(table[table.v != 3], gaps=True)
    assert list(y.index) == list(MONTHS)
    assert list(y.index[y.isna()]) == [MONTHS[3]]


def test_the_alpha_of_an_80_percent_interval():
    with pytest.warns(ArlibWarning, match="pass 0.8"):
        as_levels(0.2)
