"""The model from which an explorer starts, in the steps that its controls take."""

from typing import NamedTuple

import numpy as np

from arlib.describe.arma import ARMA
from arlib.fit.fitted import Fit
from arlib.process.specification import Specification

# The limits of the controls in triangle.js and roots.js, and the length of a mystery series.
PHI_LIMITS = (2.2, 1.2)
MAX_ORDER, REACH, SMALLEST, SHORTEST, LONGEST = 6, 1.2, 0.05, 2.01, 200
MYSTERY_LENGTH = 500


class Start(NamedTuple):
    model: ARMA  # what is shown
    settings: object  # the same, as the explorer's script takes it


def triangle(source: ARMA | Fit) -> Start:
    model = _autoregression(source, "the triangle", 2)
    phi = [round(float(value), 2) for value in [*model.ar, 0, 0][:2]]
    if any(abs(value) > limit for value, limit in zip(phi, PHI_LIMITS, strict=True)):
        raise ValueError(
            f"the triangle reaches to ±{PHI_LIMITS[0]} in φ₁ and ±{PHI_LIMITS[1]} in φ₂, so "
            f"({phi[0]}, {phi[1]}) is off its chart; draw this model with plot.roots"
        )
    return Start(_as_stable(ARMA(phi), model), phi)


def roots(source: ARMA | Fit) -> Start:
    model = _autoregression(source, "the roots explorer", MAX_ORDER)
    real, cycles = [], []
    for root in sorted(np.roots([1, *-model.ar]), key=abs, reverse=True):
        if abs(root.imag) < 0.005:  # rounding splits a repeated root into a very close pair
            real.append(round(float(root.real), 2))
        elif root.imag > 0:
            period = float(f"{2 * np.pi / np.angle(root):.3g}")
            cycles.append((round(float(abs(root)), 2), period))
    if (largest := max(map(abs, [0, *real, *(modulus for modulus, _ in cycles)]))) > REACH:
        raise ValueError(
            f"the roots explorer reaches to modulus {REACH}, and this model has a reciprocal root "
            f"of modulus {largest}; draw it with plot.roots"
        )
    for modulus, period in cycles:
        if modulus < SMALLEST or not SHORTEST <= period <= LONGEST:
            raise ValueError(
                f"the roots explorer shows pairs of modulus {SMALLEST} or more and period "
                f"{SHORTEST} to {LONGEST}, and this model has one of modulus {modulus} and period "
                f"{period:g}; draw it with plot.roots"
            )
    settings = [{"value": modulus, "period": period} for modulus, period in cycles]
    shown = _as_stable(ARMA.from_roots([value for value in real if value], cycles), model)
    return Start(shown, settings + [{"value": value} for value in real])


def identify(source: ARMA | Fit) -> Start:
    model = _model(source)
    ar, ma = (np.round(part, 2).tolist() for part in (model.ar, model.ma))
    shown = _as_stable(ARMA(ar, ma), model)
    name = Specification(p=len(ar), q=len(ma)).name if ar or ma else "White noise"
    kind = "Random walk" if (ar, ma) == ([1], []) else name
    if len(ar + ma) > 2 or not (shown.is_stable or kind == "Random walk"):
        raise ValueError(
            "the game's answers are white noise, a random walk, and a stable AR(1), AR(2), MA(1), "
            f"MA(2) or ARMA(1,1), and this {'' if shown.is_stable else 'unstable '}"
            f"ARMA({len(ar)},{len(ma)}) is none of them; show a series from it with "
            "plot.correlogram"
        )
    if shown.is_stable and (ar or ma):
        # The spike that tells this kind from the next simpler one.
        spike = shown.pacf(2)[len(ar) + len(ma)] if ar else shown.acf(2)[len(ma)]
        if abs(spike) < 4 / np.sqrt(MYSTERY_LENGTH):  # twice the band
            raise ValueError(
                f"{MYSTERY_LENGTH} values are too few to tell this {kind} from a simpler model, "
                f"since the correlation that marks it is only {spike:.2f}; choose larger "
                "coefficients"
            )
    return Start(shown, {"kind": kind, "model": {"factors": [ar], "ma": ma}})


def _model(source: ARMA | Fit) -> ARMA:
    if not isinstance(source, ARMA | Fit):
        raise TypeError(
            f"an explorer starts from a model, not from an object of type {type(source).__name__}; "
            "pass a Fit, or an ARMA such as arlib.ARMA([1.0, -0.5])"
        )
    model = source.model if isinstance(source, Fit) else source
    return ARMA(np.trim_zeros(model.ar, "b"), np.trim_zeros(model.ma, "b"))


def _autoregression(source: ARMA | Fit, explorer: str, most: int) -> ARMA:
    model = _model(source)
    if model.ma.size:
        raise ValueError(
            f"{explorer} shows autoregressions, and this model has a moving-average part; "
            "pass arlib.ARMA(model.ar) to see the rest of it, or use plot.roots"
        )
    if (order := len(model.ar)) > most:
        other = "explorers.roots" if order <= MAX_ORDER else "plot.roots"
        raise ValueError(
            f"{explorer} stops at order {most}, and this is an AR({order}); use {other}"
        )
    return model


def _as_stable(rounded: ARMA, model: ARMA) -> ARMA:
    if rounded.is_stable != model.is_stable:
        raise ValueError(
            "an explorer moves in hundredths, and rounding to them would make this model "
            f"{'stable' if rounded.is_stable else 'unstable'}; choose one further from the edge "
            "of stability, or draw it with plot.roots"
        )
    return rounded
