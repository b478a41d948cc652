"""The works in references/: how prose names each, and how the list of references prints it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from pybtex.database import Entry, Person
from pybtex.database.input.bibtex import Parser
from pybtex.richtext import Text


def plain(latex: str) -> str:
    return str(Text.from_latex(re.sub(r"(?<!\\)([&%])", r"\\\1", latex))).replace("--", "–")


def surname(person: Person) -> str:
    return plain(" ".join(person.prelast_names + person.last_names))


def with_initials(person: Person) -> str:
    given = [plain(name) for name in person.first_names + person.middle_names]
    initials = " ".join("-".join(f"{part[0]}." for part in name.split("-")) for name in given)
    return f"{surname(person)}, {initials}" if given else surname(person)


def listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


@dataclass
class Work:
    entry: Entry

    @property
    def names(self) -> list[str]:
        """What it may be cited as: by all its authors or, of three or more, the first."""
        authors = [surname(person) for person in self.entry.persons["author"]]
        forms = [listed(authors), *([f"{authors[0]} et al."] if authors[2:] else [])]
        return [f"{form} {self.entry.fields['year']}" for form in forms]

    @property
    def target(self) -> str:
        return f"work {self.entry.key}"

    def markdown(self) -> str:
        fields = {key.lower(): value for key, value in self.entry.fields.items()}
        doi, url = fields.pop("doi", ""), fields.pop("url", "")
        field = {key: plain(value) for key, value in fields.items()}.get
        within = field("journal") or field("booktitle")
        volume = field("volume", "") + (f"({field('number')})" if field("number") else "")
        where = [within and f"*{within}* {volume}".strip(), field("pages")]
        sentences = [
            field("title") if within else f"*{field('title')}*",
            field("edition") and f"{field('edition')} edition",
            ", ".join(filter(None, where)),
            field("publisher") or field("institution") or field("howpublished"),
            field("note"),
        ]
        authors = listed([with_initials(person) for person in self.entry.persons["author"]])
        text = " ".join(s if s[-1] in ".?" else f"{s}." for s in sentences if s)
        link = f"[doi:{doi}](<https://doi.org/{doi}>)" if doi else url and f"<{url}>"
        return f"{authors} ({field('year')}). {text} {link}".strip()


def read_works(folder: Path) -> dict[str, Work]:
    """The works of every .bib file in a folder, by each of their names."""
    works: dict[str, Work] = {}
    for path in sorted(folder.glob("*.bib")):
        # pybtex's own parse_file would search all installed packages for a parser, each time.
        for key, entry in Parser(encoding="utf-8").parse_file(path).entries.items():
            if "author" not in entry.persons or not all(map(entry.fields.get, ("title", "year"))):
                raise ValueError(f"{key} in {path.name} needs an author, a title and a year")
            for name in Work(entry).names:
                if name in works:
                    raise ValueError(
                        f"{works[name].entry.key} and {key} in {folder.name}/ are both {name}; "
                        "remove one, or end their years with a and b"
                    )
                works[name] = Work(entry)
    return works
