"""Writing each customer's page and workbook."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from assets.common.clock import HOUR, day_end, day_start
from assets.common.files import replacing
from assets.common.problems import Refusal
from assets.common.sql import Connection, column, records
from assets.reports.as_of import When, read_when, some_versions_then
from assets.reports.assumptions import ASSUMED_NOTE
from assets.reports.file_names import LONGEST_NAME as LONGEST_NAME
from assets.reports.file_names import period_name, safe_name
from assets.reports.not_computed import NotComputed, not_computed
from assets.reports.page import environment
from assets.reports.statement import figures
from assets.reports.statement.flows import Flow, who_paid_whom
from assets.reports.statement.page_data import page_data
from assets.reports.tabular import sheet_of, write_workbook
from assets.reports.wording import BOOK_NOTES, SIGN_NOTE, days_text, marks, span_text
from assets.store.home import Home
from assets.store.ledger.versions import BOTH, ISO, OWN, Version, in_book
from assets.store.ledger.views import keyed_for

ENERGY_NOTE = "energy_usd is the amount less its losses and congestion, so it holds charges that are not energy too."
# So that a statement with own lines never replaces the ISO's.
BOOK_ENDINGS = {ISO: "", OWN: ".own-book", BOTH: ".both-books"}
BY_BOOK = f"""
    select
        coalesce(sum(amount_usd) filter (book = '{ISO}'), 0) as iso_usd,
        coalesce(sum(amount_usd) filter (book = '{OWN}'), 0) as own_usd
    from own_lines
"""
DAILY_LINES = f"""
    select
        operating_day, resource_id, charge_code, sum(quantity_mwh) as quantity_mwh, sum(amount_usd) as amount_usd,
        sum(energy_usd) as energy_usd, sum(losses_usd) as losses_usd, sum(congestion_usd) as congestion_usd, rulebook,
        version, {figures.MARKS}
    from own_lines
    group by all
    having bool_or(is_shown)
    order by operating_day, resource_id, charge_code
"""
HOURLY_LINES = f"""
    select
        hour_beginning, resource_id, charge_code, quantity_mwh, amount_usd, energy_usd, losses_usd, congestion_usd,
        version, is_assumption, is_estimate, assumed_usd
    from {figures.BILLED}
    order by hour_beginning, resource_id, charge_code
"""


@dataclass(frozen=True)
class Written:
    customer_id: str
    amount_usd: Decimal
    marks: str
    page: Path
    workbook: Path
    # The part of the amount that rests on assumptions, and what the amount leaves out.
    assumed_usd: Decimal = Decimal(0)
    not_computed: list[NotComputed] = field(default_factory=list)


def write_statements(
    home: Home,
    days: list[date],
    folder: Path | None = None,
    customer: str | None = None,
    with_hours: bool = False,
    with_zeros: bool = False,
    by_account: bool = False,
    as_of: When | None = None,
    book: str = ISO,
) -> tuple[list[Written], list[date]]:
    """What was written, and the days that it lacks because they are not published.

    With `by_account` each sub-account gets a statement, and `customer` names one of those.
    """
    then = read_when(home, as_of)
    versions = in_book(some_versions_then(home, days[0], days[-1], then), book)
    # No safe name has a dot, so this is never the name of another customer's statement.
    ending = BOOK_ENDINGS[book] + (f".as-of-{then.name}" if then else "")
    unpublished = sorted(set(days) - {version.day for version in versions})
    written = []
    with figures.open_period(versions, by_account) as connection:
        customers = column(connection, "select distinct customer_id from party_lines order by 1")
        if customer is not None and customer not in customers:
            raise Refusal(f"{customer!r} has no lines on these days. These do: {', '.join(customers) or 'nobody'}.")
        # A contract may name another customer's resource, whose gaps are not for its buyer to be told.
        billed = "party_lines" if book == ISO else f"(from party_lines where book = '{ISO}')"
        left_out = not_computed(home, connection, versions, billed, then.moment if then else None)
        for name in customers if customer is None else [customer]:
            figures.choose_customer(connection, name, with_zeros, book)
            title = f"{'account' if by_account else 'statement'}_{period_name(days)}_{safe_name(name, customers)}"
            stem = (folder or home.reports / "statements") / f"{title}{ending}"
            facts: dict[str, Any] = {
                "customer": name,
                "party": "account" if by_account else "customer",
                "flows": [] if by_account or book == OWN else who_paid_whom(connection, versions, name),
                "period": span_text(days[0], days[-1]),
                "as_of": then.text if then else None,
                "unpublished": days_text(unpublished),
                "not_computed": [each for each in left_out if each.customer_id == name],
                "versions": versions,
                "total": records(connection, figures.TOTAL)[0] | records(connection, BY_BOOK)[0],
                "book": book,
                "book_note": BOOK_NOTES[book],
            }
            page, workbook, total = Path(f"{stem}.html"), Path(f"{stem}.xlsx"), facts["total"]
            write_workbook(workbook, _sheets(connection, facts, with_hours))
            if book != ISO:
                figures.label_own_book(connection)
            with replacing(page) as draft:
                draft.write_text(_page(connection, facts, versions), encoding="utf-8")
            usd, assumed_usd = total["amount_usd"], total["assumed_usd"]
            written.append(Written(name, usd, _marks(facts), page, workbook, assumed_usd, facts["not_computed"]))
    return written, unpublished


def _marks(facts: dict[str, Any]) -> str:
    is_incomplete = bool(facts["unpublished"] or facts["not_computed"])
    return marks(bool(facts["total"]["is_assumption"]), bool(facts["total"]["is_estimate"]), is_incomplete)


def _sheets(connection: Connection, facts: dict[str, Any], with_hours: bool) -> dict[str, list[Sequence[Any]]]:
    total, book = facts["total"], facts["book"]
    summary: list[Sequence[Any]] = [
        ("what", "usd", "note"),
        (facts["party"].capitalize(), None, facts["customer"]),
        ("Period", None, facts["period"]),
        *[("Not the ISO's bill", None, facts["book_note"])] * (book != ISO),
        *[("As of", None, f"The ledger as of {facts['as_of']}. Later versions are left out.")] * bool(facts["as_of"]),
        *[("Incomplete", None, f"Not published, so not included: {facts['unpublished']}")] * bool(facts["unpublished"]),
        *(("Not computed", None, str(each)) for each in facts["not_computed"]),
        ("Day-ahead", total["day_ahead_usd"], None),
        ("Real-time", total["real_time_usd"], None),
        ("Daily, monthly and other", total["other_usd"], None),
        ("Net amount", total["amount_usd"], _marks(facts)),
        *[("Of which the ISO's", total["iso_usd"], None), ("Of which own", total["own_usd"], None)] * (book == BOTH),
        ("Of which assumed", total["assumed_usd"], ASSUMED_NOTE),
        ("Note", None, SIGN_NOTE),
        ("Note", None, ENERGY_NOTE),
        ("Note", None, "Worked out by nysettle. It is not a bill from NYISO."),
    ]
    queries = {
        "By charge": keyed_for(book, figures.BY_CHARGE),
        "By resource": figures.BY_RESOURCE,
        "By day": figures.BY_DAY,
        "Costliest hours": figures.COSTLIEST_HOURS,
        "Above tolerance": figures.UNPAID,
        "Daily lines": keyed_for(book, DAILY_LINES),
    } | ({"Hourly lines": keyed_for(book, HOURLY_LINES)} if with_hours else {})
    versions = [(v.day, v.number, v.manifest["stage"], v.manifest["rulebook"]) for v in facts["versions"]]
    return {
        "Summary": summary,
        **{title: sheet_of(connection, query) for title, query in queries.items()},
        **({"Who paid whom": [Flow._fields, *facts["flows"]]} if facts["flows"] else {}),
        "Versions": [("operating_day", "version", "stage", "rulebook"), *versions],
    }


def _page(connection: Connection, facts: dict[str, Any], versions: list[Version]) -> str:
    start = day_start(versions[0].day)
    by_day = records(connection, figures.BY_DAY)
    data = page_data(connection, facts["customer"], start, (day_end(versions[-1].day) - start) // HOUR)
    data["days"] = [[str(row["operating_day"]), str(row["day_ahead_usd"]), str(row["real_time_usd"])] for row in by_day]
    data["flows"] = [(pool, party, str(usd)) for pool, party, usd in facts["flows"]]
    data |= {"customer": facts["customer"], "is_account": facts["party"] == "account"}
    unpaid = records(connection, figures.UNPAID)
    stages: dict[tuple[int, str, str], list[date]] = {}
    for version in versions:
        key = (version.number, version.manifest["stage"], version.manifest["rulebook"])
        stages.setdefault(key, []).append(version.day)
    return _template().render(
        facts,
        by_charge=records(connection, figures.BY_CHARGE),
        by_resource=records(connection, figures.BY_RESOURCE),
        unpaid=unpaid,
        unpaid_usd=sum((row["unpaid_usd"] for row in unpaid), Decimal(0)),
        is_tracked=bool(column(connection, "select 1 from own_performance limit 1")),
        stages=[(*key, days_text(days)) for key, days in stages.items()],
        sign_note=SIGN_NOTE,
        assumed_note=ASSUMED_NOTE,
        assumed_rules=column(connection, "select distinct charge_code from own_lines where is_assumed_rule"),
        hour_number=lambda moment: (moment - start) // HOUR,
        data=data,
    )


@cache
def _template() -> jinja2.Template:
    return environment(Path(__file__).parent / "page").get_template("statement.html")
