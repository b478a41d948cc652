"""The launch buttons, on a book of one chapter. Binder itself is never asked."""

import shutil

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup

from book import ROOT, succeeded
from warm import python

BUTTON = "https://mybinder.org/v2/gh/me/book/main?urlpath=lab/tree/chapters/one.ipynb"


@pytest.mark.parametrize(("url", "buttons"), [("", []), ("https://github.com/me/book", [BUTTON])])
def test_a_chapter_has_a_button_once_the_repository_has_an_address(url, buttons, tmp_path):
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    config["repository"]["url"] = url
    config["sphinx"]["local_extensions"] = {"textbook.extension": str(ROOT / "tools")}
    (tmp_path / "_config.yml").write_text(yaml.safe_dump(config))
    (tmp_path / "_toc.yml").write_text("root: chapters/one\n")
    shutil.copytree(ROOT / "_static", tmp_path / "_static")
    (tmp_path / "chapters").mkdir()
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("# One")])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "chapters" / "one.ipynb")

    build = ["-c", "from jupyter_book.cli.main import main; main()", "build"]
    succeeded(python(*build, ".", "--quiet", "--warningiserror", cwd=tmp_path))
    html = (tmp_path / "_build" / "html" / "chapters" / "one.html").read_text(encoding="utf-8")
    links = BeautifulSoup(html, "html.parser").select(".dropdown-launch-buttons a")
    assert [link["href"] for link in links] == buttons
