"""Which input files, and which of their rows, differ between two versions of a day."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property

from assets.common.sql import Connection, literal, parquet_rows
from assets.ingest.archived import Item, ParsedFiles, content_of, file_label
from assets.ingest.inbox import correction_label
from assets.store.ledger.versions import Version
from assets.tariff.datasets import all_datasets
from assets.tariff.other_days import earliest_day_read

# It shares lines out among sub-accounts, and so never moves one.
SPLITS_ONLY = "allocations"


@dataclass(frozen=True)
class ChangedRow:
    file: str
    is_new: bool
    # None where the row holds for whole days; `starts_at` alone is None where only its end is stamped.
    starts_at: datetime | None
    ends_at: datetime | None
    # Where its table holds rows of both markets.
    market: str | None = None
    # Where it is about one contract or charge.
    code: str | None = None

    def overlaps(self, start: datetime, end: datetime) -> bool:
        if self.ends_at is None:
            return True
        return self.ends_at > start and (self.starts_at < end if self.starts_at else self.ends_at <= end)


@dataclass
class ChangedRows:
    """The rows of one table that only one of the two versions had in force."""

    # By whether it is of the new version, and by file.
    lines: dict[tuple[bool, str], set[int]] = field(default_factory=dict)
    # Under None where a row names no resource. Prices are not listed: they are known by their lines.
    by_resource: dict[str | None, list[ChangedRow]] = field(default_factory=lambda: defaultdict(list))


class ChangedInputs:
    def __init__(self, connection: Connection, parsed: ParsedFiles, old: Version, new: Version) -> None:
        self.connection, self.parsed, self.day = connection, parsed, new.day
        self.items: dict[bool, list[Item]] = {False: old.manifest["inputs"], True: new.manifest["inputs"]}
        self._rows: dict[str, ChangedRows | None] = {}

    @cached_property
    def files(self) -> dict[str, list[str]]:
        """For each table, the files that were added, replaced or removed. A mere change of name is none."""
        changed: dict[str, dict[str, None]] = defaultdict(dict)
        for is_new in (True, False):
            others = set(map(content_of, self.items[not is_new]))
            for item in self.items[is_new]:
                if item["dataset"] != SPLITS_ONLY and content_of(item) not in others:
                    changed[item["dataset"]][file_label(item)] = None
        return {dataset: list(labels) for dataset, labels in changed.items()}

    def rows(self, dataset: str) -> ChangedRows | None:
        """None where they cannot be told, for a lost file or a table that this release does not know."""
        if dataset not in self._rows:
            self._rows[dataset] = self._compare(dataset) if dataset in all_datasets() else None
        return self._rows[dataset]

    def first_day(self, dataset: str) -> date:
        """The earliest whose rows of that table the day may read."""
        tables = {item["dataset"] for items in self.items.values() for item in items}
        return earliest_day_read(dataset, self.day, tables) if dataset in all_datasets() else self.day

    def _compare(self, name: str) -> ChangedRows | None:
        dataset, sides = all_datasets()[name], []
        first = self.first_day(name)
        for is_new, items in self.items.items():
            for item in (each for each in items if each["dataset"] == name):
                if (path := self.parsed.parquet(item, items)) is None:
                    return None
                label = correction_label(item["path"])
                sides.append(f"""
                    select *, {is_new} as _is_new, {literal(file_label(item))} as _file,
                        {literal("" if label is None else "/" + label)} as _layer
                    from {parquet_rows([path])}
                    where coalesce(operating_day <= '{self.day}', true) and coalesce(last_day >= '{first}', true)
                """)
        times = ["starts_at", "ends_at"] if dataset.has_times else []
        # A row of dated values whose range of days was only lengthened or cut says the same about this day.
        when = times or [f"greatest(operating_day, date '{first}')", f"least(last_day, date '{self.day}')"]
        key = ", ".join([*(f'"{column}"' for column in dataset.key), *when])
        values = ", ".join([*(f'"{c.name}"' for c in dataset.columns if c.name != "price_version"), *when])
        self.connection.execute(f"""
            create or replace temp table changed_rows as
            with in_force as (
                from ({" union all by name ".join(sides)})
                qualify _layer = max(_layer) over (partition by _is_new, {key})
            )
            from in_force
            window same_values as (partition by {values})
            qualify bool_and(_is_new) over same_values = bool_or(_is_new) over same_values
        """)
        found = ChangedRows()
        query = "select _is_new, _file, list(line) from changed_rows group by all order by 1 desc, 2"
        for is_new, file, lines in self.connection.execute(query).fetchall():
            found.lines[is_new, file] = set(lines)
        if not dataset.nyiso:
            names = {column.name for column in dataset.columns}
            resource, market = (name if name in names else "null" for name in ("resource_id", "market"))
            code = next((name for name in ("contract_id", "charge_code") if name in names), "null")
            span = ", ".join(times or ["null"] * 2)
            query = f"select distinct {resource}, _file, _is_new, {span}, {market}, {code}::varchar from changed_rows"
            for resource_id, *row in self.connection.execute(query).fetchall():
                found.by_resource[resource_id].append(ChangedRow(*row))
        return found
