"""Run Python programs in new processes that skip their slowest imports.

pytest, Sphinx, nbgrader and SciPy each take seconds to load, so every run is forked from one
process that has them, as `preload` lists. Neither `arlib` nor the tools are loaded there.
"""

import atexit
import gc
import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

import warm_kernels

ROOT = Path(__file__).resolve().parents[2]
FORKS = sys.platform == "linux"
context = multiprocessing.get_context("forkserver" if FORKS else "spawn")
context.set_forkserver_preload(["preload"])


def environment(**variables):
    """That of this test run, free of its own settings."""
    ours = ("PYTEST_", "PYTHONPATH", "MPLBACKEND", "VIRTUAL_ENV")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return inherited | {"PYTHONUTF8": "1"} | {k: str(v) for k, v in variables.items()}


def calm_the_collector():
    """Spare it looking through all that is loaded, and let it come less often."""
    gc.freeze()
    gc.set_threshold(50_000)


def become_python(words, cwd, variables, logs):
    calm_the_collector()
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(variables)
    tempfile.tempdir = None
    for stream, log in zip((sys.stdout, sys.stderr), logs, strict=True):
        os.dup2(os.open(log, os.O_WRONLY | os.O_CREAT), stream.fileno())
        stream.reconfigure(encoding="utf-8")
    # The program must find its own helpers, and not those that the tests have put on the path.
    borrowed = tuple(str(ROOT / folder) for folder in ("tests", "tools", "course"))
    sys.path = [place for place in sys.path if not place.startswith(borrowed)]
    if FORKS:
        warm_kernels.offer()
    try:
        if words[0] == "-m":
            sys.argv = words[1:]
            runpy.run_module(words[1], run_name="__main__", alter_sys=True)
        elif words[0] == "-c":
            sys.argv = ["-c", *words[2:]]
            exec(words[1], {})
        else:
            sys.argv = words
            sys.path.insert(0, str(Path(words[0]).resolve().parent))
            runpy.run_path(str(Path(words[0]).resolve()), run_name="__main__")
    finally:
        atexit._run_exitfuncs()  # multiprocessing would skip them.


def python(*words, cwd, **variables):
    """Do what the command `python` does with these words, and capture what it prints."""
    words = [str(word) for word in words]
    with tempfile.TemporaryDirectory() as place:
        logs = [Path(place, "out"), Path(place, "err")]
        arguments = words, cwd, environment(**variables), logs
        process = context.Process(target=become_python, args=arguments)
        with mock.patch.dict(os.environ, PYTHONPATH=str(Path(__file__).parent)):  # for `preload`
            process.start()
        process.join(timeout=900)
        process.kill()
        process.join()
        printed = [log.read_text(encoding="utf-8") for log in logs]
    return subprocess.CompletedProcess(words, process.exitcode, *printed)
