"""Telling an empty or wrong inbox from its plan alone, before Dagster and dbt have taken their seconds to start."""

from pathlib import Path

from assets.common.clock import days_text
from assets.common.problems import Problem
from assets.common.sql import column, parquet_rows
from assets.ingest.inputs import DayPlan, Plan
from assets.pipeline.outcome import DayOutcome
from assets.store.ledger.views import connect
from assets.tariff.datasets.model import SUPPLIER_KINDS

NO_REGISTER = (
    "the inbox has no resources file that can be read. Add resources.csv with the columns "
    "resource_id, customer_id, kind, ptid."
)
PRICES = {"real_time_prices", "day_ahead_prices"}
PRICED = {"day_ahead_schedules", "real_time_schedules", "meter"}


def hopeless_days(plan: Plan) -> list[DayOutcome]:
    """The due days, refused, where none has both a register and prices. Otherwise none: the run will say more."""
    unpriced = [due.day for due in plan.due if not _has_any(due, PRICES)]
    registers = [given.table.parquet for given in plan.inputs if given.table.dataset == "resources"]
    if registers and (len(unpriced) < len(plan.due) or not all(_needs_prices(due, registers) for due in plan.due)):
        return []
    causes = [] if registers else [Problem(NO_REGISTER)]
    if not plan.inputs:
        advice = "Check that it is the right folder. `nysettle init` writes one to start from."
        causes.insert(0, Problem(f"{plan.request.inbox} holds no input that can be read for these days. {advice}"))
    no_prices = [
        Problem(
            f"the inbox has no real-time price and no day-ahead price for {days_text(unpriced)}. Add NYISO's files, "
            f"such as {day:%Y%m%d}realtime_zone.csv and {day:%Y%m%d}damlbmp_zone.csv, or run `nysettle fetch`."
        )
        for day in unpriced[:1]
    ]
    return [
        DayOutcome(due.day, "refused", None, [*_of_files(due), *causes, *no_prices * (due.day in unpriced)])
        for due in plan.due
    ]


def _of_files(due: DayPlan) -> list[Problem]:
    """That a day with no prices has no awards either would only distract."""
    stops = {stop.warning for stop in due.stopped}
    return [problem for problem in due.problems if problem not in stops]


def _has_any(due: DayPlan, tables: set[str]) -> bool:
    return any(given.table.dataset in tables and given.touches(due.day, due.day) for given in due.inputs)


def _needs_prices(due: DayPlan, registers: list[Path]) -> bool:
    """A trader's day with no schedule is a day of no lines, and needs none."""
    if _has_any(due, PRICED):
        return True
    with connect() as connection:
        query = f"""
            select kind from {parquet_rows(registers, by_name=True)}
            where coalesce(operating_day <= $day, true) and coalesce(last_day >= $day, true)
        """
        return not {"load", *SUPPLIER_KINDS}.isdisjoint(column(connection, query, {"day": due.day}))
