"""The files that a batch of days would publish. A query costs more than a small day does, so each serves the batch."""

import re
from collections import defaultdict
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from assets.common.sql import Connection, column, parquet_rows, records, scalar, write_parquet, write_parquet_by_day
from assets.store.day_files import column_types, file_of, has_day_files, typed_as
from assets.store.ledger.versions import RULE_COLUMNS
from assets.tariff.charges import Charge

HOURLY_COLUMNS = """
    operating_day, hour_beginning, customer_id, resource_id, charge_code, quantity_mwh, amount_usd, energy_usd,
    losses_usd, congestion_usd, rulebook, is_estimate
"""
# Readers count on these two, even where a day has no lines.
ALWAYS_WRITTEN = ("lines_by_hour", "rule_lines")
# This only saves `pnl` time, and would cost a run that has no own book a twentieth of its own.
BESIDE_OWN_LINES = ("day_ahead_positions",)
RULES = "select table_name from information_schema.tables where table_schema = 'rules'"
DECIMAL = re.compile(r"DECIMAL\((\d+),(\d+)\)")

# By the name that each has in a version.
Files = dict[str, Path]


class BatchFiles:
    """A mart is written only once it is asked for, so days that turn out unchanged cost little."""

    def __init__(self, connection: Connection, days: list[date], folder: Path, marts: list[str]) -> None:
        self.connection, self.days, self.folder = connection, days, folder
        self.marts = (*ALWAYS_WRITTEN, *marts)
        self._written: dict[str, dict[date, Files]] = {}
        self._of_days = f"operating_day between '{days[0]}' and '{days[-1]}'"
        folder.mkdir()

    def of(self, mart: str, day: date) -> Files:
        if mart not in self.marts or (mart in BESIDE_OWN_LINES and not self.of("own_lines_by_hour", day)):
            return {}
        if mart not in self._written:
            self._written[mart] = self._write(mart)
        return self._written[mart][day]

    @cached_property
    def parameters(self) -> dict[date, dict[str, Any]]:
        rows = records(self.connection, f"from raw.rulebooks where {self._of_days}")
        return {row.pop("operating_day"): row for row in rows}

    @cached_property
    def totals(self) -> dict[date, dict[str, Any]]:
        query = f"""
            select
                operating_day,
                count(charge_code) as lines,
                coalesce(sum(amount_usd), 0) as amount_usd,
                coalesce(bool_or(is_estimate), false) as is_estimate
            from raw.days left join {self._rows("lines_by_hour")} using (operating_day)
            group by operating_day
        """
        return {row.pop("operating_day"): row for row in records(self.connection, query)}

    @cached_property
    def rule_columns(self) -> list[str]:
        return self.connection.sql(f"from {self._rows('rule_lines')}").columns

    @cached_property
    def cases(self) -> dict[date, list[tuple[Any, ...]]]:
        """Each charge code that a day's lines have, followed by branches that they take."""
        found = defaultdict(list)
        for rows in filter(None, map(self._rows, ("rule_lines", "own_rule_lines"))):
            query = f"select distinct operating_day, charge_code, columns('branch$') from {rows}"
            for day, *row in self.connection.execute(query).fetchall():
                found[day].append(tuple(row))
        return found

    @cached_property
    def added_charges(self) -> dict[date, list[Charge]]:
        found, rows = defaultdict(list), self._rows("added_codes")
        for row in records(self.connection, f"from {rows}") if rows else ():
            found[row.pop("operating_day")].append(Charge(**row, rulebooks=()))
        return found

    def _rows(self, mart: str) -> str | None:
        files = [path for day in self.days for _, path in sorted(self.of(mart, day).items())]
        return parquet_rows(files, by_name=len(files) > len(self.days)) if files else None

    def _write(self, mart: str) -> dict[date, Files]:
        table, name, first = f"marts.{mart}", f"{mart}.parquet", self.days[0]
        query = f"select {HOURLY_COLUMNS if mart == 'lines_by_hour' else '*'} from {table} where {self._of_days}"
        if mart == "rule_lines" and has_day_files(self.connection):
            return {first: self._of_each_rule(first) | {RULE_COLUMNS: self._file(f"{query} limit 0", RULE_COLUMNS)}}
        found = self._split(query, mart)
        for day in self.days:
            if day not in found and mart in ALWAYS_WRITTEN:
                found[day] = self._file(f"{query} limit 0", f"{day}.{name}")
        return {day: {name: found[day]} if day in found else {} for day in self.days}

    def _of_each_rule(self, day: date) -> Files:
        """Most cells of the union are null, and a null takes nearly as long to write as a number."""
        united, files = column_types(self.connection, "marts.rule_lines"), {}
        for rule in column(self.connection, RULES):
            table, name = f"rules.{rule}", f"rule_lines.{rule}.parquet"
            if scalar(self.connection, f"select exists (from {table} where {self._of_days})"):
                own, stored = column_types(self.connection, table), file_of(self.connection, table, day)
                if stored and all(_only_widens(kind, united[each]) for each, kind in own.items()):
                    files[name] = stored
                else:
                    rows = typed_as({each: united[each] for each in own}, f"from {table} where {self._of_days}")
                    files[name] = self._file(rows, name)
        return files

    def _split(self, query: str, mart: str) -> dict[date, Path]:
        """A file for each day that has rows."""
        if len(self.days) == 1:
            path = self.folder / f"{mart}.parquet"
            return {self.days[0]: path} if write_parquet(self.connection, query, path) else {}
        write_parquet_by_day(self.connection, query, self.folder / mart)
        pieces = {day: list((self.folder / mart / f"operating_day={day}").glob("*")) for day in self.days}
        return {
            day: self._file(f"from {parquet_rows(paths)}", f"{day}.{mart}.parquet") if paths[1:] else paths[0]
            for day, paths in pieces.items()
            if paths
        }

    def _file(self, query: str, name: str) -> Path:
        write_parquet(self.connection, query, self.folder / name)
        return self.folder / name


def _only_widens(kind: str, wanted: str) -> bool:
    """Between decimals of different places, DuckDB may drop some to make room for whole digits."""
    ours, theirs = DECIMAL.fullmatch(kind), DECIMAL.fullmatch(wanted)
    return ours[2] == theirs[2] and int(ours[1]) <= int(theirs[1]) if ours and theirs else kind == wanted
