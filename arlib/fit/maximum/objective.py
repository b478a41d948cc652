r"""The likelihood as a sum of squares in the AR and MA coefficients alone.

Given those, the best mean, drift and regression coefficients come from least squares on the
whitened columns, and the best variance is :math:`e'e / n`. What is left of the likelihood is

.. math:: -2 \log L = n \log(2\pi r'r / n) + n, \qquad r = e \det(\Sigma)^{1/2n}.

The optimiser works on points in the `Coordinates` of the model.
Chapter 13 maximises the same likelihood, directly in the coefficients.
"""

from functools import cached_property

import numpy as np

from arlib.process import likelihood
from arlib.process.coordinates import Coordinates
from arlib.process.gaps import FewGaps, ManyGaps, Positions, are_few, choose_route
from arlib.process.specification import Specification
from arlib.series.arrays import Array

BINS = 1_000


class Objective(Coordinates):
    """A model and its data: `rows` holds the differenced regression columns, then the series."""

    def __init__(self, spec: Specification, rows: Array, gaps: Positions, css: bool) -> None:
        super().__init__(spec, conditional=css)
        self.rows, self.gaps = rows, gaps
        (p, q), (k, n) = self.degrees, rows.shape
        self.length = n - p if css else n
        self.nobs = self.length - len(gaps)
        band = 0 if css else max(p, q + 1) * (n if q else p)
        reach = max(p + spec.lost, q)
        if are_few(gaps, reach):
            k += len(gaps)
        else:
            band = 4 * (reach + 1) * (n + len(gaps))
        self.cells = k * n + band

    @cached_property
    def _across_gaps(self) -> FewGaps | ManyGaps:
        return choose_route(*self.degrees, self.rows.shape[1], self.spec.differencing, self.gaps)

    def whiten(self, points: Array) -> tuple[Array, Array]:
        """Return the whitened rows, and the log determinant, at each point."""
        phi, theta = self.spec.polynomials(self.coefficients(points))
        if len(self.gaps):
            return self._across_gaps.whiten(phi, theta, self.rows)
        method = likelihood.condition_stack if self.conditional else likelihood.whiten_stack
        return method(phi, theta, self.rows)

    def profile(self, points: Array) -> tuple[Array, Array]:
        """Return r and the regression coefficients, or NaN where rounding defeats the algebra."""
        try:
            white, log_det = self.whiten(points)
            r, beta = white[-1], np.empty((len(points), 0))
            if len(white) > 1:
                columns = white[:-1].swapaxes(0, 1)
                beta = np.linalg.solve(columns @ columns.mT, columns @ r[..., None])[..., 0]
                r = r - (beta[:, None] @ columns)[:, 0]
        except np.linalg.LinAlgError:
            if len(points) == 1:
                return np.full((1, self.length), np.nan), np.full((1, len(self.rows) - 1), np.nan)
            halves = [self.profile(half) for half in np.array_split(points, 2)]
            return np.vstack([r for r, _ in halves]), np.vstack([beta for _, beta in halves])
        return r * np.exp(log_det / (2 * self.nobs))[:, None], beta

    def residuals(self, points: Array) -> Array:
        """Return r at each point."""
        return np.concatenate([self.profile(batch)[0] for batch in self.batches(points)])

    def cost(self, points: Array) -> Array:
        """Return -log L at each point apart from a constant, and infinity where it fails."""
        squares = [np.vecdot(r, r) for r, _ in map(self.profile, self.batches(points))]
        return np.asarray(np.fmin(self.nobs / 2 * np.log(np.concatenate(squares)), np.inf))


class Whittle(Objective):
    """Whittle's approximation to the likelihood of a long series, at a price free of its length.

    The periodogram, averaged in bins, stands in for the data, and whitening is a division.
    """

    def __init__(self, exact: Objective, w: Array) -> None:
        spec, n = exact.spec, exact.rows.shape[1]
        lags = np.arange(max(exact.degrees) + 1)
        bins = min(n // 2, max(BINS, 4 * len(lags)))
        edges = np.linspace(0, n // 2, bins + 1).astype(int)
        power = np.abs(np.fft.rfft(w)[1:]) ** 2
        amplitude = np.sqrt(np.add.reduceat(power, edges[:-1]) / np.diff(edges))
        super().__init__(spec, amplitude[None], exact.gaps[:0], exact.conditional)
        self.nobs, self.length, self.cells = exact.nobs, 2 * bins, 8 * bins
        omega = np.pi * (edges[:-1] + edges[1:] + 1) / n
        self.waves = np.exp(-1j * np.outer(lags, omega)).view(float)  # real products are cheaper

    def whiten(self, points: Array) -> tuple[Array, Array]:
        """Return the real and imaginary parts of the filtered amplitudes, and the determinant."""
        polynomials = self.spec.polynomials(self.coefficients(points))
        phi, theta = ((c @ self.waves[: c.shape[1]]).view(complex) for c in polynomials)
        response = phi / theta
        log_det = -self.nobs * np.log(response.real**2 + response.imag**2).mean(axis=1)
        return (response * self.rows).view(float)[None], log_det
