"""Text that a release left on a fit stays there, although its times are now known."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import arlib

VALUES = np.random.default_rng(0).normal(size=12)
QUARTERS = pd.date_range("2019", periods=13, freq="QS")
MONTHS = pd.date_range("2019", periods=13, freq="MS")
WEEKS = pd.date_range("2021-08-02", periods=13, freq="W-MON")
HOURS = pd.date_range("2021-08-02", periods=13, freq="h")
GERMAN = "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez Jan"
# Thirteen labels, and the times that they stand for.
KEPT = [
    ([f"{year}-{year - 1999:02}" for year in range(2000, 2013)], range(2000, 2013)),
    ([f"{year}/{year + 1}" for year in range(2000, 2013)], range(2000, 2013)),
    ([f"{year}*" for year in range(2000, 2013)], range(2000, 2013)),
    ([f"{t.quarter}Q{t:%y}" for t in QUARTERS], QUARTERS),
    ([f"{t:%Y}{t.quarter}" for t in QUARTERS], QUARTERS),
    ([f"{t:%Y}:{t.quarter}" for t in QUARTERS], QUARTERS),
    ([f"{name} {t:%y}" for name, t in zip(GERMAN.split(), MONTHS, strict=True)], MONTHS),
    (WEEKS.strftime("%G%V"), WEEKS),
    (HOURS.strftime("%Y%m%d%H"), HOURS),
    (HOURS.strftime("%H:%M"), HOURS - HOURS[0]),
]
kept = pytest.mark.parametrize(("labels", "times"), KEPT, ids=[labels[0] for labels, _ in KEPT])


@kept
def test_results_line_up_with_the_series_and_forecasts_have_its_times(labels, times):
    y = pd.Series(VALUES, labels[:12])
    fit = arlib.fit_ar(y, 1)
    assert_allclose((y - fit.fitted).loc[y.index[1:]], fit.residuals, atol=1e-12)
    assert list(arlib.difference(y).index) == list(y.index[1:])
    for one in (fit, pickle.loads(pickle.dumps(fit)), fit.refit(fit.y.iloc[3:])):
        assert list(one.forecast(1).index) == [times[12]]


@kept
def test_a_skipped_label_is_a_gap_among_times(labels, times):
    y = pd.Series(VALUES, labels[:12]).drop(labels[4])
    seen = arlib.fit_ar(y, 1, "exact").y
    assert list(seen.index) == list(times[:12])
    assert list(seen.index[seen.isna()]) == [times[4]]


@pytest.mark.parametrize("form", ["%b-%y", "%B %Y", "%Y%m", "%YM%m", "%d %b %Y", " %Y-%m-%d"])
def test_plain_dates_give_way_to_their_times(form):
    y = pd.Series(VALUES, MONTHS[:12].strftime(form))
    assert list(arlib.fit_ar(y, 1).y.index) == list(MONTHS[:12])


@pytest.mark.parametrize("future", [[12], [0], ["2012-13"], [2012]])
def test_future_regressors_may_be_numbered_on_from_text(future):
    y = pd.Series(VALUES, KEPT[0][0][:12])
    fit = arlib.fit_arima(y, (1, 0, 0), exog=pd.DataFrame({"x": np.sin(range(12))}, y.index))
    found = fit.forecast(1, exog=pd.DataFrame({"x": [2.0]}, future))
    assert found.equals(fit.forecast(1, exog=[2.0]))
    with pytest.raises(ValueError, match="labelled 13, and it should be 2012"):
        fit.forecast(1, exog=pd.DataFrame({"x": [2.0]}, [13]))


def test_a_season_too_long_to_search_does_not_stop_a_search_on_text():
    y = pd.Series(VALUES, [f"9:{minute:02}" for minute in range(12)])
    with pytest.warns(arlib.ArlibWarning, match="No season was used.* 1440 steps"):
        assert arlib.search_arima(y, progress=False).period == 1


def test_a_forecast_is_drawn_where_the_series_ends():
    fit = arlib.fit_ar(pd.Series(VALUES, KEPT[3][0][:12]), 1)
    observed, ahead = arlib.plot.forecast(fit, fit.forecast(1)).lines
    assert list(np.r_[observed.get_xdata(), ahead.get_xdata()]) == list(QUARTERS)


def test_a_stored_fit_that_ran_backwards_dates_no_forecast():
    backwards = pd.Series(VALUES, KEPT[3][0][:12][::-1])
    stored = replace(arlib.fit_ar(VALUES, 1), y=backwards)
    assert list(stored.forecast(2).index) == [12, 13]
