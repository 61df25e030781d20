"""docs/tariff-coverage.md, held to the sections that the code cites and to the tariff's own paragraphs."""

import re
from dataclasses import dataclass
from functools import cache

import pytest

from tests.support import ROOT, SHARED

PAGE = ROOT / "docs" / "tariff-coverage.md"
NUMBER = r"4(?:\.\d+)+"
# The 2001 text's numbers are those beyond 4.7, and any short one that says so.
OF_2001 = re.compile(r"4\.(?:[89]|\d\d)\b(?!\.\d)|4\.\d(?: of 2001| \(2001\))")
PARAGRAPH = re.compile(rf"^[#* -]*({NUMBER})\**\s+\**[A-Z]|^([A-D])\. Settlement", re.MULTILINE)
# A redline's old and new number, run together.
RUN_TOGETHER = {"4.5.87": "4.5.8", "4.5.910": "4.5.10"}
# Each text's paragraphs, as the heading of a table and one of its columns.
TEXTS = {
    "2019-article-4-der-draft": [("The 2019 text", "Section"), ("Section 4.5 in the 2019 text", "Section")],
    "section-4.5-storage": [("Section 4.5 in the storage text and the DER filing", "Storage text")],
    "section-4.5-der-filing": [("Section 4.5 in the storage text and the DER filing", "DER filing")],
    "2001-article-4": [("The 2001 text", "Section")],
}
# These hold no rule, and have prices that look like sections.
NOT_RULES = (ROOT / "assets" / "sample", ROOT / "assets" / "reading")


def section(number, is_of_2001=False):
    """As a path from its text down, so that a parent is a prefix."""
    return ("2001" if is_of_2001 else "later", *re.split(r"[. ]", number)[1:])


def is_within(part, whole):
    return part[: len(whole)] == whole


@dataclass
class Row:
    heading: str
    cells: dict

    @property
    def numbers(self):
        return [self.cells[name] for name in ("Section", "Storage text", "DER filing") if self.cells.get(name)]

    @property
    def sections(self):
        return {section(number, "2001" in self.heading) for number in self.numbers}

    @property
    def files(self):
        return [PAGE.parent / link for link in re.findall(r"\]\((\.\./[^)]+)\)", self.cells["Where"])]


def read_rows():
    for part in PAGE.read_text(encoding="utf-8").split("\n## ")[1:]:
        heading, *lines = part.splitlines()
        table = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line.startswith("|")]
        yield from (Row(heading, dict(zip(table[0], cells, strict=True))) for cells in table[2:])


ROWS = list(read_rows())


@cache
def cited_in(path):
    """`4.6.6.3 to 4.6.6.5` cites the one between as well."""
    text, found = path.read_text(encoding="utf-8"), set()
    for match in re.finditer(rf"(?<![\w.$])({NUMBER})(?= to ({NUMBER})|)", text):
        is_of_2001 = bool(OF_2001.match(text, match.start()))
        first, last = section(match[1], is_of_2001), section(match[2] or match[1], is_of_2001)
        steps = range(int(first[-1]), int(last[-1])) if first[:-1] == last[:-1] else ()
        found |= {first, *((*first[:-1], str(step)) for step in steps)}
    return found


def speaks_of(cited, own):
    """A section as wide as 4.2 stands only for the paragraphs right under it."""
    return is_within(cited, own) or (is_within(own, cited) and (len(cited) > 2 or len(own) == 3))


@pytest.mark.parametrize("row", [row for row in ROWS if row.files], ids=lambda row: f"{row.heading}: {row.numbers[0]}")
def test_a_rows_files_cite_its_section(row):
    sections = row.sections | {section(number) for number in re.findall(NUMBER, row.cells.get("Now", ""))}
    silent = [
        path.resolve().relative_to(ROOT).as_posix()
        for path in row.files
        if not any(speaks_of(cited, own) for cited in cited_in(path) for own in sections)
    ]
    assert silent == []
    assert ".md" in row.cells["Where"], "it names no page of the manual"


def test_a_row_with_no_file_says_why():
    reason = re.compile(r"Heading\.|No rule to compute\.|\*\*Not built:\*\* \w.{30,}")
    assert [row.numbers for row in ROWS if not row.files and not reason.match(row.cells["What is built"])] == []


def test_every_section_that_the_code_cites_has_a_row_that_claims_it():
    built = {own for row in ROWS if row.files for own in row.sections}
    headings = {own for row in ROWS if row.cells["What is built"].startswith("Heading.") for own in row.sections}
    claimed = built | {heading for heading in headings if any(is_within(own, heading) for own in built)}
    unclaimed = {
        (path.relative_to(ROOT).as_posix(), cited)
        for folder in (
            "assets",
            "nysettle",
            "orchestration",
            *(f"dbt_project/{n}" for n in ("macros", "models", "seeds")),
        )
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".py", ".sql", ".yml", ".csv", ".md") and not any(map(path.is_relative_to, NOT_RULES))
        for cited in cited_in(path) - claimed
    }
    assert unclaimed == set()


@pytest.mark.skipif(
    not (SHARED / "tariff").is_dir(), reason="the tariff's texts are not in ../shared, nor ours to ship"
)
@pytest.mark.parametrize("name", TEXTS)
def test_the_rows_are_the_texts_paragraphs(name):
    text = (SHARED / "tariff" / f"{name}.txt").read_text(encoding="utf-8")
    paragraphs = [RUN_TOGETHER.get(number, number) or f"4.18 {letter}" for number, letter in PARAGRAPH.findall(text)]
    listed = [row.cells[column] for heading, column in TEXTS[name] for row in ROWS if row.heading == heading]
    assert sorted(filter(None, listed)) == sorted(paragraphs)
