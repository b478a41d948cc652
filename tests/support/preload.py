"""What the process that `warm` forks has loaded. It must start no thread, as a fork loses them."""

import os
import sys
from importlib import import_module

import figures

LIBRARIES = [
    *("pytest", "coverage", "nbval.plugin", "nbclient", "jupytext", "nbgrader.apps.nbgraderapp"),
    *("jupyter_book.cli.main", "myst_nb.sphinx_ext", "sphinx.builders.epub3", "pybtex.database"),
    *("ipykernel.kernelapp", "ipykernel.debugger", "matplotlib.pyplot", "pandas", "scipy.signal"),
    *("statsmodels.api", "tqdm"),
]

os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # or the debugger prints a warning
sys.modules["polars"] = None  # statsmodels would load it, and it starts threads
for name in LIBRARIES:
    import_module(name)
del sys.modules["polars"]

figures.draw_specimen()  # A first figure finds its fonts, and builds the parser of formulas.
del sys.modules["figures"]  # The program may have its own.
