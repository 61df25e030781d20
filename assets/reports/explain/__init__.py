"""An hourly amount, down to its intervals and source rows. It reads what was stored and computes no rule."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

from assets.common.clock import eastern_text, operating_day
from assets.common.problems import Refusal
from assets.common.sql import Connection, insert_rows, records
from assets.reports.explain.lookup import (
    LineKey,
    as_spelt,
    chosen_version,
    lines_of_day,
    month_end_hint,
    parse_hour,
    why_no_line,
)
from assets.reports.explain.pools import PoolLine, lines_of_pool
from assets.reports.explain.rows import PLACEHOLDER, Interval, determinants_text, dollars, interval_of, shown
from assets.reports.explain.words import wording_note, wording_of
from assets.store.home import Home
from assets.store.ledger.catalogue import catalogue
from assets.store.ledger.versions import BOTH, ISO, OWN, Version, in_book
from assets.store.ledger.views import book_columns, book_of, open_ledger, with_own_lines
from assets.tariff.wording import ChargeWords

EVIDENCE_COLUMNS = (
    "operating_day",
    "hour_beginning",
    "customer_id",
    "resource_id",
    "charge_code",
    "version",
    "rulebook",
    "section",
    "interval_start",
    "interval_end",
    "seconds",
    "formula",
    "calculation",
    "unrounded_usd",
    "branch",
    "reason",
    "is_assumption",
    "is_estimate",
    "determinants",
    "inputs",
)
UNKNOWN_CHARGE = ChargeWords(
    description="A charge whose wording was not kept", section="unknown", formula="", is_assumption=False, parameters=[]
)


@dataclass(frozen=True)
class Parameter:
    name: str
    value: Any
    description: str
    is_assumption: bool
    # The user gave another value than the rulebook's.
    is_overridden: bool


@dataclass(frozen=True)
class Explanation:
    operating_day: date
    hour_beginning: datetime
    customer_id: str
    resource_id: str
    charge_code: str
    description: str
    section: str
    rulebook: str
    version: int
    stage: str
    formula: str
    quantity_mwh: Decimal | None
    unrounded_usd: Decimal
    amount_usd: Decimal
    energy_usd: Decimal
    losses_usd: Decimal
    congestion_usd: Decimal
    is_estimate: bool
    is_assumption: bool
    # Each as `charge NAME`, `branch NAME` or `parameter NAME`.
    assumptions: list[str]
    parameters: list[Parameter]
    intervals: list[Interval]
    # Says so where the formula and reasons may not be those of the code that settled the version.
    wording_note: str = ""
    # For a share in a whole market. Only `explain` fills it.
    pool_lines: list[PoolLine] = field(default_factory=list)
    book: str = ISO
    counterparty: str | None = None


def explain(
    home: Home, resource_id: str, hour: datetime | str, charge_code: str | None = None, version: int | None = None
) -> list[Explanation]:
    """One explanation for each line of the resource's hour, the ISO's first. A Refusal where there is none."""
    moment = parse_hour(hour if isinstance(hour, str) else hour.isoformat())
    chosen = chosen_version(home, operating_day(moment), version)
    lines = lines_of_day(replace(chosen, book=BOTH), resource_id)
    code = as_spelt(charge_code, [line.charge_code for line in lines]) if charge_code else None
    keys = [key for key in lines if key.hour_beginning == moment and code in (None, key.charge_code)]
    if not keys:
        is_on_this_day = any(line.charge_code == code for line in lines)
        hint = "" if is_on_this_day else month_end_hint(home, chosen.day, resource_id, code)
        # A monthly code of the user's is known only to the month's last day.
        raise Refusal(why_no_line(lines, moment, code, [code] if code and hint else catalogue([chosen])) + hint)
    # Book by book, so that a user's columns cannot change the types of ours.
    own = explain_lines(in_book(with_own_lines([chosen]), OWN), keys)
    return [*(with_pool(chosen, line) for line in explain_lines([chosen], keys)), *own]


def with_pool(version: Version, line: Explanation) -> Explanation:
    given = line.intervals[0].determinants if line.intervals else {}
    if "pool_usd" not in given:
        return line
    return replace(
        line, pool_lines=lines_of_pool(version, line.charge_code, given.get("pool_zone"), line.hour_beginning)
    )


def explain_lines(versions: list[Version], keys: Iterable[tuple[datetime, str, str]]) -> list[Explanation]:
    """Many lines at once, from one version of each day. A key is (hour_beginning, resource_id, charge_code).

    A key with no line is passed over; one that bills two customers gives two explanations.
    """
    wanted = {LineKey(hour.astimezone(UTC), *names) for hour, *names in keys}
    days = {operating_day(key.hour_beginning) for key in wanted}
    by_day = {version.day: version for version in versions if version.day in days}
    if not by_day:
        return []
    matching = "semi join wanted using (hour_beginning, resource_id, charge_code)"
    with open_ledger(list(by_day.values()), "lines_by_hour", "rule_lines") as ledger:
        ledger.execute("create table wanted (hour_beginning timestamptz, resource_id varchar, charge_code varchar)")
        insert_rows(ledger, "wanted", wanted)
        order = f"hour_beginning, resource_id, charge_code, customer_id{book_columns(book_of(versions))}"
        lines = f"from lines_by_hour {matching} order by {order}"
        return explanations(ledger, lines, f"from rule_lines {matching}", by_day)


def explanations(ledger: Connection, lines: str, rule_lines: str, by_day: dict[date, Version]) -> list[Explanation]:
    """Of the hourly lines that one query gives, from the rule rows that the other does."""
    rows = stored_rows_by_line(ledger, rule_lines)
    inputs = {day: inputs_by_number(version) for day, version in by_day.items()}
    return [
        _explanation(line, rows[key_of(line)], by_day[line["operating_day"]], inputs[line["operating_day"]])
        for line in records(ledger, lines)
    ]


def evidence_rows(versions: list[Version], keys: Iterable[tuple[datetime, str, str]]) -> list[dict[str, Any]]:
    """The same, flat for a sheet or a page: a row of EVIDENCE_COLUMNS for each interval, with times as Eastern text."""
    return [
        {
            "operating_day": line.operating_day,
            "hour_beginning": eastern_text(line.hour_beginning),
            "customer_id": line.customer_id,
            "resource_id": line.resource_id,
            "charge_code": line.charge_code,
            "version": line.version,
            "rulebook": line.rulebook,
            "section": line.section,
            "interval_start": eastern_text(row.interval_start),
            "interval_end": eastern_text(row.interval_end),
            "seconds": row.seconds,
            "formula": line.formula,
            "calculation": row.calculation,
            "unrounded_usd": row.unrounded_usd,
            "branch": ", ".join(case.branch for case in row.branches),
            "reason": " ".join(case.reason for case in row.branches),
            "is_assumption": line.is_assumption,
            "is_estimate": row.is_estimate,
            "determinants": determinants_text(row),
            "inputs": "; ".join(f"{place.input}: {place}" for place in row.inputs),
        }
        for line in explain_lines(versions, keys)
        for row in line.intervals
    ]


def key_of(row: dict[str, Any]) -> tuple[Any, ...]:
    names = ("hour_beginning", "customer_id", "resource_id", "charge_code")
    return *map(row.get, names), row.get("counterparty") if row.get("book") == OWN else None


def inputs_by_number(version: Version) -> dict[int, dict[str, Any]]:
    return {item["file_id"]: item for item in version.manifest["inputs"]}


def stored_rows_by_line(ledger: Connection, query: str) -> dict[tuple[Any, ...], list[dict[str, Any]]]:
    """Rows of `rule_lines` in time order, without the empty columns, which are other rules' determinants."""
    ledger.execute(f"create or replace temp table chosen_rows as {query}")
    [counts] = records(ledger, "select count(columns(*)) from chosen_rows")
    rows: dict[tuple[Any, ...], list[dict[str, Any]]] = defaultdict(list)
    if used := ", ".join(f'"{name}"' for name, count in counts.items() if count):
        order = "interval_start, interval_end, branch, exact_amount"
        for row in records(ledger, f"select {used} from chosen_rows order by {order}"):
            rows[key_of(row)].append({name: value for name, value in row.items() if value is not None})
    return rows


def _explanation(
    line: dict[str, Any], rows: list[dict[str, Any]], version: Version, inputs: dict[int, dict[str, Any]]
) -> Explanation:
    code, wording = line["charge_code"], wording_of(version)
    charge = wording["charges"].get(code, UNKNOWN_CHARGE)
    intervals = [
        interval_of(row, charge["formula"], version.manifest["parameters"], inputs, wording["branches"]) for row in rows
    ]
    cases = list(dict.fromkeys(case for interval in intervals for case in interval.branches))
    of_cases = [wording["branches"][case.branch]["parameters"] for case in cases if case.branch in wording["branches"]]
    parameters = _parameters(version, set(charge["parameters"]).union(*of_cases, *rows))
    assumptions = [
        *([f"charge {code}"] if charge["is_assumption"] else []),
        *(f"branch {case.branch}" for case in cases if case.is_assumption),
        *(f"parameter {each.name}" for each in parameters if each.is_assumption),
    ]
    return Explanation(
        **line,
        description=charge["description"],
        section=charge["section"],
        stage=version.manifest["stage"],
        formula=PLACEHOLDER.sub(r"\1", charge["formula"]),
        unrounded_usd=dollars(rows),
        is_assumption=bool(assumptions),
        assumptions=assumptions,
        parameters=parameters,
        intervals=intervals,
        wording_note=wording_note(version),
    )


def _parameters(version: Version, names: set[str]) -> list[Parameter]:
    found, known = [], wording_of(version)["parameters"]
    for name, stored in version.manifest["parameters"].items():
        if name in names and (words := known.get(name)):
            usual = words["usual"].get(version.manifest["rulebook"], shown(stored)).strip().lower()
            value = Decimal(stored) if words["type"] == "number" else stored
            is_overridden = shown(Decimal(usual) if words["type"] == "number" else usual) != shown(value)
            found.append(Parameter(name, value, words["description"], words["is_assumption"], is_overridden))
    return found
