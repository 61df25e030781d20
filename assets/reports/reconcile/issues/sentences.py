"""Each issue's figures, and its cause in a sentence."""

from datetime import date
from decimal import Decimal
from typing import Any

from assets.common.clock import EASTERN, days_between, days_text, hours_of, month_end, span_text
from assets.common.sql import Connection, insert_rows, records
from assets.reports.reconcile.issues.lines import RATED
from assets.reports.reconcile.issues.outcomes import Issue
from assets.reports.reconcile.issues.slopes import OF_AMOUNT, PER_MWH
from assets.reports.wording import counted
from assets.tariff.charges import charges

Facts = dict[str, Any]
MOST_RUNS_OF_DAYS = MOST_NAMED = 3
FACTS = """
    select
        found, count(*) as lines, sum(difference_usd) as difference_usd, sum(abs(difference_usd)) as gross_usd,
        count(*) filter (difference_usd > 0) as lines_over,
        if(count(*) > 2 and min(difference_usd) = max(difference_usd), min(difference_usd), null) as each_usd,
        list_sort(list(distinct coalesce(customer_id, ''))) as customers,
        list_sort(list(distinct coalesce(resource_id, ''))) as resources,
        list_sort(list(distinct charge_code)) as codes,
        min(operating_day) as first_day, max(last_day) as last_day, list(distinct operating_day) as days,
        bool_or(last_day > operating_day) as has_periods,
        min(hour_beginning) as first_hour, max(hour_beginning) as last_hour, count(distinct hour_beginning) as hours,
        sum(coalesce(iso_usd, 0)) as iso_usd, sum(coalesce(our_usd, 0)) as our_usd,
        -- Turned so that lines of both signs weigh in, and do not cancel.
        sum(abs(our_usd)) as base_usd, sum(difference_usd * sign(our_usd)) as over_base_usd,
        sum(abs(our_mwh)) as base_mwh, sum(difference_usd * sign(our_mwh)) as over_mwh_usd,
        sum(our_usd * sign(our_mwh)) as mwh_usd, sum(slack_usd) as slack_usd,
        bool_and(our_mwh is not null) as has_mwh, bool_and(iso_mwh is not null) as has_iso_mwh,
        min(by_time_usd_per_mwh) = max(by_time_usd_per_mwh) as has_one_price,
        max((our_usd * sign(our_mwh) - clued.slack_usd / 2) / nullif(abs(our_mwh), 0))
            <= min((our_usd * sign(our_mwh) + clued.slack_usd / 2) / nullif(abs(our_mwh), 0)) as has_one_rate,
        arg_max(detail, (abs(difference_usd), -id)) as largest,
        bool_or(is_estimate) as is_estimate, bool_or(is_assumption) as is_assumption
    from clued inner join groupings using (id)
    where {}
    group by found
    order by abs(sum(difference_usd)) desc, gross_usd desc, min(id)
"""
# The charge with the most lines and MWh is on the whole meter, where others are on its distance from a schedule.
STATED_MWH = """
    select found, charge_code, sum(abs(iso_mwh)), sum(abs(our_mwh)) as mwh from clued inner join groupings using (id)
    where quantity_differs and not is_knock_on group by found, charge_code
    qualify row_number() over (partition by found order by count(*) desc, mwh desc, charge_code) = 1
"""
ENERGY: dict[object, str] = {("energy", "day_ahead"): "day-ahead energy", ("energy", "real_time"): "real-time energy"}
WHOLE_LINES = {
    "unknown code": "The statement bills {what}, {when}, a code that is neither ours nor in the mapping.",
    "duplicate rows": "The statement has {what} more than once, {when}.",
    "older version": "The statement has an earlier version's amounts for {what}, {when}. It may lack a correction.",
    "missing from statement": "The statement lacks {what}, {when}.",
    "other customer": "The statement bills {what}, {when}, to another customer than we do.",
    "missing from ours": "The statement has {what}, {when}, and we do not.",
    "sign": "The statement has {what} with the other sign, {when}.",
    "shifted hour": "The statement has {what} an hour early or late, {when}.",
}


def describe_issues(connection: Connection, found: list[Issue], is_hourly: bool) -> None:
    """Makes `issues` and `issue_lines` from `groupings`."""
    connection.execute("""
        create table issues (
            issue integer, customer_id varchar, resource_id varchar, charge_code varchar, first_day date,
            last_day date, cause varchar, lines integer, difference_usd decimal(18, 2), detail varchar,
            gross_usd decimal(18, 2), iso_usd decimal(18, 2), our_usd decimal(18, 2), is_estimate boolean,
            is_assumption boolean, found integer
        )
    """)
    mwh = {number: figures for number, *figures in connection.execute(STATED_MWH).fetchall()}
    # A sentence is about the lines that show the error.
    knocked = "not is_knock_on and found in (select found from groupings where is_knock_on)"
    shown = {facts["found"]: facts for facts in records(connection, FACTS.format(knocked))}
    rows = [
        (
            rank,
            *(_sole(facts[name]) for name in ("customers", "resources", "codes")),
            *(facts["first_day"], facts["last_day"], issue.cause, facts["lines"], facts["difference_usd"]),
            sentence[0].upper() + sentence[1:] + _knock_ons(facts, own),
            *(facts[name] for name in ("gross_usd", "iso_usd", "our_usd", "is_estimate", "is_assumption", "found")),
        )
        for rank, facts in enumerate(records(connection, FACTS.format("true")), start=1)
        for issue, own in [(found[facts["found"]], shown.get(facts["found"], facts))]
        for sentence in [_sentence(issue, own | {"mwh": mwh.get(facts["found"])}, is_hourly)]
    ]
    insert_rows(connection, "issues", rows)
    connection.execute("create table issue_lines as select id, issue from groupings inner join issues using (found)")
    connection.execute("alter table issues drop column found")


def _knock_ons(facts: Facts, own: Facts) -> str:
    codes, usd = sorted({*facts["codes"]} - {*own["codes"]}), facts["difference_usd"] - own["difference_usd"]
    return f" {usd:,} USD of it is in {_listed(codes, 'charge')}, which may follow from that." if codes else ""


def _sole(names: list[str]) -> str | None:
    return names[0] or None if len(names) == 1 else None


def _sentence(issue: Issue, facts: Facts, is_hourly: bool) -> str:
    what, when, whose = _what(facts), _when(facts, is_hourly), _whose(facts)
    codes = _charges(facts)
    if issue.cause == "rounding":
        # Rounding goes both ways.
        is_one_way = facts["lines"] >= 20 and not 0.1 < facts["lines_over"] / facts["lines"] < 0.9
        doubt = " Nearly all are out the same way, so check the rate." * is_one_way
        return f"Cents of rounding, on {counted(facts['lines'], 'line')}.{doubt}"
    if issue.cause in WHOLE_LINES:
        return WHOLE_LINES[issue.cause].format(what=what, when=when)
    if facts["mwh"]:
        code, theirs, ours = facts["mwh"][0], *(_short(each, 3, 0) for each in facts["mwh"][1:])
        also = " The price differs too." * (" and " in issue.cause)
        if len(facts["codes"]) > 1:
            return f"The statement has {theirs} MWh where we have {ours},{whose} {when}. It moves {codes}.{also}"
        return f"{code} on {theirs} MWh where we have {ours},{whose} {when}.{also}"
    if issue.cause in ("quantity", "share") and len(facts["codes"]) > 1:
        return f"{what} are out together, {when}, as if the meter differed."
    amounts = (
        f"The statement has {facts['iso_usd']:,} USD of {codes} where we have {facts['our_usd']:,},{whose} {when}."
    )
    return _of_slope(issue, facts, when) or f"{amounts} {_lead(issue, facts)}".strip()


def _lead(issue: Issue, facts: Facts) -> str:
    cause, rules = issue.cause, {each.series.charge_code: each.series.rule for each in issue.stretches}
    if cause == "amount" and rules.get(facts["codes"][0]) == RATED and facts["has_one_rate"] and facts["base_mwh"]:
        theirs, ours = _rates(facts)
        return f"If the MWh are ours, its rate is {theirs} $/MWh where we have {ours}."
    if facts["lines"] == 1 or cause == "calculation":
        return facts["largest"]
    if facts["each_usd"]:
        return f"Each line is out by {facts['each_usd']:,} USD."
    return {
        "price": "The price differs, by no one figure.",
        "quantity": "The price agrees, which leaves the quantity.",
        "pool": "The pool's cost or the market's MWh differ.",
        "share": "Our part in the pool differs.",
        "estimate": "Our lines are estimates, made without the meter.",
    }.get(cause, "")


def _of_slope(issue: Issue, facts: Facts, when: str) -> str | None:
    bases, codes, whose = {slope.base for slope in issue.slopes}, _charges(facts), _whose(facts)
    is_priced = issue.cause in ("price", "pool") and facts["has_mwh"] and facts["base_mwh"]
    if is_priced and (PER_MWH in bases or facts["lines"] == 1):
        if facts["has_one_rate"]:
            theirs, ours = _rates(facts)
            return f"{codes} at {theirs} where we have {ours} $/MWh,{whose} {when}."
        side = "above" if facts["over_mwh_usd"] > 0 else "below"
        return f"{codes} at {_per_mwh(abs(facts['over_mwh_usd']), facts)} $/MWh {side} our price,{whose} {when}."
    if OF_AMOUNT in bases:
        share = 100 * facts["over_base_usd"] / facts["base_usd"]
        size = f"{_short(abs(share), 2, 0)}% {'larger' if share > 0 else 'smaller'}"
        if share < -100:
            size = f"{_short(1 + share / 100, 4, 0)} times"
        return f"{_what(facts)} is {size}{' than' * (share >= -100)} ours, {when}."
    return None


def _rates(facts: Facts) -> tuple[str, str]:
    return _per_mwh(facts["mwh_usd"] + facts["over_mwh_usd"], facts), _per_mwh(facts["mwh_usd"], facts)


def _per_mwh(usd: Decimal, facts: Facts) -> str:
    """With no more decimals than amounts that were rounded to cents can show."""
    rate, doubt = usd / facts["base_mwh"], min(facts["slack_usd"], abs(facts["over_mwh_usd"])) / 4 / facts["base_mwh"]
    return _short(rate, next((places for places in (2, 3) if abs(round(rate, places) - rate) <= doubt), 4))


def _short(number: Decimal, most_places: int, least_places: int = 2) -> str:
    whole, _, places = f"{number:,.{most_places}f}".partition(".")
    return f"{whole}.{places.rstrip('0').ljust(least_places, '0')}".rstrip(".")


def _names(facts: Facts) -> str:
    resources, customers = ([name for name in facts[key] if name] for key in ("resources", "customers"))
    return _listed(resources, "resource") or _listed(customers, "customer")


def _listed(names: list[str], noun: str) -> str:
    if len(names) > MOST_NAMED:
        return counted(len(names), noun)
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _charges(facts: Facts) -> str:
    kinds = {(each.family, each.market) if each else None for each in map(charges().get, facts["codes"])}
    is_one_price = len(facts["codes"]) > MOST_NAMED and len(kinds) == 1
    return is_one_price and ENERGY.get(kinds.pop()) or _listed(facts["codes"], "charge")


def _what(facts: Facts) -> str:
    return _charges(facts) + (f" of {names}" if (names := _names(facts)) else "")


def _whose(facts: Facts) -> str:
    return f" for {names}," if (names := _names(facts)) else ""


def _when(facts: Facts, is_hourly: bool) -> str:
    first, last = facts["first_day"], facts["last_day"]
    days: list[date] = days_between(first, last) if facts["has_periods"] else facts["days"]
    if first.day == 1 and last == month_end(first) and len(days) == last.day:
        return "all month"
    runs = days_text(days)
    if runs.count(",") >= MOST_RUNS_OF_DAYS:
        return f"on {len(days)} days from {span_text(first, last)}"
    if not is_hourly or first < last or facts["hours"] == len(hours_of(first)):
        return f"on {runs}"
    start, end = (facts[name].astimezone(EASTERN) for name in ("first_hour", "last_hour"))
    if facts["hours"] == 1:
        return f"in the hour beginning {start:%Y-%m-%d %H:%M %Z}"
    return f"in {facts['hours']} hours of {first}, beginning {start:%H:%M} to {end:%H:%M}"
