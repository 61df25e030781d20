"""`solve`: a case file in, its schedule and prices out."""

import time
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from assets.clearing.cases.case_file import MEMORY_VARIABLE, most_bytes
from assets.clearing.model.network import NoFlow
from assets.clearing.model.problem import Infeasible, Penalties, Problem, Product
from assets.clearing.model.program import Array
from assets.clearing.model.search import Effort
from assets.clearing.model.size import TooLarge
from assets.clearing.model.solution import Solution
from assets.clearing.model.solve import solve
from assets.clearing.model.solver import OutOfTime, SolverFailed
from assets.common.problems import Refusal

DEFAULT_GAP = 0.01
# In looking for why a case has no solution: far above any cost, so that only what must break does.
BREAKING_USD_PER_MWH = 1e6
BROKEN_MW, MOST_TOLD = 1e-4, 5


@dataclass(frozen=True)
class SolvedCase:
    """Each list has one value a period. A MATPOWER generator is named by its row, and one out of service is off."""

    cost_usd: float
    # No schedule costs less.
    bound_usd: float
    gap: float
    ran_out_of_time: bool
    # By name: `on`, `mw` with minimum generation, and `reserve_mw`.
    units: dict[str, dict[str, list[float]]]
    # In $/MWh, by bus number or `system`.
    prices: dict[str, list[float]]
    # The network's limits that bind, with their shadow prices in $/MWh.
    binding: dict[str, float]
    warnings: tuple[str, ...] = ()


def solve_case(path: Path, gap: float = DEFAULT_GAP, time_limit_seconds: float | None = None) -> SolvedCase:
    if not 0 <= gap < 1:
        raise Refusal(f"The gap is a share from 0 to below 1, as 0.01 for 1%, and not {gap:g}.")
    if time_limit_seconds is not None and not time_limit_seconds > 0:
        raise Refusal(f"The time limit must be above zero seconds, and not {time_limit_seconds:g}.")
    solvers = {".json": _solve_commitment, ".m": _solve_power_flow}
    if path.suffix.lower() not in solvers:
        raise Refusal(f"{path} is neither a PGLib-UC .json nor a MATPOWER .m file.")
    try:
        return solvers[path.suffix.lower()](path, Effort(gap, time_limit_seconds or np.inf))
    except OutOfTime:
        raise Refusal(f"{path}: no schedule was found in {time_limit_seconds:g} s. Allow more time.") from None
    except TooLarge as cause:
        limit = f"${MEMORY_VARIABLE} allows {most_bytes() // 10**6:,} MB"
        raise Refusal(f"{path} is too large: {limit}, and {cause}. Raise that, or take a smaller case.") from None
    except NoFlow as cause:
        raise Refusal(f"{path}: {cause}") from None
    except MemoryError:
        raise Refusal(f"{path} is too large: the machine ran out of memory. Take a smaller case.") from None
    except SolverFailed as cause:
        advice = "The case may well have a solution. Look for numbers that are very far apart in size."
        raise Refusal(f"{path}: the solver failed ({cause}). {advice}") from None


def _solve_commitment(path: Path, effort: Effort) -> SolvedCase:
    from assets.clearing.cases.commitment_problem import commitment_problem
    from assets.clearing.cases.pglib_uc import read_pglib_uc

    case = read_pglib_uc(path)
    problem = commitment_problem(case)
    try:
        solution = solve(problem, effort)
    except Infeasible:
        raise _why_infeasible(path, problem, effort) from None
    return _solved(problem, solution, [*case.thermal_generators, *case.renewable_generators], ["system"])


def _solve_power_flow(path: Path, effort: Effort) -> SolvedCase:
    from assets.clearing.cases.conventions import convention_warnings
    from assets.clearing.cases.matpower import read_matpower
    from assets.clearing.cases.power_flow import Unbounded, branch_names, flow_problem, solve_flow

    case = read_matpower(path)
    network, deadline = case.branches.as_pglib(branch_names(case)), time.monotonic() + effort.time_limit_seconds
    problem = flow_problem(case, network)
    try:
        solution = solve_flow(case, network, effort.time_limit_seconds)
    except Infeasible:
        why = _why_infeasible(path, problem, effort)
        raise Refusal(" ".join([str(why), *convention_warnings(case, None, deadline - time.monotonic())])) from None
    except Unbounded as cause:
        raise Refusal(f"{path} has no least cost: {cause}. Give it a Pmin and a Pmax.") from None
    solved = _solved(problem, solution, [str(each.row) for each in case.generators], list(map(str, case.bus_numbers)))
    rows = map(str, range(1, case.generator_rows + 1))
    return replace(
        solved,
        units={row: solved.units.get(row, {"on": [0], "mw": [0], "reserve_mw": [0]}) for row in rows},
        warnings=convention_warnings(case, solution, deadline - time.monotonic()),
    )


def _solved(problem: Problem, solution: Solution, names: list[str], locations: list[str]) -> SolvedCase:
    def listed(values: Array, decimals: int) -> list[list[float]]:
        return (np.round(values, decimals) + 0.0).tolist()  # Adding zero turns -0.0 into 0.0.

    series = solution.on.astype(int).tolist(), listed(solution.mw, 8), listed(solution.reserves_mw[Product.SPINNING], 8)
    shadows = zip(solution.limits, np.abs(solution.shadow_usd_per_mwh).max(axis=1, initial=0).round(2), strict=True)
    return SolvedCase(
        cost_usd=round(solution.cost_usd, 2),
        bound_usd=min(round(solution.cost_usd, 2), round(solution.bound_usd, 2)),
        gap=round(solution.gap, 8),
        ran_out_of_time=solution.ran_out_of_time,
        units={
            name: {"on": on, "mw": mw, "reserve_mw": held} for name, on, mw, held in zip(names, *series, strict=True)
        },
        prices=dict(zip(locations, listed(solution.prices.lbmp, 2), strict=True)),
        binding={problem.network.name(limit): float(usd) for limit, usd in sorted(shadows) if usd},
    )


def _why_infeasible(path: Path, problem: Problem, effort: Effort) -> Refusal:
    """The formats allow no shortage. Allow one at a price, and tell where it is taken."""
    usd = BREAKING_USD_PER_MWH
    requirements = tuple(replace(each, shortage_steps=((each.mw.max(), usd / 2),)) for each in problem.requirements)
    eased = replace(problem, requirements=requirements, penalties=Penalties(usd, usd, usd / 1000))
    try:
        solution = solve(eased, replace(effort, gap=0.05))
    except Infeasible:
        return Refusal(f"{path} has no solution: a unit's state at the start cannot be reconciled with its limits.")
    by_period = {
        "of demand cannot be served": solution.unserved_mw.sum(axis=0) + np.maximum(-solution.surplus_mw, 0),
        "more than demand must be made": solution.surplus_mw,
        "of reserve are lacking": solution.shortage_mw.sum(axis=0),
    } | {
        f"too much must flow on {problem.network.name(limit)}": mw
        for limit, mw in zip(solution.limits, solution.overload_mw, strict=True)
    }
    broken = [
        f"in period {period + 1}, {mw[period]:,.6g} MW {what}"
        for what, mw in by_period.items()
        for period in np.flatnonzero(mw > BROKEN_MW)
    ]
    more = f"; and {len(broken) - MOST_TOLD} more" if len(broken) > MOST_TOLD else ""
    if not (nearest := "; ".join(broken[:MOST_TOLD])):
        return Refusal(f"{path} is too near the edge of what is possible, or too badly scaled, for the solver.")
    return Refusal(f"{path} has no solution. In the nearest schedule found: {nearest}{more}.")
