"""The ARMA process: one object for one model, and everything that follows from its equation.

Taught in chapters 2 to 5.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, reduce

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.signal import lfilter, unit_impulse

from arlib._helpers.arguments import Rng, as_generator, choice, number, whole
from arlib._helpers.limits import MAX_HORIZON, MAX_LAGS, MAX_NUMBERS, require_finite, require_time
from arlib.process import high_precision, polynomials
from arlib.process.polynomials import ROOT_ORDERS, Roots, with_one
from arlib.process.prediction import predict
from arlib.series.arrays import Array, Data, as_vector
from arlib.series.checking import as_series

# Rounding the coefficients can move a unit root this far inside the circle.
_UNIT_ROOT_MARGIN = 1e-12
# A variance this many times that of the shocks costs a forecast in floats too many digits.
_CROWDED = 1e7


@dataclass(frozen=True, init=False, repr=False)
class ARMA:
    r"""An autoregressive moving-average process with Gaussian shocks.

    .. math:: y_t - \mu = \sum_{j=1}^p \phi_j (y_{t-j} - \mu) + \varepsilon_t
              + \sum_{j=1}^q \theta_j \varepsilon_{t-j}, \qquad \varepsilon_t \sim N(0, \sigma^2)

    Methods that take `lags` return an array whose element k belongs to lag k, from 0 to `lags`.

    Parameters
    ----------
    ar : sequence of float
        φ₁ to φₚ, without a leading 1 and with the signs of the equation above.
    ma : sequence of float
        The q coefficients θ₁, θ₂, ..., likewise.
    sigma2 : float
        The variance of the shocks.
    mean : float
        The mean μ, not the intercept.

    Examples
    --------
    >>> model = ARMA(ar=[0.5])
    >>> model.acf(3)
    array([1.   , 0.5  , 0.25 , 0.125])
    """

    _ar: tuple[float, ...]
    _ma: tuple[float, ...]
    sigma2: float
    mean: float
    _subject: str = field(default="", compare=False)

    def __init__(
        self, ar: ArrayLike = (), ma: ArrayLike = (), sigma2: float = 1.0, mean: float = 0.0
    ) -> None:
        for name, values in (("ar", ar), ("ma", ma)):
            coefficients = as_vector(values, name)
            whole(len(coefficients), f"the length of {name}")
            object.__setattr__(self, f"_{name}", tuple(coefficients.tolist()))
        object.__setattr__(self, "sigma2", number(sigma2, "sigma2", positive=True))
        object.__setattr__(self, "mean", number(mean, "mean"))

    @classmethod
    def from_roots(
        cls,
        real: ArrayLike = (),
        cycles: Iterable[tuple[float, float]] = (),
        *,
        sigma2: float = 1.0,
        mean: float = 0.0,
    ) -> ARMA:
        """Build the AR process with these real reciprocal roots and (modulus, period) pairs.

        Examples
        --------
        >>> ARMA.from_roots(cycles=[(0.95, 12)])
        ARMA(ar=[1.645, -0.9025], sigma2=1, mean=0)
        """
        factors = [[1.0, -root] for root in as_vector(real, "real")]
        for cycle in cycles if isinstance(cycles, Iterable) else [cycles]:
            pair = as_vector(cycle, "each cycle")
            if len(pair) != 2 or pair[0] <= 0 or pair[1] <= 2:
                raise ValueError(
                    f"cycles holds {cycle!r}; pass a list of (modulus, period) pairs such as "
                    "[(0.95, 12)], with a positive modulus and a period above 2 steps "
                    "(a period of 2 is a negative real root)"
                )
            modulus, period = pair
            factors.append([1.0, -2 * modulus * np.cos(2 * np.pi / period), modulus**2])
        whole(sum(len(factor) - 1 for factor in factors), "the number of roots")
        phi = reduce(polynomials.multiply, map(np.array, factors), np.ones(1))
        return cls(0.0 - phi[1:], (), sigma2, mean)

    def _describing(self, subject: str) -> ARMA:
        """Return the same process, which says when shown that it is a model of `subject`."""
        model = ARMA(self.ar, self.ma, self.sigma2, self.mean)
        object.__setattr__(model, "_subject", subject)
        return model

    @property
    def ar(self) -> Array:
        """A copy of the coefficients φ."""
        return np.array(self._ar)

    @property
    def ma(self) -> Array:
        """A copy of the coefficients θ."""
        return np.array(self._ma)

    @property
    def intercept(self) -> float:
        """δ = μ(1 - Σφ)."""
        return self.mean * (1 - sum(self._ar))

    @cached_property
    def is_stable(self) -> bool:
        """Whether every reciprocal root of Φ lies inside the unit circle."""
        return _inside_unit_circle(self.ar)

    @cached_property
    def is_invertible(self) -> bool:
        """Whether every reciprocal root of Θ lies inside the unit circle."""
        return _inside_unit_circle(-self.ma)

    def roots(self, order_by: str = "modulus", *, part: str = "ar") -> pd.DataFrame:
        """Tabulate the reciprocal roots, a row for each real root or conjugate pair.

        Parameters
        ----------
        order_by : {"modulus", "frequency", "period"}
            By modulus the largest comes first. Otherwise the pairs come first, the slowest in
            front, and the real roots follow in increasing order.
        part : {"ar", "ma"}
            The polynomial, Φ or Θ.

        Returns
        -------
        pandas.DataFrame
            Modulus, frequency (radians per step) and period (steps). A positive real root has
            frequency 0 and an infinite period; a negative one has frequency π and period 2.
        """
        choice(order_by, "order_by", ROOT_ORDERS)
        roots = _roots(self.ar if choice(part, "part", ("ar", "ma")) == "ar" else -self.ma)
        rows, columns = polynomials.describe_roots(roots[None], order_by)
        return pd.DataFrame(columns, index=pd.RangeIndex(1, len(rows) + 1, name="root"))

    def autocovariance(self, lags: int) -> Array:
        """Return γ(k) = Cov(yₜ, yₜ₋ₖ)."""
        lags = whole(lags, "lags", most=MAX_LAGS)
        self._require_stable("autocovariances")
        with np.errstate(over="ignore"):
            gamma = self.sigma2 * high_precision.autocovariance(self.ar, self.ma, lags)
        require_finite(gamma, "the variance", "lower sigma2 or the MA coefficients")
        return gamma

    def acf(self, lags: int) -> Array:
        """Return the autocorrelations ρ(k) = γ(k) / γ(0)."""
        gamma = self.autocovariance(lags)
        return gamma / float(gamma[0])

    def pacf(self, lags: int) -> Array:
        """Return the partial autocorrelations, with 1 at lag 0."""
        lags = whole(lags, "lags")
        self._require_stable("partial autocorrelations")
        return with_one(high_precision.partial_autocorrelation(self.ar, self.ma, lags))

    def psi(self, lags: int) -> Array:
        """Return the coefficients of Θ(u)/Φ(u): the effect of a shock k steps later."""
        return _power_series(with_one(self.ma), with_one(-self.ar), lags)

    def pi(self, lags: int) -> Array:
        """Return the coefficients of Φ(u)/Θ(u), so that εₜ = Σ πₖ(yₜ₋ₖ - μ) with π₀ = 1."""
        if not self.is_invertible:
            raise ValueError(
                "this model is not invertible, so it has no AR(∞) form; replace each reciprocal "
                "MA root outside the unit circle by its inverse (one on the circle has no remedy)"
            )
        return _power_series(with_one(-self.ar), with_one(self.ma), lags)

    def spectrum(self, omega: ArrayLike) -> Array:
        r"""Return the spectral density at `omega`, in radians per step.

        .. math:: f(\omega) = \frac{\sigma^2}{2\pi}
                  \frac{|\Theta(e^{-i\omega})|^2}{|\Phi(e^{-i\omega})|^2}
        """
        self._require_stable("spectral density")
        u = np.exp(-1j * as_vector(omega, "omega"))
        ratio = np.polyval(with_one(self.ma)[::-1], u) / np.polyval(with_one(-self.ar)[::-1], u)
        return np.reshape(self.sigma2 / (2 * np.pi) * np.abs(ratio) ** 2, np.shape(omega))

    def state_space(self) -> tuple[Array, Array]:
        r"""Return F and the companion matrix G, of size max(p, q + 1).

        .. math:: y_t - \mu = F' x_t, \qquad x_t = G x_{t-1} + (\varepsilon_t, 0, \dots, 0)'
        """
        p, q = len(self._ar), len(self._ma)
        size = max(p, q + 1)
        observation = np.pad(with_one(self.ma), (0, size - q - 1))
        return observation, polynomials.companion(np.pad(self.ar, (0, size - p)))

    def forecast_function(self, history: Data, horizon: int) -> Array:
        """Return the expected values 1 to `horizon` steps after `history` (oldest value first).

        An unstable model is conditioned on its first p values, with earlier shocks zero.
        """
        horizon = whole(horizon, "horizon", 1, MAX_HORIZON)
        values = as_series(history, "history", flat=True).to_numpy() - self.mean
        if len(values) < len(self._ar):
            raise ValueError(
                f"this model looks back {len(self._ar)} steps, and history has only "
                f"{len(values)}; pass a longer history"
            )
        conditional = not (self._ma and self.is_stable)
        if not conditional and high_precision.autocovariance(self.ar, self.ma, 0)[0] > _CROWDED:
            return self.mean + high_precision.forecast(self.ar, self.ma, values, horizon)
        with np.errstate(over="ignore", invalid="ignore"):
            phi, theta = with_one(-self.ar), with_one(self.ma)
            expected, _ = predict(phi, theta, np.ones(1), values, horizon, conditional)
        require_finite(expected, "the forecast function", "shorten the horizon")
        return self.mean + expected

    def simulate(self, n: int, *, rng: Rng = None, start: str = "stationary") -> Array:
        """Draw `n` consecutive values.

        Parameters
        ----------
        n : int
            The length.
        rng : int or numpy.random.Generator, optional
            A seed or a generator.
        start : {"stationary", "rest"}
            Draw the first values from the stationary distribution, so that no burn-in is needed,
            or start with all earlier values at the mean, which an unstable model can do too.
        """
        n = whole(n, "n", 1, MAX_NUMBERS)
        require_time(n * len(self._ar + self._ma), "the simulation", "lower n")
        stationary = choice(start, "start", ("stationary", "rest")) == "stationary"
        if stationary:
            self._require_stable("stationary start (pass start='rest')")
        run_up = len(self._ma) if stationary else 0
        shocks = np.sqrt(self.sigma2) * as_generator(rng).standard_normal(n + run_up)
        phi = with_one(-self.ar)
        if stationary and self._ar:
            # Replace the first shocks by those that lead from rest to a stationary beginning.
            first = self._stationary_beginning(shocks[: len(self._ar)])
            shocks[: len(first)] = lfilter(phi, 1.0, first)
        values: Array = self.mean + lfilter(with_one(self.ma), phi, shocks)[run_up:]
        require_finite(values, "the simulated series", "lower n, or use a stable model")
        return values

    def _stationary_beginning(self, shocks: Array) -> Array:
        """Draw each of the AR part's first values given those before it."""
        partials = self._partials
        variance_ratio = 1 / np.cumprod((1 - partials**2)[::-1])[::-1]
        values, predictor = np.zeros(len(shocks)), np.zeros(0)
        for t, shock in enumerate(shocks):
            values[t] = predictor @ values[:t][::-1] + np.sqrt(variance_ratio[t]) * shock
            predictor = polynomials.step_up(predictor, partials[t])
        return values

    @cached_property
    def _partials(self) -> Array:
        return high_precision.partial_autocorrelation(self.ar, np.zeros(0), len(self._ar))

    def _require_stable(self, quantity: str) -> None:
        if not self.is_stable:
            raise ValueError(
                f"this model is not stable, so it has no {quantity}: its largest reciprocal root "
                f"has modulus {np.abs(_roots(self.ar)).max():.6g}, and all must be below 1; "
                "change the coefficients, or difference the series before fitting"
            )

    def __repr__(self) -> str:
        parts = [
            f"{name}=[{', '.join(f'{value:.4g}' for value in values)}], "
            for name, values in (("ar", self._ar), ("ma", self._ma))
            if values
        ]
        remark = f"\n# a model of {self._subject}" if self._subject else ""
        return f"ARMA({''.join(parts)}sigma2={self.sigma2:.4g}, mean={self.mean:.4g}){remark}"

    def _repr_latex_(self) -> str:
        terms = [(self.intercept, "")]
        terms += [(phi, f"y_{{t-{j}}}") for j, phi in enumerate(self._ar, 1)]
        terms += [(1.0, r"\varepsilon_t")]
        terms += [(theta, rf"\varepsilon_{{t-{j}}}") for j, theta in enumerate(self._ma, 1)]
        signed = [
            ("- " if c < 0 else "+ ") + ("" if abs(c) == 1 and x else _tex(abs(c)) + r"\,") + x
            for c, x in terms
            if c != 0
        ]
        lines = [" ".join(signed[i : i + 5]) for i in range(0, len(signed), 5)]
        body = r" \\ &\quad ".join(lines).removeprefix("+ ")
        variance = rf"\qquad \sigma^2 = {_tex(self.sigma2)}"
        remark = rf" \\ &\text{{where y is {self._subject}}}" if self._subject else ""
        return rf"$$\begin{{aligned}} y_t &= {body}, {variance}{remark} \end{{aligned}}$$"


def _tex(value: float) -> str:
    digits, _, exponent = f"{value:.4g}".partition("e")
    return rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits


def _roots(ar: Array) -> Roots:
    return polynomials.rejoin(polynomials.reciprocal_roots(ar), ar)


def _inside_unit_circle(ar: Array) -> bool:
    roots = _roots(ar)
    # Beside a close neighbour a unit root moves further than the margin, so we also ask whether
    # Φ vanishes, to rounding error, at the nearest point of the circle.
    on_circle = np.polyval(with_one(-ar), np.exp(1j * np.angle(roots)))
    rounding = np.finfo(float).eps * (1 + np.abs(ar).sum())
    clear = np.all(np.abs(roots) < 1 - _UNIT_ROOT_MARGIN) and np.all(np.abs(on_circle) > rounding)
    return bool(clear) and high_precision.has_partials_below_one(ar)


def _power_series(numerator: Array, denominator: Array, lags: int) -> Array:
    impulse = unit_impulse(whole(lags, "lags", most=MAX_LAGS) + 1)
    weights: Array = lfilter(numerator, denominator, impulse)
    require_finite(weights, "the weights of this unstable model", "ask for fewer lags")
    return weights
