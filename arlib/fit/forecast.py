"""Forecasts from estimates: means, intervals and simulated futures, with their dates and units.

Taught in chapters 12, 14 and 23.
"""

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from scipy.special import ndtri

from arlib._helpers.arguments import Rng, as_generator, whole
from arlib._helpers.limits import MAX_DRAWS, MAX_HORIZON, require_finite, require_room
from arlib._helpers.warning import warn
from arlib.fit.known import Known
from arlib.process.prediction import predict
from arlib.process.smoother import covariance_ahead
from arlib.series import calendar, seasons
from arlib.series.alignment import future_regressors, require_given
from arlib.series.arrays import Array, Data
from arlib.series.box_cox import BoxCox
from arlib.series.levels import with_limits


def plug_in(known: Known, horizon: int, future_exog: Data | pd.DataFrame | None) -> pd.DataFrame:
    """Tabulate the mean and se of the next `horizon` values, on the model's scale."""
    horizon, spec = whole(horizon, "horizon", 1, MAX_HORIZON), known.spec
    n, index = len(known.y), calendar.future(known.y.index, horizon)
    seasons.caution_ahead(known.y.index, spec.s, horizon)
    need = f"a forecast needs their future values; pass exog with {horizon} rows, one for each step"
    require_given(future_exog, spec.regressors, need)
    exog = None
    if known.exog is not None and future_exog is not None:
        ahead = future_regressors(future_exog, known.y.index, index, spec.regressors)
        exog = np.vstack([known.exog, ahead])
    trend = known.trend(n + horizon, exog)
    with np.errstate(over="ignore", invalid="ignore"):
        errors = known.y.to_numpy() - trend[:n]
        mean, variance = predict(
            *known.polynomials, errors, horizon, known.conditional, known.intercept
        )
        table = np.column_stack([mean + trend[n:], np.sqrt(known.sigma2 * variance)])
    require_finite(table, "the forecast", "the model is unstable, so use a shorter horizon")
    return pd.DataFrame(table, index=index, columns=["mean", "se"])


def in_units(
    normal: pd.DataFrame, box_cox: BoxCox | None, levels: dict[str, float]
) -> pd.DataFrame:
    """Add limits to a table of mean and se, and undo any transform.

    A transform keeps the order of values, so it carries the median and the limits back as they
    are. The mean and the standard error have to be computed anew.
    """
    mean, se = normal["mean"].to_numpy(), normal["se"].to_numpy()
    if box_cox is None:
        return with_limits(normal, levels, lambda p: mean + ndtri(p) * se)

    median, uncertain = box_cox.back(mean), se > 0
    expected, spread = median.copy(), se.copy()
    with np.errstate(over="ignore", invalid="ignore"):
        expected[uncertain], spread[uncertain] = box_cox.moments(mean[uncertain], se[uncertain])
    table = pd.DataFrame({"median": median, "mean": expected, "se": spread}, normal.index)
    table = with_limits(table, levels, lambda p: box_cox.back(mean + ndtri(p) * se))
    if box_cox.power >= 0:
        advice = "use a shorter horizon, fewer differences or no transform"
        require_finite(table[uncertain], "the prediction in the data's units", advice)
    elif uncertain.any():
        warn(
            f"With the negative λ = {box_cox.power:g}, a prediction has no mean or se in the "
            "data's units, so they are NaN, and an upper limit may be infinite; use the median, "
            "or transform='log'."
        )
    return table


def simulate(
    known: Known, horizon: int, count: int, exog: Data | pd.DataFrame | None, rng: Rng
) -> pd.DataFrame:
    """Add errors with the right joint distribution to the forecast, for `Fit.paths`."""
    count, generator = whole(count, "count", 1, MAX_DRAWS), as_generator(rng)
    mean = plug_in(known, horizon, exog)["mean"]
    require_room(count * len(mean), "the paths", "shorten the horizon or lower count")
    phi, theta, delta = known.polynomials
    recursion = np.convolve(phi, delta)
    drive = lfilter(theta, [1.0], generator.standard_normal((count, len(mean))))
    steps = min(max(len(recursion), len(theta)) - 1, len(mean))
    if steps and not known.conditional:
        root = _doubt_about_the_past(known, recursion, steps)
        drive[:, :steps] += generator.standard_normal((count, steps)) @ root
    with np.errstate(over="ignore", invalid="ignore"):
        paths = mean.to_numpy() + np.sqrt(known.sigma2) * lfilter([1.0], recursion, drive)
    paths = paths if known.box_cox is None else known.box_cox.back(paths)
    if known.box_cox is None or known.box_cox.power >= 0:
        require_finite(paths, "the paths", "shorten the horizon")
    elif infinite := np.isinf(paths).any(axis=1).sum():
        warn(
            f"With the negative λ = {known.box_cox.power:g}, {infinite} of the paths reach "
            "infinity; use their quantiles, or transform='log'."
        )
    return pd.DataFrame(paths, index=pd.RangeIndex(count, name="draw"), columns=mean.index)


def _doubt_about_the_past(known: Known, recursion: Array, steps: int) -> Array:
    """Return a square root of the covariance that unseen shocks and gaps add to the first steps.

    Φ(B)Δ(B) turns the forecast errors into Θ(B) of the future shocks, plus that part.
    """
    phi, theta, delta = known.polynomials
    whole_error = covariance_ahead(phi, theta, delta, known.y.to_numpy(), steps)
    undo, fresh = (
        toeplitz(np.pad(c, (0, steps))[:steps], np.zeros(steps)) for c in (recursion, theta)
    )
    variances, axes = np.linalg.eigh(undo @ whole_error @ undo.T - fresh @ fresh.T)
    variances[variances < 1e-10] = 0  # rounding, whose root would differ between machines
    return np.asarray(axes * np.sqrt(variances) @ axes.T)
