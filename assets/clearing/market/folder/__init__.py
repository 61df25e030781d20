"""Reading a market folder. Its files are parsed once, and a day's rows are taken from them when it is wanted."""

import shutil
import zipfile
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from assets.clearing.market.faults import BadMarket
from assets.clearing.market.folder.corrections import added_blocks, corrected_events, written_out
from assets.clearing.market.folder.standing import STANDING_TABLES, last_bid_days, with_standing
from assets.clearing.market.spans import in_seconds, resolved, seconds_in
from assets.clearing.market.tables import CLEARED_FROM, PASSED_ON, market_datasets
from assets.clearing.nyiso_files import is_nyiso_history
from assets.common.clock import days_between
from assets.common.problems import Problem, Refusal
from assets.ingest.inbox import Entry, correction_label, list_inbox
from assets.ingest.resolving import LISTS, registry_of
from assets.reading import Reading, Table, read_file
from assets.reading.registry import Registry
from assets.reading.rows import output_schema
from assets.tariff.datasets.model import Grid

MATPOWER_SUFFIX = ".m"


@dataclass(frozen=True)
class Source:
    path: str
    # Rows of a higher layer override those of a lower one.
    layer: tuple[bool, bool, str]
    table: Table


class Folder:
    def __init__(self, root: Path, scratch: Path, skip: tuple[Path, ...] = (), overlay: Path | None = None) -> None:
        """`skip` are folders that may lie inside it. The rows of `overlay`, a folder or file, override its own."""
        self.root, self.scratch = root, scratch
        self.problems: list[Problem] = []
        self.matpower: Entry | None = None
        self._sources: dict[str, list[Source]] = defaultdict(list)
        self._empty: dict[str, pl.DataFrame] = {}
        self._standing: dict[date, dict[str, date]] = {}
        entries = [(entry, False) for entry in self._listed(root, skip)]
        if overlay:
            own = self._listed(overlay, skip) if overlay.is_dir() else [Entry(overlay.name, overlay)]
            entries += [(entry, True) for entry in own]
        unknown = [Registry() for _ in entries]
        readings = [self._read(entry, registry) for (entry, _), registry in zip(entries, unknown, strict=True)]
        known = registry_of(table for reading in readings for table in reading.tables)
        for (entry, is_overlay), reading, registry in zip(entries, readings, unknown, strict=True):
            self._take(entry, self._read(entry, known) if registry.was_asked else reading, is_overlay)

    def refuse_if_unreadable(self, days: list[date]) -> None:
        if errors := [each for each in self.problems if each.severity == "error" and any(map(each.touches, days))]:
            raise BadMarket(errors)

    def days_of(self, name: str) -> set[date]:
        """Those that have rows. A day on which loads bid has the suppliers' bids that stand, too."""
        days = self._days_given(name)
        if name == "day_ahead_bids" and self._sources["unit_parameters"]:
            days |= {day for day in self._days_given("block_bids") - days if self._standing_from(day)}
        return days

    def resource_ids(self) -> set[str]:
        """Of every day."""
        tables = [pl.read_parquet(source.table.parquet, glob=False) for source in self._sources["resources"]]
        return {resource_id for table in tables for resource_id in table["resource_id"]}

    def rows(self, name: str, day: date) -> pl.DataFrame:
        """The table's columns as floats, `file`, `line`, and `start` and `end` in seconds from the day's start.

        Spans of one key do not overlap and are cut at midnight, but events are cut only by corrections.
        """
        own = self._rows_given(name, day)
        if name not in STANDING_TABLES:
            return own
        return with_standing(own, day, self._standing_from(day), lambda earlier: self._rows_given(name, earlier))

    def _days_given(self, name: str) -> set[date]:
        return {day for source in self._sources[name] for day in source.table.days or ()}

    def _standing_from(self, day: date) -> dict[str, date]:
        if day not in self._standing:
            found = last_bid_days(day, self._days_given("day_ahead_bids"), self._rows_given)
            if found:
                self.refuse_if_unreadable(days_between(min(found.values()), day))
            self._standing[day] = found
        return self._standing[day]

    def _rows_given(self, name: str, day: date) -> pl.DataFrame:
        dataset, sources = market_datasets()[name], self._sources[name]
        layers = sorted({source.layer for source in sources})
        # A correction on another day may move the start or the end of today's event.
        is_event = dataset.grid is Grid.EVENT
        is_on_day = (pl.col("operating_day") <= day).fill_null(True) & (pl.col("last_day") >= day).fill_null(True)
        scans = [
            pl.scan_parquet(source.table.parquet, glob=False)
            .filter(is_on_day | is_event)
            .with_columns(file=pl.lit(source.path), layer=layers.index(source.layer))
            for source in sources
            if is_event or source.table.days is None or day in source.table.days
        ]
        if not scans and name in self._empty:
            return self._empty[name]
        none = pl.LazyFrame(schema=output_schema(dataset)).with_columns(file=pl.lit(""), layer=0)
        given = pl.concat(scans or [none]).with_columns(pl.col(pl.Decimal).cast(pl.Float64)).collect()
        rows = in_seconds(written_out(given, name), dataset, day)
        if rows.height:
            rows = corrected_events(rows, dataset, seconds_in(day)) if is_event else resolved(rows, dataset, day)
        if name == "block_bids":
            self.problems += [each for each in added_blocks(rows) if each not in self.problems]
        rows = rows.select(*(column.name for column in dataset.columns), "start", "end", "file", "line")
        return rows if scans else self._empty.setdefault(name, rows)

    def _listed(self, root: Path, skip: tuple[Path, ...]) -> list[Entry]:
        if not root.is_dir():
            raise Refusal(f"The market {root} is not a folder. `nysettle init DIR --example market` makes one.")
        listing = list_inbox(root, skip[0] if skip else self.scratch, market_datasets())
        inside = tuple(f"{path.relative_to(root).as_posix()}/" for path in skip if root in path.parents)
        for entry in listing.unrecognised:
            if entry.location.suffix.lower() == MATPOWER_SUFFIX and not entry.path.startswith(inside):
                if self.matpower:
                    self.problems.append(Problem(f"is a second network, beside {self.matpower.path}.", entry.path))
                self.matpower = entry
        self.problems += [
            problem
            for problem in listing.problems
            if not (path := problem.file or "").startswith(inside)
            and not (path.lower().endswith(MATPOWER_SUFFIX) or is_nyiso_history(Path(path).name))
        ]
        return [entry for entry in listing.entries if not entry.path.startswith(inside)]

    def _read(self, entry: Entry, registry: Registry) -> Reading:
        location = entry.location
        if entry.member is not None:
            location = self.scratch / "member"
            try:
                with zipfile.ZipFile(entry.location) as zipped, location.open("wb") as copy:
                    shutil.copyfileobj(zipped.open(entry.member), copy)
            except (zipfile.BadZipFile, EOFError, RuntimeError):
                return Reading([], [Problem("is damaged or encrypted in its zip. Make the zip again.")])
        return read_file(location, entry.name, self.scratch, market_datasets(), registry, entry.layouts)

    def _take(self, entry: Entry, reading: Reading, is_overlay: bool) -> None:
        label = correction_label(entry.path)
        self.problems += map(entry.placed, reading.problems)
        for table in reading.tables:
            path = f"{entry.path} [{table.sheet}]" if table.sheet else entry.path
            self._use(Source(path, (is_overlay, label is not None, label or ""), table))

    def _use(self, source: Source) -> None:
        if (name := source.table.dataset) in (*CLEARED_FROM, *PASSED_ON):
            self._sources[name].append(source)
        elif name not in LISTS:
            message = f"was not used: {name} belongs in an inbox, not in a market folder."
            self.problems.append(Problem(message, source.path, severity="warning"))
