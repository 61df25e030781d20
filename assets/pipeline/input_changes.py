"""The inputs that a published day rests on, held against those that a plan now has for it."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path

from assets.common.sql import Connection, literal, parquet_rows
from assets.ingest.archived import Item, ParsedFiles, as_item, content_of
from assets.ingest.inbox import correction_label
from assets.ingest.inputs import DayPlan
from assets.store.home import Home
from assets.store.ledger.freshness import confirmed_inputs
from assets.store.ledger.versions import Version
from assets.store.ledger.views import connect


class InputChange:
    def __init__(self, old: list[Item], plan: DayPlan, parsed: ParsedFiles, connection: Connection) -> None:
        self.connection, self._parsed = connection, parsed
        self.old, self.new = old, list(map(as_item, plan.inputs))
        self._planned = {content_of(as_item(given)): given.table.parquet for given in plan.inputs}
        had = set(map(content_of, old))
        # A file that was replaced is in both.
        self.removed = [item for item in old if content_of(item) not in self._planned]
        self.added = [item for item in self.new if content_of(item) not in had]

    def rows(self, items: list[Item], dataset: str, first: date, last: date) -> str | None:
        """A query of one table's rows on these days, with their correction's `_layer`. None where there is no file."""
        sides = [
            f"""
            select *, {literal("" if (label := correction_label(item["path"])) is None else "/" + label)} as _layer
            from {parquet_rows([path])}
            where coalesce(operating_day <= '{last}', true) and coalesce(last_day >= '{first}', true)
            """
            for item in items
            if item["dataset"] == dataset and (path := self._parquet(item))
        ]
        return " union all by name ".join(sides) or None

    def _parquet(self, item: Item) -> Path | None:
        return self._planned.get(content_of(item)) or self._parsed.parquet(item, self.old)


@contextmanager
def input_change(home: Home, version: Version, plan: DayPlan) -> Iterator[InputChange]:
    with closing(ParsedFiles(home)) as parsed, connect() as connection:
        yield InputChange(confirmed_inputs(home, version), plan, parsed, connection)
