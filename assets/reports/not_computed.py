"""What a total leaves out: the families of charges that apply to a customer, and lacked an input.

It is read from each version's inputs and warnings, which every release has kept.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import Any

from assets.common.clock import days_text
from assets.common.grouping import some_of
from assets.common.sql import Connection, column
from assets.pipeline.stopped_schedules import FAMILIES, stopped_pattern
from assets.store.home import Home
from assets.store.ledger.freshness import last_confirmation
from assets.store.ledger.versions import Version
from assets.tariff.charges import charges

# The energy charges by which a customer is known to have such resources.
SUPPLIES = frozenset({"DA_SUPPLY", "RT_SUPPLY", "RT_REGULATION_ENERGY", "RT_DER_INJECTION", "RT_DER_REDUCTION"})
IMPORTS = frozenset({"DA_IMPORT", "RT_IMPORT"})
WITHDRAWALS = frozenset({"DA_LOAD", "RT_LOAD", "RT_HOST_LOAD", "DA_EXPORT", "RT_EXPORT"})
GUARANTEED = SUPPLIES | IMPORTS | {"DA_DR_INCENTIVE", "RT_SPECIAL_CASE"}
RATED = SUPPLIES | IMPORTS | WITHDRAWALS | {"DA_VIRTUAL_SUPPLY", "DA_VIRTUAL_LOAD"}
POOLS = "Pools of uplift and ancillary services"


@dataclass(frozen=True)
class NotComputed:
    customer_id: str
    family: str
    reason: str
    days: list[date]
    # Those that it was so for on any of these days. Empty where it was so for all.
    resources: list[str]

    def __str__(self) -> str:
        whose = f" of {some_of(self.resources)}" if self.resources else ""
        return f"{self.family}{whose}, on {days_text(self.days)}: {self.reason}."


@dataclass
class _Day:
    home: Home
    version: Version
    codes: set[str]
    until: datetime | None = None

    @cached_property
    def confirmation(self) -> dict[str, Any]:
        """A later run may have had the missing input and moved no line. That was not known before it ran."""
        last = last_confirmation(self.home, self.version)
        is_later = (
            self.until and "inputs_seen_at" in last and datetime.fromisoformat(last["inputs_seen_at"]) > self.until
        )
        return self.version.manifest if is_later else last

    @cached_property
    def warnings(self) -> str:
        return "\n".join(each["message"] for each in self.confirmation.get("warnings", []))

    @cached_property
    def tables(self) -> set[str]:
        return {item["dataset"] for item in self.confirmation.get("inputs", self.version.manifest["inputs"])}

    def lacks(self, *tables: str) -> bool:
        return any(name not in self.tables or f"{name} has no row for" in self.warnings for name in tables)


@dataclass(frozen=True)
class _Cause:
    family: str
    reason: str
    applies_to: frozenset[str]
    # Whether it holds for everyone to whom the family applies.
    holds: Callable[[_Day], bool] = lambda day: False
    # Or the warning that names the resources, and the check that gives it.
    warning: str = ""
    check: str = ""


def _lacks_pools(day: _Day) -> bool:
    shared = {code for code, charge in charges().items() if charge.rule in ("pool_shares", "iso_books")}
    return day.lacks("market_totals") and shared.isdisjoint(day.codes)


def _lacks_regulation_prices(day: _Day) -> bool:
    is_lacking = day.lacks("day_ahead_ancillary_prices", "real_time_ancillary_prices") or "not assessed" in day.warnings
    return is_lacking and bool(day.version.manifest["parameters"].get("has_undergeneration_charge"))


CAUSES = (
    *(
        _Cause(family, f"{table} had no rows, where other days have some", frozenset(), warning=stopped_pattern(table))
        for table, family in FAMILIES.items()
    ),
    _Cause(
        "Make-whole payments",
        "there were no bids",
        GUARANTEED,
        lambda day: "Make-whole payments were not computed, as" in day.warnings,
        r"Make-whole payments were not computed for (.*), for want of bids",
    ),
    *(
        _Cause(
            f"{market} guarantees and margin assurance",
            f"there were no {table}",
            GUARANTEED,
            warning=rf"(.*) has no {table}, so its",
            check="make_whole_has_inputs",
        )
        for market, table in (("Day-ahead", "day_ahead_bids"), ("Real-time", "real_time_bids"))
    ),
    _Cause(
        "Margin assurance",
        "no formula is known for hours of scheduled withdrawal",
        SUPPLIES,
        warning=r"Margin assurance was not computed for the hours in which (.*) was scheduled to withdraw",
        check="margin_assurance_is_computed",
    ),
    _Cause("Under-generation charges", "there were no damasp and rtasp prices", SUPPLIES, _lacks_regulation_prices),
    _Cause(POOLS, "there were no market_totals", WITHDRAWALS, _lacks_pools),
    _Cause(
        "Rated charges, such as Rate Schedule 1", "there were no load_rates", RATED, lambda day: day.lacks("load_rates")
    ),
    _Cause(
        "Zonal rates",
        "load_rates had rates for other zones only",
        RATED,
        warning=r"(.*) is not charged \w+, which has rates for other zones only",
        check="rates_cover_resources",
    ),
)


def not_computed(
    home: Home,
    connection: Connection,
    versions: Iterable[Version],
    lines: str = "lines_by_hour",
    until: datetime | None = None,
) -> list[NotComputed]:
    """`lines` holds these versions' hourly lines. Its `customer_id` may be an account.

    What a run found after `until` does not count.
    """
    billed: dict[tuple[date, int], dict[str, set[str]]] = defaultdict(dict)
    for day, number, customer, codes in connection.execute(f"""
        select operating_day, version, customer_id, list(distinct charge_code) from {lines}
        where quantity_mwh <> 0 or amount_usd <> 0 group by all
    """).fetchall():
        billed[day, number][customer] = set(codes)
    owned = column(connection, f"select distinct (customer_id, resource_id) from {lines}")
    found: dict[tuple[str, int, str], dict[date, set[str]]] = defaultdict(lambda: defaultdict(set))
    for version in versions:
        by_customer = billed[version.day, version.number]
        facts = _Day(home, version, set().union(*by_customer.values()), until)
        for index, cause in enumerate(CAUSES):
            concerned = [customer for customer, codes in by_customer.items() if codes & cause.applies_to]
            for customer, reason, resources in _held_against(cause, facts, concerned, owned):
                found[customer, index, reason][version.day].update(resources)
    return [
        NotComputed(customer, CAUSES[index].family, reason, sorted(by_day), sorted(set().union(*by_day.values())))
        for (customer, index, reason), by_day in sorted(found.items())
    ]


def not_computed_lines(left_out: Iterable[NotComputed]) -> list[str]:
    """What is the same for several customers is told once."""
    customers: dict[str, list[str]] = defaultdict(list)
    for each in left_out:
        customers[str(each)].append(each.customer_id)
    return [f"Not computed for {some_of(names)}: {text}" for text, names in customers.items()]


def _held_against(
    cause: _Cause, day: _Day, concerned: list[str], owned: list[tuple[str, str]]
) -> list[tuple[str, str, list[str]]]:
    """Each customer, the reason, and any resource that is named. A customer is never told of another's."""
    if cause.holds(day):
        return [(customer, cause.reason, []) for customer in concerned]
    matches = list(re.finditer(f"^{cause.warning}", day.warnings, re.MULTILINE)) if cause.warning else []
    if not matches:
        return []
    names, is_cut = re.subn(r" and \d+ more$", "", ", ".join(match[1] for match in matches))
    if is_cut or (cause.check and f" from the check {cause.check}." in day.warnings):
        reason = f"{cause.reason}, for more resources than the day's warnings list, which may include yours"
        return [(customer, reason, []) for customer in concerned]
    named = [(customer, resource) for customer, resource in owned if f", {resource}, " in f", {names}, "]
    # A trader whose schedules stop has no line by which its resources would be known.
    named += [(match["customer"], match[1]) for match in matches if "customer" in match.groupdict()]
    return [(customer, cause.reason, [resource]) for customer, resource in named]
