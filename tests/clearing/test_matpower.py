import json
import re

import pytest

from assets.clearing.cases import case_file
from assets.clearing.cases.solving import solve_case
from assets.common.problems import Refusal
from tests.support import SHARED, call, needs_shared

# Three equal lines, with $10 power at bus 1, $30 power at bus 2 and 150 MW of load at bus 3. Of what bus 1 sends to
# bus 3, two thirds take the direct line; of what bus 2 sends, one third takes that line too.
TRIANGLE = """function mpc = triangle
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
  2 2 0 0 0 0 1 1 0 230 1 1.1 0.9;
  3 1 150 0 0 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 0 0 1 100 1 200 0;
  2 0 0 0 0 1 100 1 200 0;
];
mpc.gencost = [
  2 0 0 3 0 10 0;
  2 0 0 3 0 30 0;
];
mpc.branch = [
  1 2 0 0.1 0 0 0 0 0 0 1 -360 360;
  1 3 0 0.1 0 80 0 0 0 0 1 -360 360;
  2 3 0 0.1 0 0 0 0 0 0 1 -360 360;
];
"""
DIRECT, UNLIMITED = "1 3 0 0.1 0 80 0 0 0 0 1 -360 360", "1 3 0 0.1 0 0 0 0 0 0 1 -360 360"
SECOND = "2 0 0 0 0 1 100 1 200 0"
ENDLESS = {DIRECT: UNLIMITED, SECOND: "2 0 0 0 0 1 100 1 0 -Inf", "100 1 200": "100 1 Inf"}


def written(tmp_path, changes):
    text = TRIANGLE
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new, 1)
    (tmp_path / "case.m").write_text(text)
    return tmp_path / "case.m"


# (2a + b) / 3 = 80 and a + b = 150, so a = 90 and b = 60. One more MW at bus 3 is -1 from bus 1 and +2 from bus 2.
CONGESTED = (90 * 10 + 60 * 30, [90, 60], [10, 30, 50])
SOLVED = {
    "a congested line": ({}, *CONGESTED),
    "a rating of zero is none": ({DIRECT: UNLIMITED}, 1500, [150, 0], [10, 10, 10]),
    "a line out of service": ({DIRECT: "1 3 0 0.1 0 80 0 0 0 0 0 -360 360"}, 1500, [150, 0], [10, 10, 10]),
    "a generator out of service": ({"100 1 200": "100 0 200"}, 4500, [0, 150], [30, 30, 30]),
    # 1,000 MW a radian, so 0.08 radians are 80 MW.
    "an angle limit": ({DIRECT: "1 3 0 0.1 0 0 0 0 0 0 1 -1 4.583662361"}, *CONGESTED),
    "an angle limit the other way": ({DIRECT: "3 1 0 0.1 0 0 0 0 0 0 1 -4.583662361 1"}, *CONGESTED),
    "angle limits of zero are none": ({DIRECT: "1 3 0 0.1 0 80 0 0 0 0 1 0 0"}, *CONGESTED),
    # x / (r² + x²) = 0.05 / 0.005 = 10, as before. The tap and the shift are ignored.
    "resistance, a tap and a shift": ({DIRECT: "1 3 0.05 0.05 0 80 0 0 0.9 5 1 -360 360"}, *CONGESTED),
    "a shunt is load": ({"3 1 150 0 0": "3 1 100 0 50"}, *CONGESTED),
    # The load at bus 2 gives 30 of its 60 MW.
    "negative load": ({"2 2 0 0": "2 2 -30 0"}, 900 + 900, [90, 30], [10, 30, 50]),
    # The loop is 0.15, so the direct line takes 1/3 of a and 2/3 of b. Bus 1 can serve it all.
    "negative reactance": ({"1 2 0 0.1": "1 2 0 -0.05"}, 1500, [150, 0], [10, 10, 10]),
    "an isolated bus is left out": (
        {"0.9;\n];": "0.9;\n  9 4 70 0 0 0 1 1 0 230 1 1.1 0.9;\n];"},
        *CONGESTED,
    ),
    "no upper limit": ({"100 1 200": "100 1 Inf"}, *CONGESTED),
    # Bus 1 costs $5 to 100 MW, and then $40, on past its last point.
    "a piecewise cost": (
        {DIRECT: UNLIMITED, "2 0 0 3 0 10 0": "1 0 0 3 0 0 100 500 110 900", "3 0 30 0": "3 0 50 7 0 0 0"},
        500 + 50 * 40 + 7,
        [150, 0],
        [40, 40, 40],
    ),
    # 10 + 0.2a = 30 + 0.1b and a + b = 150, so a = 350/3 and b = 100/3, at $100/3.
    "quadratic costs": (
        {DIRECT: UNLIMITED, "3 0 10": "3 0.1 10", "3 0 30": "3 0.05 30"},
        0.1 * (350 / 3) ** 2 + 3500 / 3 + 0.05 * (100 / 3) ** 2 + 1000,
        [350 / 3, 100 / 3],
        [33.33] * 3,
    ),
    # Bus 2 buys up to 20 MW at $30.
    "a dispatchable load": (
        {DIRECT: UNLIMITED, "2 0 0 0 0 1 100 1 200 0": "2 0 0 0 0 1 100 1 0 -20"},
        1700 - 600,
        [170, -20],
        [10, 10, 10],
    ),
    # Bus 2 would buy any amount at $30, so bus 1 makes all its 200 MW, and 50 of them go there.
    "no lower limit": (
        {DIRECT: UNLIMITED, SECOND: "2 0 0 0 0 1 100 1 0 -Inf"},
        200 * 10 - 50 * 30,
        [200, -50],
        [30, 30, 30],
    ),
    # Only the 900 MW from bus 1 to bus 2 bound the trade: (a - b) / 3 = 900 and a + b = 150. Bus 3 lies halfway.
    "no limits at either end of a line": (
        ENDLESS | {"1 2 0 0.1 0 0": "1 2 0 0.1 0 900"},
        1425 * 10 - 1275 * 30,
        [1425, -1275],
        [10, 30, 20],
    ),
    # 10 + 0.02a = 30, so a = 1,000.
    "no limits but a rising cost": (ENDLESS | {"3 0 10": "3 0.01 10"}, 20_000 - 850 * 30, [1000, -850], [30, 30, 30]),
    "a further cost column": ({"10 0;": "10 0 7;", "30 0;": "30 0 NaN;"}, *CONGESTED),
    "Octave's block comment": ({DIRECT: f"#{{\n{DIRECT};\n#}}\n{DIRECT}"}, *CONGESTED),
    "nested block comments": ({DIRECT: f"%{{\n #{{\n%}}\n{DIRECT};\n#}} \n{DIRECT}"}, *CONGESTED),
    "a brace with words beside it opens no block": ({DIRECT: f"#{{ a remark\n{DIRECT}\n#}}\n"}, *CONGESTED),
    "a comment within a continued row": ({"1 3 0 0.1": "1 3 ...\n% r and x\n0 0.1"}, *CONGESTED),
    "one number in brackets": ({"'2'": "2", "= 100;": "= [100], mpc.name = 'O''Hare';"}, *CONGESTED),
    "nothing after return": ({"360;\n];": "360;\n];\nreturn;\nmpc.dcline = [1 3 1];"}, *CONGESTED),
    "other ways to write it": (
        {
            "mpc.baseMVA = 100;": "%{\nmpc.baseMVA = 1;\n%}\nmpc.baseMVA=1e2; mpc.bus_name = {'a % }'; 'b'\n};",
            "1 0 0 0 0 1 100 1 200 0;\n": "1, 0, 0, 0, 0, ... goes on\n 1, 100, 1, 200, 0 % it's cheap; ]\r\n",
            "30 0;\n];": "30 0; 2 0 0 3 0 0 0; 2 0 0 3 0 0 0];",
        },
        *CONGESTED,
    ),
}


@pytest.mark.parametrize("name", SOLVED)
def test_small_cases_worked_by_hand(tmp_path, name):
    changes, cost, mw, prices = SOLVED[name]
    solved = solve_case(written(tmp_path, changes))
    assert (solved.cost_usd, solved.bound_usd) == pytest.approx((cost, cost), abs=0.011)
    assert [unit["mw"][0] for unit in solved.units.values()] == pytest.approx(mw, abs=0.01)
    assert solved.prices == {bus: [price] for bus, price in zip("123", prices, strict=True)}


REFUSED = [
    ({"2 0 0 0 0 1 100": "7 0 0 0 0 1 100"}, "line 11: row 2 of mpc.gen names the unknown bus 7"),
    ({"2 3 0 0.1": "2 8 0 0.1"}, "line 20: row 3 of mpc.branch names the unknown bus 8"),
    (
        {"0 1 -360 360;\n  2 3 0 0.1 0 0 0 0 0 0 1": "0 0 -360 360;\n  2 3 0 0.1 0 0 0 0 0 0 0"},
        "line 7: .* bus 3 on an island",
    ),
    ({"  2 2 0": "  1 2 0"}, "line 6: .* bus 1 a second time"),
    ({"3 0 10": "3 -0.01 10"}, "line 14: .* falling curve"),
    ({"2 0 0 3 0 30 0": "1 0 0 3 0 0 100 3000 200 4000"}, r"line 15: .* falls from \$30 to \$10/MWh at 100 MW"),
    ({"2 0 0 3 0 30 0": "2 0 0 4 0 30 0"}, "line 15: .* calls for 4"),
    ({"  2 0 0 3 0 30 0;\n": ""}, "line 13: mpc.gencost has 1 rows for 2"),
    ({"200 0;": "200 300;"}, "line 10: .* Pmin above its Pmax"),
    ({"1 2 0 0.1": "1 2 0 0"}, "line 18: .* neither resistance nor reactance"),
    ({"2 3 0 0.1": "2 3 0 1e-320"}, "line 20: .* neither resistance nor reactance"),
    ({"= 100;": "= 1e-320;"}, "line 3: mpc.baseMVA must be"),
    ({"3 1 150": "3 1 1S0"}, "line 7: '1S0' is not a number"),
    ({"3 1 150": "3 1 NaN"}, "line 7: .* nan for Pd"),
    ({"3 1 150 0": "3 1 150"}, "line 7: .* 12 numbers where 13"),
    ({"0.9;\n];": "0.9;"}, "line 8: mpc.bus, begun on line 4, has not been closed"),
    ({"360;\n];\n": "36"}, "line 20: the file ends inside mpc.branch"),
    ({"mpc.branch": "mpc.twig"}, "line 21: the file ends with no mpc.branch"),
    ({"'2'": "'1'"}, "line 2: only version 2"),
    ({"100;": "100; mpc.dcline = [1 3 1 10 10];"}, "line 3: .* DC line"),
    ({"360;\n];": "360;\n];\nmpc.bus(:, 3) = mpc.bus(:, 3) / 1e3;"}, "line 22: .* never run"),
    ({"= 100;": "= 50 * 2;"}, "line 3: .* never run"),
    ({"100;": "100; mpc.reserves.req = 250;"}, "line 3: mpc.reserves.req would change the answer"),
    ({"100;": "100; mpc.softlims.RATE_A.hl_mod = 'remove';"}, "line 3: mpc.softlims.RATE_A.hl_mod would change"),
    ({"100;": "100; mpc.dcline = {1 3 1};"}, "line 3: mpc.dcline must hold numbers"),
    ({"360;\n];\n": "360;\n];\nmpc.reserves.req = 250 ..."}, "line 22: the file ends in a continued line"),
    ({"360;\n];\n": "360;\n];\n#{\n%{\n%}\n"}, "line 22: the block comment .* never closed"),
    ({"mpc.gencost": "old.gencost"}, "line 13: it fills both mpc and old"),
    ({"3 0 30 0;": "3 0 3 0 5;"}, "line 15: .* 4 numbers after its count, which calls for 3"),
    ({"1 200 0;": "1 -Inf -Inf;"}, "line 10: .* more than can be"),
    (ENDLESS, "has no least cost: it still falls as row 1 of mpc.gen passes"),
    ({"1 2 0 0.1": "1 2 0 -0.2"}, "reactances cancel"),
    ({"3 1 150": "3 1 450", DIRECT: UNLIMITED}, "no solution.* 50 MW of demand cannot be served"),
    # All from bus 2, a third of 150 MW still takes the direct line.
    ({" 80 ": " 40 "}, r"no solution.* 10 MW too much must flow on branch 2 \(1 to 3\)"),
]


@pytest.mark.parametrize(("changes", "told"), REFUSED)
def test_faults_are_refused_by_file_and_line(tmp_path, changes, told):
    with pytest.raises(Refusal, match=f"case.m.*{told}"):
        solve_case(written(tmp_path, changes))


# The direct line has a tap or a shift. By PGLib's convention the answer stays as it was.
WARNED = {
    # With x · tap = 0.2 the line takes half of 150 MW, so bus 1 serves it all, and bus 3 falls from $50 to $10.
    "0 0.1 0 80 0 0 2 0": r"1 with a tap\): .* cost is \$1,500.00, and prices differ by up to \$40.00/MWh",
    # 0.03 radians push 1,000 × 0.03 / 3 = 10 MW off the line: (2a + b) / 3 = 90, so a = 120 and b = 30.
    "0 0.1 0 80 0 0 0 1.718873385": r"1 with a phase shift\): .* cost is \$2,100.00\.$",
    # The other way, they add 10 MW to the 100 on a line of 105: (2a + b) / 3 = 95, so a = 135 and b = 15.
    "0 0.1 0 105 0 0 0 -1.718873385": r"cost is \$1,800.00, and prices differ",
    # 0.12 radians add 40 MW to the 50 that must flow.
    "0 0.1 0 80 0 0 0 -6.875493542": "the case has no solution",
    # Without r, x is 0.05: the line takes 0.8a + 0.4b = 80, so a = 50 and b = 100.
    "0.05 0.05 0 80 0 0 0 0": r"1 with resistance\): .* cost is \$3,500.00",
    "0 0.1 0 80 0 0 1 0": None,
    "0 0.1 0 0 0 0 0.9 5": None,
}


@pytest.mark.parametrize("line", WARNED)
def test_solve_warns_where_matpowers_own_model_would_differ(tmp_path, line):
    warnings = solve_case(written(tmp_path, {DIRECT: f"1 3 {line} 1 -360 360"})).warnings
    assert len(warnings) == bool(WARNED[line])
    assert all(re.search(WARNED[line], warning) for warning in warnings)


def test_a_case_that_only_its_phase_shift_makes_possible_says_so(tmp_path):
    # 10 MW less on the line: (2a + b) / 3 = 55, so a = 15 and b = 135.
    with pytest.raises(Refusal, match=r"5 MW too much must flow.* phase shift.* cost is \$4,200.00"):
        solve_case(written(tmp_path, {DIRECT: "1 3 0 0.1 0 45 0 0 0 1.718873385 1 -360 360"}))


def test_a_case_past_the_stated_size_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(case_file, "MAX_BUSES", 2)
    with pytest.raises(Refusal, match="line 4: mpc.bus has 3 rows, and the limit is 2"):
        solve_case(written(tmp_path, {}))
    monkeypatch.setattr(case_file, "MAX_BYTES", 100)
    with pytest.raises(Refusal, match="the limit for a case is 100"):
        solve_case(written(tmp_path, {}))


def test_a_long_run_of_spaces_is_refused_at_its_line(tmp_path):
    with pytest.raises(Refusal, match="line 1: .* not a plain table"):
        solve_case(written(tmp_path, {"function mpc =": f"function{' ' * 30_000}mpc"}))


def test_the_command(tmp_path):
    path = written(tmp_path, {})
    result = json.loads(call(tmp_path, "solve", path, "--format", "json").stdout)
    assert result["units"]["2"] == {"on": [1], "mw": [60], "reserve_mw": [0]}
    # One more MW on the line moves 3 MW from $30 to $10.
    assert result["binding"] == {"branch 2 (1 to 3)": 60}
    assert "Cost $2,700.00" in call(tmp_path, "solve", path).stdout
    tapped = written(tmp_path, {"80 0 0 0 0": "80 0 0 2 0"})
    assert "warning: By PGLib's convention" in call(tmp_path, "solve", tapped, "--format", "json").stderr
    assert "share from 0" in call(tmp_path, "solve", path, "--gap", "5", expect=2).stderr


PUBLISHED = {"5_pjm": 17480, "30_ieee": 7472.8, "73_ieee_rts": 183000, "118_ieee": 93101, "300_ieee": 517850}


@needs_shared
@pytest.mark.parametrize("name", PUBLISHED)
def test_pglibs_published_dc_costs_to_their_five_digits(name):
    solved = solve_case(SHARED / "cases" / f"pglib_opf_case{name}.m")
    assert float(f"{solved.cost_usd:.5g}") == PUBLISHED[name]
    if name == "5_pjm":
        assert [price for (price,) in solved.prices.values()] == [16.98, 26.38, 30.00, 39.94, 10.00]
