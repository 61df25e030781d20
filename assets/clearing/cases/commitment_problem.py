"""A PGLib-UC case in the terms of the market's model: thermal units first, then renewables."""

from collections.abc import Sequence

import numpy as np

from assets.clearing.cases.case_file import most_bytes
from assets.clearing.cases.pglib_uc import ROUNDING_MW, CommitmentCase, Thermal
from assets.clearing.model.problem import Penalties, Problem, Product, Requirement, Units
from assets.clearing.model.program import Array
from assets.clearing.model.size import refuse_above, writing_bytes

FOR_EVER_HOURS = 1e12


def commitment_problem(case: CommitmentCase) -> Problem:
    periods, thermals = case.time_periods, list(case.thermal_generators.values())
    renewables = list(case.renewable_generators.values())
    count = len(thermals) + len(renewables)
    steps = max((len(unit.piecewise_production) for unit in thermals), default=1)
    kinds_of_start = max((len(unit.startup) for unit in thermals), default=1)
    refuse_above(writing_bytes(count, periods, steps, kinds_of_start), most_bytes())

    def each(name: str, renewable: float = 0) -> Array:
        return np.array([getattr(unit, name) for unit in thermals] + [renewable] * len(renewables), float)[:, None]

    def limit(name: str) -> Array:
        by_period = [[getattr(unit, name)] * periods for unit in thermals] + [getattr(u, name) for u in renewables]
        return np.array(by_period, float)

    min_mw, max_mw, was_on = limit("power_output_minimum"), limit("power_output_maximum"), each("unit_on_t0", 1) > 0
    curves = [_steps(unit) for unit in thermals] + [([max(unit.power_output_maximum)], [0]) for unit in renewables]
    lags = [[start.lag for start in unit.startup] for unit in thermals] + [[0]] * len(renewables)
    start_after_hours = _padded(lags, np.inf)
    start_usd = _padded([[start.cost for start in unit.startup] for unit in thermals] + [[0]] * len(renewables))
    start_up_mw, shut_down_mw = each("ramp_startup_limit", np.inf), each("ramp_shutdown_limit", np.inf)
    # A unit that may not start or stop at its minimum cannot do so at all.
    never_starts, never_stops = (mw[:, 0] < min_mw[:, 0] - ROUNDING_MW for mw in (start_up_mw, shut_down_mw))
    units = Units.of(
        count,
        periods,
        min_mw=min_mw,
        max_mw=max_mw,
        min_gen_usd_per_hour=np.c_[[unit.piecewise_production[0].cost for unit in thermals] + [0] * len(renewables)],
        step_mw=_padded([ends for ends, _ in curves])[:, None],
        step_usd_per_mwh=_padded([prices for _, prices in curves])[:, None],
        must_run=each("must_run", 1),
        min_run_hours=np.where(never_stops, FOR_EVER_HOURS, each("time_up_minimum")[:, 0]),
        min_down_hours=np.where(never_starts, FOR_EVER_HOURS, each("time_down_minimum")[:, 0]),
        start_up_usd=_start_costs(start_usd, start_after_hours, np.where(was_on, 0, each("time_down_t0")), periods),
        start_after_hours=start_after_hours,
        ramp_up_mw_per_hour=each("ramp_up_limit", np.inf),
        ramp_down_mw_per_hour=each("ramp_down_limit", np.inf),
        start_up_mw=start_up_mw,
        shut_down_mw=shut_down_mw,
        initial_on=was_on[:, 0],
        initial_hours=np.where(was_on, each("time_up_t0", np.inf), each("time_down_t0"))[:, 0],
        initial_mw=each("power_output_t0", np.nan)[:, 0],
        online_ten_minute_mw=(each("power_output_maximum") - each("power_output_minimum")) * any(case.reserves),
    )
    return Problem(
        hours=np.ones(periods),
        units=units,
        load_mw=np.array([case.demand], float),
        requirements=(Requirement("reserves", (Product.SPINNING,), np.ones(count, bool), np.array(case.reserves)),),
        penalties=Penalties(np.inf, np.inf, np.inf),
        reserves_use_ramp=True,
        most_bytes=most_bytes(),
    )


def _steps(unit: Thermal) -> tuple[list[float], list[float]]:
    """Where each step ends, and its price."""
    mw, usd = np.unique([(point.mw, point.cost) for point in unit.piecewise_production], axis=0).T
    prices = (np.diff(usd) / np.diff(mw)).tolist()
    return [*mw[1:-1], unit.power_output_maximum], prices or [0]


def _padded(rows: Sequence[Sequence[float]], padding: float | None = None) -> Array:
    width = max(map(len, rows))
    return np.array([[*row, *[row[-1] if padding is None else padding] * (width - len(row))] for row in rows], float)


def _start_costs(usd: Array, after_hours: Array, hours_off_at_first: Array, periods: int) -> Array:
    """The format's rule for a unit that begins off: once its first rest has outgrown a kind of start, that kind is
    closed to it until as many periods have passed, even if it has run in between."""
    costs = np.repeat(usd[:, None], periods, axis=1)
    period = np.arange(1, periods + 1)
    for kind in reversed(range(usd.shape[1] - 1)):
        colder_after = after_hours[:, kind + 1, None]
        is_closed = (period > colder_after - hours_off_at_first) & (period < colder_after)
        costs[..., kind] = np.where(is_closed, costs[..., kind + 1], costs[..., kind])
    return costs
