"""The result of every sampler: draws, and whatever can be computed from each of them.

Taught in chapters 7 to 9.
"""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from arlib._helpers import display
from arlib._helpers.arguments import Rng, as_generator, choice, whole
from arlib._helpers.limits import MAX_HORIZON, require_finite, require_room, require_time
from arlib._helpers.warning import warn
from arlib.posterior.paths import simulate_paths
from arlib.process import polynomials
from arlib.process.polynomials import ROOT_ORDERS, Roots, gain, with_one
from arlib.process.specification import Specification
from arlib.series import calendar, seasons
from arlib.series.arrays import Array, as_vector
from arlib.series.levels import Levels, as_levels, with_limits


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Posterior(display.Reported):
    """Draws from a posterior distribution, as `sample_ar` and `sample_arima` return them.

    Roots, stability and spectra are those of the differenced series, with any seasonal factors
    multiplied out. Unstable draws stay in every result but `spectrum`, where they have no value.

    Attributes
    ----------
    y : pandas.Series
        A copy of the data.
    draws : pandas.DataFrame
        A row for each draw; the columns are the labels of `Fit.coef`, and sigma2. They are
        read by name, so you may add columns of your own, which `summary` then describes too.
    chains : int or None
        The number of Markov chains, which follow one another in `draws`; None for direct draws.
    notes : tuple of str
        Whatever the sampler warned of.

    Examples
    --------
    >>> import arlib
    >>> post = arlib.sample_ar(arlib.load("sim_ar2"), 2, rng=1)
    >>> print(f"period {post.roots()['period'].median():.1f}, P(stable) {post.prob_stable():.2f}")
    period 11.8, P(stable) 1.00
    """

    y: pd.Series
    draws: pd.DataFrame
    chains: int | None = None
    notes: tuple[str, ...] = ()
    _spec: Specification
    _conditional: bool
    _seed: int

    @property
    def _parameters(self) -> Array:
        """The model's own columns of `draws`, in the order of its labels, and then σ²."""
        names, columns = [*self._spec.labels, "sigma2"], list(self.draws.columns)
        for name in names:
            if columns.count(name) != 1:
                raise ValueError(
                    f"draws has {columns.count(name)} columns named {name!r}, and the model needs "
                    f"one each of {names}; restore it, and drop or rename columns in a copy"
                )
        return self.draws[names].to_numpy(float)

    @property
    def _arma(self) -> tuple[Array, Array]:
        spec = self._spec
        width = spec.p + spec.q + spec.s * (spec.P + spec.Q)
        require_room(len(self.draws) * width, "the polynomials", "take fewer draws")
        return spec.expand(self._parameters)

    @property
    def _roots(self) -> Roots:
        ar = self._arma[0]
        # Roots are slow to find, so they are kept for as long as the draws stay the same.
        kept: tuple[Array, Roots] | None = vars(self).get("_kept_roots")
        if kept is not None and np.array_equal(kept[0], ar):
            return kept[1]
        operations = 10 * len(ar) * ar.shape[1] ** 3
        require_time(operations, "the roots of every draw", "take fewer draws")
        batches = np.array_split(ar, 1 + ar.size * ar.shape[1] // 1_000_000)
        roots = np.concatenate([polynomials.reciprocal_roots(batch) for batch in batches])
        vars(self)["_kept_roots"] = ar, roots
        return roots

    @property
    def stable(self) -> NDArray[np.bool_]:
        """For each draw, whether it is stable."""
        return polynomials.is_stable(self._arma[0])

    @property
    def pairs(self) -> NDArray[np.intp]:
        """For each draw, its number of complex pairs of roots."""
        return np.asarray(np.sum(self._roots.imag > 0, axis=1))

    def summary(self, level: Levels = 0.95) -> pd.DataFrame:
        """Return each parameter's mean, sd and central interval (lower, upper).

        Markov chains add r_hat, ess_bulk and ess_tail, the rank-normalised diagnostics. `level`
        may be a list, as in `forecast`.
        """
        draws = self.draws.select_dtypes(["number", "bool"]).astype(float)
        frame = _describe(draws, as_levels(level), "sd")
        return frame if self.chains is None else frame.join(self._diagnose(draws))

    def _diagnose(self, draws: pd.DataFrame) -> pd.DataFrame:
        array_stats = import_module("arviz_stats.base").array_stats  # slow, and only chains need it
        by_chain = draws.to_numpy().T.reshape(draws.shape[1], self.chains or 1, -1)
        with np.errstate(all="ignore"):
            table = {
                "r_hat": array_stats.rhat(by_chain),
                "ess_bulk": array_stats.ess(by_chain, method="bulk"),
                "ess_tail": array_stats.ess(by_chain, method="tail", prob=(0.05, 0.95)),
            }
        # Chains that never moved have no diagnostics, and deserve the worst ones.
        frame = pd.DataFrame(table, index=draws.columns)
        return frame.fillna({"r_hat": np.inf, "ess_bulk": 0.0, "ess_tail": 0.0})

    def roots(self, order_by: str = "modulus") -> pd.DataFrame:
        """Tabulate the reciprocal AR roots of every draw, each as `ARMA.roots` would.

        The index is (draw, root), so ``.xs(1, level="root")`` gives the first root of each draw.
        A draw with fewer complex pairs has more rows; `pairs` says which draws those are.
        """
        choice(order_by, "order_by", ROOT_ORDERS)
        draw, columns = polynomials.describe_roots(self._roots, order_by)
        label = np.arange(len(draw)) - np.searchsorted(draw, draw)
        index = pd.MultiIndex(
            levels=[self.draws.index.to_list(), list(range(1, self._roots.shape[1] + 1))],
            codes=[draw, label],  # type: ignore[list-item]
            names=["draw", "root"],
        )
        return pd.DataFrame(columns, index=index)

    def prob_stable(self) -> float:
        """Return the share of draws that are stable.

        This is no test for a unit root: a true random walk often gives more than 0.95, as
        chapter 16 shows. Use `adf` for that.
        """
        return float(self.stable.mean())

    def prob_real_root(self) -> float:
        """Return the share of draws with at least one real root."""
        return float(np.mean(2 * self.pairs < self._roots.shape[1]))

    def spectrum(self, omega: ArrayLike, *, unstable: str = "warn") -> pd.DataFrame:
        """Return each draw's spectral density: a row for each draw, a column for each ω.

        Parameters
        ----------
        omega : array_like
            Frequencies in radians per step.
        unstable : {"warn", "omit", "keep"}
            An unstable draw has no spectral density. Leave such draws out and warn of their
            number, leave them out quietly, or apply the formula to them all the same.
        """
        grid, (ar, ma) = as_vector(omega, "omega"), self._arma
        cells = max(len(ar), ar.shape[1], ma.shape[1]) * len(grid)
        require_room(cells, "the spectra", "use fewer frequencies or fewer draws")
        keep = self.stable | (choice(unstable, "unstable", ("warn", "omit", "keep")) == "keep")
        if not keep.any():
            raise ValueError(
                "no draw is stable, so none has a spectral density; difference the series first"
            )
        if unstable == "warn" and not keep.all():
            warn(
                f"{np.sum(~keep)} of {len(keep)} draws are unstable and have no spectral density, "
                "so they are left out; pass unstable='omit' to accept this."
            )
        density = gain(with_one(-ar[keep]), grid)
        scale = self._parameters[keep, -1:] / (2 * np.pi)
        np.divide(scale, density, out=density)
        if ma.size:
            density *= gain(with_one(ma[keep]), grid)
        columns = pd.Index(grid, name="omega")
        return pd.DataFrame(density, index=self.draws.index[keep], columns=columns, copy=False)

    def paths(self, horizon: int, *, rng: Rng = None) -> pd.DataFrame:
        """Simulate one future for each draw: a row for each draw, a column for each date.

        Without `rng` the shocks follow from the sampler's own seed, so every call gives the same
        paths, and `forecast` summarises those.
        """
        horizon = whole(horizon, "horizon", 1, MAX_HORIZON)
        cells = len(self.draws) * (horizon + self._spec.lost)
        require_room(cells, "the paths", "shorten the horizon or take fewer draws")
        generator = as_generator(self._seed if rng is None else rng)
        values, draws = self.y.to_numpy(), self._parameters
        with np.errstate(over="ignore", invalid="ignore"):
            paths = simulate_paths(self._spec, draws, values, horizon, self._conditional, generator)
        require_finite(paths, "the paths of unstable draws", "shorten the horizon")
        seasons.caution_ahead(self.y.index, self._spec.s, horizon)
        future = calendar.future(self.y.index, horizon)
        return pd.DataFrame(paths.T, index=self.draws.index, columns=future, copy=False)

    def forecast(self, horizon: int, level: Levels = 0.95, *, rng: Rng = None) -> pd.DataFrame:
        """Summarise `paths` by their mean, standard deviation (se) and quantiles (lower, upper).

        A list of levels, such as [0.8, 0.95], gives lower_80, upper_80, lower_95 and upper_95.
        """
        levels, paths = as_levels(level), self.paths(horizon, rng=rng)
        with np.errstate(over="ignore", invalid="ignore"):
            table = _describe(paths, levels, "se")
        require_finite(table, "the spread of the unstable draws' paths", "shorten the horizon")
        unstable = int(np.sum(~self.stable))
        # For a normal distribution this range is about four standard deviations, not one.
        if unstable and table["se"].iloc[-1] > np.ptp(np.quantile(paths.iloc[:, -1], [0.02, 0.98])):
            warn(
                f"The paths of {unstable} unstable draws dominate mean and se at this horizon; "
                "rely on lower and upper, or shorten the horizon."
            )
        return table

    def _report(self) -> display.Report:
        summary = self.summary()
        rows = {}
        for label, row in summary.iterrows():
            rows[str(label)] = display.to_precision(row.iloc[:4], row["sd"])
            if self.chains:
                rows[str(label)] += [f"{row['r_hat']:.3f}", *(f"{n:.0f}" for n in row.iloc[5:])]
        subject = "" if self.y.name is None else f" for {self.y.name}"
        source = f"draws in {self.chains} chains" if self.chains else "independent draws"
        title = f"Posterior of {self._spec.name}{subject}: {len(self.draws)} {source}"
        footer = f"Intervals (lower, upper) hold 95%; unstable draws: {np.sum(~self.stable)}"
        return display.Report(title, list(summary.columns), rows, [footer, *self.notes])


def from_draws(
    y: pd.Series, spec: Specification, rows: Array, rng: np.random.Generator, conditional: bool
) -> Posterior:
    """Label a sampler's rows of coefficients and σ², and draw the seed of their paths."""
    draws = pd.DataFrame(rows, columns=[*spec.labels, "sigma2"]).rename_axis("draw")
    seed = int(rng.integers(2**63))
    return Posterior(y=y, draws=draws, _spec=spec, _conditional=conditional, _seed=seed)


def _describe(draws: pd.DataFrame, levels: dict[str, float], spread: str) -> pd.DataFrame:
    rows = draws.to_numpy().T
    size = np.maximum(np.abs(rows).max(axis=1), np.finfo(float).tiny)  # sigma2 squared may overflow
    sd = size * (rows / size[:, None]).std(axis=1, ddof=1)
    table = pd.DataFrame({"mean": rows.mean(axis=1), spread: sd}, draws.columns)
    return with_limits(table, levels, lambda p: np.quantile(rows, p, axis=1))
