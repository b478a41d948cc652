"""Choosing the orders of a seasonal ARIMA model: differences by tests, the rest by AICc.

Taught in chapter 19.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from arlib._helpers import display
from arlib._helpers.arguments import flag, whole
from arlib._helpers.warning import one_telling, warn
from arlib.assess import wild
from arlib.assess.differences import choose_differences, survive
from arlib.fit.arima import estimate, specify, transformed
from arlib.fit.fitted import Fit, known_of, on_scale, recipe_of
from arlib.fit.maximum.standard_errors import EDGE, FACTORS, factor_roots
from arlib.series import calendar, seasons
from arlib.series.alignment import past_regressors
from arlib.series.arrays import Array, Data
from arlib.series.box_cox import as_box_cox
from arlib.series.checking import as_series

Orders = tuple[int, ...]  # p, q, P, Q, and 1 for a constant

FIRST = [(0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1), (1, 1, 1, 1)]
MOVES = [*np.eye(4, dtype=int), (1, 1, 0, 0), (1, -1, 0, 0), (0, 0, 1, 1), (0, 0, 1, -1)]
MAX_INFERRED_PERIOD = 60
SHOWN = 5
LONG = 300  # from this many values on, a seasonal search gives most candidates one start


@dataclass(frozen=True, eq=False, repr=False)
class Search(display.Reported):
    """The result of `search_arima`.

    Attributes
    ----------
    best : Fit
        The candidate with the lowest AICc.
    candidates : pandas.DataFrame
        Best first, by name: aicc, delta (its excess over the best), and the order, seasonal and
        constant to pass to `fit_arima`.
    set_aside : pandas.DataFrame
        The models that were tried and not ranked: aicc (NaN if not fitted) and the reason.
    tests : pandas.DataFrame
        The tests that chose D and d: statistic, limit, and whether it called for a difference.
    period : int
        The seasonal period that was used, or 1 for none.
    """

    best: Fit
    candidates: pd.DataFrame
    set_aside: pd.DataFrame
    tests: pd.DataFrame
    period: int
    _one_start: bool = False

    def _report(self) -> display.Report:
        top, aside = self.candidates.head(SHOWN), self.set_aside
        rows = {str(name): [f"{m.aicc:.2f}", f"{m.delta:.2f}"] for name, m in top.iterrows()}
        season = f"D = {self.best.seasonal[1]} at period {self.period}"
        lines = [f"d = {self.best.order[1]}, {season if self.period > 1 else 'no season'}"]
        for name, test in self.tests.iterrows():
            verdict = "above {}, so difference" if test.difference else "not above {}"
            if test.statistic > test.limit and not test.difference:
                verdict = "above {}, but a difference would wipe out a regressor"
            lines.append(f"{name}: {test.statistic:.3f}, {verdict.format(test.limit)}")
        for name, model in aside.head(SHOWN).iterrows():
            score = f" (AICc {model.aicc:.2f})" if np.isfinite(model.aicc) else ""
            lines.append(f"Set aside {name}{score}: {model.reason}")
        if len(aside) > SHOWN:
            lines.append(f"and {len(aside) - SHOWN} more, in set_aside")
        if aside["aicc"].min() < self.best.aicc - 10:
            lines.append(
                "A model that was set aside fits far better than the best. Reconsider d and D, "
                "or describe a fixed trend, season or cycle by regressors."
            )
        if self._one_start:
            lines.append(
                "To save time, most models were fitted from one start only; fit_arima may find a "
                "lower AICc for them. The best had every start."
            )
        title = f"The best {len(top)} of {len(self.candidates)} models, on {self.best.nobs} values"
        if self.best.transform is not None:
            title += f" of {known_of(self.best).y.name}"
        return display.Report(title, ["AICc", "delta"], rows, [*lines, *self.best.notes])


def search_arima(
    y: Data,
    *,
    period: int | None = None,
    d: int | None = None,
    D: int | None = None,
    max_p: int = 5,
    max_q: int = 5,
    max_P: int = 2,
    max_Q: int = 2,
    exog: Data | pd.DataFrame | None = None,
    transform: str | float | None = None,
    progress: bool = True,
) -> Search:
    """Choose a seasonal ARIMA model, by a stepwise search like Hyndman and Khandakar's.

    The differences are settled first, so that every model is fitted to the same values and can be
    compared by AICc. From a few small models, the search moves to the best neighbour until none is
    better. It sets aside a model that cannot be fitted, does not converge, has a root on the unit
    circle or nearly cancelling roots, or lacks a standard error. It warns of any wild value.

    Parameters
    ----------
    y : array or Series
        The series, which may have gaps.
    period : int, optional
        The length of the season, or 1 for none. By default it comes from the dates, if any.
    d, D : int, optional
        The numbers of differences. By default the season's strength settles D, and KPSS tests d.
    max_p, max_q, max_P, max_Q : int
        The largest orders to try.
    exog : array or DataFrame, optional
        Regressors, kept in every model. The tests then look at least-squares residuals, and no
        difference is chosen that would wipe out a regressor.
    transform : "log", float or "auto", optional
        As for `fit_arima`. It is settled first, and the tests and every AICc are those of the
        transformed series. The best fit forecasts in the units of `y`.
    progress : bool
        Whether to count the models on standard error, once the search has taken two seconds.

    Examples
    --------
    >>> import arlib
    >>> search = arlib.search_arima(np.log(arlib.load("airline")), progress=False)
    >>> search.best.name
    'ARIMA(0,1,1)(0,1,1)[12]'
    """
    series, progress = as_series(y, gaps=True), flag(progress, "progress")
    frame = None if exog is None else past_regressors(exog, series, y)
    period = as_period(period, series.index)
    d, D = (None if k is None else whole(k, name) for k, name in [(d, "d"), (D, "D")])
    given = {"max_p": max_p, "max_q": max_q, "max_P": max_P, "max_Q": max_Q}
    most = [whole(value, name, most=25) for name, value in given.items()]
    if period == 1 and D:
        raise ValueError("D needs a season; pass period, such as period=12 for monthly data")
    specify((0, d or 0, 0), (0, D or 0, 0, period), False)  # refuses absurd differences at once
    box_cox = as_box_cox(transform, series, period)

    def run(y: pd.Series) -> Search:
        search = Trials(transformed(y, box_cox), period, frame, most).search(progress, d, D)
        return replace(search, best=on_scale(search.best, y, box_cox))

    def next_value(search: Search) -> pd.DataFrame:
        held = None if frame is None else frame.dropna().to_numpy()[-1:]  # as they last stood
        with one_telling("late start"):  # a wild last value is left out on purpose
            return search.best.forecast(1, exog=held)

    search = run(series)
    notes = [*search.best.notes, *seasons.caution(series.index, period)]
    if positions := wild.wild_positions(search.best):
        notes += [wild.caution(series, positions, next_value(search), lambda y: next_value(run(y)))]
    return replace(search, best=replace(search.best, notes=tuple(notes)))


@dataclass
class Trials:
    """The models tried so far, in a search that takes checked input and warns of nothing."""

    y: pd.Series
    period: int
    exog: pd.DataFrame | None = None
    largest: Sequence[int] = (5, 5, 2, 2)
    differences: tuple[int, int] = (0, 0)
    rows: dict[Orders, dict[str, Any]] = field(default_factory=dict)
    hurried: set[Orders] = field(default_factory=set)  # those fitted from one start only
    fits: dict[Orders, Fit] = field(default_factory=dict)  # of those that were not set aside

    @property
    def _leader(self) -> Orders:
        return min(self.fits, key=lambda orders: self.fits[orders].aicc, default=(0, 0, 0, 0, 0))

    def search(self, progress: bool, d: int | None = None, D: int | None = None) -> Search:
        """Settle the differences, and then try the leader's neighbours until none is left."""
        columns = np.empty((len(self.y), 0)) if self.exog is None else self.exog.to_numpy()
        d, D, tests = choose_differences(self.y.to_numpy(), self.period, d, D, columns)
        # What one more difference would wipe out already plays the part of the mean or drift.
        constant = int(d + D < 2 and survive(columns, d + 1, D, self.period))
        most = np.multiply(self.largest, [1, 1, self.period > 1, self.period > 1])
        self.differences, one_start = (d, D), self.period > 1 and len(self.y) >= LONG
        queue = [(0, 0, 0, 0, 0), *((*np.minimum(m, most).tolist(), constant) for m in FIRST)]
        with tqdm(desc="Models fitted", unit="", delay=2, leave=False, disable=not progress) as bar:
            while queue:
                for orders in dict.fromkeys(queue):
                    self._run(orders, near=self.fits.get(self._leader) if one_start else None)
                    bar.update()
                if not self._untried(most, constant):
                    self._confirm_leader()
                queue = self._untried(most, constant)
        return self._result(tests, one_start)

    def _untried(self, most: Array, constant: int) -> list[Orders]:
        """List the new models one move away from the leader, within the limits."""
        *orders, has_constant = self._leader
        moved = np.vstack([MOVES, np.negative(MOVES)]) + orders
        near = [(*m.tolist(), has_constant) for m in moved if ((m >= 0) & (m <= most)).all()]
        return [m for m in [*near, (*orders, constant - has_constant)] if m not in self.rows]

    def _confirm_leader(self) -> None:
        """Before the search ends, try every start where one is least to be trusted.

        A second maximum is mostly a smaller model times an AR and an MA factor, so that means the
        leader with such a pair more. Then the leader itself, and the next if it loses the lead.
        """
        p, q, P, Q, constant = self._leader
        for orders in (p + 1, q + 1, P, Q, constant), (p, q, P + 1, Q + 1, constant):
            if orders in self.hurried:
                self._run(orders, near=None)
        while self._leader in self.hurried:
            self._run(self._leader, near=None)

    def _run(self, orders: Orders, near: Fit | None) -> None:
        (p, q, P, Q, constant), (d, D) = orders, self.differences
        order, seasonal = (p, d, q), (P, D, Q, self.period if P + D + Q else 0)
        name, aicc = f"ARIMA{order}{seasonal}", np.nan
        self.fits.pop(orders, None)
        try:
            spec = specify(order, seasonal, bool(constant))
            name = spec.full_name
            fit = estimate(spec, self.y, self.exog, "exact", near)
        except ValueError as error:
            reason = str(error)
        else:
            aicc, reason = fit.aicc, _objection(fit)
            if not reason:
                self.fits[orders] = fit
        model = {"order": order, "seasonal": seasonal, "constant": bool(constant)}
        self.rows[orders] = {"model": name, "aicc": aicc, "reason": reason, **model}
        self.hurried = self.hurried - {orders} if near is None else self.hurried | {orders}

    def _result(self, tests: pd.DataFrame, one_start: bool) -> Search:
        table = pd.DataFrame(list(self.rows.values())).set_index("model")
        if not self.fits:
            raise ValueError(
                f"no model could be fitted, not even the simplest: {table['reason'].iloc[0]}"
            )
        best = self.fits[self._leader]
        table = table.sort_values("aicc", kind="stable").assign(delta=table["aicc"] - best.aicc)
        ranked = table["reason"] == ""
        candidates = table.loc[ranked, ["aicc", "delta", "order", "seasonal", "constant"]]
        set_aside = table.loc[~ranked, ["aicc", "reason"]]
        return Search(best, candidates, set_aside, tests, self.period, one_start)


def _objection(fit: Fit) -> str:
    """Say why a fit is not to be ranked, or nothing."""
    if not fit.converged:
        return "the fit did not converge"
    roots = factor_roots(recipe_of(fit).spec, fit.coef.to_numpy())
    for name, found in zip(FACTORS, roots, strict=True):
        if np.abs(found).max(initial=0) > EDGE:
            return f"its {name} part has a root on the unit circle"
    if np.isinf(fit.aicc):
        return "y is too short for its AICc to exist"
    if fit.stderr.isna().any():
        return "the data do not determine its coefficients"
    return "its AR and MA roots nearly cancel" if fit.notes else ""


def as_period(period: int | None, index: pd.Index) -> int:
    """Check a period, or take it from the dates."""
    if period is not None:
        return whole(period, "period", 1)
    period = calendar.period(index) or 1
    if period <= MAX_INFERRED_PERIOD:
        return period
    advice = (
        f"the dates suggest a season of {period} steps, which would make the search very slow; "
        "pass period=1 to leave it out (search_arima can then describe it by "
        f"exog=fourier(y, {period}, 3)), or pass the period yourself"
    )
    if index.inferred_type != "string":
        raise ValueError(advice)
    warn(f"No season was used: {advice}.")
    return 1
