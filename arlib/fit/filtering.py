"""Predictions within the series: of each value from its past, and of each gap from both sides.

Chapters 12 and 22 teach them. `process.likelihood` and `process.smoother` take other routes.
"""

import numpy as np
import pandas as pd

from arlib._helpers.limits import MAX_SIZE
from arlib._helpers.warning import warn
from arlib.fit.known import Known
from arlib.process import likelihood
from arlib.process.gaps import choose_route
from arlib.process.kalman import kalman_filter
from arlib.process.polynomials import is_stable, reciprocal_roots
from arlib.process.smoother import smooth
from arlib.series import calendar
from arlib.series.arrays import Array
from arlib.series.checking import places


def one_step(known: Known) -> pd.DataFrame:
    """Tabulate the mean and se of each value given those before it; NaN where there are too few."""
    return _with_trend(known, *_filter(known))


def interpolate(known: Known) -> pd.DataFrame:
    """Tabulate the mean and se of each value given all that are observed."""
    return _with_trend(known, *smooth(*known.polynomials, known.deviations))


def score(known: Known) -> tuple[Array, float]:
    """Return the residuals and the log-likelihood of a series that the model was not fitted to."""
    # Differencing and conditioning use up the first values.
    lost = known.spec.lost + known.conditional * (len(known.polynomials[0]) - 1)
    _require_usable(known, lost)
    mean, variance = _filter(known)
    if np.sum(np.isnan(variance) & known.y.notna().to_numpy()) < lost or np.isnan(variance[-1]):
        raise ValueError(
            "y is missing at the same point of (nearly) every season, so its seasonal difference "
            "is unknown there; pass a longer series"
        )
    residuals = ((known.deviations - mean) / np.sqrt(variance))[lost:]
    seen = residuals[~np.isnan(residuals)]
    log_det = _log_det_across_gaps(known) if known.y.hasnans else np.log(variance[lost:]).sum()
    deviance = len(seen) * np.log(2 * np.pi * known.sigma2) + log_det + seen @ seen / known.sigma2
    return residuals, float(-deviance / 2)


def _require_usable(known: Known, lost: int) -> None:
    if known.y.count() <= lost:
        raise ValueError(
            f"this {known.spec.name} needs {lost} values before it can predict one, and y has "
            f"{known.y.count()}; pass the earlier values too, as in pd.concat([fit.y, y])"
        )
    if (size := known.y.abs().max()) > MAX_SIZE:
        raise ValueError(
            f"y is of size {size:.0e} on the model's scale, too extreme for its squares to be "
            "summed; pass it in the units that the model was fitted in"
        )
    if known.y.hasnans and not is_stable(-known.polynomials[0][1:]):
        raise ValueError(
            f"y has no value at {places(known.y.index[known.y.isna()])}, and an unstable model "
            "cannot cross a gap; take a stretch without gaps, or use fit_arima's exact method"
        )


def _filter(known: Known) -> tuple[Array, Array]:
    """Predict each deviation from its past: the mean, and the variance in units of σ²."""
    (phi, theta, delta), values = known.polynomials, known.deviations
    if known.y.hasnans:
        mean, variance = kalman_filter(phi, theta, delta, values)
        mean[np.isinf(variance)] = variance[np.isinf(variance)] = np.nan
        return mean, variance
    differences = likelihood.apply_polynomial(delta, values)
    if known.conditional:
        if np.abs(reciprocal_roots(-theta[1:])).max(initial=0) > 1.001:
            raise ValueError(
                "the model is not invertible, so its errors would grow without end; "
                "fit it with fit_arima"
            )
        errors = likelihood.shocks(phi, theta, differences, known.intercept)
        sd = np.ones(len(errors))
    else:
        # The Cholesky factor's diagonal holds the errors' sd. That of an AR(p) is 1 after p values.
        sd = np.ones(len(differences))
        if head := len(sd) if len(theta) > 1 else min(len(phi) - 1, len(sd)):
            band = likelihood.covariance_band(phi[None], theta[None], head)
            sd[:head] = likelihood.cholesky(band)[0, :, 0]
        errors = sd * likelihood.whiten(-phi[1:], theta[1:], differences)[0]
    unknown = np.full(len(values) - len(errors), np.nan)
    return values - np.r_[unknown, errors], np.r_[unknown, sd**2]


def _log_det_across_gaps(known: Known) -> float:
    """Return the log determinant as `fit_arima` counts it, with the gaps integrated out."""
    (phi, theta, delta), present = known.polynomials, np.flatnonzero(known.y.notna())
    gaps = np.flatnonzero(known.y.isna().to_numpy()[present[0] : present[-1]])
    rows = np.zeros((1, present[-1] - present[0] + 1 - known.spec.lost))
    route = choose_route(len(phi) - 1, len(theta) - 1, rows.shape[1], delta, gaps)
    return float(route.whiten(phi[None], theta[None], rows)[1][0])


def _with_trend(known: Known, mean: Array, variance: Array) -> pd.DataFrame:
    trend, index = known.trend(len(mean), known.exog), known.y.index
    if (unknown := np.isnan(trend)).any():
        warn(
            f"The fit lacks the regressors at {places(index[unknown])}, where y is missing, so the "
            "result is NaN there; call fit.apply(y, exog) with a row of exog for every time."
        )
    se = np.where(unknown, np.nan, np.sqrt(known.sigma2 * variance))
    return pd.DataFrame({"mean": mean + trend, "se": se}, index=index)


def caution_step(old: pd.Index, new: pd.Index) -> None:
    """Warn if a model of monthly values, say, is about to be used on quarterly ones."""
    before, after = _steps_to_a_season(old), _steps_to_a_season(new)
    if before and after and before != after:
        warn(
            f"The model was fitted to dates with {before} steps to a season, and those of y have "
            f"{after}, so its lags mean other spans of time; resample y, or fit a model to it."
        )


def _steps_to_a_season(index: pd.Index) -> int | None:
    """Count as `calendar.period` does, and one step for yearly dates."""
    step = calendar.of(index).step
    yearly = isinstance(step, pd.offsets.YearBegin | pd.offsets.YearEnd) and step.n == 1
    return 1 if yearly else calendar.period(index)
