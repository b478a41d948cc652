"""Copies of the chapters and the coursework, for readers who have no clone and for lecturers."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from arlib.book.datasets import shipped

# The comment by which tools/renumber.py keeps a notebook's mentions of the book, in its JSON.
PINS = re.compile(rb"<!-- What this page mentions.*?-->", re.DOTALL)
NOT_RUN: dict[str, Any] = {"outputs": [], "execution_count": None}


def for_students(cells: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Leave out a notebook's solutions and outputs."""
    kept = [cell for cell in cells if "solution" not in cell["metadata"].get("tags", [])]
    return [cell | NOT_RUN if cell["cell_type"] == "code" else cell for cell in kept]


def requirement(url: str) -> str:
    """Say to pip: arlib and what the chapters import, from an archive or else a git repository."""
    if not re.fullmatch(r"[a-z+]+://[^\s\"\\]+", url):
        raise ValueError(f"{url!r} is no URL; give one like https://HOST/book.git or file:///X.whl")
    if not re.search(r"^git\+|\.(whl|zip|tar\.gz)($|[?#])", url):
        url = f"git+{url}"
    # The pip that comes with Python 3.11 refuses a git URL that names no host.
    return "arlib[chapters] @ " + url.replace("git+file:///", "git+file://localhost/")


def install_cell(url: str) -> dict[str, Any]:
    """Make the first cell. It is idle on its author's machine, so try the URL for them now."""
    wanted = requirement(url)
    trial = ["install", "--dry-run", "--quiet", "--no-deps", "--ignore-installed", wanted]
    unattended = os.environ | {"GIT_TERMINAL_PROMPT": "0"}
    if subprocess.run([sys.executable, "-m", "pip", *trial], env=unattended).returncode:
        raise ValueError(f"pip cannot get arlib from {url}; check the URL and your connection")
    code = (shipped("handout") / "first_cell.py").read_text(encoding="utf-8")
    source = code.replace("REQUIREMENT", wanted).strip()
    cell = {"cell_type": "code", "id": "install", "metadata": {"jupyter": {"source_hidden": True}}}
    return cell | {"source": source} | NOT_RUN


def relinked(text: str, pages: set[str]) -> str:
    """Lead a link to the notebook of its page, or leave its words alone if that is left out."""
    link = re.compile(r"\[([^][]+)\]\((\w+)\.md(#[^)]*)?\)")
    return link.sub(lambda m: f"[{m[1]}]({m[2]}.ipynb)" if m[2] in pages else m[1], text)


def readable(path: Path, pages: set[str]) -> dict[str, Any]:
    """Read a chapter or a Markdown page as a notebook, less the comments that keep the book."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        notebook: dict[str, Any] = json.loads(text)
    else:
        for heading in re.findall(r"(?m)^#+ (.+)", text):  # JupyterLab's anchors keep capitals
            anchor = heading.replace(" ", "-")
            text = text.replace(f"](#{anchor.lower()})", f"](#{anchor})")
        page = {"cell_type": "markdown", "id": "page", "metadata": {}, "source": text}
        metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        notebook = {"cells": [page], "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            shown = re.sub(r"(?s)<!--.*?-->", "", "".join(cell["source"]))
            cell["source"] = relinked(shown.strip(), pages)
    notebook["cells"] = [c for c in notebook["cells"] if c["source"] or c["cell_type"] == "code"]
    return notebook


def write_new(folder: Path, contents: dict[Path, bytes]) -> None:
    """Write files at paths within a folder, or none if that would change a file that is there."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is not a folder; name a new or an empty folder")
    files = {folder / path: content for path, content in contents.items()}
    folders = {folder / parent for path in contents for parent in path.parents}
    present = {path for path in files if os.path.lexists(path)}
    changed = sorted(p for p in present if not p.is_file() or p.read_bytes() != files[p])
    changed += sorted(p for p in folders if os.path.lexists(p) and not p.is_dir())
    if changed:
        others = f" (and {len(changed) - 1} more)" if changed[1:] else ""
        raise FileExistsError(
            f"{changed[0]}{others} would be overwritten, so nothing was written; "
            "name a new folder, or move what is in the way"
        )
    for path in sorted(folders):
        path.mkdir(parents=True, exist_ok=True)
    for path in files.keys() - present:
        with path.open("xb") as file:
            file.write(files[path])


def write_chapters(folder: Path, *, student: bool = False, url: str | None = None) -> int:
    """Write the chapters and the pages they link to, and return the number of chapters."""
    book = shipped("chapters")
    # A page that only the book's build can fill in has a plain twin, which takes its place.
    paths = [*book.glob("*.ipynb"), *book.glob("*.md"), *shipped("handout").glob("*.md")]
    pages = {path.stem: path for path in paths if not (student and path.stem == "for_lecturers")}
    first = [] if url is None else [install_cell(url)]
    files = {Path(path.name): path.read_bytes() for path in book.glob("*.png")}
    for name, path in pages.items():
        notebook = readable(path, set(pages))
        if path.suffix == ".md":
            notice = f"<!-- To read this page in Jupyter, open {name}.ipynb. -->\n\n"
            files[Path(path.name)] = (notice + notebook["cells"][0]["source"]).encode()
        else:
            notebook["cells"][:0] = first
        if student:
            notebook["cells"] = for_students(notebook["cells"])
        files[Path(f"{name}.ipynb")] = json.dumps(notebook, indent=1, ensure_ascii=False).encode()
    write_new(folder, files)
    return len(list(book.glob("[0-9]*.ipynb")))


def write_course(folder: Path) -> int:
    """Write the course, laid out for nbgrader, and return the number of assignments."""
    course = shipped("course")
    notebooks = list(course.glob("source/*/*.ipynb"))
    code = [course / "nbgrader_config.py", *course.glob("marking/*.py")]
    code += course.glob("exams/**/*.py")
    files = {path.relative_to(course): path.read_bytes() for path in code}
    for notebook in notebooks:
        path = notebook.relative_to(course)
        files[path] = PINS.sub(b"", notebook.read_bytes())
        # nbgrader hands out what lies beside a notebook, and restores it before marking.
        files[path.with_name("coursework.py")] = (course / "coursework.py").read_bytes()
    write_new(folder, files)
    return len(notebooks)
