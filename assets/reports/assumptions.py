"""The dollars that rest on an assumption: those of each hourly line for which `explain` names one."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from assets.common.sql import Connection, insert_rows, text_list
from assets.reports.explain.rows import is_branch
from assets.reports.explain.words import wording_of
from assets.store.ledger.versions import ISO, Version
from assets.store.ledger.views import book_of, rows_of

LINE = "operating_day, version, hour_beginning, customer_id, resource_id, charge_code"
ASSUMED_NOTE = "Assumed dollars rest on a rule or number that our tariff texts do not spell out."


def mark_assumptions(connection: Connection, versions: list[Version], lines: str = "lines_by_hour") -> None:
    """Makes the view `marked_lines`: those lines of these versions, with `is_assumption` and `assumed_usd`."""
    # Two counterparties of one code are two lines, of which only one may rest on an assumption.
    has_sides = book_of(versions) != ISO and "counterparty" in connection.sql(f"from {lines}").columns
    side = "coalesce(counterparty, '')" if has_sides else "''"
    connection.execute(f"""
        create table assumed_charges (operating_day date, version integer, charge_code varchar);
        create table assumed_lines as select {LINE}, '' as side from {lines} limit 0
    """)
    settled_alike = defaultdict(list)
    for version in versions:
        settled_alike[version.manifest.get("code_version")].append(version)
    for alike in settled_alike.values():
        _find_assumed(connection, alike, side)
    connection.execute(f"""
        create view marked_lines as
        select
            lines.* exclude (side),
            coalesce(by_charge or by_interval, false) as is_assumption,
            if(is_assumption, amount_usd, 0)::decimal(18, 2) as assumed_usd
        from (select *, {side} as side from {lines}) as lines
        left join (select *, true as by_charge from assumed_charges) using (operating_day, version, charge_code)
        left join (select *, true as by_interval from assumed_lines) using ({LINE}, side)
    """)


def _find_assumed(connection: Connection, versions: list[Version], side: str) -> None:
    """By the words of the code that settled them. Each version has only the words that it uses."""
    wordings = list(map(wording_of, versions))
    numbers = {name for each in wordings for name, words in each["parameters"].items() if words["is_assumption"]}

    def assumed(entries: Mapping[str, Any]) -> list[str]:
        return [name for name, words in entries.items() if words["is_assumption"] or numbers & {*words["parameters"]}]

    codes = text_list({code for each in wordings for code in assumed(each["charges"])})
    branches = text_list({branch for each in wordings for branch in assumed(each["branches"])})
    connection.execute("create or replace temp table alike (operating_day date, version integer)")
    insert_rows(connection, "alike", [(version.day, version.number) for version in versions])
    connection.execute(f"insert into assumed_charges select *, unnest({codes}) from alike")
    rows = rows_of(versions, "rule_lines")
    columns = connection.sql(f"from ({rows})").columns
    tests = [f'list_contains({branches}, "{name}")' for name in columns if is_branch(name)]
    tests += [f'"{name}" is not null' for name in columns if name in numbers]
    connection.execute(f"""
        insert into assumed_lines
        select distinct {LINE}, {side} from ({rows})
        where not list_contains({codes}, charge_code) and ({" or ".join(tests)})
    """)
