"""Warns of a column that is not read, where its cells would change the values. One that holds a term is refused."""

import re

import polars as pl

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.own_headers import misspellings
from assets.reading.layouts.title_and_footer import unit_in, without_unit
from assets.reading.layouts.unapplied_words import EXPORT, MULTIPLIER
from assets.reading.results import quoted
from assets.reading.sheet_layout import Source
from assets.reading.sheets import cell_column
from assets.reading.values.cells import clean

ZERO, ONE = r"[-$(\s]*0*[.,]?0*[)\s]*", r"\s*(?:1(?:[.,]0*)?)?\s*"
# A column's header, the cells that make no difference, and what follows from leaving it out.
KINDS = (
    (
        MULTIPLIER,
        ONE,
        "This multiplier is not applied. If the values do not include it already, declare it in a layout.",
    ),
    (
        rf"{EXPORT}|\b(?:out|to grid|solar)\b",
        ZERO,
        "This column is not read, so energy that flowed the other way is not counted. If it should be, give the "
        "net, or name the two columns import_kwh and export_kwh.",
    ),
    (
        r"\b(?:offset|dst|daylight|utc|gmt)\b",
        r"\s*",
        "This column is not read. If it says which zone the times are in, give them with their UTC offset.",
    ),
    (
        r"\b(?:sign|direction|flow|adjust\w*|credits?|debits?|tax(?:es)?|interest|currency|loss(?:es)?(?! usd))\b",
        rf"{ZERO}|(?i:\s*usd\s*)",
        "This column is not read. If it changes the values, put that into them.",
    ),
)
OTHER_QUANTITY = "This column of power or energy is not read."
UNNAMED = "This column has values but no header, so it is not read."
QUALITY_HEADER = re.compile(r"\b(?:status|quality|flags?|notes?|comments?|remarks?|estimated?|read(?:ing)? type)\b")
DOUBTFUL = (
    r"(?i)\b(?:estimat\w*|missing|invalid|bad|suspect|interpolat\w*|provisional|preliminary|void\w*|no data)\b"
    r"|^\s*e\s*$"
)
TERM = re.compile(
    r"\b(?:cap|ceiling|collar|floor|escalat\w*|shares?|pct|percent\w*|min|minimum|max|maximum|multiplier|valid"
    r"|effective|expir\w*|until)\b|^(?:start|end|date|month|year)$"
)
NO_TERM = re.compile(r"\b(?:notes?|comments?|remarks?|description|memo)\b")
OR_IGNORE = "If it changes no amount, list it under ignore in a layout."


class LeftOut:
    """Looks at the columns that are not read, batch by batch, until each has shown that it matters."""

    def __init__(self, read: Interpretation) -> None:
        dataset, layout, declared, told = read.dataset, read.layout, read.declared, read.told
        self.findings = read.findings
        matters = not dataset.nyiso and (dataset.has_times or dataset.holds_terms or "amount_usd" in layout.columns)
        self.watched = [source for source in layout.unknown if matters and source.header not in told]
        self.holds_terms, self.header_line = dataset.holds_terms, read.sheet.header_line
        self.meant = dict(misspellings(dataset, layout)) if dataset.holds_terms else {}
        self.watched += [layout.unit] if dataset.holds_terms and layout.unit else []
        self.is_wide = bool(layout.step_seconds)
        self.is_of_energy = "amount_usd" not in layout.columns
        has_zone = layout.times.get("time_zone") or not layout.is_clock_time or declared.time_zone
        # What the layout declares is not warned of.
        settled = (
            declared.multiplier is not None,
            read.declares_values or layout.flow == "both",
            has_zone,
            declared.sign is not None or layout.negative,
        )
        self.settled = {message for (_, _, message), is_settled in zip(KINDS, settled, strict=True) if is_settled}
        self.settled |= {OTHER_QUANTITY, UNNAMED} if read.declares_values else set()

    def survey(self, batch: pl.DataFrame) -> None:
        for source in list(self.watched):
            cells, words = batch[cell_column(source.index)], _words(source)
            may_be_term = self.holds_terms and not NO_TERM.search(words) and cells.str.contains(r"\S").any()
            meant = self.meant.get(source.header)
            if may_be_term and (meant or TERM.search(words)):
                advice = f"If it is meant as {meant}, rename it." if meant else "Put it into the other columns."
                refusal = f"This column is not read, so its term would not be applied. {advice} {OR_IGNORE}"
                self.findings.add_for_table(refusal, self.header_line or 1, source.header)
            elif message := self._message(source, cells) or (may_be_term and f"This column is not read. {OR_IGNORE}"):
                self.findings.warn(message, source.header or f"number {source.index + 1}")
            else:
                continue
            self.watched.remove(source)

    def _message(self, source: Source, cells: pl.Series) -> str | None:
        words = _words(source)
        kinds = [(neutral, message) for header, neutral, message in KINDS if re.search(header, words)]
        if not source.header or (
            self.is_of_energy and unit_in(source.header) and not re.search(r"\btotal|\bsum\b", words)
        ):
            kinds.append((ZERO, OTHER_QUANTITY if source.header else UNNAMED))
        if self.is_wide and re.search("[0-9]", words) and cells.str.contains(r"^\s*-?[0-9.,]+\s*$").any():
            kinds.append((ZERO, "This column is not read, since it is not named like the columns of the other times."))
        for neutral, message in kinds[:1]:
            return None if message in self.settled or cells.str.contains(f"^(?:{neutral})$").all() else message
        if QUALITY_HEADER.search(words):
            pattern = DOUBTFUL + r"|^\s*(?:y|yes|true|1)\s*$" * ("estimate" in words)
            if len(marked := cells.filter(cells.str.contains(pattern))):
                return f"Rows that are marked {quoted(clean(marked[0]))} are read like any other."
        return None


def _words(source: Source) -> str:
    return without_unit(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", source.header))
