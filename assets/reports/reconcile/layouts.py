"""Reading a statement, long or wide, by hour, day or period, into one row for each amount."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import polars as pl

from assets.common.problems import Problem, Refusal
from assets.reading.declared.declaration import UNDECLARED, Declaration
from assets.reading.declared.layouts_file import is_sheet
from assets.reading.files import naming_surprises
from assets.reading.findings import Findings
from assets.reading.layouts.declaring.columns import SPAN, declared_score, named_as_declared, place_of_column
from assets.reading.layouts.own_headers import TIME_HEADERS
from assets.reading.layouts.times.hour_columns import count_hour_headers, find_grid, hour_headers
from assets.reading.layouts.times.utility_headers import OFFSET_HEADER, role_of
from assets.reading.layouts.title_and_footer import zone_in
from assets.reading.names import squash
from assets.reading.registry import Registry
from assets.reading.results import Unreadable
from assets.reading.rows import without_filler
from assets.reading.sheets import UNREAD, Sheet, cell_column, peek
from assets.reading.tables import read_table
from assets.reports.reconcile.files import open_sheets, place_of, refuse_errors, spellings, translated
from assets.reports.reconcile.left_unsaid import (
    PERIOD_HEADERS,
    lacks_resources,
    period_timing,
    refuse_unread_keys,
    with_stand_ins,
)
from assets.reports.reconcile.mapping import IGNORE, Mapping
from assets.reports.reconcile.sides import with_one_amount, with_signs
from assets.tariff.datasets.model import Column, Dataset, Grid, Timing, Type

COLUMNS = {
    "resource_id": ("resource", "resource_name"),
    "customer_id": ("customer", "customer_name"),
    "charge_code": ("billing_code", "bill_code", "code", "charge", "charge_type"),
    "amount_usd": ("amount", "usd", "dollars"),
    "quantity_mwh": ("quantity", "mwh"),
    "quantity_kwh": ("kwh",),
    "price_usd_per_mwh": ("price", "price_mwh", "price_usd", "lbmp"),
}
HEADERS = spellings({**TIME_HEADERS, **COLUMNS, "hour": ()})
SIDES = spellings({"credit": (), "debit": (), "side": ()})
HOUR_ROLES = {"hour_beginning", "hour_ending", "hour"}
SPAN_ROLES = {"start", "end", "interval_end"}
MEASURES = ("amount_usd", "quantity_mwh", "price_usd_per_mwh")
GRAINS = ("hourly", "daily", "period")


@dataclass(frozen=True)
class Statement:
    # place, line, operating_day, last_day, hour_beginning, part, customer_id, resource_id, billing_code and the
    # MEASURES. A total for all resources has no resource_id, and one for whatever days are compared has no days.
    rows: pl.DataFrame
    is_hourly: bool
    warnings: list[Problem]


def read_statement(
    path: Path,
    mapping: Mapping,
    sheet_name: str | None = None,
    layouts: Sequence[Declaration] = (),
    of_changes: bool = False,
) -> Statement:
    def score(cells: Sequence[str]) -> int:
        return max(declared_score(one, partial(_score, mapping))(cells) for one in layouts or [UNDECLARED])

    problems: list[Problem] = []
    frames: dict[str, list[pl.DataFrame]] = {}
    try:
        with naming_surprises():
            sheets = open_sheets(path, score)
    except Unreadable as cause:
        raise Refusal(str(Problem(str(cause), path.name, cause.line, cause.column)).removeprefix("error: ")) from None
    if sheet_name is not None:
        sheets = [sheet for sheet in sheets if sheet.name == sheet_name]
    if layouts and sheets and not (sheets := [sheet for sheet in sheets if _layout_of(sheet, layouts)]):
        raise Refusal(f"{path.name} has no filled sheet {layouts[0].sheet!r}, which {layouts[0].name} names.")
    if not sheets:
        raise Refusal(f"{path.name} has no filled sheet" + (f" called {sheet_name!r}." if sheet_name else "."))
    fitting = [sheet for sheet in sheets if score(sheet.header) > 2]
    fitting = fitting or [sheet for sheet in sheets if score(sheet.header) == 2] or sheets[:1]
    for sheet in sheets:
        findings = Findings(place_of(path, sheet), None)
        try:
            if sheet in fitting:
                with naming_surprises():
                    grain, rows = _read_sheet(sheet, mapping, findings, _layout_of(sheet, layouts), of_changes)
                frames.setdefault(grain, []).append(rows)
            else:
                findings.add("It has no statement's header, so it is not read.", severity="warning")
        except Unreadable as cause:
            findings.add_unreadable(cause)
        problems += findings.problems()
    refuse_errors(problems)
    finest, *coarser = sorted(frames, key=GRAINS.index)
    for grain in coarser:
        summary = pl.concat(frames[grain])
        if grain == "daily" and not summary["resource_id"].is_null().all():
            raise Refusal(
                f"{path.name} has both hourly and daily sheets, which may repeat each other. Add --sheet NAME."
            )
        message = "It has only totals, and another sheet has more detail, so it is not read."
        problems += [
            Problem(message, place, severity="warning") for place in summary["place"].unique(maintain_order=True)
        ]
    return Statement(pl.concat(frames[finest]), finest == "hourly", problems)


def _layout_of(sheet: Sheet, layouts: Sequence[Declaration]) -> Declaration:
    return next((one for one in layouts if not sheet.name or is_sheet(one, sheet.name)), UNDECLARED)


def _score(mapping: Mapping, cells: Sequence[str]) -> int:
    known = len({HEADERS.get(squash(text)) or _time_role(text) for text in cells} - {None})
    return known and known + count_hour_headers(cells) + sum(bool(mapping.look_up(text)[0]) for text in cells)


def _dataset(timing: Timing, is_wide: bool, has_customers: bool, is_of_totals: bool = False) -> Dataset:
    return Dataset(
        "a statement",
        "The ISO's amounts.",
        timing,
        Grid.HOUR if timing in (Timing.HOURS, Timing.SERIES) else Grid.DAY,
        ("resource_id", "charge_code"),
        (
            Column("resource_id", Type.TEXT, "Blank in a customer's total.", optional=is_of_totals, may_be_blank=True),
            Column("charge_code", Type.TEXT, "Ours, or a billing code of the mapping."),
            Column("customer_id", Type.TEXT, "Who is billed.", optional=not has_customers),
            Column("amount_usd", Type.NUMBER, "Positive is paid to the customer.", may_be_blank=is_wide),
            Column("quantity_mwh", Type.NUMBER, "Of either sign.", optional=True),
            Column("price_usd_per_mwh", Type.NUMBER, "The price that was applied.", optional=True),
            Column("part", Type.TEXT, "Tells the intervals of one hour apart.", optional=True),
        ),
    )


def _time_role(header: str) -> str | None:
    """Also where the header names a zone, like `Hour Beginning (UTC)`."""
    if header in (*TIME_HEADERS, "hour"):
        return header
    if header == SPAN:
        return "start"
    return "time_zone" if OFFSET_HEADER.fullmatch(squash(header)) else role_of(zone_in(header)[1])


def _read_sheet(
    sheet: Sheet, mapping: Mapping, findings: Findings, declared: Declaration, of_changes: bool
) -> tuple[str, pl.DataFrame]:
    """With one of the GRAINS."""
    sheet = named_as_declared(sheet, _dataset(Timing.HOURS, False, False), declared, HEADERS | SIDES | PERIOD_HEADERS)
    sheet = with_one_amount(with_stand_ins(translated(sheet, HEADERS), of_changes))
    cells, sheet = peek(sheet)
    is_of_totals = lacks_resources(sheet, declared)
    if period := period_timing(sheet, cells, list(map(_time_role, sheet.header))):
        sheet = translated(sheet, PERIOD_HEADERS)
    names = {_time_role(text) or text for text in sheet.header} | declared.constants.keys()
    has_hour_columns = bool(hour_headers(sheet.header)) and "charge_code" in names and not names & HOUR_ROLES
    has_code_columns = "charge_code" not in names and any(mapping.look_up(text)[0] for text in sheet.header)
    if names & HOUR_ROLES and names & SPAN_ROLES:
        sheet = _as_parts_of_hours(sheet)
    if has_code_columns:
        sheet = _one_row_per_code(sheet, mapping, findings, declared)
    elif has_hour_columns:
        # Beside a column for each hour, these are the day's. Only its amount can be held against them.
        sheet = _renamed(sheet, dict.fromkeys([*MEASURES[1:], "quantity_kwh"], "day's"))
    amounts = [index for index, name in enumerate(sheet.header) if name == "amount_usd" or squash(name) == "total"]
    sheet, has_sides = with_signs(
        sheet, amounts + list(hour_headers(sheet.header) if has_hour_columns else []), findings
    )
    is_hourly = has_hour_columns or bool(names & (HOUR_ROLES | SPAN_ROLES)) or not ("day" in names or period)
    has_parts = has_hour_columns and find_grid(sheet, findings.file).step_seconds < 3_600
    timing = Timing.SERIES if has_parts else Timing.HOURS if is_hourly else period or Timing.DAY
    dataset = _dataset(timing, has_hour_columns or has_code_columns, "customer_id" in names, is_of_totals)
    # A billing code that is called Total is no total.
    codes = Registry(aliases={code: [code] for code in mapping.targets})
    with tempfile.TemporaryDirectory() as folder:
        rows = pl.read_parquet(read_table(dataset, sheet, Path(folder), findings, codes, declared).parquet, glob=False)
    if has_parts:
        rows = rows.with_columns(pl.col("starts_at").dt.truncate("1h"), part=pl.col("starts_at").dt.to_string("%M"))
    # A blank cell of a wide statement is a line that the statement does not have.
    rows = rows.filter(pl.col("amount_usd").is_not_null()).select(
        pl.lit(findings.file).alias("place"),
        "line",
        "operating_day",
        pl.col("last_day" if period else "operating_day").alias("last_day"),
        (pl.col("starts_at") if is_hourly else pl.lit(None, pl.Datetime("us", "UTC"))).alias("hour_beginning"),
        "part",
        "customer_id",
        "resource_id",
        pl.col("charge_code").alias("billing_code"),
        *MEASURES,
    )
    if has_sides:
        # CR and DR have given the direction. The mapping's sign, which is applied later, must not turn it again.
        turned = [code for code in rows["billing_code"].unique() if mapping.look_up(code)[1] < 0]
        amount = pl.col("amount_usd")
        rows = rows.with_columns(pl.when(pl.col("billing_code").is_in(turned)).then(-amount).otherwise(amount))
    if is_of_totals or period:
        refuse_unread_keys(rows, sheet, {*HEADERS.values(), *PERIOD_HEADERS.values(), *names & {*TIME_HEADERS}})
    return "hourly" if is_hourly else "period" if period else "daily", rows


def _as_parts_of_hours(sheet: Sheet) -> Sheet:
    """Intervals, as in our own export: they add up to their hour, and their prices are not the hour's."""
    labels = sheet.labels or sheet.header
    spans = [index for index, name in enumerate(sheet.header) if _time_role(name) in SPAN_ROLES]
    telling = [*spans, *(index for index, label in enumerate(labels) if label == "branch")]
    part = pl.concat_str(map(cell_column, telling), separator=" ", ignore_nulls=True).alias(cell_column(spans[0]))
    unread = [*(sheet.header[index] for index in spans), "price_usd_per_mwh"]
    names = dict.fromkeys(unread, "interval's") | {sheet.header[spans[0]]: "part"}
    return replace(_renamed(sheet, names), batches=(batch.with_columns(part) for batch in sheet.batches))


def _renamed(sheet: Sheet, names: dict[str, str]) -> Sheet:
    """A column that gets a name which is none of ours is not read, and no warning tells of it."""
    header = [names.get(name, name) for name in sheet.header]
    labels = [names.get(name, label) for name, label in zip(sheet.header, sheet.labels or sheet.header, strict=True)]
    return replace(sheet, header=header, labels=labels)


def _one_row_per_code(sheet: Sheet, mapping: Mapping, findings: Findings, declared: Declaration) -> Sheet:
    """Every column that says neither who nor when is a billing code, so that an unknown one is reported."""
    labels = sheet.labels or sheet.header
    keys = {"part", "interval's", "resource_id", "customer_id", UNREAD, *PERIOD_HEADERS.values()}
    picking = {place_of_column(sheet, header, declared) for header in (*declared.keep, *declared.negative)}
    kept = [index for index, name in enumerate(sheet.header) if name in keys or _time_role(name) or index in picking]
    codes = {index: labels[index].strip() or f"column {index + 1}" for index in range(len(labels)) if index not in kept}
    # These may hold text, such as a name, so they are never read as amounts.
    if ignored := [codes.pop(index) for index in list(codes) if mapping.look_up(codes[index])[0] == IGNORE]:
        findings.add(f"The mapping ignores the columns {', '.join(ignored)}.", severity="warning")
    if not codes:
        raise Unreadable("The mapping ignores every column of amounts.", sheet.header_line)

    def batches() -> Iterator[pl.DataFrame]:
        for cells in sheet.batches:
            batch = without_filler(cells, labels)
            shared = [pl.col(name) for name in ("line", "fault") if name in batch.columns]
            shared += [pl.col(cell_column(old)).alias(cell_column(new)) for new, old in enumerate(kept)]
            by_code = [
                batch.with_columns(code=pl.lit(code)).select(
                    *shared,
                    pl.col("code").alias(cell_column(len(kept))),
                    pl.col(cell_column(index)).alias(cell_column(len(kept) + 1)),
                )
                for index, code in codes.items()
            ]
            yield pl.concat(by_code).sort("line", maintain_order=True)

    header = [*(sheet.header[index] for index in kept), "charge_code", "amount_usd"]
    shown = [*(labels[index] for index in kept), "charge_code", "of a billing code (map a column of text to ignore)"]
    return replace(sheet, header=header, labels=shown, batches=batches(), ends_abruptly=False)
