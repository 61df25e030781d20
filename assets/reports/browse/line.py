"""One hourly line: its explanation, and what each version of its day made of it."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from assets.common.sql import literal, records
from assets.reports.browse.bill import Bill
from assets.reports.browse.digests import LINES, MOVES, MWH, USD
from assets.reports.browse.listing import Listing, Row, listing_of
from assets.reports.browse.shelf import Reading, each_of
from assets.reports.explain import Explanation, explanations, with_pool
from assets.reports.explain.rows import Interval, Place, determinants_text
from assets.store.ledger.versions import ISO, versions_of
from assets.store.ledger.views import rows_of

KEY = ("hour_beginning", "customer_id", "resource_id", "charge_code", "counterparty")


def _is(line: Explanation) -> str:
    return " and ".join(f"{name} is not distinct from {literal(getattr(line, name))}" for name in (*KEY, "book"))


def explained(bill: Bill, row: Row) -> Explanation:
    """For a row of the bill's lines."""
    [version] = (replace(each, book=row["book"]) for each in bill.versions if each.day == row["operating_day"])
    # With `=`, so that the files' statistics let most of them go unread.
    tests = [f"{name} = {literal(row[name])}" for name in KEY[:4]]
    tests += [f"counterparty is not distinct from {literal(row['counterparty'])}"] * (version.book != ISO)
    lines, rules = (
        f"from ({rows_of([version], table)}) where {' and '.join(tests)}" for table in ("lines_by_hour", "rule_lines")
    )
    [line] = explanations(bill.connection, lines, rules, {version.day: version})
    return with_pool(version, line) if version.book == ISO else line


def why(interval: Interval) -> list[str]:
    return [*filter(None, [interval.comparison]), *(case.reason for case in interval.branches)]


def intervals_of(reading: Reading, line: Explanation) -> Listing:
    """A reason that holds throughout is left to `shared_reasons`."""
    shared = shared_reasons(line)
    columns = """
        interval_start timestamptz, interval_end timestamptz, calculation varchar, unrounded_usd decimal(24, 6),
        why varchar, determinants varchar, is_assumption boolean, is_estimate boolean
    """
    rows = [
        vars(each)
        | {
            "why": " ".join(reason for reason in why(each) if reason not in shared),
            "determinants": determinants_text(each),
            "is_assumption": any(case.is_assumption for case in each.branches),
        }
        for each in line.intervals
    ]
    return listing_of(reading.connection, "line_intervals", columns, rows)


def shared_reasons(line: Explanation) -> list[str]:
    reasons = list(map(why, line.intervals))
    return [reason for reason in (reasons[0] if reasons else []) if all(reason in own for own in reasons)]


def largest_interval(line: Explanation) -> Interval | None:
    """Where its comparison is not one of the `shared_reasons`, and so would go unsaid above the table."""
    largest = max(line.intervals, key=lambda each: abs(each.unrounded_usd), default=None)
    return largest if largest and largest.comparison not in ("", *shared_reasons(line)) else None


def sources_of(reading: Reading, line: Explanation) -> Listing:
    """Each row of a file that the line rests on, with the intervals that read it."""
    read_in: dict[Place, list[Interval]] = defaultdict(list)
    for interval in line.intervals:
        for place in interval.inputs:
            read_in[place].append(interval)
    columns = """
        input varchar, file varchar, line integer, further_rows integer, interval_start timestamptz,
        interval_end timestamptz, _is_archived boolean
    """
    rows = [
        vars(place)
        | {"interval_start": own[0].interval_start, "interval_end": own[-1].interval_end}
        | {"input": place.input.replace("_", " "), "_is_archived": bool(place.dataset)}
        for place, own in read_in.items()
    ]
    return listing_of(reading.connection, "line_sources", columns, rows)


def pool_of(reading: Reading, line: Explanation) -> Listing:
    columns = (
        f"hour_beginning timestamptz, customer_id varchar, resource_id varchar, charge_code varchar, amount_usd {USD}"
    )
    return listing_of(reading.connection, "line_pool", columns, map(vars, line.pool_lines))


def history_of(reading: Reading, line: Explanation) -> Listing:
    """A row for each version of the day. Its amount is empty where it has no such line."""
    versions = versions_of(reading.home, line.operating_day)
    amounts = (
        f"select version, amount_usd, quantity_mwh, is_estimate from {reading.kept(LINES, each_of(versions))['lines']}"
    )
    held = {row["version"]: row for row in records(reading.connection, f"{amounts} where {_is(line)}")}

    def amount(number: int) -> object:
        return held.get(number, {}).get("amount_usd", 0)

    pairs = [(old, new) for old, new in pairwise(versions) if amount(old.number) != amount(new.number)]
    moves = f"select new_version, difference_usd, cause, file, detail from {reading.kept(MOVES, pairs)['moved']}"
    moved = {row["new_version"]: row for row in records(reading.connection, f"{moves} where {_is(line)}")}
    columns = f"""
        version integer, stage varchar, published_at timestamptz, quantity_mwh {MWH}, amount_usd {USD},
        difference_usd {USD}, cause varchar, file varchar, detail varchar, is_estimate boolean
    """
    rows = [
        {"version": each.number, "stage": each.manifest["stage"]}
        | {"published_at": each.published_at.replace(microsecond=0)}
        | held.get(each.number, {"detail": "It has no such line."})
        | moved.get(each.number, {})
        for each in versions
    ]
    return listing_of(reading.connection, "line_history", columns, rows)
