"""The book, built afresh and served on loopback, and a browser to open it in."""

import functools
import http.server
import shutil
import threading
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from book import ROOT, succeeded
from warm import python


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep these tests in one worker, so that the book is built once."""
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)
            item.add_marker(pytest.mark.xdist_group("browser"))


@pytest.fixture(scope="package")
def chromium():
    for name in ("chromium", "chromium-browser", "google-chrome"):
        if path := shutil.which(name):
            return path
    pytest.skip("the browser tests need Chromium, and none is on PATH")


@pytest.fixture(scope="package")
def site(chromium, tmp_path_factory):
    """The folder that holds the built pages."""
    folder = tmp_path_factory.mktemp("book")
    decks = ["tools/slides.py", "--no-pdf", "--out", folder / "_build" / "slides"]
    succeeded(python(*decks, cwd=ROOT))
    build = ["-c", "from jupyter_book.cli.main import main; main()", "build"]
    options = ["--path-output", folder, "--quiet", "--warningiserror", "--keep-going"]
    succeeded(python(*build, ROOT, *options, cwd=ROOT))
    return folder / "_build" / "html"


@pytest.fixture(scope="package")
def address(site):
    """The URL of that folder."""

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *args):
            pass

    handler = functools.partial(Handler, directory=site)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture(scope="package")
def browser(chromium):
    with sync_playwright() as playwright:
        # No name resolves, so a page that asks another host is caught without reaching it.
        flags = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        # The same engine without Chromium's windows, which take seconds to open.
        program = shutil.which("chromium-headless-shell") or chromium
        yield playwright.chromium.launch(executable_path=program, args=flags)


@pytest.fixture
def faults():
    """What has gone wrong in the pages that `visit` opened."""
    return []


@pytest.fixture
def visit(browser, address, faults):
    """Open a page, such as "chapters/intro.html", and wait until its formulas are set.

    Keywords go to Playwright's `new_context`: `viewport`, `color_scheme`, `has_touch`. The test
    fails if the page logs an error, misses a file or turns to another host at any time.
    """
    contexts = []

    def on_request(request):
        if not request.url.startswith((address, "file:", "data:", "blob:")):
            faults.append(f"request to another host: {request.url}")

    def on_console(message):
        if message.type == "error":
            faults.append(f"console error: {message.text} ({message.location['url']})")

    def open_page(path, **options):
        contexts.append(browser.new_context(base_url=address, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.on("request", on_request)
        page.on("console", on_console)
        page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        page.goto(path)
        page.evaluate(
            "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready; }"
        )
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
