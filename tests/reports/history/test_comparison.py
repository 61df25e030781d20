"""Which figure was above which, in words. Each row's amount is its gap × its price, for one hour."""

from decimal import Decimal

import pytest

from assets.reports.explain.comparison import BALANCES, UNBALANCED, comparison_of
from assets.tariff.charges import charges

SCHEDULE = "the day-ahead schedule of"
CASES = [
    # (90 - 100) × 30 = -300
    (
        "RT_SUPPLY 30 -300 settled=90 actual=90 das=100",
        f"Output was 90 MW, below {SCHEDULE} 100 MW, so the gap is charged.",
    ),
    # (90 - 100) × -30 = 300
    (
        "RT_SUPPLY -30 300 settled=90 actual=90 das=100",
        f"Output was 90 MW, below {SCHEDULE} 100 MW. The price was negative, so the gap is paid, not charged.",
    ),
    (
        "RT_SUPPLY 0 0 settled=90 actual=90 das=100",
        f"Output was 90 MW, below {SCHEDULE} 100 MW. The price was zero, so nothing is due.",
    ),
    # It made more than its schedule, and is charged all the same: (95 - 100) × 30 = -150
    (
        "RT_REGULATION_ENERGY 30 -150 settled=95 actual=110 das=100",
        f"Settled output was 95 MW (actual: 110 MW), below {SCHEDULE} 100 MW, so the gap is charged.",
    ),
    # (-10 - -8) × 30 = -60
    (
        "RT_SUPPLY 30 -60 settled=-10 actual=-10 das=-8",
        f"Withdrawal was 10 MW, above {SCHEDULE} 8 MW of withdrawal, so the gap is charged.",
    ),
    # (0 - -8) × 30 = 240
    (
        "RT_SUPPLY 30 240 settled=0 actual=2 das=-8",
        f"Settled withdrawal was 0 MW (actual: 2 MW of output), below {SCHEDULE} 8 MW of withdrawal, "
        "so the gap is paid.",
    ),
    # (-5 - 8) × 30 = -390
    (
        "RT_SUPPLY 30 -390 settled=-5 actual=-5 das=8",
        f"Withdrawal was 5 MW, against {SCHEDULE} 8 MW of output, so the gap is charged.",
    ),
    # A bilateral of 20 MW: (70 - 60) × 30 = 300
    (
        "RT_LOAD 30 300 actual=60 das=70 market_das=50",
        "Load was 60 MW, below the adjusted schedule of 70 MW (day-ahead: 50 MW, before bilaterals and capacity "
        "limits), so the gap is paid.",
    ),
    # (50 - 60) × 30 = -300
    (
        "RT_EXPORT 30 -300 scheduled=60 das=50",
        f"The export scheduled in real time was 60 MW, above {SCHEDULE} 50 MW, so the gap is charged.",
    ),
    # -50 × 30 = -1500
    ("RT_VIRTUAL_SUPPLY 30 -1500 das=50", f"Real-time supply was 0 MW, below {SCHEDULE} 50 MW, so the gap is charged."),
    # Only what is above the schedule is paid, so no charge is claimed.
    ("RT_ACTIVATED_REDUCTION 30 0 actual=1 das=2", f"Reduction was 1 MW, below {SCHEDULE} 2 MW."),
    # -4 × -30 = 120
    ("RT_HOST_LOAD -30 120 actual=-4", "The price was negative, so this is paid, not charged."),
    ("RT_SUPPLY 30 0 settled=0 actual=0 das=0", ""),
    ("RT_SUPPLY 30 -300 das=100", ""),
    ("RT_UNDERGEN 0 0 supplied=5 limit=9", ""),
    ("DA_SUPPLY 30 3000 das=100", ""),
]


def row_of(text):
    code, price, amount, *figures = text.split()
    row = {f"{name}_mw": Decimal(mw) for name, mw in (figure.split("=") for figure in figures)}
    return row | {"charge_code": code, "price_usd_per_mwh": Decimal(price), "exact_amount": Decimal(amount)}


@pytest.mark.parametrize(("row", "told"), CASES, ids=[row for row, _ in CASES])
def test_it_says_which_figure_was_above_which(row, told):
    assert comparison_of(row_of(row)) == told


def test_an_estimate_is_not_told_as_a_reading():
    assert comparison_of(row_of(CASES[0][0]) | {"is_estimate": True}).startswith("Estimated output was 90 MW")


def test_every_real_time_energy_charge_is_covered_and_every_code_exists():
    energy = {code for code, charge in charges().items() if (charge.family, charge.market) == ("energy", "real_time")}
    assert energy <= {*BALANCES, *UNBALANCED} <= set(charges())
