"""Independent draws from the posterior of an autoregression, given its first p values.

Taught in chapter 7.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_triangular

from arlib._helpers.arguments import Rng, as_generator, flag, number, whole
from arlib._helpers.limits import MAX_DRAWS, require_room
from arlib.fit import least_squares
from arlib.posterior.result import Posterior, from_draws
from arlib.process.specification import Specification
from arlib.series.arrays import Array, Data, as_floats, as_vector
from arlib.series.checking import as_series


@dataclass(frozen=True, eq=False)
class ConjugatePrior:
    r"""The normal–inverse-gamma prior for `sample_ar`.

    .. math:: \beta \mid \sigma^2 \sim N(\beta_0, \sigma^2 C_0), \qquad \sigma^2 \sim IG(a_0, b_0)

    β holds φ₁ to φₚ and then the intercept, in the order of `Fit.coef`.

    Parameters
    ----------
    mean : float or array
        β₀: one number for all coefficients, or one for each.
    cov : float or array
        C₀: a multiple of the identity, a diagonal, or a matrix. It is multiplied by σ², so the
        entries for φ are in units of 1/y².
    shape, scale : float
        a₀ and b₀, worth 2a₀ residuals whose squares sum to 2b₀.

    Examples
    --------
    >>> import arlib
    >>> sceptic = ConjugatePrior(mean=0, cov=1e-6, shape=2, scale=2)
    >>> post = arlib.sample_ar(arlib.load("sim_ar1"), 1, prior=sceptic, rng=1)
    >>> print(f"{post.draws['ar1'].mean():.2f}")
    0.00
    """

    mean: ArrayLike
    cov: ArrayLike
    shape: float
    scale: float

    def __post_init__(self) -> None:
        number(self.shape, "shape", positive=True)
        number(self.scale, "scale", positive=True)
        object.__setattr__(self, "mean", as_vector(self.mean, "mean"))
        object.__setattr__(self, "cov", as_floats(self.cov, "cov"))

    def _as_rows(self, labels: list[str]) -> Array:
        """Write the prior as k made-up observations [X, y], with X'X = C₀⁻¹ and y = Xβ₀."""
        k, mean, cov = len(labels), np.asarray(self.mean), np.asarray(self.cov)
        if mean.size not in (1, k) or cov.shape not in ((), (1,), (k,), (k, k)):
            raise ValueError(
                f"the model has the {k} coefficients {labels}, but the prior's mean has shape "
                f"{mean.shape} and its cov {cov.shape}; give one number, or one for each"
            )
        cov = cov if cov.ndim == 2 else np.diag(np.broadcast_to(cov, k))
        try:
            if not (np.isfinite(cov).all() and np.allclose(cov, cov.T, rtol=1e-8, atol=0)):
                raise np.linalg.LinAlgError
            rows = solve_triangular(np.linalg.cholesky(cov), np.eye(k), lower=True)
        except np.linalg.LinAlgError:
            raise ValueError(
                "the prior's cov is not a covariance matrix; make it finite, symmetric and "
                "positive definite"
            ) from None
        return np.column_stack([rows, rows @ np.broadcast_to(mean, k)])


def sample_ar(
    y: Data,
    p: int,
    draws: int = 5000,
    constant: bool = True,
    *,
    prior: ConjugatePrior | None = None,
    rng: Rng = None,
) -> Posterior:
    r"""Draw a `Posterior` of an AR(p) directly, using the conditional likelihood.

    With k coefficients and the reference prior :math:`1/\sigma^2`,

    .. math:: \sigma^2 \mid y \sim IG\Big(\frac{n - p - k}{2}, \frac{R}{2}\Big), \qquad
              \beta \mid \sigma^2, y \sim N\big(\hat\beta, \sigma^2 (X'X)^{-1}\big).

    Nothing confines the draws to stable models; `Posterior.prob_stable` counts those that are.

    Parameters
    ----------
    y : list, array or Series
        The series, without gaps.
    p : int
        The order.
    draws : int
        The number of draws. They are independent, so none is discarded.
    constant : bool
        Whether the model has an intercept.
    prior : ConjugatePrior, optional
        By default, the reference prior.
    rng : int or numpy.random.Generator, optional
        A seed or a generator.

    Examples
    --------
    >>> import arlib
    >>> sample_ar(arlib.load("sim_ar2"), 2, constant=False, rng=1).draws.mean().round(1).to_dict()
    {'ar1': 1.7, 'ar2': -0.9, 'sigma2': 1.0}
    """
    series, p = as_series(y), least_squares.as_order(p, "p")
    draws = whole(draws, "draws", 2, MAX_DRAWS)
    spec = Specification(p=p, constant="intercept" if flag(constant, "constant") else None)
    k, constant = len(spec.labels), bool(constant)
    require_room(draws * (k + 1), "the draws", "lower draws or p")
    triangle = least_squares.lag_triangle(series.to_numpy(), p, constant)
    order = least_squares.constant_last(k, constant)
    if prior is None:
        shape, scale = (len(series) - p - k) / 2, 0.0
    elif isinstance(prior, ConjugatePrior):
        shape, scale = prior.shape + (len(series) - p) / 2, prior.scale
        made_up = prior._as_rows(spec.labels)[:, [*np.argsort(order), k]]
        triangle = least_squares.triangular(np.vstack([triangle, made_up]))
    else:
        raise TypeError("prior must be a ConjugatePrior; for any other prior, use sample_arima")

    centre, root, residual_sum = least_squares.read_estimates(triangle)
    generator = as_generator(rng)
    sigma2 = (scale + residual_sum / 2) / generator.gamma(shape, size=draws)
    coef = centre + np.sqrt(sigma2)[:, None] * generator.standard_normal((draws, k)) @ root.T
    rows = np.column_stack([coef[:, order], sigma2])
    return from_draws(series, spec, rows, generator, conditional=True)
