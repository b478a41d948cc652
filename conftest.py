"""Settings and fixtures for all tests, doctests included."""

import gc
import os
import sys

import pytest

# Set before NumPy loads. Threads change the order of sums, and the tests already run in parallel.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["MPLBACKEND"] = "agg"  # nbval_plugin keeps this from the notebooks' kernels

pytest_plugins = ["nbval_plugin"]
# These hold no doctests. The names of the first would clash, and the second is for `warm` alone.
collect_ignore_glob = ["*/conftest.py", "tests/support/preload.py"]


def pytest_addoption(parser):
    parser.addoption(
        "--no-skips",
        action="store_true",
        help="count a skipped test as a failure, unless it lacks only the EEG recording",
    )


def pytest_collection_finish():
    gc.freeze()  # The collector need not look through all that is loaded, again and again.
    gc.set_threshold(50_000)


def forbid_skip(report, config):
    if report.skipped and not hasattr(report, "wasxfail") and config.getoption("--no-skips"):
        reason = report.longrepr[-1]
        # Whoever names a folder of data expects the recording to be in it.
        if "EEG recording" not in reason or os.environ.get("ARLIB_DATA"):
            report.outcome, report.longrepr = "failed", f"--no-skips forbids: {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    return forbid_skip((yield), item.config)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report(collector):
    return forbid_skip((yield), collector.config)


@pytest.fixture(autouse=True)
def reset_matplotlib():
    """Leave no figure open, and no style that a chapter's code has set, for the next test."""
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
        pyplot.rcdefaults()


@pytest.fixture(scope="session")
def eeg():
    """The real EEG recording. A test that asks for it is skipped where it is absent."""
    import arlib

    try:
        return arlib.load("eeg")
    except FileNotFoundError:
        pytest.skip("needs the EEG recording, which `arlib download eeg` fetches")
