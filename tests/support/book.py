"""What the tests of the book share: its chapters, and ways to run one."""

import re
import shutil
import subprocess
from pathlib import Path

import nbformat

from warm import environment, python

ROOT = Path(__file__).resolve().parents[2]
PAGES = re.findall(r"chapters/(\w+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
CHAPTERS = [page for page in PAGES if page[0].isdigit()]
NOTEBOOKS = sorted(page for page in PAGES if (ROOT / "chapters" / f"{page}.ipynb").exists())
DECKS = sorted(path.stem for path in ROOT.glob("slides/*.md"))
EEG_CHAPTERS = [chapter for chapter in CHAPTERS if "_eeg_" in chapter]


def read(chapter, folder=ROOT / "chapters"):
    """A notebook as it is stored. Validation is slow, and the tests of form see to it."""
    return nbformat.reader.reads((folder / f"{chapter}.ipynb").read_text(encoding="utf-8"))


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def tags(cell):
    return set(cell.metadata.get("tags", []))


def printed(cell):
    """A cell's stored outputs as plain text."""
    return "\n".join(
        output.get("text") or output.get("data", {}).get("text/plain", "")
        for output in cell.get("outputs", [])
    )


def run(*command, cwd, **variables):
    """Run a command, free of the settings of this test run, and capture what it prints."""
    return subprocess.run(
        [str(part) for part in command],
        cwd=cwd,
        env=environment(**variables),
        capture_output=True,
        encoding="utf-8",
        timeout=900,
    )


def succeeded(done):
    """Return what a command printed, or fail with all that it said."""
    assert done.returncode == 0, done.stdout[-8000:] + done.stderr[-4000:]
    return done.stdout


def copy_test_settings(folder):
    """Make pytest behave in `folder` as it does at the project's root."""
    for name in ("conftest.py", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    shutil.copytree(ROOT / "tests" / "support", folder / "tests" / "support", dirs_exist_ok=True)


def pytest_nbval(path, cwd=ROOT, *, compare=True, **variables):
    """Execute a notebook under nbval, up to its first failing cell."""
    options = ["--nbval" if compare else "--nbval-lax", "--exitfirst", "--quiet", "--color=no"]
    # pytest cannot rewrite the asserts of a plugin that is loaded already, and a cell needs none.
    return python("-m", "pytest", "--assert=plain", *options, path, cwd=cwd, **variables)


def nbval(notebook, folder, *, compare=True, **variables):
    """Do so in `folder`, for a notebook that is not stored in the book."""
    nbformat.write(notebook, folder / "chapter.ipynb")
    copy_test_settings(folder)
    return pytest_nbval("chapter.ipynb", folder, compare=compare, **variables)
