"""The calculation that `explain` prints must give the dollars beside it, for every charge alike."""

import ast
import operator
from fractions import Fraction

import pytest

from assets.common.clock import day_start
from assets.common.problems import Refusal
from assets.reports.explain import explain, explain_lines
from assets.reports.explain.comparison import BALANCES
from assets.reports.explain.text import as_json, as_text
from assets.sample.market import SAMPLE_DAYS
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions, published_days
from assets.store.ledger.views import open_ledger

OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
FUNCTIONS = {"min": min, "max": max, "abs": abs}
# Some determinants are stored to 6 decimals. Times a thousand MW, half of the last place is this much.
SHOWN_ROUNDING_USD = Fraction(5, 10_000)
HALF_CENT = Fraction(1, 200)


def value_of(node):
    match node:
        case ast.Constant(value=int() | float()):
            return Fraction(str(node.value))
        case ast.UnaryOp(op=ast.USub()):
            return -value_of(node.operand)
        case ast.BinOp() if type(node.op) in OPERATORS:
            return OPERATORS[type(node.op)](value_of(node.left), value_of(node.right))
        case ast.Call(func=ast.Name(id=name)) if name in FUNCTIONS:
            return FUNCTIONS[name](*map(value_of, node.args))
    raise ValueError(f"{ast.unparse(node)} is no number")


def fault_of(calculation, dollars):
    try:
        value = value_of(ast.parse(calculation.replace("×", "*"), mode="eval").body)
    except (ValueError, SyntaxError, ZeroDivisionError) as error:
        return f"{calculation}: {error}"
    # A rule that splits an amount between two customers stores whole cents, so that the shares add up.
    allowed = HALF_CENT if (Fraction(dollars) * 100).denominator == 1 else SHOWN_ROUNDING_USD
    return f"{calculation} is {float(value)}, not {dollars}" if abs(value - Fraction(dollars)) > allowed else None


@pytest.fixture(scope="module")
def explained(settled_sample):
    home = Home(settled_sample / "home")
    versions = latest_versions(home, published_days(home))
    with open_ledger(versions, "lines_by_hour") as ledger:
        keys = ledger.execute("select hour_beginning, resource_id, charge_code from lines_by_hour").fetchall()
    lines = explain_lines(versions, keys)
    assert len(lines) == len(keys) > 0
    return lines


def test_the_evaluator_tells_right_from_wrong():
    assert fault_of("-(3 - 1) × max(-2, 0.5) × 900 / 3600", "-0.25") is None
    assert fault_of("2 × 3", "6.01") and fault_of("das_mw × 3", "0")


def test_every_rows_calculation_gives_its_dollars(explained):
    faults = {
        (line.charge_code, row.branches[0].branch): fault
        for line in explained
        for row in line.intervals
        if (fault := fault_of(row.calculation, row.unrounded_usd))
    }
    assert not faults, "\n".join(f"{key}: {fault}" for key, fault in faults.items())


def test_a_balancing_row_is_compared_and_its_words_have_the_sign_of_its_dollars(explained):
    for line in explained:
        for row in line.intervals:
            if line.charge_code in BALANCES and row.unrounded_usd:
                assert f"gap is {'paid' if row.unrounded_usd > 0 else 'charged'}" in row.comparison, row


def test_every_charge_can_be_shown_with_a_source(explained):
    for code, line in {line.charge_code: line for line in explained}.items():
        assert abs(line.unrounded_usd - line.amount_usd) <= HALF_CENT
        assert line.intervals[0].calculation in as_text([line]) and code in as_json([line])
        assert any(row.inputs for row in line.intervals), code


def test_a_monthly_charge_asked_for_on_another_day_points_to_its_hour(explained, settled_sample):
    earlier = {line.charge_code for line in explained if line.hour_beginning != day_start(SAMPLE_DAYS[-1])}
    line = next(line for line in explained if line.charge_code not in earlier and line.resource_id == "COMBINED_CYCLE")
    with pytest.raises(Refusal, match=f"use --hour {SAMPLE_DAYS[-1]}"):
        explain(Home(settled_sample / "home"), line.resource_id, f"{SAMPLE_DAYS[0]} 14:00", line.charge_code)
