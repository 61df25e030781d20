"""Lines added up by product: those that settlement gives a backtest, and those of the real unit in the ledger."""

from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

import numpy as np

from assets.clearing.model.program import Array
from assets.common.guest import one_at_a_time
from assets.common.problems import Problem
from assets.common.sql import Connection, literal
from assets.ingest.inputs import Plan
from assets.reports.backtest.inbox import OUR_FOLDER
from assets.reports.backtest.result import DAY_AHEAD_ENERGY, GUARANTEES, OTHER, REAL_TIME_ENERGY, Revenue
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from assets.store.ledger.views import open_ledger, rows_of
from assets.tariff.charges import charges

ENERGY_FAMILIES = ("energy", "der")
FAMILIES = {"reserves": "Reserves", "regulation": "Regulation", "make_whole": GUARANTEES}
# A resource's id as it was settled, and a day.
Key = tuple[str, date]


@dataclass(frozen=True)
class Bills:
    revenue: dict[Key, Revenue]
    running_cost_usd: dict[Key, Decimal]
    problems: list[Problem]


@dataclass(frozen=True)
class Actual:
    revenue: dict[date, Revenue]
    # Each hour's mean output.
    mw: dict[date, Array]
    warnings: list[str]


def settle(scratch: Home, plan: Plan) -> Bills:
    """Nothing is published, not even in the scratch home: the lines are read from its warehouse."""
    from assets.pipeline.run import MARTS, Run  # A wrong input is told without waiting for dbt.
    from assets.pipeline.transform.audit import problems_by_day

    with one_at_a_time(), closing(Run(scratch, plan)) as run:
        run.advance_to(MARTS)
        problems = told([each for found in problems_by_day(run.connection).values() for each in found])
        if any(each.severity == "error" for each in problems):
            return Bills({}, {}, problems)
        costs = "select resource_id, operating_day, -sum(amount_usd) from marts.own_lines_by_hour group by all"
        rows = run.connection.execute(costs).fetchall() if "own_lines_by_hour" in run.built else []
        revenue = _by_product(run.connection, "marts.lines_by_hour")
        return Bills(revenue, {(name, day): usd for name, day, usd in rows}, problems)


def told(problems: list[Problem]) -> list[Problem]:
    """Each error once, and the warnings about the user's own files. The user never sees the files that we wrote."""
    ours = [each.file is None or each.file.startswith(OUR_FOLDER) for each in problems]
    kept = (
        Problem(each.message) if is_ours else replace(each, days=())
        for each, is_ours in zip(problems, ours, strict=True)
        if each.severity == "error" or not is_ours
    )
    return list(dict.fromkeys(kept))


def read_actual(home: Home, resource_id: str, days: list[date]) -> Actual:
    """On the published days that have the resource. A virtual that was awarded nothing has no line, and is left out."""
    if not (versions := latest_versions(home, days)):
        return Actual({}, {}, [])
    own = f"resource_id = {literal(resource_id)}"
    with open_ledger(versions, "lines_by_hour") as ledger:
        revenue = {day: usd for (_, day), usd in _by_product(ledger, f"(from lines_by_hour where {own})").items()}
        query = f"select count(distinct operating_day) from lines_by_hour where {own} and is_estimate"
        [(estimated,)] = ledger.execute(query).fetchall()
        meters = rows_of([each for each in versions if each.has("performance_tracking")], "performance_tracking")
        hours = "list(actual_mwh::double order by hour_beginning)"
        query = f"select operating_day, {hours} from ({meters}) where {own} group by all"
        mw = {day: np.array(mean, float) for day, mean in (ledger.execute(query).fetchall() if meters else [])}
    warnings = [f"The real unit's revenue rests on estimated meters on {estimated} of these days."] * bool(estimated)
    return Actual({day: revenue.get(day, {}) for day in sorted({*revenue, *mw})}, mw, warnings)


def _by_product(connection: Connection, lines: str) -> dict[Key, Revenue]:
    query = f"select resource_id, operating_day, charge_code, sum(amount_usd) from {lines} group by all"
    revenue: dict[Key, Revenue] = defaultdict(dict)
    for name, day, code, usd in connection.execute(query).fetchall():
        own, product = revenue[name, day], _product_of(code)
        own[product] = own.get(product, 0) + usd
    return dict(revenue)


def _product_of(charge_code: str) -> str:
    if (charge := charges().get(charge_code)) is None:
        return OTHER
    if charge.family in ENERGY_FAMILIES:
        return DAY_AHEAD_ENERGY if charge.market == "day_ahead" else REAL_TIME_ENERGY
    return FAMILIES.get(charge.family, OTHER)
