"""Four ways to fit an autoregression.

Taught in chapter 6.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz

from arlib._helpers.arguments import choice, flag, listed, whole
from arlib.describe.correlation import lagged_sums
from arlib.fit import least_squares
from arlib.fit.arima import fit_arima
from arlib.fit.fitted import Fit, from_arrays, from_regression
from arlib.fit.recipe import Estimator, Recipe
from arlib.process.likelihood import whiten
from arlib.process.polynomials import durbin_levinson, from_partials, with_one
from arlib.process.specification import Specification
from arlib.series import seasons
from arlib.series.arrays import Array, Data
from arlib.series.checking import as_series


def fit_ar(
    y: Data, p: int | Iterable[int], method: str = "conditional", constant: bool = True
) -> Fit:
    r"""Fit an autoregression of order `p`, and return a `Fit`.

    .. math:: y_t = \delta + \phi_1 y_{t-1} + \dots + \phi_p y_{t-p} + \varepsilon_t

    Parameters
    ----------
    y : list, array or Series
        The series. Only the exact method allows gaps.
    p : int or list of int
        The order. A list such as [1, 2, 9] keeps those lags alone, and fixes the other
        coefficients at zero; only the conditional method can do that.
    method : {"conditional", "yule-walker", "burg", "exact"}
        "conditional" is least squares given the first p values; it reports the intercept δ and
        may give an unstable model. The others give a stable model and report the mean μ, which
        for "yule-walker" and "burg" is the sample mean. Those two have large-sample standard
        errors, and their `loglik` is the exact one at their estimates.
    constant : bool
        False fixes the mean at zero.

    Examples
    --------
    >>> import arlib
    >>> fit_ar(arlib.load("sim_ar2"), 2, constant=False).coef.round(3).to_dict()
    {'ar1': 1.653, 'ar2': -0.919}
    >>> list(fit_ar(arlib.load("sunspots"), [1, 2, 9]).coef.index)
    ['ar1', 'ar2', 'ar9', 'intercept']
    """
    choice(method, "method", ("conditional", "yule-walker", "burg", "exact"))
    series, lags = as_series(y, gaps=method == "exact"), _as_lags(p)
    p = max(lags, default=0)
    constant, chosen = flag(constant, "constant"), lags if len(lags) < p else ()
    if method == "conditional":
        return _least_squares(series, p, constant, chosen)
    if chosen:
        raise ValueError(
            f"method={method!r} fits every lag up to the order; for chosen lags use "
            f"method='conditional', or else pass p={p}"
        )
    least_squares.require_length(len(series), p, constant)
    if method == "exact":
        return fit_arima(series, (p, 0, 0), constant=constant)
    return _from_moments(series, p, method, constant)


def _refit(recipe: Recipe, y: pd.Series) -> Fit:
    return fit_ar(y, recipe.spec.ar_lags, recipe.estimator.name, recipe.spec.constant is not None)


ESTIMATORS = {
    "conditional": Estimator(
        "conditional",
        "conditional maximum likelihood",
        _refit,
        conditional_residuals=True,
        conditional_forecasts=True,
        fits_ma=False,
    ),
    "yule-walker": Estimator("yule-walker", "the Yule-Walker equations", _refit, fits_ma=False),
    "burg": Estimator("burg", "Burg's method", _refit, fits_ma=False),
}


def _as_lags(p: int | Iterable[int]) -> tuple[int, ...]:
    if (given := listed(p)) is None:
        return tuple(range(1, whole(p, "p") + 1))
    lags = [whole(lag, "each lag in p") for lag in given]
    if 0 in lags or len(set(lags)) < len(lags):
        fault = "has a lag of 0, and each must be at least 1" if 0 in lags else "repeats a lag"
        raise ValueError(
            f"p is {given}, which {fault}; list them as in [1, 2, 9], or for orders (p, d, q) "
            "use fit_arima"
        )
    return tuple(sorted(lags))


def _least_squares(y: pd.Series, p: int, constant: bool, chosen: tuple[int, ...]) -> Fit:
    values = y.to_numpy()
    spec = Specification(p=p, constant="intercept" if constant else None, lags=chosen)
    triangle = least_squares.lag_triangle(values, p, constant, chosen=chosen)
    coef, root, residual_sum = least_squares.read_estimates(triangle)
    order = least_squares.constant_last(len(coef), constant)
    coef, root = coef[order], root[order]
    phi = spec.polynomials(coef)[0]
    residuals = np.convolve(values, phi, mode="valid") - coef[spec.n_arma :].sum()
    slips = (seasons.caution(y.index, lag) for lag in chosen if lag - 1 not in chosen)
    recipe, notes = Recipe(ESTIMATORS["conditional"], spec), next(filter(None, slips), ())
    return from_regression(y, recipe, coef, root, residuals, residual_sum, notes=notes)


def _from_moments(y: pd.Series, p: int, method: str, constant: bool) -> Fit:
    n, mean = len(y), float(y.mean()) if constant else 0.0
    x = y.to_numpy() - mean
    gamma = lagged_sums(x, p) / n
    partials = _burg_partials(x, p) if method == "burg" else durbin_levinson(gamma)
    ar, sigma2 = from_partials(partials), float(gamma[0] * np.prod(1 - partials**2))
    try:
        if not sigma2 > 1e-14 * gamma[0]:
            raise np.linalg.LinAlgError
        residuals, log_det = whiten(ar, np.zeros(0), x)
    except np.linalg.LinAlgError:
        raise ValueError(
            f"{p} lags predict y almost exactly, which puts the model on the edge of stability; "
            "lower p, difference the series, or use method='conditional'"
        ) from None

    cov = np.zeros((p + constant, p + constant))
    cov[:p, :p] = _inverse_covariance(ar) / n
    if constant:
        cov[p, p] = sigma2 / (n * (1 - ar.sum()) ** 2)
    return from_arrays(
        y,
        Recipe(ESTIMATORS[method], Specification(p=p, constant="mean" if constant else None)),
        coef=np.append(ar, [mean] * constant),
        cov=cov,
        sigma2=sigma2,
        loglik=-0.5 * (n * np.log(2 * np.pi * sigma2) + log_det + residuals @ residuals / sigma2),
        residuals=residuals,
    )


def _burg_partials(x: Array, p: int) -> Array:
    """Choose each partial autocorrelation to minimise the forward and backward squared errors."""
    partials, forward, backward = np.zeros(p), x, x
    for k in range(p):
        forward, backward = forward[1:], backward[:-1]
        energy = forward @ forward + backward @ backward
        partials[k] = 2 * (forward @ backward) / energy if energy > 0 else 1.0
        forward, backward = forward - partials[k] * backward, backward - partials[k] * forward
    return partials


def _inverse_covariance(ar: Array) -> Array:
    """Return σ²Γₚ⁻¹ straight from the coefficients, by the Gohberg–Semencul formula."""
    a, b = np.tril(toeplitz(with_one(-ar)[:-1])), np.tril(toeplitz(ar[::-1]))
    return np.asarray(a @ a.T - b @ b.T)
