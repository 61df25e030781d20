import copy
import itertools
import json
import random
import signal

import numpy as np
import pytest
from scipy.optimize import linprog

from assets.clearing.cases.solving import solve_case
from assets.clearing.model import rounding, search, solver, watching
from assets.common.problems import Refusal
from tests.clearing.pglib_checker import changes, check, commitment_excesses, start_cost
from tests.support import SHARED, call, needs_shared


def thermal(low, high, points, **others):
    return {
        "must_run": 0,
        "power_output_minimum": low,
        "power_output_maximum": high,
        **dict.fromkeys(("ramp_up_limit", "ramp_down_limit", "ramp_startup_limit", "ramp_shutdown_limit"), high),
        **{"time_up_minimum": 1, "time_down_minimum": 1, "time_up_t0": 0, "time_down_t0": 10},
        **{"unit_on_t0": 0, "power_output_t0": 0, "startup": [{"lag": 1, "cost": 0}]},
        "piecewise_production": [{"mw": mw, "cost": cost} for mw, cost in points],
    } | others


SMALL = {
    "time_periods": 3,
    "demand": [90, 150, 90],
    "reserves": [0, 10, 0],
    "thermal_generators": {
        "base": thermal(20, 100, [(20, 200), (100, 1000)]),
        "peak": thermal(30, 80, [(30, 900), (80, 2400)], time_up_minimum=2, startup=[{"lag": 1, "cost": 500}]),
    },
    "renewable_generators": {"wind": {"power_output_minimum": [0, 0, 0], "power_output_maximum": [0, 10, 70]}},
}


def written(tmp_path, case):
    (tmp_path / "case.json").write_text(json.dumps(case, indent=1))
    return tmp_path / "case.json"


def test_a_minimum_run_time_worked_by_hand(tmp_path):
    result = json.loads(call(tmp_path, "solve", written(tmp_path, SMALL), "--gap", "0", "--format", "json").stdout)
    # The peaker's second hour displaces $10 power, before or after. After, the base unit can stop, and wind does the
    # rest: 90 × 10 + (100 × 10 + 40 × 30 + 500) + 30 × 30 = 4,500. Before, it is 1,500 + 2,700 + 200 = 4,400.
    assert (result["cost_usd"], result["bound_usd"]) == (4400, 4400)
    assert (result["units"]["peak"]["on"], result["units"]["peak"]["mw"]) == ([1, 1, 0], [30, 40, 0])
    assert result["prices"]["system"][:2] == [10, 30]
    assert check(SMALL, result) == (pytest.approx(4400), [])
    assert "Cost $4,400.00" in call(tmp_path, "solve", tmp_path / "case.json", "--gap", "0").stdout

    result["units"]["peak"] = {"on": [0, 1, 0], "mw": [0, 40, 0], "reserve_mw": [0, 41, 0]}
    assert {label for label, _, _ in check(SMALL, result)[1]} == {"Startup", "UCDemand", "MaxOutput1", "MaxOutput2"}


def random_case(seed, units, periods):
    draw, thermals = random.Random(seed), {}
    for index in range(units):
        low, span, price, down = draw.randint(5, 30), draw.choice([0, 30, 60]), draw.randint(5, 40), draw.randint(1, 2)
        points = [(low, 300), (low + span / 2, 300 + price * span / 2), (low + span, 300 + (price + 4) * span)]
        is_on = draw.randint(0, 1)
        thermals[f"unit{index}"] = thermal(
            low,
            low + span,
            points if span else points[:1],
            **{name: draw.choice([10, 25, 99]) for name in ("ramp_up_limit", "ramp_down_limit")},
            **{
                name: low + draw.choice([-1, 0, 0, 15, 15, 99])
                for name in ("ramp_startup_limit", "ramp_shutdown_limit")
            },
            time_up_minimum=draw.randint(1, 3),
            time_down_minimum=down,
            unit_on_t0=is_on,
            power_output_t0=is_on * (low + draw.randint(0, span)),
            time_up_t0=is_on * draw.randint(1, 3),
            time_down_t0=(1 - is_on) * draw.randint(1, 5),
            startup=[{"lag": down + lag, "cost": cost} for lag, cost in ((0, 20), (1, 150), (3, 400))],
        )
    thermals["dear"] = thermal(0, 999, [(0, 0), (999, 99900)], must_run=1)
    return {
        "time_periods": periods,
        "demand": [units * draw.choice([20, 25, 50, 70]) for _ in range(periods)],
        "reserves": [draw.choice([0, 950 if units < 5 else 250]) for _ in range(periods)],
        "thermal_generators": thermals,
        "renewable_generators": {},
    }


def least_dispatch_cost(case, pattern):
    """The library's own linear program for given commitments, in the weights of the curves' points, and reserves."""
    periods, units = case["time_periods"], list(case["thermal_generators"].values())
    columns = np.eye(len(units) * periods * 4).reshape(len(units), periods, 4, -1)
    cost, equal, at_most, made = 0, [], [], 0
    for unit, on, own in zip(units, pattern, columns, strict=True):
        low, high, (u, v, w) = unit["power_output_minimum"], unit["power_output_maximum"], changes(unit, on)
        mw, usd = np.array([(point["mw"], point["cost"]) for point in unit["piecewise_production"]]).T
        weights, r = own[:, : len(mw)].swapaxes(1, 2), own[:, 3]
        p, first = weights @ (mw - low), u[0] * (unit["power_output_t0"] - low)
        cost, made = cost + (weights @ usd).sum(0), made + weights @ mw
        cuts = [max(high - unit[name], 0) for name in ("ramp_startup_limit", "ramp_shutdown_limit")]
        at_most.append((0 * p[0], (high - low) * u[0] - cuts[1] * w[1] - first))
        for t in range(periods):
            rise, before = (p[t] - p[t - 1], 0) if t else (p[0], first)
            equal.append((weights[t].sum(1), on[t]))
            at_most.append((p[t] + r[t], (high - low) * on[t] - max(cuts[0] * v[t + 1], cuts[1] * w[t + 2])))
            at_most += [(rise + r[t], unit["ramp_up_limit"] + before), (-rise, unit["ramp_down_limit"] - before)]
    equal += zip(made, case["demand"], strict=True)
    at_most += zip(-columns[:, :, 3].sum(0), np.negative(case["reserves"]), strict=True)
    found = linprog(cost, *zip(*at_most, strict=True), *zip(*equal, strict=True))
    return found.fun + sum(map(start_cost, units, pattern)) if found.success else np.inf


@pytest.mark.parametrize("seed", range(10))
def test_it_agrees_with_trying_every_commitment(tmp_path, seed):
    case = random_case(seed, units=2, periods=4)
    allowed = [
        [on for on in itertools.product((0, 1), repeat=4) if all(x <= 0 for *_, x in commitment_excesses(unit, on))]
        for unit in case["thermal_generators"].values()
    ]
    least = min(least_dispatch_cost(case, pattern) for pattern in itertools.product(*allowed))
    if least == np.inf:
        with pytest.raises(Refusal, match="no solution"):
            solve_case(written(tmp_path, case))
        return
    for gap in (0, 0.05):
        solved = solve_case(written(tmp_path, case), gap)
        assert check(case, vars(solved)) == (pytest.approx(solved.cost_usd, abs=0.01), [])
        assert solved.bound_usd - 0.01 <= least <= solved.cost_usd + 0.01
        assert solved.gap <= gap + 1e-6


@pytest.mark.parametrize("seed", range(3))
def test_a_larger_case_keeps_its_bound_and_comes_out_the_same_twice(tmp_path, seed):
    case = random_case(seed, units=14, periods=10)
    path = written(tmp_path, case)
    rough, best = solve_case(path, 0.02), solve_case(path, 0)
    assert rough == solve_case(path, 0.02)
    assert check(case, vars(rough)) == (pytest.approx(rough.cost_usd, abs=0.01), [])
    assert rough.bound_usd - 0.01 <= best.cost_usd <= rough.cost_usd + 0.01 <= rough.bound_usd / 0.98 + 0.02


FALLING = [{"mw": 20, "cost": 200}, {"mw": 60, "cost": 800}, {"mw": 100, "cost": 1000}]


@pytest.mark.parametrize(
    ("key", "value", "told"),
    [
        ("piecewise_production", FALLING, r"falls from \$15 to \$5/MWh at 60 MW"),
        ("piecewise_production", FALLING[:2], "runs from 20 to 60 MW"),
        ("startup", [{"lag": 1, "cost": 9}, {"lag": 3, "cost": 2}], "hot to cold"),
        ("ramp_up_limit", -1, "greater than or equal to 0"),
        ("ramp_up_limit", float("nan"), "finite"),
        ("ramp_up_limit", "fast", "number"),
        ("time_up_minimum", 1.5, "integer"),
        ("power_output_minimum", 101, "above power_output_maximum"),
    ],
)
def test_a_units_fault_is_refused_by_line(tmp_path, key, value, told):
    case = copy.deepcopy(SMALL)
    case["thermal_generators"]["base"][key] = value
    path = written(tmp_path, case)
    line = next(number for number, text in enumerate(path.read_text().splitlines(), 1) if f'"{key}"' in text)
    with pytest.raises(Refusal, match=f"case.json, line {line}: thermal_generators.base.{key} .*{told}"):
        solve_case(path)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (json.dumps(SMALL, indent=1)[:60], "line 8: it is cut off"),
        (json.dumps(SMALL).replace('"peak"', '"base"'), "'base' is given twice"),
        (json.dumps(SMALL).replace('"reserves"', '"spare"'), "reserves is missing"),
        (json.dumps(SMALL | {"demand": [1, 2]}), "demand has 2 values for 3"),
        (json.dumps(SMALL | {"time_periods": 9999}), "time_periods is past the limit of 168"),
        (json.dumps({"time_periods": 100, "thermal_generators": dict.fromkeys(range(3000))}), "limit is 250,000"),
        (json.dumps(SMALL | {"demand": [90, 200, 90], "reserves": [0] * 3}), "in period 2, 10 MW of demand cannot"),
        (json.dumps(SMALL | {"reserves": [0, 45, 0]}), "in period 2, 5 MW of reserve are lacking"),
        ("[" * 100_000, "nested too deeply"),
        ("[]", "no PGLib-UC case"),
        ("", "line 1: it is cut off"),
    ],
    ids=lambda value: value[:30],
)
def test_a_damaged_or_impossible_case_is_refused(tmp_path, text, told):
    (tmp_path / "case.json").write_text(text)
    with pytest.raises(Refusal, match=f"case.json.*{told}"):
        solve_case(tmp_path / "case.json")


@needs_shared
def test_a_published_case_against_egrets_cost_and_bound():
    path = SHARED / "cases" / "rts_gmlc_2020-07-06.json"
    solved = solve_case(path, 0.01)
    assert check(json.loads(path.read_text()), vars(solved)) == (pytest.approx(solved.cost_usd, abs=0.05), [])
    assert solved.gap <= 0.01
    # Egret found a schedule at 3,732,808 and proved that none is under 3,728,646.
    assert solved.bound_usd <= 3_732_808 and solved.cost_usd >= 3_728_646
    with pytest.raises(Refusal, match="no schedule was found in 0.001 s"):
        solve_case(path, 0.01, time_limit_seconds=0.001)


def test_rounding_all_at_once_as_large_cases_do(tmp_path, monkeypatch):
    monkeypatch.setattr(rounding, "MOST_COLUMNS_TO_DIVE", 0)
    for seed in range(3):
        case = random_case(seed, units=14, periods=10)
        solved = solve_case(written(tmp_path, case), 0.2)
        assert check(case, vars(solved)) == (pytest.approx(solved.cost_usd, abs=0.01), [])
        assert solved.gap <= 0.2


@pytest.mark.parametrize(("module", "words"), [(solver, "_steps_so_far"), (search, "gap_so_far")])
def test_ctrl_c_inside_highs_ends_the_solve(tmp_path, monkeypatch, module, words):
    monkeypatch.setattr(solver, "SLOW_FROM_COLUMNS", 0)
    monkeypatch.setattr(watching, "PROGRESS_SECONDS", 0)
    monkeypatch.setattr(module, words, lambda event: signal.raise_signal(signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            solve_case(written(tmp_path, random_case(0, units=14, periods=10)), 0)
    finally:
        signal.signal(signal.SIGINT, before)
