"""`pytest --nbval chapters` passes on a sound book, and fails on a wrong figure or digit.

These tests type that command in a small copy of the project, whose chapters have a few cells.
"""

import base64
import copy
import sys
from xml.etree import ElementTree

import nbformat
import pytest
import refresh

from book import ROOT, copy_test_settings, read, run
from figures import SPECIMEN, draw_specimen
from warm import python

pytestmark = [pytest.mark.notebooks, pytest.mark.xdist_group("nbval")]

SETUP = """
import os
import matplotlib.pyplot as plt
import numpy as np

def draw(z=1.96, shift=0, label="month"):
    steps, ax = np.arange(1, 21), plt.subplots(figsize=(7.5, 2.8), dpi=110)[1]
    ax.fill_between(steps, -z * steps**0.5, z * steps**0.5, color="0.5", alpha=0.2, linewidth=0)
    ax.plot(steps, 5 * 0.8**steps + shift)
    ax.set(xlabel=label, ylim=(-10, 10))
    return ax

print(os.listdir())
open("left behind.csv", "w").close()
"""
# What each cell of the faulty chapter runs. All of them store the figure of `draw();`.
FAULTS = {
    "a 94% band for a 95% one": "draw(z=1.88);",
    "a curve a third of a pixel higher": "draw(shift=0.03);",
    "another label": 'draw(label="mouth");',
    "a band moved in a cell whose text is not compared": "# NBVAL_IGNORE_OUTPUT\ndraw(z=1.88);",
    "the wrong PNG": "draw();",
    "a missing PNG": "draw();",
}


def notebook_of(*sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    return nbformat.v4.new_notebook(cells=cells, metadata=refresh.METADATA)


def afresh(*words, **options):
    return run(sys.executable, *words, **options)


def outcomes(project, *arguments, start=python, **variables):
    """Run pytest --nbval, and return each cell's outcome with all that was said of it."""
    command = ["-m", "pytest", "--assert=plain", "--nbval", *arguments, "--junitxml=report.xml"]
    done = start(*command, cwd=project, TMPDIR=project, **variables)
    cases = ElementTree.parse(project / "report.xml").iter("testcase")
    found = [f"{c[0].tag}: {c[0].text}" if len(c) else "passed" for c in cases]
    assert done.returncode == any(each.startswith("failure") for each in found), done.stdout
    return found


@pytest.fixture(scope="module")
def sound():
    notebook = notebook_of(SETUP, "draw();", "print(1 / 64)\n2;")
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MPLBACKEND")
        refresh.execute(notebook)
    assert notebook.cells[0].outputs[0].text == "[]\n"
    return notebook


@pytest.fixture
def project(tmp_path):
    copy_test_settings(tmp_path)
    (tmp_path / "chapters").mkdir()
    # So that figures are compared on any platform: this one drew the small chapters.
    (tmp_path / SPECIMEN.relative_to(ROOT)).write_bytes(draw_specimen())
    return tmp_path


def test_a_sound_book_passes_and_its_folder_stays_clean(project, sound):
    notebook = copy.deepcopy(sound)
    notebook.cells[1].source = "draw(z=1.96 + 1e-5, shift=1e-5);"  # as another optimiser stops
    nbformat.write(notebook, project / "chapters" / "01_sound.ipynb")
    assert outcomes(project, "chapters", start=afresh, MPLBACKEND="pdf") == ["passed"] * 3
    assert [path.name for path in (project / "chapters").iterdir()] == ["01_sound.ipynb"]


def test_each_fault_fails_its_own_cell(project, sound):
    notebook = copy.deepcopy(sound)
    cells = {fault: copy.deepcopy(sound.cells[1]) for fault in FAULTS}
    for number, (fault, cell) in enumerate(cells.items()):
        cell.source, cell.id = FAULTS[fault], f"fault-{number}"
    outputs = [out for cell in read("12_forecasting").cells for out in cell.get("outputs", [])]
    other = next(out.data["image/png"] for out in outputs if "image/png" in out.get("data", {}))
    cells["the wrong PNG"].outputs[0].data["image/png"] = other
    del cells["a missing PNG"].outputs[0].data["image/png"]
    notebook.cells[2].outputs[0].text = "0.015626\n"
    notebook.cells += cells.values()
    nbformat.write(notebook, project / "chapters" / "01_faulty.ipynb")

    setup, right, digit, *figures = outcomes(project, "chapters/01_faulty.ipynb")
    assert (setup, right) == ("passed", "passed")
    assert "Cell outputs differ" in digit
    for fault, outcome in zip(FAULTS, figures, strict=True):
        assert outcome.startswith("failure") and "Figures differ" in outcome, fault
    kept = [path.read_bytes() for path in project.glob("01_faulty-*/stored.png")]
    assert base64.b64decode(other) in kept


def test_with_other_lettering_figures_are_skipped_and_text_is_still_compared(project, sound):
    notebook = copy.deepcopy(sound)
    notebook.cells[2].outputs[0].text = "0.015626\n"
    nbformat.write(notebook, project / "chapters" / "01_sound.ipynb")
    (project / "other.rc").write_text("text.hinting: no_hinting\ntext.antialiased: False\n")
    setup, figure, digit = outcomes(
        project, "chapters", start=afresh, MATPLOTLIBRC=project / "other.rc"
    )
    assert setup == "passed"
    assert figure.startswith("skipped") and "figures were not compared" in figure
    assert "another font" in figure
    assert "Cell outputs differ" in digit


def test_without_the_recording_an_eeg_chapter_runs_and_is_not_compared(project):
    notebook = notebook_of("print('simulated')", "assert False, 'a failed check'")
    for cell in notebook.cells:
        cell.execution_count = 1
    nbformat.write(notebook, project / "chapters" / "17_eeg_case_study.ipynb")
    other_output, error = outcomes(project, "chapters", ARLIB_DATA=project)
    assert other_output.startswith("skipped") and "arlib download eeg" in other_output
    assert error.startswith("failure") and "a failed check" in error


def test_with_the_recording_an_eeg_chapter_is_compared(project, eeg):
    notebook = notebook_of("import arlib\nprint(len(arlib.load('eeg')))")
    notebook.cells[0].execution_count = 1
    nbformat.write(notebook, project / "chapters" / "17_eeg_case_study.ipynb")
    (outcome,) = outcomes(project, "chapters")
    assert "Cell outputs differ" in outcome
