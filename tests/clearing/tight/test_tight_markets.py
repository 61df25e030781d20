"""What must hold between clearing and settlement, on tight markets and against a bidder that cheats.

    SEED=7 MARKETS=10 CHEATS=all KEEP=/tmp/tight pytest tests/clearing/tight

| Variable | Default | Sets |
|---|---|---|
| SEED | 27 | The first seed |
| MARKETS | 1 | How many seeds are settled, calm and eventful. Each adds three markets that clear day-ahead only |
| CHEATED | 1 | How many seeds a bidder cheats on. Odd ones are calm, and even ones eventful |
| CHEATS | 2 | How many of `cheats.CHEATS` it tries on each, or `all`, or words of their names, split by commas |
| KEEP | | A folder in which each finding's case is left under its name, with `market`, `inbox` and `lines.csv` |

A market takes about 3 s a day. One run holds up to 70 of them.
"""

import os
from functools import partial
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest

from assets.common.problems import Refusal
from tests.clearing.tight import calm, choices, obedience, own_limits, pools, prices, reserves, twins
from tests.clearing.tight.batch import Batch
from tests.clearing.tight.cheats import CHEATS, best_chance
from tests.clearing.tight.events import add_events
from tests.clearing.tight.gains import Attempt, payments_raised
from tests.clearing.tight.generator import TightMarket, long_start_market
from tests.clearing.tight.rarer import add_rarer_rules
from tests.clearing.tight.rarer_limits import rarer_limits_passed

SEED, MARKETS, CHEATED = (int(os.environ.get(*each)) for each in (("SEED", 27), ("MARKETS", 1), ("CHEATED", 1)))
SEASONS = ("summer", "spring", "autumn", "month's end")
CHECKS = (
    choices.movement_bids_passed_over,
    choices.long_starts_passed_over,
    calm.load_shed,
    calm.storage_off_its_levels,
    calm.margin_assured,
    own_limits.own_shortfalls_assured,
    own_limits.own_excess_guaranteed,
    prices.penalties_out_of_place,
    prices.prices_off_their_parts,
    prices.equal_hours_priced_apart,
    prices.corners_not_priced_by_the_last_mw,
    reserves.undeliverable_reserves,
    pools.rent_off_its_constraints,
    pools.costs_not_collected_once,
    obedience.obedient_units_not_whole,
    obedience.blame_without_cause,
    obedience.requested_hours_mislabelled,
    obedience.starts_not_at_their_bids,
    rarer_limits_passed,
    twins.false_readings_paid,
    twins.lost_eligibility_paid,
)


def chosen_cheats(wanted):
    if wanted.isdigit():
        return list(CHEATS)[: int(wanted)]
    return [what for what in CHEATS if wanted == "all" or any(word in what for word in wanted.split(","))]


def clear_both_forms(batch, seed):
    for form in ("calm", "eventful"):
        folder, day = batch.place(f"seed {seed} {form}", SEASONS[seed % len(SEASONS)])
        market = TightMarket(folder, seed, day)
        market = market if form == "calm" else add_events(market)
        batch.clear(add_rarer_rules(market, form == "eventful"), is_calm=form == "calm")


def clear_day_ahead(batch, seed):
    """This costs little, so it adds the markets that suit one check."""
    forms = {"day-ahead": TightMarket, "bare": partial(TightMarket, is_bare=True), "long start": long_start_market}
    for form, build in forms.items():
        folder, day = batch.place(f"seed {seed} {form}")
        yield batch.clear(build(folder, seed, day), day_ahead_only=True)


def clear_cheats(batch, seed):
    def one_day(name):
        folder, day = batch.place(f"seed {seed} {name}")
        market = TightMarket(folder, seed, day, days=1, is_full=True)
        return market if seed % 2 else add_events(market)

    honest = batch.clear(one_day("honest"), is_calm=bool(seed % 2), has_twins=True)
    for what in chosen_cheats(os.environ.get("CHEATS", "2")):
        market, cheat = one_day(what), CHEATS[what]
        name, start, end = best_chance(honest, cheat, Random(f"{seed} {what}"))
        cheat.deed(market, name, start, end)
        try:
            yield Attempt(cheat, name, f"{what} (hours {start} to {end})", honest, batch.clear(market))
        except Refusal:
            if not cheat.may_be_refused:
                raise


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    batch = Batch(Path(os.environ.get("KEEP") or tmp_path_factory.mktemp("tight")))
    for seed in range(SEED, SEED + MARKETS):
        clear_both_forms(batch, seed)
    attempts = [attempt for seed in range(SEED, SEED + CHEATED) for attempt in clear_cheats(batch, seed)]
    unsettled = [case for seed in range(SEED, SEED + MARKETS) for case in clear_day_ahead(batch, seed + 1000)]
    batch.settle(twins.add_twins)
    return SimpleNamespace(batch=batch, cases=batch.cases + unsettled, attempts=attempts)


def fail_on(findings, run):
    if findings:
        pytest.fail("\n".join([f"{len(findings)} findings in {run.batch.folder}", *findings]), pytrace=False)


def test_every_market_settles(run):
    fail_on(run.batch.errors + [f"{case.name} has no lines" for case in run.batch.cases if not case.lines], run)


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.__name__)
def test_there_are_no(run, check):
    fail_on([finding for case in run.cases for finding in check(case)], run)


def test_no_cheat_raises_a_payment(run):
    fail_on([finding for attempt in run.attempts for finding in payments_raised(attempt)], run)
