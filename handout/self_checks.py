"""The self-checks of chapter 18. If you are doing its tasks, stop here: this gives them away.

Each answer has a table of the values that a student might reach, and the first to match gives the
verdict. A set in the table stands for any selection of its members, of either sign, in any order.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from arlib import fit_ar, load

Array = NDArray[Any]
Known = Sequence[tuple[Any, str]]

STEP = 6 / 256  # seconds between the values kept
UNANSWERED = "not answered yet"
AT_PHI_HAT = "correct, for phi_hat, which is the exact posterior mean."
RTOL = {"duration": 0.005, "share": 0.01, "sigma2_exact": 2e-4, "interval": 0.003}  # else 0.001
# The earlier answers to blame for a wrong one, if they are wrong themselves.
NEEDS = {"phi_hat": ["y"], "R": ["phi_hat"]}
NEEDS |= dict.fromkeys(["s2", "share", "phi_draws", "sigma2_exact"], ["phi_hat", "R"])


class SelfChecks:
    """Print a verdict on each answer to a task, read from the variables of a student's notebook."""

    def __init__(self, variables: Mapping[str, Any]) -> None:
        self.variables = variables
        self.y = load("eeg", fallback=True).to_numpy()
        self.fit = fit_ar(self.y, 8, constant=False)
        self.phi_hat, self.R = self.fit.coef.to_numpy(), self.fit.sigma2 * 392

    def task_1(self) -> None:
        self._mark("y", self.y, "Load the series, and do not transform it.")
        known = [
            (400 / 256, "only every sixth value was kept. Use 256/6."),
            (400 / 256 / 6, "thinning makes a step six times longer."),
        ]
        self._mark("duration", 400 * STEP, "Divide n by the sampling rate.", known)

    def task_2(self) -> None:
        moments = fit_ar(self.y, 8, "yule-walker").coef.iloc[:8]
        exact = fit_ar(self.y, 8, "exact", constant=False).coef
        known = [
            (self.phi_hat[::-1], "these are in reverse order. Start X with lag 1."),
            (-self.phi_hat, "the signs are reversed. Give φ, not the terms of Φ."),
            ({*fit_ar(self.y, 8).coef}, "there is no intercept. Drop the column of ones."),
            (moments, "that is Yule–Walker. Use regression."),
            (exact, "that is the exact MLE. Use the conditional likelihood."),
            ({0, 1}, "y is among its own predictors. Shift the columns by one."),
        ]
        self._mark("phi_hat", self.phi_hat, "X should be 392 by 8, and the response y[8:].", known)

    def task_3(self) -> None:
        R, y = self.R, self.y
        known = [
            (np.sqrt(R), "that is the length of the residuals. Square it."),
            (R / 392, "that is the mean of the squares. Give their sum."),
        ]
        self._mark("R", R, "Square the 392 residuals, and add them up.", known)

        divisors = {k: f"you divided by {k}. Count rows minus columns." for k in range(350, 420)}
        divisors |= {
            384: "correct, though np.var centres the residuals.",
            392: "that is the MLE, R/(n − p). Subtract the 8 coefficients too.",
            400: "you divided by n. Count the rows of X, minus its columns.",
            391: "that divisor allows for one estimate, and you made eight.",
            383: "there is no intercept to take a degree of freedom.",
            1: "that is R. Divide it by the degrees of freedom.",
        }
        totals = (R, 392 * np.var(self.fit.residuals.to_numpy()))
        known = [(total / k, hint) for total in totals for k, hint in divisors.items()]
        known += [(np.sqrt(total / 384), "that is s. Give its square.") for total in totals]
        self._mark("s2", R / 384, "Divide R by the degrees of freedom.", known)

        left = np.outer([R / 384, R / 392], 1 / np.array([y.var(), y.var(ddof=1), y[8:].var()]))
        known = [(1 - share, "correct") for share in left.flat]
        known += [(100 * (1 - share), "correct, as a percentage.") for share in left.flat]
        known += [(share, "that is the share left over. Take it from 1.") for share in left.flat]
        self._mark("share", 1 - left[0, 0], "Compare s2 with the variance of y.", known)

    def task_4(self) -> None:
        verdict = self._verdict_on_draws()
        print(f"phi_draws and sigma2_draws: {verdict}")
        if verdict == "correct":
            phi, sigma2 = self._given("phi_draws"), self._given("sigma2_draws")
            self._mark("phi_mean", phi.mean(axis=0), "Average over the draws, with axis=0.")
            self._mark("sigma2_mean", sigma2.mean(), "Average the draws of σ².")
        known = [
            (self.R / 384, "that is s². The posterior's mean is larger."),
            (self.R / 386, "that is the mode of the posterior. Give its mean."),
        ]
        self._mark("sigma2_exact", self.R / 382, "The mean of IG(a, b) is b/(a − 1).", known)

    def task_5(self) -> None:
        phi = self._given("phi_mean")
        if not self._answered("phi_mean"):
            print(f"moduli and periods: {UNANSWERED} (they need phi_mean)")
        elif phi.shape != (8,) or not np.isfinite(phi).all():
            print("moduli and periods: phi_mean is wrong, so see task 4 first.")
        else:
            self._mark_roots(phi)
        if not self._answered("interval"):
            print(f"interval: {UNANSWERED}")
        elif self._verdict_on_draws() != "correct":
            print("interval: it needs right draws, so get task 4 right first.")
        else:
            self._mark_interval()

    def _answered(self, name: str) -> bool:
        return self.variables.get(name) is not None

    def _given(self, name: str) -> Array:
        """The variable as an array, or NaN unless it holds real numbers."""
        try:
            answer = np.asarray(self.variables.get(name)).squeeze()
        except ValueError:
            return np.array(np.nan)
        return answer if answer.dtype.kind in "iuf" else np.array(np.nan)

    def _mark(self, name: str, right: Array | float, advice: str, known: Known = ()) -> None:
        answer, table = self._given(name), [(right, "correct"), *known]
        # Exact matches come first, since some mistakes come very close.
        trials = product((1e-9, RTOL.get(name, 1e-3)), table)
        matches = (hint for rtol, (value, hint) in trials if _matches(answer, value, rtol))
        verdict = next(matches, "") or self._earlier_fault(name)
        if not self._answered(name):
            verdict = UNANSWERED
        elif np.isnan(answer).any():
            verdict = f"this should hold real numbers, with no NaN. {advice}"
        elif not verdict and answer.shape != np.shape(right):
            verdict = f"its shape should be {np.shape(right)}. {advice}"
        print(f"{name}: {verdict or f'not right yet. {advice}'}")

    def _earlier_fault(self, name: str) -> str:
        y = (self.y, self.y[8:])  # task 2 calls the response y too
        earlier: dict[str, Any] = {"y": (1, y), "phi_hat": (2, [self.phi_hat]), "R": (3, [self.R])}
        for needed in filter(self._answered, NEEDS.get(name, [])):
            task, values = earlier[needed]
            if not any(_matches(self._given(needed), value, 1e-3) for value in values):
                return f"{needed} is wrong, so mend that first, in task {task}."
        return ""

    def _verdict_on_draws(self) -> str:
        phi, sigma2 = self._given("phi_draws"), self._given("sigma2_draws")
        if not (self._answered("phi_draws") and self._answered("sigma2_draws")):
            return UNANSWERED
        hint = next(self._faults_in_draws(phi, sigma2), "")
        return (self._earlier_fault("phi_draws") or hint) if hint else "correct"

    def _faults_in_draws(self, phi: Array, sigma2: Array) -> Iterator[str]:
        """Yield hints, of which only the first is read. Right draws fail once in a million."""
        if not (np.isfinite(phi).all() and np.isfinite(sigma2).all()):
            yield "these should hold finite real numbers."
        if (phi.shape, sigma2.shape) != ((500, 8), (500,)):
            yield "the shapes should be (500, 8) and (500,)."
        R, limit = self.R, 5.2 / np.sqrt(500)  # Monte Carlo errors of a mean, in s.d.
        means = [
            (384 / R, "you drew the precision. σ² is its reciprocal."),
            (np.sqrt(R / 382), "these are draws of σ. Give their squares."),
            (192, "these are gamma variables. σ² is R/2 divided by each."),
            (96 * R, "σ² is inverse gamma, not gamma. Divide R/2 by a gamma."),
            (2 / (191 * R), "R/2 is a rate. NumPy wants the scale, 2/R."),
        ]
        yield from (hint for mean, hint in means if abs(sigma2.mean() / mean - 1) < 0.1)

        # Once standardised, right draws are uncorrelated, with mean 0 and variance 1.
        z, cov = (sigma2 * 382 / R - 1) * np.sqrt(190), np.asarray(self.fit.cov) * 384 / 382
        white = np.linalg.solve(np.linalg.cholesky(cov), (phi - self.phi_hat).T)
        scale, centre = np.mean(phi.var(axis=0) / np.diag(cov)), abs(white.mean(axis=1)).max()
        misshapen = not all(0.55 < v < 1.65 for v in np.linalg.eigvalsh(np.cov(white)))
        apart = misshapen and scale > 0 and abs(np.corrcoef(phi.T) - np.eye(8)).max() < limit
        faults = [
            (abs(z.mean()) > limit, "σ² is off centre. Its shape is (n − 2p)/2, its scale R/2."),
            (z.std() < 0.01, "σ² is the same in every draw. Draw it from its inverse gamma."),
            (abs(z.std() - 1) > 0.75 * limit, "σ² has the wrong spread. Both ν and R are halved."),
            (not 0.7 < scale < 1.4, "φ has the wrong scale. In σLz, LL′ is the inverse of X′X."),
            (centre > limit, "φ is off centre. Draw around zero, and add phi_hat to each."),
            (apart, "φ was drawn one by one. Draw all eight at once."),
            (misshapen, "φ has the wrong covariance. Use L @ z, or z @ L.T for rows."),
        ]
        yield from (hint for found, hint in faults if found)

    def _mark_roots(self, phi: Array) -> None:
        if np.abs(phi - self.phi_hat).max() > 0.02:  # eight Monte Carlo errors
            print("phi_mean: wrong, but the roots are judged by it.")
        roots, exact, yours = _upper_roots(phi), _upper_roots(self.phi_hat), self._given("periods")
        signs = "the signs are wrong. In the polynomial, subtract each φ."
        polynomials: Known = [
            ([1, *-phi], ""),
            ([1, *-self.phi_hat], ""),
            ([*-phi[::-1], 1], "these belong to the roots of Φ. We want their reciprocals."),
            ([1, *phi], signs),
            ([*phi[::-1], 1], signs),
            ([1, *-phi[::-1]], "the coefficients are in reverse order."),
            (phi, "the polynomial lacks its leading 1."),
        ]
        moduli: list[tuple[Any, str]] = [(abs(exact), AT_PHI_HAT)]
        periods: list[tuple[Any, str]] = [(_periods(exact), AT_PHI_HAT)]
        for polynomial, slip in polynomials:
            found = np.roots(polynomial)
            moduli += [({*abs(found)}, slip or _picking(self._given("moduli"), roots))]
            periods += [
                ({*_periods(found)}, slip or _picking(yours, roots)),
                ({*np.angle(found)}, slip or "these are frequencies. The period is 2π over each."),
                ({*_periods(found) / (2 * np.pi)}, slip or "the angle is in radians. Use 2π/ω."),
            ]
        steps = _periods(roots)
        seconds = [(_periods(exact) * STEP, AT_PHI_HAT), *_wrong_units(steps)]
        seconds += [(yours * STEP, "correct, given your periods."), *_wrong_units(yours)]
        self._mark("moduli", abs(roots), "Take np.abs of one reciprocal root of each pair.", moduli)
        self._mark("periods", steps, "Take 2π over np.angle of one root of each pair.", periods)
        self._mark("seconds", steps * STEP, "A step is 6/256 s.", seconds)

    def _mark_interval(self) -> None:
        largest = np.array([_upper_roots(phi)[0] for phi in self._given("phi_draws")])
        seconds = _periods(largest[largest.imag > 0]) * STEP
        ends = np.quantile(seconds, [0.025, 0.975])
        known = [*_wrong_units(ends / STEP), (ends[::-1], "put the lower first.")]
        for tail in (0, 0.005, 0.05, 0.1, 0.25):
            hint = f"that holds {1 - 2 * tail:.0%} of the draws, and not 95%."
            known += [(np.quantile(seconds, [tail, 1 - tail]), hint)]
        hint = "that is the Monte Carlo error of the mean. Take quantiles."
        for reach in seconds.std() * np.array([[-1.96, 1.96], [-2, 2]]):
            known += [(seconds.mean() + reach, "correct, by a normal approximation.")]
            known += [(seconds.mean() + reach / np.sqrt(500), hint)]
        self._mark("interval", ends, "Find the period of the largest root of every draw.", known)


def _matches(answer: Array, value: Array | float | set[float], rtol: float) -> bool:
    """Whether the answer is this value of a table, rounded or not."""
    exact = np.array(list(value) if isinstance(value, set) else value)
    versions = np.array([exact, *(exact.round(k) for k in range(2, 6))])
    if isinstance(value, set):
        near = np.isclose(abs(answer).reshape(-1, 1), abs(versions).ravel(), rtol, 1e-9)
        return answer.size > 1 and bool(near.any(axis=1).all())
    return exact.shape == answer.shape and any(np.allclose(answer, v, rtol, 0) for v in versions)


def _picking(answer: Array, roots: Array) -> str:
    if answer.size != roots.size:
        return "keep one root of each conjugate pair."
    if answer.min() < 0:
        return "use the roots with a positive angle."
    return "order the roots by modulus, with the largest first."


def _upper_roots(phi: Array) -> Array:
    roots = np.roots([1, *-phi])
    return np.array(sorted(roots[roots.imag >= 0], key=abs, reverse=True))


@np.errstate(divide="ignore")  # a positive real root has an infinite period
def _periods(roots: Array) -> Array:
    return np.asarray(2 * np.pi / np.abs(np.angle(roots)))


@np.errstate(divide="ignore")
def _wrong_units(steps: Array) -> Known:
    hertz = "these are cycles a second. Give their reciprocals."
    return [
        (steps, "these are steps. Give seconds."),
        (steps / 256, "only every sixth value was kept. Multiply by 6."),
        (steps / STEP, "divide by the rate, or multiply by the step."),
        (1 / (steps * STEP), hertz),
        (np.flip(1 / (steps * STEP)), hertz),
    ]
