"""Why a line moved between two versions of its day.

The suspects are the changed files, rulebook, parameters and code that can reach the line's charge. Where there is
one, it is the cause. Where there are several, each interval that moved is held against the rows that changed.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from assets.common.clock import DAY, HOUR, day_start
from assets.ingest.archived import file_label, layout_text
from assets.reading.declared.declaration import LAYOUTS_FILE
from assets.reports.diff.inputs import ChangedInputs, ChangedRow
from assets.reports.explain import inputs_by_number
from assets.reports.explain.rows import PLACEHOLDER, Place, places_of, shown
from assets.reports.explain.words import wording_of
from assets.store.ledger.versions import ISO, Version
from assets.tariff.charges import Charge, charges
from assets.tariff.datasets import all_datasets, our_datasets, tariff_datasets
from assets.tariff.datasets.model import Type
from assets.tariff.reach import tables_read_by, words_read_by

PRICE, RULE = "price", "rule"
# The first word that is in the name of a tariff's table gives its cause. Any other is its own cause.
CAUSE_BY_WORD = {
    "rulebook": RULE,
    "threshold": "threshold",
    "prices": PRICE,
    "meter": "meter",
    "schedule": "schedule",
    "events": "event",
    "failed_transactions": "event",
    "resources": "registration",
    "_bids": "bid",
}
RULEBOOK_TABLES = ("rulebook_calendar", "rulebook_parameters")
OF_THE_WHOLE_MARKET = ("pool_shares", "iso_books")

Row = dict[str, Any]
Span = tuple[datetime, datetime]


@dataclass(frozen=True, order=True)
class Cause:
    name: str
    file: str = ""
    detail: str = ""


def cause_of(dataset: str) -> str:
    causes = (cause for word, cause in CAUSE_BY_WORD.items() if word in dataset and dataset in tariff_datasets())
    return next(causes, dataset.replace("_", " "))


class DayChange:
    def __init__(self, old: Version, new: Version, inputs: ChangedInputs, added: Sequence[Charge] = ()) -> None:
        self._charges, self._added = [*charges().values(), *added], {each.charge_code.upper() for each in added}
        self.old, self.new, self.inputs = old.manifest, new.manifest, inputs
        self.numbered = {False: inputs_by_number(old), True: inputs_by_number(new)}
        self._formulas = {
            code: words["formula"] for version in (old, new) for code, words in wording_of(version)["charges"].items()
        }
        self._is_whole_market = any(version.table("pool_lines").exists() for version in (old, new))
        self._suspects: dict[str, set[Cause]] = {}
        self._reaches: dict[tuple[str, object], frozenset[str]] = {}

    def suspects(self, code: str) -> set[Cause]:
        if code not in self._suspects:
            found = self._files(self._tables(code)) | self._rules(code) | self._code
            if len(found) > 1:
                found = self._files(self._with_changed_rows(code)) | self._rules(code) | self._code or found
            # The reach of a rule is read from its text, which can miss what a macro brings in.
            found = found or self._files(list(self.inputs.files)) | self._rules(None)
            self._suspects[code] = found or {Cause("unknown", detail="no input, option or code differs")}
        return self._suspects[code]

    def causes(self, line: Row, old_rows: list[Row], new_rows: list[Row]) -> set[Cause]:
        """For a line with several suspects, from its stored rows in both versions."""
        spans: dict[Span, tuple[list[Row], list[Row]]] = defaultdict(lambda: ([], []))
        for side, rows in enumerate((old_rows, new_rows)):
            for row in rows:
                spans[row["interval_start"], row["interval_end"]][side].append(row)
        code, found, is_explained = line["charge_code"], set(), True
        for span, (old, new) in spans.items():
            if _dollars(old) != _dollars(new):
                cited = self._changed_sources(code, line["resource_id"], span, old, new)
                causes, is_enough = _weighed(cited, self._formulas.get(code, ""), old, new)
                found |= causes
                is_explained &= is_enough
        if found and is_explained:
            return found
        start = line["hour_beginning"]
        whole = min([start, *(span[0] for span in spans)]), max([start + HOUR, *(span[1] for span in spans)])
        read = {
            place.dataset
            for is_new, rows in ((False, old_rows), (True, new_rows))
            for row in rows
            for place in places_of(row, self.numbered[is_new])
        }
        return found | self._indirect(line, whole, found, read)

    def _tables(self, code: str) -> list[str]:
        # In a whole market every line goes into a pool, and the ISO's books close over all of them.
        is_pooled = self._is_whole_market and code in charges() and charges()[code].rule in OF_THE_WHOLE_MARKET
        tables = [name for name in self.inputs.files if name not in RULEBOOK_TABLES]
        if is_pooled:
            return [name for name in tables if name not in self._of_own_book_alone]
        reach = self._reach(code, tables_read_by)
        return [name for name in tables if name in reach or not reach]

    def _reach(self, code: str, read_by: Callable[[str], frozenset[str] | None]) -> frozenset[str]:
        """Of the code's rule in both versions. Empty where one is not at hand, so that everything is a suspect."""
        if (code, read_by) not in self._reaches:
            found = [read_by(each.rule) or frozenset() for each in self._charges if each.charge_code == code]
            self._reaches[code, read_by] = frozenset().union(*found) if all(found) else frozenset()
        return self._reaches[code, read_by]

    @cached_property
    def _of_own_book_alone(self) -> set[str]:
        def read(is_iso: bool) -> set[str]:
            rules = {each.rule for each in self._charges if (each.book == ISO) == is_iso}
            return {table for rule in rules for table in tables_read_by(rule) or ()}

        return (own := read(False)) and own - read(True)

    def _with_changed_rows(self, code: str) -> list[str]:
        """A file that spans many days may have changed only on others."""
        return [table for table in self._tables(code) if (rows := self.inputs.rows(table)) is None or rows.lines]

    def _files(self, tables: list[str]) -> set[Cause]:
        return {self._cause(table, file) for table in tables for file in self.inputs.files[table]}

    @cached_property
    def _removed_files(self) -> set[str]:
        old, new = ({item["path"] for item in manifest["inputs"]} for manifest in (self.old, self.new))
        return old - new

    @cached_property
    def _lacked_extensions(self) -> set[Cause]:
        old, new = ({each["name"] for each in manifest.get("extensions", [])} for manifest in (self.old, self.new))
        return (
            {Cause(RULE, detail=f"the run lacked the extension {', '.join(sorted(old - new))}")} if old - new else set()
        )

    def _cause(self, table: str, file: str) -> Cause:
        if self._lacked_extensions and file in self._removed_files and table not in our_datasets():
            return min(self._lacked_extensions)  # The file may well be there, with nothing to read it.
        relaid = f"its layout in {LAYOUTS_FILE} changed" * (file in self._relaid_files)
        return Cause(cause_of(table), file, f"{file} is gone" * (file in self._removed_files) or relaid)

    @cached_property
    def _relaid_files(self) -> set[str]:
        old, new = ({file_label(item): layout_text(item) for item in each["inputs"]} for each in (self.old, self.new))
        return {file for file in old.keys() & new.keys() if old[file] != new[file]}

    @cached_property
    def _code(self) -> set[Cause]:
        old, new = self.old["code_version"], self.new["code_version"]
        return self._lacked_extensions or (
            {Cause(RULE, detail=f"code {old[:8]} to {new[:8]}")} if old != new else set()
        )

    def _rules(self, code: str | None) -> set[Cause]:
        old, new = self.old["parameters"], self.new["parameters"]
        reach = self._reach(code, words_read_by) if code else None
        moved = [name for name in new if name in old and old[name] != new[name] and (not reach or name in reach)]
        if not moved:
            return set()
        if self.old["rulebook"] != self.new["rulebook"]:
            table, detail = "rulebook_calendar", f"rulebook {self.old['rulebook']} to {self.new['rulebook']}"
        else:
            table = "rulebook_parameters"
            detail = ", ".join(f"{name} {_plain(old[name])} to {_plain(new[name])}" for name in moved)
        return {Cause(RULE, file, detail) for file in self.inputs.files.get(table, [""])}

    def _changed_sources(self, code: str, resource_id: str, span: Span, old: list[Row], new: list[Row]) -> set[Cause]:
        """Of the inputs that an interval cites in either version, those that changed."""
        cited: dict[str, list[tuple[bool, Place]]] = defaultdict(list)
        for is_new, rows in ((True, new), (False, old)):
            for row in rows:
                for place in places_of(row, self.numbered[is_new]):
                    if place.dataset in self.inputs.files:
                        cited[place.dataset].append((is_new, place))
        found: set[Cause] = set()
        for table, places in cited.items():
            changed = self.inputs.rows(table)
            if changed is None:
                found |= {self._cause(table, p.file) for _, p in places if p.file in self.inputs.files[table]}
                continue
            hits = self._rows_near(code, table, resource_id, span)
            for is_new, place in places:
                lines = changed.lines.get((is_new, place.file), set())
                if place.line in lines or (place.further_rows and lines and not changed.by_resource):
                    hits.append(ChangedRow(place.file, is_new, None, None))
            if any(place.further_rows for _, place in places):
                hits += self._rows_near(code, table, None, span)
            found |= self._blamed(table, hits)
        return found

    def _rows_near(self, code: str, table: str, resource_id: str | None, span: Span) -> list[ChangedRow]:
        changed = self.inputs.rows(table)
        if changed is None:
            return []
        start = span[0] - DAY * all_datasets()[table].lookback_days
        rows = [row for row in changed.by_resource.get(resource_id, []) if row.overlaps(start, span[1])]
        # One resource may have many contracts, and a row of another says nothing about this one.
        others = self._added - {code.upper()}
        rows = [row for row in rows if (row.code or "").upper() not in others]
        return [row for row in rows if not (row.market == "real_time" and _is_day_ahead(code))]

    def _blamed(self, table: str, rows: list[ChangedRow]) -> set[Cause]:
        """A row that a correction overrode differs too, but the file that changed is the one to name."""
        if not rows:
            return set()
        touched = [row for row in rows if row.file in self.inputs.files[table]]
        files = {row.file for row in touched if row.is_new} or {row.file for row in touched}
        return {self._cause(table, file) for file in files or self.inputs.files[table]}

    def _indirect(self, line: Row, span: Span, cited: set[Cause], read: set[str]) -> set[Cause]:
        """What moved an interval whose own inputs do not account for it, the most telling evidence first.

        `read` are the tables that any row of the line cites. A model that a rule shares brings in many more.
        """
        code, resource_id = line["charge_code"], line["resource_id"]
        tables = self._tables(code)
        # A rule cites the figures that it uses, but not always the conditions.
        likely = [table for table in tables if table in read or not _holds_figures(table)]
        possible = [table for table in tables if not (_is_day_ahead(code) and _is_real_time(table))]

        day = line["operating_day"]
        looking_back = [table for table in tables if self.inputs.first_day(table) < day]
        earlier = (day_start(min(map(self.inputs.first_day, tables), default=day)), day_start(day))

        def near(among: list[str], owner: str | None, when: Span = span) -> set[Cause]:
            return {c for table in among for c in self._blamed(table, self._rows_near(code, table, owner, when))}

        found = self._rules(code) or near(likely, resource_id) or cited or near(possible, resource_id)
        # Under other code, earlier days may be among the inputs only because that code reads them.
        found = found or near(looking_back, resource_id, earlier) | self._code
        found = found or near(likely, None) or near(tables, resource_id) or near(tables, None)
        return found or self._files([t for t in self._with_changed_rows(code) if t in possible]) or self.suspects(code)


def _holds_figures(table: str) -> bool:
    dataset = all_datasets().get(table)
    return dataset is not None and dataset.has_times and any(each.type == Type.NUMBER for each in dataset.columns)


def _is_day_ahead(code: str) -> bool:
    return code in charges() and charges()[code].market == "day_ahead"


def _is_real_time(table: str) -> bool:
    return table.startswith("real_time") or cause_of(table) == "meter"


def _dollars(rows: list[Row]) -> Fraction:
    return sum((Fraction(row["exact_amount"]) / row["divisor"] for row in rows), Fraction(0))


def _weighed(cited: set[Cause], formula: str, old: list[Row], new: list[Row]) -> tuple[set[Cause], bool]:
    """Keep the changed inputs that fit the formula's numbers that moved, and say whether they account for them."""
    prices = {cause for cause in cited if cause.name == PRICE or cause.name.endswith(" prices")}
    others = cited - prices
    if not old or not new:
        return others or prices, bool(others)
    names = PLACEHOLDER.findall(formula)
    moved = [name for name in names if [row.get(name) for row in old] != [row.get(name) for row in new]]
    if not moved:
        return cited, bool(cited)
    if all("usd_per" in name for name in moved):
        priced = {cause for cause in cited if cause.name not in ("meter", "schedule")}
        return (priced if prices else cited), bool(cited)
    is_same_case = [row.get("branch") for row in old] == [row.get("branch") for row in new]
    if is_same_case and not any("usd" in name for name in moved):
        return others, bool(others)
    return cited, bool(others) or (bool(prices) and all("usd" in name for name in moved))


def _plain(value: Any) -> str:
    is_number = isinstance(value, str) and value.replace(".", "", 1).isdecimal()
    return shown(Decimal(value) if is_number else value)
