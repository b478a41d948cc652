"""From data to an objective: difference, check that the model can be fitted, and remove units."""

from dataclasses import dataclass

import numpy as np

from arlib._helpers.limits import require_room, require_time
from arlib.fit.maximum.objective import Objective
from arlib.process.gaps import Positions, choose_route
from arlib.process.likelihood import apply_polynomial
from arlib.process.specification import Specification
from arlib.series.arrays import Array

MAX_DIFFERENCES = 20


@dataclass(frozen=True)
class Problem:
    """An objective free of units, and the way back to those of the data.

    Its errors are multiplied by `scale`, and its regression coefficients b become
    `offset + units @ b`.
    """

    objective: Objective
    scale: float
    offset: Array
    units: Array


def prepare(spec: Specification, values: Array, columns: Array, *, css: bool = False) -> Problem:
    """Replace the regression columns by an orthonormal basis, and y by its scaled residuals."""
    present = np.flatnonzero(~np.isnan(values))
    span = slice(present[0], present[-1] + 1)  # gaps at either end add nothing to the likelihood
    rows, present = np.vstack([columns.T, values])[:, span], present - present[0]
    gaps = np.flatnonzero(np.isnan(rows[-1]))
    _require_enough(spec, present, css)
    _require_regressors(spec, rows[:-1, present] if spec.regressors else rows[:0])
    for row in rows if len(gaps) else []:
        row[gaps] = np.interp(gaps, present, row[present])
    sizes = np.abs(rows).max(axis=1)
    for label, size in zip(spec.labels[spec.n_arma :], sizes[:-1], strict=False):
        if not 1e-120 < size / sizes[-1] < 1e120:
            raise ValueError(
                f"regressor {label!r} is of size {size:.0e}, too far from that of y for its "
                "standard error to be computed; change its units"
            )
    rows = apply_polynomial(spec.differencing, rows) / sizes[:, None]
    n, cells = rows.shape[1], Objective(spec, rows, gaps, css).cells
    require_room(max(cells, n * spec.n_arma), f"fitting {spec.name}", "use fewer values or lags")
    # The standard errors alone take the square of the number of coefficients in likelihoods.
    each = n * (spec.n_arma + (0 if css else spec.q + spec.Q * spec.s) ** 2)
    require_time(spec.n_arma**2 * each, f"fitting {spec.name}", "use fewer values or lags")

    rows = _best_filling(spec, np.vstack([rows, np.ones(n)]), gaps)
    rows, level = rows[:-1], rows[-1]
    rounding = 8 * np.finfo(float).eps * np.abs(spec.differencing).sum()
    if spec.lost and _rms(rows[-1] - level * (level @ rows[-1]) / (level @ level)) < rounding:
        raise ValueError(
            "y is constant after differencing, so there is nothing left to model: it is an exact "
            "trend or a pattern that repeats exactly; check that it is the series you meant"
        )
    basis, triangle = np.linalg.qr(rows[:-1].T)
    for j in np.flatnonzero(np.abs(np.diag(triangle)) < 1e-11 * np.sqrt(n)):
        fault = "is collinear with the constant or with the regressors before it"
        if spec.lost:
            fault = "vanishes" if _rms(rows[j]) < 1e-11 else fault
            fault += " after differencing"
        name = spec.labels[spec.n_arma + j]
        raise ValueError(f"regressor {name!r} {fault}, so its effect cannot be estimated; drop it")
    shares = basis.T @ rows[-1]
    rest = rows[-1] - basis @ shares
    scale = _rms(rest)
    if spec.regressors and scale < 100 * rounding:
        raise ValueError(
            "the regressors reproduce y exactly, so there are no errors to model; "
            "check that y itself is not among them"
        )
    units = np.linalg.inv(triangle) * (sizes[-1] / sizes[:-1, None])
    objective = Objective(spec, np.vstack([basis.T, rest / scale]), gaps, css)
    return Problem(objective, scale * sizes[-1], units @ shares, units * scale)


def _rms(row: Array) -> float:
    return float(np.sqrt(row @ row / len(row)))


def _best_filling(spec: Specification, rows: Array, gaps: Positions) -> Array:
    """Refill the gaps so as to make the differenced rows smallest, leaving only what was seen."""
    if not len(gaps):
        return rows
    white_noise, route = np.ones((1, 1)), choose_route(0, 0, rows.shape[1], spec.differencing, gaps)
    return route.whiten(white_noise, white_noise, rows)[0][:, 0]


def _require_enough(spec: Specification, present: Positions, css: bool) -> None:
    """Check that the values at the positions `present` can determine the model."""
    lost = spec.lost + css * (spec.p + spec.P * spec.s)
    seasons = max(0 if css else spec.P, spec.Q) * spec.s
    needed = lost + max(len(spec.labels) + 2, seasons + 1)
    if len(present) < needed:
        raise ValueError(
            f"y is too short: this {spec.name} needs at least {needed} values, and y has "
            f"{len(present)}; lower the orders or use a longer series"
        )
    if spec.d + spec.D > MAX_DIFFERENCES:
        raise ValueError(
            f"the model differences y {spec.d + spec.D} times, and the limit is {MAX_DIFFERENCES}, "
            "since each difference doubles the rounding errors; one or two nearly always suffice"
        )
    if spec.D and np.bincount(present % spec.s, minlength=spec.s).min() < spec.D:
        raise ValueError(
            f"y is missing at the same point of (nearly) every season of {spec.s}, so its seasonal "
            "difference is unknown there; use D = 0, or drop those dates and shorten the period"
        )


def _require_regressors(spec: Specification, columns: Array) -> None:
    """Check the names of the regressors, and that each varies where y is observed."""
    labels = spec.labels
    for name, column in zip(spec.regressors[::-1], columns[::-1], strict=False):
        if labels.count(name) > 1:
            raise ValueError(f"two coefficients would be named {name!r}; rename that regressor")
        if np.ptp(column) == 0:
            raise ValueError(
                f"regressor {name!r} is constant wherever y is observed, so its effect cannot be "
                "estimated; drop it (constant=True fits a mean)"
            )
