"""The unbounded coordinates in which the optimiser and the sampler both move.

A factor that must stay stable or invertible is described by the inverse hyperbolic tangents of its
partial autocorrelations. So every point is such a model, and the boundary is infinitely far away.

Taught in chapter 16.
"""

import numpy as np

from arlib.process.polynomials import from_partials, to_partials
from arlib.process.specification import SIGNS, Specification
from arlib.series.arrays import Array

CELLS = 300_000  # numbers to work on at once: enough to hide Python's overhead, and no more


class Coordinates:
    """The map for one model. A `conditional` likelihood has no need of a stable AR part."""

    def __init__(self, spec: Specification, conditional: bool) -> None:
        self.spec, self.conditional = spec, conditional
        self.degrees = spec.p + spec.P * spec.s, spec.q + spec.Q * spec.s  # of Φ and Θ
        self.cells = 1  # roughly, the memory that the likelihood takes at one point
        self.confined = [
            (part, sign)
            for part, sign in zip(spec.parts, SIGNS, strict=True)
            if part.stop > part.start and (sign < 0 or not conditional)
        ]

    def coefficients(self, points: Array) -> Array:
        """Map a stack of points to coefficients. Columns that are not confined stay as they are."""
        coef = points.copy()
        for part, sign in self.confined:
            coef[:, part] = sign * from_partials(np.tanh(points[:, part]))
        return coef

    def points(self, coef: Array, edge: float = 0.9999) -> Array:
        """Undo `coefficients`, with each partial autocorrelation kept within ±`edge`."""
        points = coef.copy()
        for part, sign in self.confined:
            partials = np.nan_to_num(to_partials(sign * coef[..., part]))
            points[..., part] = np.arctanh(partials.clip(-edge, edge))
        return points

    def batches(self, points: Array, each: int = 1) -> list[Array]:
        """Cut a stack into pieces that fit in memory, if a point takes `each` evaluations."""
        size = max(1, CELLS // (self.cells * each))
        return [points[i : i + size] for i in range(0, len(points), size)]
