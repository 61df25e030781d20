"""Holding what a trial gave against what each scenario expects."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import UTC, date, datetime
from decimal import Decimal, InvalidOperation
from typing import Any

from assets.common.clock import EASTERN
from assets.common.problems import Refusal
from assets.common.sql import records
from assets.pipeline.scenarios.cases import Case, Row, moment, naming, table
from assets.pipeline.trials import Trial
from assets.store.ledger.catalogue import catalogue
from assets.store.ledger.versions import BOTH, ISO, OWN, in_book, latest_versions
from assets.store.ledger.views import open_ledger
from assets.tariff.added_charges import PLACEHOLDER
from assets.tariff.charges import branches

NEEDED = ("hour", "customer_id", "resource_id", "charge_code", "amount_usd")
PARTS = ("losses_usd", "congestion_usd", "quantity_mwh")
TRACKING = "performance_tracking"

# The hour, customer, resource, code, book and counterparty.
Key = tuple[Any, ...]


def expected_lines(case: Case) -> dict[Key, dict[str, Decimal]]:
    wanted = {}
    with naming(case.file, case.scenario):
        for row in table(case.expected):
            if not set(NEEDED) <= row.keys() <= {*NEEDED, *PARTS, "book", "counterparty"}:
                optional = ", ".join(("book", "counterparty", *PARTS))
                raise Refusal(f"`expected` must have the columns {', '.join(NEEDED)}, and may have {optional}.")
            if row.get("book", "") not in ("", ISO, OWN):
                raise Refusal(f"`expected` has the book {row['book']!r}. Choose from {ISO}, {OWN}.")
            if (key := _key(moment(row["hour"], case.day), row)) in wanted:
                raise Refusal(f"`expected` has {_told(key)} twice.")
            if row["charge_code"] not in case.scenario.get("only", [row["charge_code"]]):
                raise Refusal(f"`expected` has {row['charge_code']}, which `only` leaves out.")
            wanted[key] = {name: _number(row[name]) for name in ("amount_usd", *PARTS) if name in row}
    return wanted


def tracked_rows(case: Case) -> dict[Key, dict[str, Decimal]]:
    with naming(case.file, case.scenario):
        return {
            (moment(row.pop("hour", ""), case.day).astimezone(UTC), row.pop("resource_id", "")): {
                name: _number(text) for name, text in row.items()
            }
            for row in table(case.scenario.get("tracked"))
        }


class Settled:
    """What is needed of a trial's ledger, read once for all its scenarios."""

    def __init__(self, trial: Trial, cases: Collection[Case]) -> None:
        self.outcomes = {outcome.day: outcome for outcome in trial.outcomes}
        versions = latest_versions(trial.home, self.outcomes)
        self.codes = {version.day: catalogue([version]) for version in versions}
        self.rows: dict[tuple[str, date], list[Row]] = defaultdict(list)
        names = ["lines_by_hour", "rule_lines"]
        if any("tracked" in case.scenario for case in cases) and any(each.has(TRACKING) for each in versions):
            names.append(TRACKING)
        if versions:
            with open_ledger(in_book(versions, BOTH), *names) as ledger:
                # One row for each branch of each charge is enough to judge the interval lines.
                one_each = "distinct on (operating_day, charge_code, columns('branch$'))"
                for name in names:
                    for row in records(ledger, f"select {one_each * (name == 'rule_lines')} * from {name}"):
                        self.rows[name, row["operating_day"]].append(row)

    def differences(self, case: Case) -> list[str]:
        """Empty where the scenario holds."""
        outcome, scenario = self.outcomes[case.day], case.scenario
        told = "\n".join(map(str, outcome.problems))
        wanted = [*scenario.get("refused", []), *scenario.get("warns", [])]
        found = [f"No error or warning says {text!r}." for text in wanted if text not in told]
        found += [f"An error or warning says {text!r}." for text in scenario.get("silent", []) if text in told]
        if (is_refused := outcome.status == "refused") != ("refused" in scenario):
            found.append("The day was refused." if is_refused else "The day was settled, and should have been refused.")
        found += told.splitlines() if found else []
        if is_refused or "refused" in scenario:
            return found
        return [*found, *self._of_lines(case), *self._of_tracking(case), *dict.fromkeys(self._of_wording(case))]

    def _of_lines(self, case: Case) -> Iterator[str]:
        wanted, only = expected_lines(case), case.scenario.get("only")
        rows = [row for row in self.rows["lines_by_hour", case.day] if only is None or row["charge_code"] in only]
        found = {_key(row["hour_beginning"], row): row for row in rows}
        for key in sorted(wanted.keys() | found.keys()):
            if key not in found:
                yield f"{_told(key)}: expected {wanted[key]['amount_usd']}, and there is no such line."
            elif key in wanted:
                yield from _unequal(_told(key), wanted[key], found[key])
            elif found[key]["amount_usd"]:
                yield f"{_told(key)}: got {found[key]['amount_usd']}, and no such line is expected."

    def _of_tracking(self, case: Case) -> Iterator[str]:
        found = {
            (row["hour_beginning"].astimezone(UTC), row["resource_id"]): row for row in self.rows[TRACKING, case.day]
        }
        for key, wanted in tracked_rows(case).items():
            yield from _unequal(f"{TRACKING} of {key[1]} at {_clock(key[0])}", wanted, found.get(key, {}))

    def _of_wording(self, case: Case) -> Iterator[str]:
        """What `explain` needs."""
        rows = self.rows["rule_lines", case.day]
        taken = {value for row in rows for name, value in row.items() if name.endswith("branch") and value}
        for name in sorted(taken - branches().keys()):
            yield f"The branch {name} has no comment to explain it, as in `-- {name}: A sentence.`"
        yield from (f"The branch {name} was not taken." for name in case.branches if name not in taken)
        for row in rows:
            charge = self.codes[case.day][row["charge_code"]]
            is_in_force = case.rulebook in (charge.rulebooks or [case.rulebook])
            if charge.book != row["book"] or not (is_in_force or "rulebook_parameters" in case.scenario["files"]):
                yield f"{charge.charge_code} is not declared for the {row['book']} book under {case.rulebook}."
            for name in sorted(set(PLACEHOLDER.findall(charge.formula)) - row.keys()):
                yield f"The formula of {charge.charge_code} names {name}, which its rule does not give."


def _key(hour: datetime, row: Row) -> Key:
    """A line with a counterparty is in the own book, unless it says otherwise."""
    book = row.get("book") or (OWN if row.get("counterparty") else ISO)
    names = row["customer_id"], row["resource_id"], row["charge_code"]
    return hour.astimezone(UTC), *names, book, row.get("counterparty") or ""


def _told(key: Key) -> str:
    hour, customer, resource, code, book, counterparty = key
    return f"{_clock(hour)}, {customer}, {resource}, {code} ({book} book{f', {counterparty}' * bool(counterparty)})"


def _clock(hour: datetime) -> str:
    return f"{hour.astimezone(EASTERN):%H:%M %Z}"


def _unequal(what: str, wanted: dict[str, Decimal], row: Row) -> list[str]:
    return [
        f"{what}: expected {name} {value}, and got {row.get(name)}."
        for name, value in wanted.items()
        if row.get(name) != value
    ]


def _number(text: str) -> Decimal:
    try:
        if (number := Decimal(text)).is_finite():
            return number
    except InvalidOperation:
        pass
    raise Refusal(f"{text!r} is expected, which is no number.")
