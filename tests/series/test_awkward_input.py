"""Input that is unusual but valid gives the same answers as its plain form."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import arlib

Y = arlib.ARMA([0.6], mean=5).simulate(60, rng=1)
X = np.sin(np.arange(60))
MONTHS = pd.date_range("2000", periods=60, freq="MS")
KEPT = ~np.isin(np.arange(60), [10, 11, 40])
INDEXES = {
    "dates": MONTHS,
    "date objects": pd.Index(MONTHS.date),
    "months as text": MONTHS.strftime("%Y-%m"),
    "days as text": MONTHS.strftime("%Y-%m-%d"),
    "wandering dates": MONTHS + pd.to_timedelta(np.arange(60) % 3, unit="D"),
    "periods": MONTHS.to_period(),
    "fractions of a year": pd.Index(2000 + np.arange(60) / 12),
}


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
@pytest.mark.parametrize("form", [pd.Series.copy, pd.Series.to_frame, pd.Series.to_numpy])
def test_regressors_skip_the_dates_that_y_skips(index, form):
    y, x = pd.Series(Y, index)[KEPT], pd.Series(X, index)[KEPT]
    plain = arlib.fit_arima(np.where(KEPT, Y, np.nan), (1, 0, 0), exog=X)
    assert_allclose(arlib.fit_arima(y, (1, 0, 0), exog=form(x)).coef, plain.coef, rtol=1e-8)


@pytest.mark.parametrize("name", sorted(set(INDEXES) - {"wandering dates"}))
def test_held_out_values_line_up_with_their_forecasts(name):
    y, x = pd.Series(Y, INDEXES[name]), pd.Series(X, INDEXES[name])
    for end in range(50, 57):
        fit = arlib.fit_arima(y.iloc[:end], (1, 0, 0), exog=x.iloc[:end])
        table = fit.forecast(60 - end, exog=x.iloc[end:])
        assert_frame_equal(table, fit.forecast(60 - end, exog=X[end:]))
        mean_error = np.mean(Y[end:] - table["mean"])
        assert arlib.accuracy(y.iloc[end:], table)["ME"] == pytest.approx(mean_error)


def test_dates_left_as_text_must_run_forwards():
    with pytest.raises(ValueError, match="newest first"):
        arlib.fit_ar(pd.Series(Y, INDEXES["days as text"])[::-1], 1)


def test_school_years_are_not_taken_for_months():
    years = [f"{year}-{year - 1999:02}" for year in range(2000, 2011)]
    assert list(arlib.fit_ar(pd.Series(Y[:11], years), 1).y.index) == years


def test_rolling_origin_on_two_levels_of_labels():
    y = pd.Series(Y, pd.MultiIndex.from_product([range(15), range(4)]))
    errors = arlib.rolling_origin(y, lambda past, horizon: [0.0], 1, start=59)
    assert errors[1].to_dict() == {(14, 2): Y[-1]}


def test_booleans_beside_missing_values():
    y = np.array([*(Y > 5), None], dtype=object)
    assert_allclose(arlib.acf(y, 3, skip_gaps=True), arlib.acf(Y > 5, 3))


def test_errors_too_large_to_square():
    assert arlib.accuracy([3e200, 4e200], [1, 1])["RMSE"] == pytest.approx(5e200 / np.sqrt(2))


def test_results_survive_pickling():
    y = pd.Series(Y, MONTHS, name="sales")
    search = arlib.search_arima(y, max_p=1, max_q=1, period=1, progress=False)
    assert repr(pickle.loads(pickle.dumps(search))) == repr(search)
    for result in (search.best, arlib.hannan_rissanen(y, 1, 0), arlib.sample_ar(y, 1, 50)):
        copy = pickle.loads(pickle.dumps(result))
        assert repr(copy) == repr(result)
        assert_frame_equal(copy.forecast(3), result.forecast(3))


def test_steps_ahead_may_be_nullable_integers():
    def naive(past, horizon):
        return pd.Series(past.iloc[-1], pd.Index(range(1, horizon + 1), dtype="Int64"))

    y = pd.Series([1.0, 2, 4, 7, 11], range(2001, 2006))
    assert arlib.rolling_origin(y, naive, 2, start=2).to_numpy().tolist() == [[2, 5], [3, 7]]
