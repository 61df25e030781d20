"""Holds a schedule against PGLib-UC's own statement of the problem. It shares no code with the model.

Each check has the label of its equation in the library's MODEL.tex.
"""

import numpy as np

TOLERANCE_MW = 1e-4


def check(case, result):
    """The schedule's cost, and the equations that it breaks."""
    units, broken, cost = result["units"], [], 0.0
    assert set(units) == {*case["thermal_generators"], *case.get("renewable_generators", {})}
    assert all(len(values) == case["time_periods"] for unit in units.values() for values in unit.values())
    for name, unit in case["thermal_generators"].items():
        broken += [(label, name, t) for label, t, excess in _excesses(unit, units[name]) if excess > TOLERANCE_MW]
        cost += _cost(unit, units[name])
    for t in range(case["time_periods"]):
        for name, unit in case.get("renewable_generators", {}).items():
            mw = units[name]["mw"][t]
            if max(unit["power_output_minimum"][t] - mw, mw - unit["power_output_maximum"][t]) > TOLERANCE_MW:
                broken.append(("WindLimit", name, t + 1))
        if abs(sum(unit["mw"][t] for unit in units.values()) - case["demand"][t]) > TOLERANCE_MW:
            broken.append(("UCDemand", "system", t + 1))
        held = sum(units[name]["reserve_mw"][t] for name in case["thermal_generators"])
        if held < case["reserves"][t] - TOLERANCE_MW:
            broken.append(("UCReserves", "system", t + 1))
    return cost, broken


def changes(unit, on):
    """u, v and w, with period 0 for the time before and a w of 0 after the last."""
    u = [unit["unit_on_t0"], *on]
    v = [0] + [max(u[t] - u[t - 1], 0) for t in range(1, len(u))]
    w = [0] + [max(u[t - 1] - u[t], 0) for t in range(1, len(u))] + [0]
    return u, v, w


def commitment_excesses(unit, on):
    (u, v, w), periods = changes(unit, on), len(on)
    up, down = min(unit["time_up_minimum"], periods), min(unit["time_down_minimum"], periods)
    for t in range(1, periods + 1):
        yield "binary", t, u[t] not in (0, 1)
        yield "MustRun", t, unit["must_run"] - u[t]
        if u[0] and t <= unit["time_up_minimum"] - unit["time_up_t0"]:
            yield "initialUpRequirement", t, 1 - u[t]
        if not u[0] and t <= unit["time_down_minimum"] - unit["time_down_t0"]:
            yield "initialDownRequirement", t, u[t]
        if t >= up:
            yield "Startup", t, sum(v[t - up + 1 : t + 1]) - u[t]
        if t >= down:
            yield "Shutdown", t, sum(w[t - down + 1 : t + 1]) - (1 - u[t])


def _excesses(unit, schedule):
    """For each inequality, its left side less its right."""
    yield from commitment_excesses(unit, schedule["on"])
    u, v, w = changes(unit, schedule["on"])
    low, high = unit["power_output_minimum"], unit["power_output_maximum"]
    p = [u[0] * (unit["power_output_t0"] - low)] + [mw - low * u[t] for t, mw in enumerate(schedule["mw"], 1)]
    r = [0, *schedule["reserve_mw"]]
    start_cut, stop_cut = max(high - unit["ramp_startup_limit"], 0), max(high - unit["ramp_shutdown_limit"], 0)
    yield "MaxOutput2Init", 0, p[0] - ((high - low) * u[0] - stop_cut * w[1])
    for t in range(1, len(u)):
        yield "non-negative", t, -min(p[t], r[t])
        yield "MaxOutput1", t, p[t] + r[t] - ((high - low) * u[t] - start_cut * v[t])
        yield "MaxOutput2", t, p[t] + r[t] - ((high - low) * u[t] - stop_cut * w[t + 1])
        yield "RampUp", t, p[t] + r[t] - p[t - 1] - unit["ramp_up_limit"]
        yield "RampDown", t, p[t - 1] - p[t] - unit["ramp_down_limit"]


def start_cost(unit, on):
    """Each start takes the cheapest category that STIInit and STISelect leave open."""
    (_, v, w), cost = changes(unit, on), 0.0
    for t in (t for t, starts in enumerate(v) if starts):
        allowed = [unit["startup"][-1]["cost"]]
        for category, colder in zip(unit["startup"], unit["startup"][1:], strict=False):
            if t < colder["lag"]:
                is_open = t < colder["lag"] - unit["time_down_t0"] + 1
            else:
                is_open = any(w[t - i] for i in range(category["lag"], colder["lag"]))
            allowed += [category["cost"]] * is_open
        cost += min(allowed)
    return cost


def _cost(unit, schedule):
    points = [point["mw"] for point in unit["piecewise_production"]]
    costs = [point["cost"] for point in unit["piecewise_production"]]
    return start_cost(unit, schedule["on"]) + float(np.interp(schedule["mw"], points, costs) @ schedule["on"])
