"""Chapter 18's self-checks accept every right answer, and give each mistake the hint that fits."""

import contextlib
import functools
from runpy import run_path
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import arlib
from arlib.book.handouts import write_chapters
from book import ROOT, code_cells, read

pytestmark = pytest.mark.filterwarnings("ignore:the EEG recording is absent")

SELF_CHECKS = run_path(ROOT / "handout" / "self_checks.py")["SelfChecks"]

# A student's work, task by task. Each case below changes it at one point.
TASKS = {
    1: """
y = arlib.load("eeg", fallback=True).to_numpy()
duration = 400 * 6 / 256
""",
    2: """
X = np.column_stack([y[8 - j : -j] for j in range(1, 9)])
phi_hat = ols(X, y[8:])
""",
    3: """
e = y[8:] - X @ phi_hat
R = e @ e
s2 = R / 384
share = 1 - s2 / np.var(y)
""",
    4: """
rng = np.random.default_rng(seed)
V = np.linalg.inv(X.T @ X)
L = np.linalg.cholesky(V)
z = rng.standard_normal((500, 8))
sigma2_draws = R / 2 / rng.gamma(192, size=500)
sigma = np.sqrt(np.reshape(sigma2_draws, (500, 1)))
phi_draws = phi_hat + sigma * z @ L.T
phi_mean = np.mean(phi_draws, axis=0)
sigma2_mean = np.mean(sigma2_draws)
sigma2_exact = R / 382
""",
    5: """
roots = np.roots([1, *-phi_mean])
alpha = np.array(sorted(roots[roots.imag >= 0], key=abs, reverse=True))
moduli = np.abs(alpha)
periods = 2 * np.pi / np.angle(alpha)
seconds = periods * 6 / 256
largest = [max(np.roots([1, *-phi]), key=abs) for phi in phi_draws]
each = 2 * np.pi / np.abs(np.angle(largest)) * 6 / 256
interval = np.quantile(each, [0.025, 0.975])
""",
}

RIGHT = [
    (1, "y = arlib.load('eeg', fallback=True)"),
    (1, "y = arlib.load('eeg', fallback=True).to_list()"),
    (1, "duration = 9.4"),
    (1, "duration = 399 / 42.7"),
    (2, "phi_hat = np.linalg.inv(X.T @ X) @ X.T @ y[8:, None]"),
    (2, "phi_hat = ols(X[::-1], y[:7:-1]).round(3)"),
    (2, "phi_hat = optimize.least_squares(lambda phi: y[8:] - X @ phi, np.zeros(8)).x"),
    (3, "s2 = round(R / 384)"),
    (3, "s2 = np.var(e, ddof=8)"),
    (3, "share = 1 - R / np.sum((y[8:] - y[8:].mean()) ** 2)"),
    (3, "share = round(100 * (1 - s2 / np.var(y)), 1)"),
    (4, "sigma2_exact = round(R / 382)"),
    (5, "interval = np.percentile(each, [2.5, 97.5]).round(3)"),
    (5, "interval = (sorted(each)[12], sorted(each)[487])"),
    (5, "interval = each.mean() + 1.96 * each.std(ddof=1) * np.array([-1, 1])"),
    (5, "roots = np.linalg.eigvals(np.vstack([phi_mean, np.eye(8)[:-1]]))"),
    (5, "roots = 1 / np.polynomial.Polynomial([1, *-phi_mean]).roots()"),
    (5, "roots = np.roots([1, *-phi_hat])"),
    (5, "moduli = [round(abs(a), 2) for a in alpha]"),
    (5, "periods = (2 * np.pi / np.angle(alpha)).round(2)"),
    (5, "seconds = periods / 42.7"),
    (5, "seconds = (periods * 6 / 256).round(3)"),
]

SAMPLERS = [
    "sigma2_draws = 1 / rng.gamma(192, 2 / R, 500)",
    "sigma2_draws = R / rng.chisquare(384, (500, 1))",
    "sigma2_draws = stats.invgamma(192, scale=R / 2).rvs(500, rng)",
    "phi_draws = [rng.multivariate_normal(phi_hat, v * V) for v in sigma2_draws]",
    "phi_draws = phi_hat + sigma * np.linalg.solve(np.linalg.qr(X).R, z.T).T",
    "phi_draws = pd.DataFrame(phi_hat + sigma * z @ np.linalg.cholesky(V, upper=True))",
    "phi_draws = arlib.sample_ar(y, 8, draws=500, constant=False, rng=rng).draws.iloc[:, :8]",
]

MISTAKES = [
    (1, "y = np.diff(arlib.load('eeg', fallback=True))", "do not transform"),
    (1, "duration = 400 / 256", "every sixth value"),
    (1, "duration = 400 / 256 / 6", "six times longer"),
    (1, "duration = '9.4 s'", "real numbers"),
    (2, "phi_hat = ols(X[:, ::-1], y[8:])", "reverse order"),
    (2, "phi_hat = -ols(X, y[8:])", "signs are reversed"),
    (2, "phi_hat = ols(np.c_[np.ones(392), X], y[8:])", "no intercept"),
    (2, "phi_hat = ols(np.c_[X, np.ones(392)], y[8:])", "no intercept"),
    (2, "phi_hat = ols(np.c_[np.ones(392), X], y[8:])[1:]", "no intercept"),
    (2, "phi_hat = ols(X, y[7:-1])", "its own predictors"),
    (2, "phi_hat = ols(X[:, ::-1], y[7:-1])", "its own predictors"),
    (2, "phi_hat = ols(X[:-1], y[9:])", "392 by 8"),
    (2, "phi_hat = ols(X[:-1], y[8:-1])", "392 by 8"),
    (2, "phi_hat = arlib.fit_ar(y, 8, 'yule-walker').coef[:8]", "Yule–Walker"),
    (2, "phi_hat = arlib.fit_ar(y, 8, 'exact', constant=False).coef", "exact MLE"),
    (2, "phi_hat = np.linalg.lstsq(X, y[8:])", "real numbers"),
    (3, "s2 = R / 392", "the MLE"),
    (3, "s2 = np.var(e)", "the MLE"),
    (3, "s2 = np.var(e, ddof=1)", "one estimate"),
    (3, "s2 = R / 400", "divided by n"),
    (3, "s2 = R / 383", "no intercept"),
    (3, "s2 = R / 385", "you divided by 385"),
    (3, "s2 = R / 399", "you divided by 399"),
    (3, "s2 = R / 192", "degrees of freedom"),
    (3, "R = np.linalg.norm(e)", "Square it"),
    (3, "R = np.mean(e**2)", "their sum"),
    (3, "R = np.sum(np.abs(e))", "Square the 392 residuals"),
    (3, "share = s2 / np.var(y)", "left over"),
    (3, "share = 1 - np.sqrt(s2) / np.std(y)", "variance of y"),
    (4, "sigma2_exact = s2", "that is s²"),
    (4, "sigma2_exact = R / 386", "the mode"),
    (3, "s2 = np.sqrt(R / 384)", "its square"),
    (3, "s2 = R", "that is R"),
    (4, "sigma2_draws = rng.gamma(192, 2 / R, 500)", "precision"),
    (4, "sigma2_draws = 1 / rng.gamma(192, R / 2, 500)", "is a rate"),
    (4, "sigma2_draws = rng.gamma(192, R / 2, 500)", "not gamma"),
    (4, "sigma2_draws = rng.gamma(192, size=500)", "gamma variables"),
    (4, "sigma2_draws = np.sqrt(R / rng.chisquare(384, 500))", "their squares"),
    (4, "sigma2_draws = R / rng.gamma(192, size=500)", "σ² is off centre"),
    (4, "sigma2_draws = R / rng.chisquare(400, 500)", "n − 2p"),
    (4, "sigma2_draws = R / rng.gamma(384, size=500)", "halved"),
    (4, "sigma2_draws = np.full(500, s2)", "same in every draw"),
    (4, "sigma2_draws = np.full(500, np.nan)", "finite"),
    (4, "phi_draws = phi_hat + sigma**2 * z @ L.T", "wrong scale"),
    (4, "phi_draws = phi_hat + z @ L.T", "wrong scale"),
    (4, "phi_draws = phi_hat + sigma * z @ V", "wrong scale"),
    (4, "V = X.T @ X", "inverse of X′X"),
    (4, "phi_draws = np.tile(phi_hat, (500, 1))", "wrong scale"),
    (4, "phi_draws = sigma * z @ L.T", "add phi_hat"),
    (4, "phi_draws = phi_hat + sigma * z @ L", "z @ L.T"),
    (4, "phi_draws = phi_hat + sigma * z * np.sqrt(np.diag(V))", "one by one"),
    (4, "phi_draws = (phi_hat + sigma * z @ L.T).T", "(500, 8)"),
    (4, "phi_mean = phi_draws.mean(axis=1)", "axis=0"),
    (4, "sigma2_mean = sigma.mean()", "Average the draws"),
    (5, "roots = np.roots([*-phi_mean[::-1], 1])", "reciprocals"),
    (5, "roots = np.roots([1, *phi_mean])", "signs are wrong"),
    (5, "alpha = np.array(sorted(roots, key=abs, reverse=True))", "keep one root"),
    (5, "alpha = np.array(sorted(roots[roots.imag > 0], key=abs))", "largest first"),
    (5, "alpha = np.array(sorted(roots[roots.imag < 0], key=abs))[::-1]", "positive angle"),
    (5, "moduli = alpha", "np.abs"),
    (5, "periods = np.angle(alpha)", "these are frequencies"),
    (5, "periods = 1 / np.angle(alpha)", "in radians"),
    (5, "periods = 1 / np.angle(alpha)", "given your periods"),
    (5, "seconds = periods / 256", "every sixth value"),
    (5, "seconds = periods * 256 / 6", "divide by the rate"),
    (5, "seconds = 256 / 6 / periods", "cycles a second"),
    (5, "seconds = periods", "these are steps"),
    (5, "interval = np.quantile(each, [0.05, 0.95])", "holds 90%"),
    (5, "interval = [each.min(), each.max()]", "holds 100%"),
    (5, "interval = np.quantile(each, [0.975, 0.025])", "lower first"),
    (5, "interval = np.quantile(each * 256 / 6, [0.025, 0.975])", "these are steps"),
    (5, "interval = np.quantile(each / 6, [0.025, 0.975])", "every sixth value"),
    (5, "interval = np.quantile(1 / each, [0.025, 0.975])", "cycles a second"),
    (5, "interval = each.mean() + np.array([-2, 2]) * each.std() / 500**0.5", "Monte Carlo"),
    (5, "interval = np.quantile(seconds, [0.025, 0.975])", "of every draw"),
]

# A wrong polynomial has its own number of real roots, so each way of picking gives another shape.
POLYNOMIALS = [
    ("[1, *phi_mean]", "signs are wrong"),
    ("[*phi_mean[::-1], 1]", "signs are wrong"),
    ("[*-phi_mean[::-1], 1]", "reciprocals"),
    ("[1, *-phi_mean[::-1]]", "reverse order"),
    ("phi_mean", "leading 1"),
]
PICKS = ["roots", "roots[roots.imag > 0]", "roots[roots.imag >= 0]", "roots[::2]"]


@pytest.fixture(scope="module", params=["EEG", "simulated EEG"])
def handout(request, tmp_path_factory):
    """The self-check cell of the student's copy, with either series in place."""
    folder = tmp_path_factory.mktemp("handout")
    write_chapters(folder, student=True)
    cells = code_cells(read("18_eeg_assignment", folder))
    (source,) = [cell.source for cell in cells if "SelfChecks(" in cell.source]
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "EEG":
            request.getfixturevalue("eeg")
        else:
            patch.setenv("ARLIB_DATA", str(folder))
        assert arlib.load("eeg", fallback=True).name == request.param
        yield compile(source, "self-checks", "exec")


@pytest.fixture(scope="module", autouse=True)
def remembered_roots():
    """Case after case takes the roots of the same 500 draws."""
    found = functools.cache(np.roots)
    with mock.patch.object(np, "roots", lambda polynomial: found(tuple(polynomial)).copy()):
        yield


def ols(X, y):
    return np.linalg.lstsq(X, y)[0]


def start(handout):
    names = {"np": np, "pd": pd, "arlib": arlib, "stats": stats, "optimize": optimize, "ols": ols}
    names["SelfChecks"] = SELF_CHECKS
    with contextlib.redirect_stdout(None):  # the cell also names the series
        exec(handout, names)
    return names


def verdicts(handout, capsys, task, change="", seed=0):
    """Work up to `task`, with each line of `change` in place of the one that sets its variable."""
    names = start(handout)
    names["seed"] = seed
    changes = {line.split(" = ")[0]: line for line in change.splitlines()}
    lines = "".join(TASKS[k] for k in range(1, task + 1)).splitlines()
    changed = [changes.get(line.split(" = ")[0], line) for line in lines]
    assert set(changes.values()) <= set(changed)
    with np.errstate(divide="ignore"):  # a wrong polynomial may have a real root, of angle 0
        exec("\n".join(changed), names)
    getattr(names["check"], f"task_{task}")()
    return [line.split(": ", 1)[1] for line in capsys.readouterr().out.splitlines()]


def all_correct(said):
    return said and all(verdict.startswith("correct") for verdict in said)


@pytest.mark.parametrize("task", TASKS)
def test_a_task_is_unanswered_at_first_and_correct_once_done(handout, capsys, task):
    getattr(start(handout)["check"], f"task_{task}")()
    said = capsys.readouterr().out.splitlines()
    assert said and all("not answered yet" in line for line in said)
    assert set(verdicts(handout, capsys, task)) == {"correct"}


@pytest.mark.parametrize(("task", "change"), RIGHT)
def test_other_right_answers_are_accepted(handout, capsys, task, change):
    said = verdicts(handout, capsys, task, change)
    assert all_correct(said), said


@pytest.mark.parametrize("change", SAMPLERS)
def test_any_right_sampler_is_accepted_whatever_its_seed(handout, capsys, change):
    for seed in range(10):
        said = verdicts(handout, capsys, 4, change, seed)
        assert all_correct(said), (seed, said)


@pytest.mark.parametrize(("task", "change", "hint"), MISTAKES)
def test_a_mistake_gets_the_hint_that_fits(handout, capsys, task, change, hint):
    for seed in range(3 if task >= 4 else 1):
        said = verdicts(handout, capsys, task, change, seed)
        assert not all_correct(said)
        assert any(hint in verdict for verdict in said), (seed, said)
        earlier = ["get task", *(f"in task {k}" for k in range(1, task))]
        assert not any(blame in verdict for verdict in said for blame in earlier), said


@pytest.mark.parametrize("pick", PICKS)
@pytest.mark.parametrize(("polynomial", "hint"), POLYNOMIALS)
def test_a_wrong_polynomial_is_named_whichever_roots_are_kept(
    handout, capsys, polynomial, hint, pick
):
    change = f"roots = np.roots({polynomial})\nalpha = {pick}"
    moduli, periods, *_ = verdicts(handout, capsys, 5, change)
    assert hint in moduli
    assert "shape" not in periods


@pytest.mark.parametrize(
    ("task", "change", "blamed"),
    [
        (2, "y = np.cumsum(arlib.load('eeg', fallback=True).to_numpy())", "first, in task 1"),
        (3, "phi_hat = -ols(X, y[8:])", "first, in task 2"),
        (3, "R = np.mean(e**2)", "first, in task 3"),
        (4, "phi_hat = -ols(X, y[8:])", "first, in task 2"),
        (4, "R = np.mean(e**2)", "first, in task 3"),
        (5, "sigma2_draws = np.full(500, s2)", "get task 4"),
        (5, "phi_mean = phi_draws[0]", "the roots are judged by it"),
        (5, "phi_mean = np.mean(phi_draws, axis=0)[:7]", "see task 4"),
    ],
)
def test_a_mistake_carried_forward_is_traced_to_its_task(handout, capsys, task, change, blamed):
    said = verdicts(handout, capsys, task, change)
    assert any(blamed in verdict for verdict in said), said


def test_the_students_copy_leaves_no_answer_in_a_variable(handout, tmp_path):
    write_chapters(tmp_path, student=True)
    names = {}
    for cell in code_cells(read("18_eeg_assignment", tmp_path)):
        exec(cell.source, names)
    series = arlib.load("eeg", fallback=True).to_numpy()
    phi_hat = arlib.fit_ar(series, 8, constant=False).coef.to_numpy()
    for name, value in names.items():
        assert not isinstance(value, float), name
        for held in (value, getattr(value, "coef", None), getattr(value, "params", None)):
            if isinstance(held, np.ndarray | pd.Series):
                assert held.shape != series.shape, name
                assert held.shape != phi_hat.shape or not np.allclose(held, phi_hat), name
