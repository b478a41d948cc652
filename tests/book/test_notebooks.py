"""Every chapter runs, in an empty folder, and gives the text and figures that the book shows."""

import re

import nbformat
import pytest

from arlib.book.handouts import write_chapters
from book import EEG_CHAPTERS, NOTEBOOKS, code_cells, nbval, pytest_nbval, read, succeeded
from nbval_plugin import NO_RECORDING, have_recording

pytestmark = pytest.mark.notebooks


@pytest.mark.parametrize("chapter", NOTEBOOKS)
def test_the_code_gives_the_stored_outputs(chapter, tmp_path):
    if chapter in EEG_CHAPTERS and not have_recording():
        pytest.skip(f"{chapter}: {NO_RECORDING}")
    # No other chapter may need the recording.
    variables = {} if chapter in EEG_CHAPTERS else {"ARLIB_DATA": tmp_path}
    report = succeeded(pytest_nbval(f"chapters/{chapter}.ipynb", **variables))
    if figures_skipped := re.search(r"the text agrees, but .*", report):
        pytest.skip(figures_skipped[0])
    assert f"\n{len(code_cells(read(chapter)))} passed in" in report


@pytest.mark.parametrize("chapter", EEG_CHAPTERS)
def test_the_eeg_chapters_pass_their_checks_on_the_simulated_series(chapter, tmp_path):
    report = succeeded(pytest_nbval(f"chapters/{chapter}.ipynb", ARLIB_DATA=tmp_path))
    assert f"\n{len(code_cells(read(chapter)))} skipped in" in report
    assert NO_RECORDING in report


def test_the_assignment_runs_as_handed_out(tmp_path):
    write_chapters(tmp_path / "handout", student=True)
    notebook = read("18_eeg_assignment", tmp_path / "handout")
    assert any(not cell.source for cell in code_cells(notebook)), "it has no empty answer cell"
    succeeded(nbval(notebook, tmp_path, compare=False))


WRONG_ESTIMATOR = """
import copy

import arlib

right_fit_ar = arlib.fit_ar


def wrong_fit_ar(*args, **kwargs):
    fit = copy.copy(right_fit_ar(*args, **kwargs))
    vars(fit)["coef"] = fit.coef * 1.0001
    return fit


arlib.fit_ar = wrong_fit_ar
"""


@pytest.mark.parametrize(
    ("compare", "complaint"),
    [(True, "Cell outputs differ|Figures differ|AssertionError"), (False, "AssertionError")],
    ids=["with stored outputs", "by its checks alone"],
)
def test_a_slightly_wrong_estimator_turns_a_chapter_red(compare, complaint, tmp_path):
    notebook = read("06_maximum_likelihood")
    notebook.cells.insert(0, nbformat.v4.new_code_cell(WRONG_ESTIMATOR))
    done = nbval(notebook, tmp_path, compare=compare)
    assert done.returncode == 1
    assert any(words in done.stdout for words in complaint.split("|")), done.stdout
