"""Statements that say CR and DR, or have a column for each, in place of signs. A credit is paid to the customer."""

import re
from dataclasses import replace

import polars as pl

from assets.reading.findings import Findings
from assets.reading.names import squash
from assets.reading.results import Unreadable
from assets.reading.sheets import Sheet, cell_column

CREDIT, DEBIT = r"(?:cr|credit|c)\.?", r"(?:dr|db|debit|d)\.?"
SIDE_HEADER = re.compile(
    r"drcr|crdr|dc|cd|debitcredit|creditdebit|side|(?:drcr|crdr|debitcredit)?(?:ind(?:icator)?|flag)"
)
PAIR = (re.compile(r"(?:credits?|cr)(?:amount)?(?:usd)?"), re.compile(r"(?:debits?|dr)(?:amount)?(?:usd)?"))
NOT_ZERO = "[1-9]"
MARKED = r"(?i)^\s*(?:(?P<before>[cd]r)\.?\s*(?P<late>[$0-9(-].*?)|(?P<early>.*?[0-9)-])\s*(?P<after>[cd]r)\.?)\s*$"


def with_one_amount(sheet: Sheet) -> Sheet:
    """Joins a column of CR and DR to the amount, or a column of credits to one of debits."""
    keys = [squash(text) for text in sheet.header]
    labels = list(sheet.labels or sheet.header)
    header = list(sheet.header)
    credit, debit = (next((at for at, key in enumerate(keys) if side.fullmatch(key)), None) for side in PAIR)
    side = next((at for at, key in enumerate(keys) if SIDE_HEADER.fullmatch(key)), None)
    batches = list(sheet.batches)
    if "amount_usd" not in header and credit is not None and debit is not None:
        paid, charged = (pl.col(cell_column(at)).fill_null("").str.strip_chars() for at in (credit, debit))
        has_paid, has_charged = paid.str.contains(NOT_ZERO), charged.str.contains(NOT_ZERO)
        amount = (
            pl.when(has_paid & has_charged).then(paid + " CR and " + charged + " DR in one row")
            .when(has_paid).then(paid + " CR")
            .when(has_charged).then(charged + " DR")
            .when(paid != "").then(paid)
            .otherwise(charged)
        )  # fmt: skip
        target, used = credit, debit
        header[credit], labels[credit] = "amount_usd", f"{labels[credit]} or {labels[debit]}"
    elif "amount_usd" in header and side is not None and _says_sides(batches, side):
        target, used = header.index("amount_usd"), side
        given, mark = pl.col(cell_column(target)), pl.col(cell_column(side)).fill_null("").str.strip_chars()
        amount = (
            pl.when(mark.str.contains(f"(?i)^{CREDIT}$")).then(given + " CR")
            .when(mark.str.contains(f"(?i)^{DEBIT}$")).then(given + " DR")
            .otherwise(given + " " + mark)
        )  # fmt: skip
    else:
        return replace(sheet, batches=iter(batches))
    header[used] = labels[used] = ""
    joined = [amount.alias(cell_column(target)), pl.lit(None, pl.String).alias(cell_column(used))]
    return replace(
        sheet,
        header=header,
        labels=labels,
        batches=(batch.with_columns(joined) for batch in batches),
        ends_abruptly=False,
    )


def _says_sides(batches: list[pl.DataFrame], index: int) -> bool:
    return any(batch[cell_column(index)].str.contains(rf"(?i)^\s*(?:{CREDIT}|{DEBIT})\s*$").any() for batch in batches)


def with_signs(sheet: Sheet, amounts: list[int], findings: Findings) -> tuple[Sheet, bool]:
    """Turns the marks in these columns into signs. Also gives whether there were any."""
    names = [cell_column(index) for index in amounts]
    # In a column of dollars, a dash is Excel's zero. It could only otherwise mean no line, which bills the same.
    dashless = pl.col(names).str.replace(r"^\s*[-–—]\s*$", "0")
    batches = [batch.with_columns(dashless) for batch in sheet.batches]
    cells = pl.concat([pl.Series(dtype=pl.String), *(batch[name] for batch in batches for name in names)]).drop_nulls()
    marks = set(cells.to_frame("cell").select(_mark(pl.col("cell"))).to_series().drop_nulls())
    if not marks:
        return replace(sheet, batches=iter(batches)), False
    bare = cells.filter(~cells.str.contains(MARKED) & cells.str.contains(r"^[-+($\s0-9.,)]*[1-9][-$\s0-9.,)]*$"))
    is_signed = bare.str.contains("[-(]").any()
    # Where only credits are marked, the rest are what they are marked off from.
    bare_is_debit = marks == {"cr"} and len(bare) > 0 and not is_signed
    if len(bare) and not is_signed and len(marks) == 2:
        raise Unreadable(f"Some amounts are marked CR and some DR, but {bare[0].strip()} is neither. Mark it too.")
    rest = "" if not len(bare) or is_signed else f" An amount with no mark is {'charged' if bare_is_debit else 'paid'}."
    findings.warn(f"CR is read as paid to the customer and DR as charged, whatever sign a mapping gives.{rest}")

    def signed(cell: pl.Expr) -> pl.Expr:
        parts = cell.str.extract_groups(MARKED).struct
        number = parts.field("late").fill_null(parts.field("early"))
        is_plain = ~number.str.contains(r"[-(]") | ~number.str.contains(NOT_ZERO)
        is_debit = _mark(cell).eq("dr").fill_null(pl.lit(bare_is_debit) & cell.is_in(bare.implode()))
        number = number.fill_null(cell).str.strip_chars()
        # A sign beside a mark could undo it or repeat it, so that cell is left to be refused.
        return (
            pl.when(~is_plain.fill_null(True)).then(cell)
            .when(is_debit & number.str.contains(NOT_ZERO)).then("-" + number)
            .otherwise(number)
        )  # fmt: skip

    signs = [signed(pl.col(name)).alias(name) for name in names]
    return replace(sheet, batches=(batch.with_columns(signs) for batch in batches), ends_abruptly=False), True


def _mark(cell: pl.Expr) -> pl.Expr:
    parts = cell.str.extract_groups(MARKED).struct
    return parts.field("before").fill_null(parts.field("after")).str.to_lowercase()
