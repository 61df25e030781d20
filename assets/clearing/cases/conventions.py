"""Whether MATPOWER's own DC model would give another answer than PGLib's, by which `solve` goes."""

import numpy as np

from assets.clearing.cases.matpower import PowerCase
from assets.clearing.cases.power_flow import Unbounded, branch_names, solve_flow
from assets.clearing.model.problem import Infeasible
from assets.clearing.model.size import TooLarge
from assets.clearing.model.solution import Solution
from assets.clearing.model.solver import SolverFailed
from assets.common.problems import Refusal

CENT = 0.01


def convention_warnings(case: PowerCase, ours: Solution | None, time_limit_seconds: float) -> tuple[str, ...]:
    """`ours` is None where the case has no solution by PGLib's convention."""
    causes = case.branches.where_conventions_differ()
    if not causes or not (outcome := _other_outcome(case, ours, time_limit_seconds)):
        return ()
    return (
        "By PGLib's convention, taps and phase shifts are ignored, and resistance counts. "
        f"That matters here (branches: {', '.join(causes)}): in MATPOWER's own DC model {outcome}.",
    )


def _other_outcome(case: PowerCase, ours: Solution | None, time_limit_seconds: float) -> str | None:
    try:
        network = case.branches.as_matpower(branch_names(case))
        # A dispatch that no limit holds back is the best on any network that can carry it.
        if ours and not ours.shadow_usd_per_mwh.any() and not network.broken_limits(ours.injections_mw, ()):
            return None
        theirs = solve_flow(case, network, time_limit_seconds)
    except Infeasible:
        return "the case has no solution" if ours else None
    except (Refusal, Unbounded, SolverFailed, TooLarge) as cause:
        return f"the case could not be solved ({str(cause).rstrip('.')})"
    cost = f"the cost is ${theirs.cost_usd:,.2f}"
    if not ours:
        return cost
    if (usd := np.abs(theirs.prices.lbmp - ours.prices.lbmp).max()) >= CENT:
        return f"{cost}, and prices differ by up to ${usd:,.2f}/MWh"
    return cost if max(theirs.bound_usd - ours.cost_usd, ours.bound_usd - theirs.cost_usd) >= CENT else None
