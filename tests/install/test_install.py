"""Install arlib as a reader with no clone does, in a new environment, and use it there.

Installing is slow, so the tests share one environment, which grows from each to the next.
"""

import csv
import os
import re
import shutil
import sys
import tomllib
import venv
import zipfile
from importlib.metadata import distributions

import pytest

from arlib.book.datasets import SHIPPED
from book import CHAPTERS, NOTEBOOKS, PAGES, ROOT, code_cells, printed, read, run, succeeded

pytestmark = [pytest.mark.install, pytest.mark.xdist_group("install")]

README = (ROOT / "README.md").read_text(encoding="utf-8")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The project as it is on disk, with the strays that a working folder collects."""
    folder = tmp_path_factory.mktemp("source")
    for name in ("arlib", "chapters", "course", "data", "handout"):
        shutil.copytree(ROOT / name, folder / name)
    for name in (".gitignore", "README.md", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    (folder / "data" / "eeg.txt").write_text("1\n")
    (folder / "chapters" / ".ipynb_checkpoints").mkdir(exist_ok=True)
    (folder / "chapters" / ".ipynb_checkpoints" / "01-checkpoint.ipynb").write_text("{}")
    return folder


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    succeeded(run(sys.executable, "-m", "build", "--outdir", folder, cwd=source))
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def git_url(source):
    if not shutil.which("git"):
        pytest.skip("git is not on PATH")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "A copy"]):
        succeeded(run(*git, *words, cwd=source))
    return source.as_uri()


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """A folder that holds Python, with the pip that comes with it."""
    folder = tmp_path_factory.mktemp("reader")
    venv.create(folder, symlinks=os.name != "nt", with_pip=True)
    yield folder
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def call(environment):
    """A function that runs one of the environment's programs."""
    programs = environment / ("Scripts" if os.name == "nt" else "bin")
    variables = {
        "PATH": os.pathsep.join([str(programs), os.environ["PATH"]]),
        "ARLIB_DATA": environment,
        "PIP_CONSTRAINT": (ROOT / "requirements.txt").as_uri(),
        # pip compiles nothing, to save time, and Python keeps what it compiles on first use.
        "PIP_COMPILE": "no",
        "PYTHONDONTWRITEBYTECODE": "",
        # Its second look for conflicts is slow, and only warns. To pip, "no" turns such a look off.
        "PIP_NO_WARN_CONFLICTS": "no",
    }
    return lambda program, *words, cwd=environment: run(
        programs / program, *words, cwd=cwd, **variables
    )


@pytest.fixture(scope="module")
def library(call, wheel):
    succeeded(call("pip", "install", f"arlib @ {wheel.as_uri()}"))


def installed(environment):
    """Each package in an environment, by its name."""
    (folder,) = environment.glob(
        "[Ll]ib/python*/site-packages" if os.name != "nt" else "Lib/site-*"
    )
    return {package.name.lower(): package for package in distributions(path=[str(folder)])}


def chapters_imports():
    return {
        name
        for chapter in NOTEBOOKS
        for cell in code_cells(read(chapter))
        for name in re.findall(r"^(?:from|import) ([\w.]+)", cell.source, re.MULTILINE)
    }


def test_the_wheel_holds_the_book_and_no_strays(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
    assert {f"arlib/chapters/{chapter}.ipynb" for chapter in NOTEBOOKS} <= set(names)
    explorers = {f"arlib/explorers/{path.name}" for path in ROOT.glob("arlib/explorers/*.*")}
    assert "arlib/explorers/maths.js" in explorers
    assert explorers <= set(names)
    assert {"arlib/data/README.md", "arlib/py.typed"} <= set(names)
    assert all(name.startswith(("arlib/", "arlib-")) for name in names)
    assert [name for name in names if re.search(r"eeg\.txt|checkpoint|pycache", name)] == []


def test_the_library_works_without_any_extra(library, environment, call, tmp_path):
    assert not installed(environment).keys() & {"statsmodels", "ipykernel"}
    (example,) = re.findall(r"^```python\n(.*?)^```", README, re.DOTALL | re.MULTILINE)
    (tmp_path / "example.py").write_text(example, encoding="utf-8")
    done = call("python", "example.py", cwd=tmp_path)
    assert succeeded(done).strip(), "the README's example prints nothing"
    assert "Warning" not in done.stderr

    code = f"import arlib; print(arlib.__file__, sum(len(arlib.load(n)) for n in {list(SHIPPED)}))"
    location, total = succeeded(call("python", "-c", code, cwd=tmp_path)).rsplit(maxsplit=1)
    assert "site-packages" in location
    assert int(total) == sum(len(p.read_text().splitlines()) - 1 for p in ROOT.glob("data/*.csv"))


def test_the_command_works(library, call, tmp_path):
    assert re.fullmatch(r"arlib \d\S+\n", succeeded(call("arlib", "--version", cwd=tmp_path)))
    assert "notebooks" in succeeded(call("arlib", "--help", cwd=tmp_path))
    mistake = call("arlib", "notebooks", cwd=tmp_path)
    assert (mistake.returncode, mistake.stderr.count("\n")) == (2, 1)
    succeeded(call("arlib", "course", "term", cwd=tmp_path))
    assert len(list(tmp_path.glob("term/source/*/*.ipynb"))) == 5
    assert len(list(tmp_path.glob("term/source/*/coursework.py"))) == 5
    assert (tmp_path / "term" / "nbgrader_config.py").is_file()
    succeeded(call("arlib", "notebooks", "book", cwd=tmp_path))
    assert sorted(path.stem for path in tmp_path.glob("book/*.ipynb")) == sorted(PAGES)
    assert "### arlib.fit_ar" in (tmp_path / "book" / "api.md").read_text(encoding="utf-8")


def test_a_chapter_installs_all_it_needs_from_git_into_a_bare_jupyter(
    library, environment, call, git_url, wheel, tmp_path
):
    options = ["--student", "--install-from", git_url]
    succeeded(call("arlib", "notebooks", ".", *options, cwd=tmp_path))
    needs = {re.split(r"[^\w-]", line)[0] for line in PROJECT["dependencies"]}
    unusual = needs - {"matplotlib", "numpy", "pandas", "scipy"}
    succeeded(call("pip", "uninstall", "--yes", "arlib", *unusual))
    succeeded(call("pip", "install", "ipykernel", "nbclient"))
    assert not installed(environment).keys() & {"arlib", "arch", "statsmodels", *unusual}

    # One chapter runs in full. What the others need of the environment is their imports.
    succeeded(call("jupyter", "execute", "--inplace", f"{CHAPTERS[0]}.ipynb", cwd=tmp_path))
    first, *rest = code_cells(read(CHAPTERS[0], tmp_path))
    assert re.fullmatch(r"Installing .*\n+Ready\.\n", printed(first))
    assert any("statsmodels" in printed(cell) for cell in rest)
    succeeded(call("python", "-c", f"import {', '.join(chapters_imports())}"))
    packages = installed(environment)
    assert "jupyterlab" not in packages

    # Git gave the very files of the wheel, so what the other tests show holds for both.
    assert '"vcs": "git"' in packages["arlib"].read_text("direct_url.json")
    from_git = {path.as_posix(): path for path in packages["arlib"].files}
    with zipfile.ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if not name.endswith("/RECORD")}
        assert {name for name in from_git if name.startswith("arlib/")} <= names
        assert [name for name in names if from_git[name].read_binary() != archive.read(name)] == []


def test_each_extra_for_running_chapters_holds_all_that_they_import():
    extras = PROJECT["optional-dependencies"]
    assert set(extras["chapters"]) < set(extras["notebooks"]) < set(extras["course"])


def test_the_readmes_line_installs_jupyterlab_from_a_local_repository(call, git_url):
    (line,) = re.findall(r'pip install "(arlib\[notebooks\] @ git\+URL)"', README)
    (local,) = re.findall(r"`(file://\w*)/path/to/\w+`", README)
    succeeded(call("pip", "install", line.replace("URL", git_url.replace("file://", local))))
    succeeded(call("python", "-c", "import arlib, jupyterlab"))


def test_an_assignment_is_released_and_marked_with_the_extra(call, wheel, tmp_path):
    succeeded(call("pip", "install", f"arlib[course] @ {wheel.as_uri()}"))
    succeeded(call("arlib", "course", ".", cwd=tmp_path))
    succeeded(call("nbgrader", "generate_assignment", "assignment1", cwd=tmp_path))

    # Hand in the model answers, from a student who also uses statsmodels.
    text = (tmp_path / "source" / "assignment1" / "assignment1.ipynb").read_text(encoding="utf-8")
    text = text.replace(r"STUDENT_ID = \"\"", "import statsmodels; STUDENT_ID = 'ada'")
    place = tmp_path / "submitted" / "ada" / "assignment1"
    place.mkdir(parents=True)
    (place / "assignment1.ipynb").write_text(text, encoding="utf-8")
    succeeded(call("nbgrader", "autograde", "assignment1", cwd=tmp_path))
    succeeded(call("nbgrader", "export", cwd=tmp_path))
    with (tmp_path / "grades.csv").open(encoding="utf-8") as file:
        scores = {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}
    assert scores == {"ada": 16}
