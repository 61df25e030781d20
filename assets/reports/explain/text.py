"""An explanation as text for a terminal, or as JSON."""

import json
import textwrap
from collections import defaultdict
from collections.abc import Callable
from dataclasses import asdict, replace
from datetime import datetime
from decimal import Decimal
from itertools import groupby
from typing import Any

from assets.common.clock import EASTERN, eastern_text, operating_day
from assets.common.printable import printable
from assets.reports.explain import Explanation
from assets.reports.explain.rows import Interval, Place, shown
from assets.reports.wording import BOOK_NAMES, counted
from assets.store.ledger.versions import ISO, OWN
from assets.tariff.charges import ASSUMPTION_MARK

WIDTH = 118
LABEL_WIDTH = 13
MOST_INTERVALS = 30
MOST_POOL_LINES = 10
MOST_LINE_NUMBERS = 16


def as_json(lines: list[Explanation]) -> str:
    """Decimals are strings, so that no reader turns them into floats unawares."""

    def encoded(value: Any) -> str:
        is_cents = isinstance(value, Decimal) and value.as_tuple().exponent == -2
        return str(value) if is_cents else shown(value)

    return json.dumps([asdict(line) for line in lines], indent=1, default=encoded, ensure_ascii=False)


def as_text(lines: list[Explanation], every_interval: bool = False) -> str:
    first = lines[0]
    text = [
        f"{first.resource_id}, hour beginning {eastern_text(first.hour_beginning)}: "
        f"version {first.version} ({first.stage}), rulebook {first.rulebook}"
    ]
    for line in lines:
        text += ["", *_line(line, every_interval)]
    if len(lines) > 1:
        text.append("")
        totals: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
        for line in lines:
            totals[line.book, line.customer_id] += line.amount_usd
        for (book, customer), total in totals.items():
            where = f" in {BOOK_NAMES[book]}" * (lines[-1].book != ISO)
            text.append(f"Total for the hour{where}: {_money(total, customer)}")
    return "\n".join(printable(row).rstrip() for row in text)


def _money(amount: Decimal, customer: str) -> str:
    return f"{amount:,} USD {'paid to' if amount > 0 else 'charged to' if amount < 0 else 'for'} {customer}"


def _line(line: Explanation, every_interval: bool) -> list[str]:
    estimate = ["ESTIMATE: a schedule stands in for the missing meter."] * line.is_estimate
    cases = dict.fromkeys(case for interval in line.intervals for case in interval.branches)
    reasons = [f"{case.branch}: {case.reason}{ASSUMPTION_MARK * case.is_assumption}" for case in cases]
    rows = line.intervals if every_interval else line.intervals[:MOST_INTERVALS]
    steady, varying = _determinants(line)
    parts = f" Energy {line.energy_usd:,}, losses {line.losses_usd:,}, congestion {line.congestion_usd:,}."
    rounding = f"The exact sum, {line.unrounded_usd:,}, is rounded once, half away from zero, to {line.amount_usd:,}."
    other_side = f" The counterparty is {line.counterparty}." if line.counterparty else ""
    source = f"Tariff section {line.section}." if line.section else "It cites no tariff section."
    parameters = [
        f"{each.name} = {shown(each.value)}{' (overridden)' * each.is_overridden}{ASSUMPTION_MARK * each.is_assumption}"
        for each in line.parameters
    ]
    return [
        f"{line.charge_code}: {_money(line.amount_usd, line.customer_id)}",
        *_labelled("Estimate", estimate),
        *_labelled("Book", [f"Your own, and no part of the ISO's bill.{other_side}"] * (line.book == OWN)),
        *_labelled("Rule", [f"{line.description.removesuffix('.')}. {source}" if line.description else source]),
        *_labelled("Formula", [line.formula]),
        *_labelled("Wording", [line.wording_note]),
        "",
        *_table(line, varying, rows),
        "",
        *_labelled("Rounding", [rounding, parts.strip() * bool(line.losses_usd or line.congestion_usd)]),
        *_labelled("Why", [*_comparisons(line, rows), *reasons]),
        *_labelled("Also", [", ".join(steady)]),
        *_labelled("Parameters", [", ".join(parameters)]),
        *_labelled("Assumed", [", ".join(line.assumptions) or "nothing"]),
        *_labelled("Inputs", _inputs(line.intervals)),
        *_labelled("Pool", _pool(line, every_interval)),
    ]


def _pool(line: Explanation, every_line: bool) -> list[str]:
    if not line.pool_lines:
        return []
    by_charge: dict[str, Decimal] = defaultdict(Decimal)
    for each in line.pool_lines:
        by_charge[each.charge_code] += each.amount_usd
    listed = line.pool_lines if every_line else line.pool_lines[:MOST_POOL_LINES]
    totals = ", ".join(f"{code} {usd:,}" for code, usd in sorted(by_charge.items(), key=lambda pair: -abs(pair[1])))
    hidden = len(line.pool_lines) - len(listed)
    return [
        f"{counted(len(line.pool_lines), 'line')} filled it, with {sum(by_charge.values()):,} USD: {totals}.",
        *(
            f"{each.hour_beginning.astimezone(EASTERN):%H:%M %Z} {each.resource_id} {each.charge_code}: "
            + _money(each.amount_usd, each.customer_id)
            for each in listed
        ),
        f"and {hidden} smaller, which --all shows" * bool(hidden),
    ]


def _labelled(label: str, texts: list[str]) -> list[str]:
    rows = [
        row
        for text in texts
        for row in textwrap.wrap(
            text, WIDTH - LABEL_WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
    ]
    return [f"  {label if index == 0 else '':<{LABEL_WIDTH - 1}}{row}" for index, row in enumerate(rows)]


def _determinants(line: Explanation) -> tuple[list[str], list[str]]:
    """Of those that the formula does not show: the ones that hold throughout, as text, and the others' names."""
    told = {*line.formula.replace("(", " ").replace(")", " ").replace(",", " ").replace("-", " ").split()}
    told |= {"quantity_mw", "price_usd_per_mwh", *(each.name for each in line.parameters)}
    steady, varying = [], []
    for name in dict.fromkeys(name for row in line.intervals for name in row.determinants if name not in told):
        values = {_cell(row.determinants.get(name)) for row in line.intervals}
        if len(values) == 1:
            steady.append(f"{name} = {values.pop()}")
        else:
            varying.append(name)
    return steady, varying


def _cell(value: Any) -> str:
    return "" if value is None else shown(value)


def _span(line: Explanation, rows: list[Interval]) -> Callable[[datetime, datetime], str]:
    """Writes a span as finely as these rows need."""
    has_days = any(operating_day(row.interval_start) != line.operating_day or row.seconds >= 82800 for row in rows)
    has_seconds = any(row.interval_start.second or row.interval_end.second for row in rows)
    clock, to = "%m-%d " * has_days + "%H:%M" + ":%S" * has_seconds, " to " if has_days else "-"
    return lambda start, end: f"{start.astimezone(EASTERN):{clock}}{to}{end.astimezone(EASTERN):{clock}}"


def _comparisons(line: Explanation, rows: list[Interval]) -> list[str]:
    """Intervals that follow one another and say the same are told once."""
    runs: list[Interval] = []
    for row in rows:
        if runs and (runs[-1].comparison, runs[-1].interval_end) == (row.comparison, row.interval_start):
            runs[-1] = replace(runs[-1], interval_end=row.interval_end)
        else:
            runs.append(row)
    span = _span(line, rows)
    return [f"{span(run.interval_start, run.interval_end)}: {run.comparison}" for run in runs if run.comparison]


def _table(line: Explanation, varying: list[str], rows: list[Interval]) -> list[str]:
    # A branch that every interval took is told once, under "Why".
    shared = set.intersection(*({case.branch for case in row.branches} for row in line.intervals)) if rows else set()
    span = _span(line, rows)
    body = [
        [
            span(row.interval_start, row.interval_end),
            row.calculation,
            f"{row.unrounded_usd:,}",
            *(_cell(row.determinants.get(name)) for name in varying),
            ", ".join([c.branch for c in row.branches if c.branch not in shared] + ["estimate"] * row.is_estimate),
        ]
        for row in rows
    ]
    table = [["Interval", "Calculation", "USD", *varying, "Branch" * any(row[-1] for row in body)], *body]
    widths = [max(map(len, cells)) for cells in zip(*table, strict=True)]
    sides = ["<", "<", ">", *">" * len(varying), "<"]
    text = [
        "  " + "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, sides, widths, strict=True))
        for row in table
    ]
    hidden = len(line.intervals) - len(rows)
    return text + [f"  and {hidden} more intervals, which --all shows"] * bool(hidden)


def _inputs(intervals: list[Interval]) -> list[str]:
    places: dict[tuple[str, str], dict[Place, None]] = defaultdict(dict)
    for row in intervals:
        for place in row.inputs:
            places[place.input, place.file][place] = None
    return [f"{name}: {file}, {_line_numbers(list(found))}" for (name, file), found in places.items()]


def _line_numbers(places: list[Place]) -> str:
    """In the intervals' order, with runs as ranges."""
    numbers = list(dict.fromkeys(place.line for place in places))
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])]
    texts = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    if len(texts) > MOST_LINE_NUMBERS:
        texts = [*texts[: MOST_LINE_NUMBERS - 1], "...", texts[-1]]
    further = sum(place.further_rows for place in places)
    more = f" and {further} more {'rows' if further > 1 else 'row'} read with {'them' if numbers[1:] else 'it'}"
    return f"{'lines' if numbers[1:] else 'line'} {', '.join(texts)}{more * bool(further)}"
