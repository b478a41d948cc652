"""What every stored chapter must look like. Nothing here executes one."""

import re
import sys

import nbformat
import pytest
import refresh
from textbook import rules
from textbook.book import Book
from textbook.passages import passages

from arlib.book.handouts import write_chapters
from book import CHAPTERS, NOTEBOOKS, PAGES, ROOT, code_cells, printed, read, run, succeeded, tags

every_chapter = pytest.mark.parametrize("chapter", CHAPTERS)
every_notebook = pytest.mark.parametrize("chapter", NOTEBOOKS)


def test_the_table_of_contents_lists_every_page():
    files = [path for path in (ROOT / "chapters").iterdir() if path.suffix in (".md", ".ipynb")]
    assert sorted(path.stem for path in files) == sorted(PAGES)


@every_chapter
def test_it_is_small_and_titled_with_its_number(chapter):
    assert (ROOT / "chapters" / f"{chapter}.ipynb").stat().st_size < 1_500_000
    notebook = read(chapter)
    assert notebook.cells[0].source.startswith(f"# {int(chapter[:2])}. ")


@every_notebook
def test_it_was_stored_by_the_refresh_tool(chapter):
    """So it has unique ids, no timestamps, folded solutions, and alt text where the book looks."""
    notebook = read(chapter)
    nbformat.validate(notebook)
    expected = refresh.bare(notebook)
    refresh.split_at_folds(expected, ROOT / "chapters" / f"{chapter}.ipynb")
    refresh.decorate(expected)
    assert notebook.metadata == refresh.METADATA
    assert [c.metadata for c in notebook.cells] == [c.metadata for c in expected.cells]
    assert len({cell.id for cell in notebook.cells}) == len(notebook.cells)
    counts = [cell.execution_count for cell in code_cells(notebook) if cell.source]
    assert counts == list(range(1, len(counts) + 1))


@every_notebook
def test_its_figures_have_alt_text_and_nothing_went_to_stderr(chapter):
    assert list(refresh.faults(read(chapter))) == []


@every_notebook
def test_it_survives_the_way_to_a_draft_and_back(chapter):
    def authored(notebook):
        return [(cell.cell_type, cell.source, cell.metadata) for cell in notebook.cells]

    notebook = refresh.bare(read(chapter))
    assert authored(refresh.from_markdown(refresh.as_markdown(notebook))) == authored(notebook)


@every_chapter
def test_it_shows_a_check_against_statsmodels(chapter):
    shown = [c for c in code_cells(read(chapter)) if not tags(c) & {"solution", "hide-input"}]
    assert any(re.search(r"(from|import) statsmodels", cell.source) for cell in shown)
    assert any("check(" in cell.source and "statsmodels" in printed(cell) for cell in shown)


@every_notebook
def test_no_cell_escapes_validation(chapter):
    cells = code_cells(read(chapter))
    for cell, following in zip(cells, [*cells[1:], cells[-1]], strict=True):
        assert not re.search(r"NBVAL_|sys\.path", cell.source)
        assert not tags(cell) & {"nbval-skip", "nbval-raises-exception", "raises-exception"}
        if "nbval-ignore-output" in tags(cell):
            assert "check(" in cell.source + following.source, f"unguarded:\n{cell.source}"


@every_chapter
def test_it_has_enough_figures_and_exercises_each_with_a_solution(chapter):
    number = int(chapter[:2])
    heading = "Task " if number == 18 else rf"Exercise {number}\."
    numbers, solved = [], set()
    for cell in read(chapter).cells:
        if cell.cell_type != "markdown":
            continue
        if "solution" in tags(cell):
            assert re.fullmatch(r"<details>\s*<summary>.+</details>", cell.source, re.DOTALL)
            solved.update(numbers[-1:])
        else:
            assert "<summary>Solution" not in cell.source, "a solution lacks its tag"
            numbers += map(int, re.findall(rf"^### {heading}(\d+)", cell.source, re.MULTILINE))
    assert len(numbers) >= (4 if number in (0, 18, 19) else 8)
    prose = "\n".join(cell.source for cell in read(chapter).cells)
    assert len(re.findall(r"^\*\*Figure \d", prose, re.MULTILINE)) >= {0: 3, 19: 4}.get(number, 5)
    assert numbers == list(range(1, len(numbers) + 1))
    assert solved == set(numbers)


@pytest.fixture(scope="module")
def book():
    return Book.read(ROOT)


@pytest.mark.parametrize("page", PAGES)
def test_it_keeps_the_conventions(page, book):
    assert rules.problems(book.pages[page], book) == []


def test_the_decks_and_assignments_mention_only_what_they_meant(book):
    assert sum(name.startswith("course/") for name in book.followers) == 5
    faults = {name: rules.following(page, book) for name, page in book.followers.items()}
    assert {name: found for name, found in faults.items() if found} == {}


@every_notebook
def test_its_code_is_formatted(chapter):
    notebook = refresh.bare(read(chapter))
    formatted = refresh.formatted(notebook, ROOT / "chapters" / f"{chapter}.ipynb")
    assert [cell.source for cell in formatted.cells] == [cell.source for cell in notebook.cells]


def assert_every_name_is_defined(folder):
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F821"]
    assert "All checks passed" in succeeded(run(*command, cwd=folder))


def test_no_student_version_uses_a_name_that_only_a_solution_defines(tmp_path):
    write_chapters(tmp_path, student=True)
    assert_every_name_is_defined(tmp_path)


@pytest.mark.parametrize("skipped", [{"optional"}, {"optional", "Bayesian", "spectral"}], ids=len)
def test_no_main_line_uses_a_name_that_only_a_skipped_passage_defines(skipped, book, tmp_path):
    for chapter in CHAPTERS:
        page = book.pages[chapter]
        kept = {p.cell for p in passages(page) if p.is_main and not p.marks & skipped}
        cells = [page.cells[i] for i in sorted(kept)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / f"{chapter}.ipynb")
    assert_every_name_is_defined(tmp_path)
