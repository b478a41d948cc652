"""The posterior density of an ARIMA model, in the unbounded coordinates that a chain moves in.

Those are the `Coordinates` of the model, and the logarithm of σ². A density changes with its
coordinates, by the Jacobian determinant of the map; `log_jacobian` is that correction.

Taught in chapter 16.
"""

import math
from collections.abc import Callable

import numpy as np

from arlib.process.coordinates import Coordinates
from arlib.process.likelihood import apply_polynomial, condition_stack, whiten_stack
from arlib.process.specification import Specification
from arlib.series.arrays import Array

Prior = Callable[[dict[str, float]], float]

_EDGE = 12.0  # beyond it a partial autocorrelation is within 1e-10 of ±1


class Target(Coordinates):
    """The log posterior of one model for one series.

    The differenced series is centred and scaled first, so the coordinates have no units.
    """

    def __init__(self, spec: Specification, values: Array, conditional: bool) -> None:
        super().__init__(spec, conditional)
        w = apply_polynomial(spec.differencing, values)
        self.centre = float(w.mean()) if spec.constant else 0.0
        self.scale = float(np.sqrt(np.mean((w - self.centre) ** 2)))
        standard = (w - self.centre) / self.scale
        self.rows = np.array([standard, np.ones(len(w))] if spec.constant else [standard])
        self.cells = len(w) * (1 + max(self.degrees))  # those of the band

    def start(self, coef: Array, sigma2: float) -> Array:
        """Return a point close to these ARMA coefficients and variance, clear of any edge."""
        point = np.zeros(len(self.spec.labels) + 1)
        point[: self.spec.n_arma] = self.points(coef[: self.spec.n_arma], edge=0.99)
        point[-1] = np.log(sigma2 / self.scale**2)
        return point

    def parameters(self, points: Array) -> tuple[Array, Array, Array]:
        """Map points to rows of coefficients and σ², and to the polynomials Φ and Θ."""
        rows = self.coefficients(points)
        phi, theta = self.spec.polynomials(rows)
        if self.spec.constant == "intercept":
            rows[:, -2] = self.scale * points[:, -2] + self.centre * phi.sum(axis=1)
        elif self.spec.constant:
            rows[:, -2] = (self.scale * points[:, -2] + self.centre) / max(self.spec.lost, 1)
        rows[:, -1] = self.scale**2 * np.exp(points[:, -1])
        return rows, phi, theta

    def log_jacobian(self, points: Array) -> Array:
        """Return log |d parameters / d coordinates|, up to a constant."""
        total = points[:, -1].copy()
        for part, _ in self.confined:
            kappa = np.tanh(points[:, part])
            lag = np.arange(1, kappa.shape[1] + 1)
            # One power of each comes from tanh, and the rest from the Levinson steps.
            total += np.log1p(-kappa) @ (1 + lag // 2) + np.log1p(kappa) @ ((lag + 1) // 2)
        return total

    def log_density(self, points: Array, prior: Prior | None = None) -> Array:
        """Return the log posterior at each point, under `prior` or the reference prior."""
        if len(parts := self.batches(points)) > 1:
            return np.concatenate([self.log_density(part, prior) for part in parts])
        inside = np.abs(points[:, -1]) < 200
        for part, _ in self.confined:
            inside &= np.abs(points[:, part]).max(axis=1) < _EDGE
        result = np.full(len(points), -np.inf)
        if inside.any():
            points = points[inside]
            rows, phi, theta = self.parameters(points)
            log_prior = -points[:, -1] if prior is None else self._ask(prior, rows)
            result[inside] = (
                self._loglik(points, phi, theta) + log_prior + self.log_jacobian(points)
            )
        return result

    def _loglik(self, points: Array, phi: Array, theta: Array) -> Array:
        if self.conditional:
            # The intercept enters after Φ(B), so the two are filtered apart.
            errors, log_det = condition_stack(phi, theta, self.rows[:1])
            ones = self.rows[1:, phi.shape[1] - 1 :]
            if len(ones):
                errors = np.concatenate([errors, condition_stack(phi[:, :1], theta, ones)[0]])
        else:
            try:
                errors, log_det = whiten_stack(phi, theta, self.rows)
            except np.linalg.LinAlgError:  # some model is too near the edge; find out which
                if len(points) == 1:
                    return np.array([-np.inf])
                halves = (np.array_split(stack, 2) for stack in (points, phi, theta))
                return np.concatenate([self._loglik(*half) for half in zip(*halves, strict=True)])
        e = errors[0] - points[:, -2, None] * errors[1] if self.spec.constant else errors[0]
        log_sigma2 = points[:, -1]
        return np.asarray(
            -0.5 * (e.shape[1] * log_sigma2 + log_det + np.vecdot(e, e) / np.exp(log_sigma2))
        )

    def _ask(self, prior: Prior, rows: Array) -> Array:
        labels, answers = [*self.spec.labels, "sigma2"], []
        for row in rows.tolist():
            at = dict(zip(labels, row, strict=True))
            try:
                answer = prior(at)
            except KeyError as error:
                raise ValueError(
                    f"the prior asked for {error}, but this model's parameters are {labels}"
                ) from error
            if not isinstance(answer, float) and not _is_one_number(answer):
                raise TypeError(f"the prior returned {answer!r}; return one log density")
            if math.isnan(answer) or answer == math.inf:
                raise ValueError(
                    f"the prior returned {'NaN' if math.isnan(answer) else 'infinity'} at {at}; "
                    "return the log density, and -inf where the density is zero"
                )
            answers.append(answer)
        return np.array(answers, dtype=float)


def _is_one_number(answer: object) -> bool:
    return np.ndim(answer) == 0 and np.asarray(answer).dtype.kind in "iuf"  # type: ignore[arg-type]
