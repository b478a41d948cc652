"""Every built page works, on a desk and on a phone, with no network."""

import functools
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from book import CHAPTERS, PAGES, ROOT, read, tags

INSPECT = Path(__file__).with_name("inspect.js").read_text(encoding="utf-8")
DESK, PHONE = {"width": 1366, "height": 900}, {"width": 360, "height": 740}


def built_pages(site):
    pages = (path.relative_to(site) for path in sorted(site.rglob("*.html")))
    return [page.as_posix() for page in pages if page.parts[0] not in ("_static", "slides")]


def problems(page):
    found = []
    for viewport in (DESK, PHONE):
        page.set_viewport_size(viewport)
        found += page.evaluate(INSPECT)
    return sorted(set(found))


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole_and_its_solutions_open(name, visit):
    page = visit(f"chapters/{name}.html", viewport=DESK, reduced_motion="reduce")
    if name in CHAPTERS:
        solutions = page.locator("details:not([class]), .tag_solution details")
        expected = [cell for cell in read(name).cells if "solution" in tags(cell) and cell.source]
        assert solutions.count() >= len(expected) > 0
        assert page.locator("article details[open]").count() == 0
        for solution in (solutions.first, solutions.last):
            content = solution.locator("> :not(summary)").last
            expect(content).to_be_hidden()
            solution.locator("> summary").click()
            expect(content).to_be_visible()
    assert problems(page) == []


def test_the_generated_pages_are_whole(site, visit):
    """The index, the search page and the listings of the source."""
    others = [path for path in built_pages(site) if not path.startswith(("chapters/", "index."))]
    assert "search.html" in others
    page = visit("search.html")
    for path in others:
        page.goto(path)
        assert problems(page) == [], path


def test_these_tests_notice_a_broken_page(visit, faults):
    page = visit("chapters/02_ar_process.html")
    page.evaluate(
        r"""async () => {
          document.querySelector("article.bd-article").insertAdjacentHTML("beforeend", `
            <div class="math" id="bad">\\[\\nonsense\\]</div> <div class="math">\\[x\\]</div>
            <p>$y_t$</p> <img src="absent.png"> <div style="width: 3000px">wide</div>`);
          await MathJax.typesetPromise(["#bad"]);
        }"""
    )
    kinds = {problem.split()[0] for problem in problems(page)}
    assert kinds == {"faulty", "unrendered", "TeX", "missing", "image", "scrolls"}
    page.close()
    assert any("absent.png" in fault for fault in faults)
    faults.clear()


class Targets(HTMLParser):
    """Where a page's links lead, and the anchors that it offers."""

    def __init__(self, path):
        super().__init__()
        self.links, self.anchors = [], {""}
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name == "id":
                self.anchors.add(value)
            elif (tag, name) == ("a", "href"):
                self.links.append(value)


def test_no_link_within_the_book_is_broken(site):
    parsed = functools.cache(Targets)

    @functools.cache
    def leads_somewhere(folder, path, fragment):
        target = (folder / unquote(path)).resolve()
        return target.is_file() and (
            target.suffix != ".html" or unquote(fragment) in parsed(target).anchors
        )

    links, broken = 0, []
    for page in (site / name for name in built_pages(site)):
        for url in map(urlsplit, parsed(page).links):
            if url.scheme:
                continue
            links += 1
            if not leads_somewhere(page.parent, url.path or page.name, url.fragment):
                broken.append(f"{page.relative_to(site)}: {url.geturl()}")
    assert links > len(PAGES) ** 2  # the sidebar alone links every page to every other
    assert broken == []


def test_a_mention_leads_to_its_equation_in_another_chapter(visit):
    page = visit("chapters/glossary.html", viewport=DESK)
    page.locator("article a[href*='02_ar_process.html#eq-']").first.click()
    page.wait_for_url("**/02_ar_process.html#eq-*")
    expect(page.locator(":target + div.math")).to_be_in_viewport()


def test_code_is_large_and_80_columns_fit(visit):
    page = visit("chapters/02_ar_process.html", viewport=DESK)
    size, overflow = page.locator(".cell_input pre:visible").first.evaluate(
        """(code) => {
          code.textContent = "m".repeat(80);
          const size = (element) => parseFloat(getComputedStyle(element).fontSize);
          return [size(code) / size(code.closest("article")), code.scrollWidth - code.clientWidth];
        }"""
    )
    assert size >= 0.85
    assert overflow == 0


def test_imports_and_secondary_checks_are_folded(visit):
    page = visit("chapters/02_ar_process.html", viewport=DESK)
    expect(page.locator(".tag_check .cell_output").first).to_be_visible()
    for tag, prompt in [("imports", "Show the imports"), ("check", "Show the check")]:
        cell = page.locator(f".tag_{tag}").first
        expect(cell.locator(".cell_input")).to_be_hidden()
        cell.get_by_text(prompt).click()
        expect(cell.locator(".cell_input")).to_be_visible()


def test_the_book_opens_from_disk(site, visit):
    page = visit((site / "chapters" / "02_ar_process.html").as_uri())
    assert page.locator("mjx-container").count() > 0
    assert problems(page) == []
    page.goto((site / "index.html").as_uri())
    page.wait_for_url("**/chapters/intro.html")


def test_search_finds_ljung(visit):
    page = visit("chapters/intro.html", viewport=DESK)
    page.locator(".search-button__button:visible").first.click()
    box = page.locator("input[type=search]:visible").first
    box.fill("Ljung")
    box.press("Enter")
    page.wait_for_url("**/search.html?q=Ljung")
    page.locator("#search-results a[href*='11_diagnostics']").first.click()
    expect(page.locator("article h1")).to_contain_text("11.")


def test_a_downloaded_notebook_is_the_one_that_nbval_runs(visit):
    page = visit("chapters/03_state_space.html", viewport=DESK)
    page.get_by_label("Download this page").click()
    with page.expect_download() as download:
        page.locator("a.btn-download-source-button").click()
    assert download.value.suggested_filename == "03_state_space.ipynb"
    stored = ROOT / "chapters" / "03_state_space.ipynb"
    assert download.value.path().read_bytes() == stored.read_bytes()


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        ("06_maximum_likelihood", "p, summary, mjx-math, .cell_output pre, .cell_output td"),
        ("02_ar_process", "figcaption p, .level, .definition > p, .result > p, .example > p"),
    ],
)
def test_text_can_be_read_in_both_themes(name, kinds, theme, visit):
    page = visit(f"chapters/{name}.html", color_scheme=theme)
    expect(page.locator("html")).to_have_attribute("data-theme", theme)
    contrast = page.evaluate(
        """(kinds) => {
          const scale = (colour) => (colour.startsWith("color(") ? 255 : 1);  // a mixed colour
          const channels = (colour) => colour.match(/[\\d.]+/g).map((x) => x * scale(colour));
          const luminance = (colour) => [0.2126, 0.7152, 0.0722].reduce(
            (sum, weight, i) => sum + weight * (channels(colour)[i] / 255) ** 2.2, 0.05);
          const ground = (element) => {
            const colour = getComputedStyle(element).backgroundColor;
            return channels(colour)[3] < 0.5 ? ground(element.parentElement) : colour;
          };
          return Object.fromEntries(kinds.map((kind) => {
            const element = document.querySelector(`article ${kind}`);
            const pair = [getComputedStyle(element).color, ground(element)].map(luminance);
            return [kind, Math.max(...pair) / Math.min(...pair)];
          }));
        }""",
        kinds.split(", "),
    )
    assert min(contrast.values()) >= 4.5, contrast  # the level that WCAG asks of text
