r"""The exact likelihood of a series with missing values.

Fill the gaps with anything, and let g be the errors of that filling. They move the transformed
series z by Ag, so they are regression coefficients. Integrating them out leaves the density of
the observed values: the sum of squares at the best g, and :math:`\det A'\Sigma^{-1}A` beside
:math:`\det\Sigma`.

With few gaps we run that regression: each gap is one more column to whiten. With many, one linear
system gives both the best g and the product of the determinants,

.. math::
    \begin{pmatrix} \Sigma & A \\ A' & 0 \end{pmatrix}
    \begin{pmatrix} \lambda \\ g \end{pmatrix} = \begin{pmatrix} z \\ 0 \end{pmatrix}.

With its unknowns in order of time it is banded, so its cost hardly depends on the number of gaps.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import convolution_matrix, lapack

from arlib.process import likelihood
from arlib.series.arrays import Array

Positions = NDArray[np.intp]

FEW = 8  # the regression is the cheaper route up to about this many gaps, and one more for each lag


def are_few(gaps: Positions, reach: int) -> bool:
    """Say whether the regression is the cheaper route, for a model that reaches back this far."""
    return len(gaps) <= FEW + reach


class _Gaps:
    """The entries of A: which gap moves which of the n transformed values, through which lag."""

    def __init__(self, p: int, n: int, delta: Array, gaps: Positions) -> None:
        self.p, self.count = p, len(gaps)
        self.moved = gaps[:, None] - (len(delta) - 1) + np.arange(p + len(delta))
        self.gap, self.lag = np.nonzero((self.moved >= 0) & (self.moved < n))
        self.time = self.moved[self.gap, self.lag]
        # Row j holds the coefficients of B^j Δ(B), so that Φ times this matrix is Φ(B)Δ(B).
        self.shifts = convolution_matrix(delta, p + 1).T

    def effects(self, phi: Array) -> Array:
        """Return each model's entries: those of Φ(B)Δ(B), or of Δ(B) among the first p values."""
        delta, recursion = self.shifts[0], phi @ self.shifts
        return np.asarray(np.where(self.time < self.p, delta[self.lag], recursion[:, self.lag]))


class FewGaps(_Gaps):
    """The regression on the columns of A."""

    def whiten(self, phi: Array, theta: Array, rows: Array) -> tuple[Array, Array]:
        """Return what the regression leaves of the whitened rows, and the log determinants."""
        # Whitened, a column of A dies away, and some processors are very slow on numbers near
        # 1e-308. A floor far below rounding error keeps it clear of them.
        both = np.full((len(rows) + self.count, len(phi), rows.shape[1]), 1e-100)
        both[: len(rows)] = likelihood.transform(phi, rows)
        both[len(rows) + self.gap, :, self.time] = self.effects(phi).T
        white, log_det = likelihood.whiten_transformed(phi, theta, both)
        z, a = white[: len(rows)].swapaxes(0, 1), white[len(rows) :].swapaxes(0, 1)
        information = a @ a.mT
        g = np.linalg.solve(information, a @ z.mT)
        return (z - g.mT @ a).swapaxes(0, 1), log_det + np.linalg.slogdet(information)[1]


class ManyGaps(_Gaps):
    """The banded system. Its layout is the same for every model, and is worked out once."""

    def __init__(self, p: int, q: int, n: int, delta: Array, gaps: Positions) -> None:
        super().__init__(p, n, delta, gaps)

        # The entries of Σ: its band, as far as that lies inside the matrix.
        inside = np.arange(n)[:, None] + np.arange(max(p, q + 1)) < n
        (t, h), self.inside = np.nonzero(inside), np.flatnonzero(inside)

        # Each unknown's place in order of time, and so each entry's row i and column j.
        place = np.r_[np.arange(n), self.moved.mean(axis=1)].argsort(kind="stable").argsort()
        self.size, self.place_of_z, self.place_of_g = len(place), place[:n], place[n + self.gap]
        i, j = place[np.r_[t + h, self.time]], place[np.r_[t, n + self.gap]]

        # LAPACK keeps a band column by column, with room above it for pivoting.
        self.half = int(np.abs(i - j).max())
        self.height = 3 * self.half + 1
        self.cells = [b * self.height + 2 * self.half + a - b for a, b in [(i, j), (j, i)]]

    def whiten(self, phi: Array, theta: Array, rows: Array) -> tuple[Array, Array]:
        """Return the whitened rows at the best g, and the log determinants."""
        n, effect = rows.shape[1], self.effects(phi)
        z, band = likelihood.transform(phi, rows), likelihood.covariance_band(phi, theta, n)
        log_det = np.empty(len(phi))
        for model in range(len(phi)):
            entries = np.concatenate([band[model].take(self.inside), effect[model]])
            g, log_det[model] = self._solve(entries, z[:, model])
            for row, errors in zip(z[:, model], g, strict=True):
                row -= np.bincount(self.time, effect[model] * errors, n)
        return likelihood.forward_substitute(likelihood.cholesky(band), z), log_det

    def _solve(self, entries: Array, z: Array) -> tuple[Array, float]:
        """Return, for each row of z, the g that goes with each entry of A; and log |det|."""
        packed, right = np.zeros(self.size * self.height), np.zeros((len(z), self.size))
        for triangle in self.cells:
            packed[triangle] = entries
        for row, values in zip(right, z, strict=True):
            row[self.place_of_z] = values
        lu, _, solution, failed = lapack.dgbsv(
            self.half, self.half, packed.reshape(self.size, -1).T, right.T, True, True
        )
        if failed:
            raise np.linalg.LinAlgError("the observed values do not determine the missing ones")
        return solution[self.place_of_g].T, float(np.log(np.abs(lu[2 * self.half])).sum())


def choose_route(p: int, q: int, n: int, delta: Array, gaps: Positions) -> FewGaps | ManyGaps:
    """Prepare to whiten n values, under any models whose longest lags are p and q.

    The values were filled and then differenced by `delta`; `gaps` are positions before that.
    """
    if are_few(gaps, max(p + len(delta) - 1, q)):
        return FewGaps(p, n, delta, gaps)
    return ManyGaps(p, q, n, delta, gaps)
