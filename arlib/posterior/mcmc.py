"""Posterior draws for ARIMA models, by Markov chain Monte Carlo.

Taught in chapter 16.
"""

from __future__ import annotations

import warnings
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from tqdm import tqdm

from arlib._helpers.arguments import Rng, as_generator, choice, flag, whole
from arlib._helpers.limits import MAX_DRAWS, require_room
from arlib._helpers.warning import ArlibWarning, warn
from arlib.fit.arima import fit_arima, specify
from arlib.fit.fitted import recipe_of
from arlib.posterior import metropolis
from arlib.posterior.density import Prior, Target
from arlib.posterior.metropolis import LogDensity, StudentT
from arlib.posterior.result import Posterior, from_draws
from arlib.series import seasons
from arlib.series.arrays import Array, Data
from arlib.series.checking import as_series

_WORST_R_HAT = 1.01
_FEWEST_EFFECTIVE = 400
_TRIES = 500  # at each of three distances from the mode, when looking for starts


def sample_arima(
    y: Data,
    order: tuple[int, int, int],
    seasonal: tuple[int, int, int, int] = (0, 0, 0, 0),
    constant: bool | None = None,
    *,
    likelihood: str = "exact",
    prior: Prior | None = None,
    draws: int = 2000,
    warmup: int = 1000,
    chains: int = 4,
    rng: Rng = None,
    progress: bool = True,
) -> Posterior:
    """Draw a `Posterior` of a seasonal ARIMA model by Metropolis–Hastings.

    Parameters
    ----------
    y, order, seasonal, constant
        As for `fit_arima`, but `y` may have no gaps.
    likelihood : {"exact", "conditional"}
        The exact likelihood confines the AR part to stable models, and its constant is the mean
        or drift. The conditional one takes the first p differenced values as given, allows
        unstable models, and has an intercept. Both confine the MA part to invertible models.
        Under neither is `Posterior.prob_stable` a test for a unit root: use `adf`.
    prior : callable, optional
        Takes a dict with the columns of `draws` as keys, and returns the log prior density of
        exactly those parameters, up to a constant; -inf rules a point out. Leave the sampler's
        own Jacobian to it. The default is the reference prior 1/σ², flat in every coefficient
        over the region allowed.
    draws, warmup : int
        The iterations kept from each chain, and those spent tuning and discarded before them.
    chains : int
        The number of chains, at least 2 so that they can be compared.
    rng : int or numpy.random.Generator, optional
        A seed or a generator.
    progress : bool
        Show a progress bar once a run has lasted five seconds.

    Warns
    -----
    ArlibWarning
        If R-hat exceeds 1.01 or fewer than 400 draws are effective, for any parameter.

    Examples
    --------
    >>> import arlib
    >>> near_half = lambda at: -0.5 * ((at["ar1"] - 0.5) / 0.01) ** 2 - np.log(at["sigma2"])
    >>> post = sample_arima(arlib.load("bread"), (1, 0, 0), prior=near_half, rng=1, progress=False)
    >>> print(f"{post.draws['ar1'].mean():.2f}")
    0.50
    """
    conditional = choice(likelihood, "likelihood", ("exact", "conditional")) == "conditional"
    series, chains = as_series(y), whole(chains, "chains", 2, 64)
    draws, warmup = whole(draws, "draws", 10, MAX_DRAWS), whole(warmup, "warmup", 0, MAX_DRAWS)
    whole(draws * chains, "draws times chains", most=MAX_DRAWS)
    generator, hidden = as_generator(rng), not flag(progress, "progress")
    if prior is not None and not callable(prior):
        raise TypeError(
            "prior must be a function from a dict of parameters to a log density; "
            "a ConjugatePrior belongs to sample_ar"
        )
    slips = seasons.caution(series.index, specify(order, seasonal, constant).s)
    with warnings.catch_warnings(action="ignore", category=ArlibWarning):  # only a place to start
        fit = fit_arima(series, order, seasonal, constant, method="css" if conditional else "exact")
    spec = recipe_of(fit).spec
    if conditional and spec.constant:
        spec = replace(spec, constant="intercept")
    labels = [*spec.labels, "sigma2"]
    require_room((draws + warmup) * chains * len(labels), "the chains", "lower draws or warmup")

    target = Target(spec, series.to_numpy(), conditional)
    density = partial(target.log_density, prior=prior)
    near = metropolis.approximate(target.log_density, target.start(fit.coef.to_numpy(), fit.sigma2))
    # The wide proposal covers all ARMA coefficients, and keeps the constant and variance in reach.
    arma = np.arange(len(labels)) < spec.n_arma
    spread = np.where(arma, 1.0, 3 * np.linalg.norm(near.root, axis=1))
    wide = StudentT(np.where(arma, 0.0, near.centre), np.diag(spread))
    starts = _starts(density, near, chains, generator)
    if not len(starts):
        mode = target.parameters(near.centre[None])[0][0]
        estimates = ", ".join(f"{k} = {v:.3g}" for k, v in zip(labels, mode, strict=True))
        raise ValueError(
            f"the prior is zero at every start, of {3 * _TRIES} tried around {estimates}; check "
            "that it returns a log density, and that it allows some region of these parameters"
        )

    with tqdm(total=warmup + draws, desc="sampling", delay=5, leave=False, disable=hidden) as bar:
        sampler = metropolis.Sampler(density, near, wide, generator, bar.update)
        points = sampler.sample(starts, warmup, draws)
    rows = target.parameters(points.reshape(-1, len(labels)))[0]
    posterior = replace(from_draws(series, spec, rows, generator, conditional), chains=chains)
    if note := _poor_mixing(posterior.summary()):
        warn(note)
    return replace(posterior, notes=(*slips, note) if note else slips)


def _starts(density: LogDensity, near: StudentT, chains: int, rng: np.random.Generator) -> Array:
    """Scatter the chains more widely than the posterior, where the prior allows; or find none."""
    found = np.empty((0, len(near.centre)))
    for root in (2 * near.root, 10 * near.root, 2 * np.eye(len(near.centre))):
        for _ in range(_TRIES // 50):
            tries = StudentT(near.centre, root).draw(50, rng)
            found = np.vstack([found, tries[np.isfinite(density(tries))]])
            if len(found) >= chains:
                return found[:chains]
    return found[np.arange(chains) % len(found)] if len(found) else found


def _poor_mixing(summary: pd.DataFrame) -> str | None:
    effective = summary[["ess_bulk", "ess_tail"]].min(axis=1)
    poor = (summary["r_hat"] > _WORST_R_HAT) | (effective < _FEWEST_EFFECTIVE)
    if not poor.any():
        return None
    return (
        f"The chains have not mixed for {', '.join(summary.index[poor])}: R-hat reaches "
        f"{summary['r_hat'].max():.3f} (it should be below {_WORST_R_HAT}) and as few as "
        f"{effective.min():.0f} draws are effective (there should be {_FEWEST_EFFECTIVE}). Raise "
        "draws and warmup. If that fails, the data may not identify the model: look at "
        "plot.trace, and lower the orders or use a firmer prior."
    )
