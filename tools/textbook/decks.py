"""A deck's source, with each thing that it names in [[double brackets]] taken from the book."""

from __future__ import annotations

import base64
import html
import io
import re

import numpy as np
from PIL import Image

from textbook.book import Book
from textbook.mentions import BOXES, LABEL
from textbook.pages import MATH, Item, Page

NAMED = re.compile(r"(?m)^\[\[(.*)\]\]$")
NAME = re.compile(rf"(?P<name>\w+ {LABEL})(?:, row (?P<row>\d) of (?P<rows>\d))?")
NOTES = re.compile(r"(?m)^> Notes\b.*(?:\n>.*)*")


def expand(source: str, book: Book) -> str:
    """Return the deck as MyST. Raise LookupError for a name that points nowhere."""
    source = NOTES.sub(lambda notes: fenced("revealjs-notes", unquoted(notes[0])), source)
    return NAMED.sub(lambda named: take(named[1], book), source)


def fenced(directive: str, body: str) -> str:
    name, _, argument = directive.partition(" ")
    return f"~~~~~{{{name}}} {argument}\n{body}\n~~~~~"


def unquoted(text: str) -> str:
    return re.sub(r"(?m)^> ?", "", text)


def take(words: str, book: Book) -> str:
    found = NAME.fullmatch(words)
    item = book.items.get(found["name"]) if found else None
    if item is None or item.kind in ("section", "exercise"):
        raise LookupError(f"[[{words}]] names no figure, table, equation or box of the book")
    page = book.homes[item.name]
    if item.kind == "figure":
        return fenced(
            "raw html", figure(page, item, int(found["row"] or 1), int(found["rows"] or 1))
        )
    source = page.cells[item.cell].source
    rest = source[source.rfind("\n", 0, item.at[0]) + 1 :]
    if item.kind in BOXES:
        text = re.match(r"(>.*\n?)+", rest)[0]
    elif item.kind == "table":
        text = re.search(r"(?m)(^\|.*\n?)+", rest)[0]
    else:
        formulas = MATH.finditer(page.markdown[item.cell])
        text = next(math[0] for math in formulas if math.start() < item.at[0] < math.end())
    return re.sub(r"\[([^][]*)\]\(\w+\.(?:ipynb|md)[^()]*\)", r"\1", text)


def figure(page: Page, item: Item, row: int, rows: int) -> str:
    """An explorer, live, or else the stored picture or one row of its panels."""
    cell = page.cells[item.cell - 1]
    shown = [out.data for out in cell.get("outputs", []) if "image/png" in out.get("data", {})]
    if not shown or not 1 <= row <= rows:
        raise LookupError(f"{item.name} has no stored picture with a row {row} of {rows}")
    if "arlib-explorer" in shown[-1].get("text/html", ""):
        return shown[-1]["text/html"]
    data = shown[-1]["image/png"].strip()
    if rows > 1:
        picture, file = Image.open(io.BytesIO(base64.b64decode(data))), io.BytesIO()
        top, bottom = (cut(picture, share / rows) for share in (row - 1, row))
        picture.crop((0, top, picture.width, bottom)).save(file, "png", compress_level=3)
        data = base64.b64encode(file.getvalue()).decode()
    return f'<img alt="{html.escape(cell.metadata.alt)}" src="data:image/png;base64,{data}">'


def cut(picture: Image.Image, share: float) -> int:
    """The middle of the white band that parts two rows, near this share of the picture's height."""
    near = round(share * picture.height)
    if share in (0, 1):
        return near
    ink = np.asarray(picture.convert("L")) <= 250
    bands = np.flatnonzero(np.diff(np.r_[False, ~ink.any(axis=1), False])).reshape(-1, 2)
    close = np.flatnonzero(np.abs(bands.mean(axis=1) - near) < 0.07 * picture.height)
    if not len(close):
        raise LookupError(f"a figure has no gap between rows at {share:.0%} of its height")
    widest = close[np.argmax(np.diff(bands[close]))]
    # The label of an x axis stands clear of the left margin, and belongs to the row above it.
    below = ink[bands[widest, 1] : bands[widest + 1, 0]]
    is_label = not below[:, : picture.width // 6].any()
    return int(bands[widest + is_label].mean())
