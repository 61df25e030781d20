"""One thing that a bidder can change once the day-ahead market has closed.

Each deed takes the market, the resource, and the hours from `start` to `end`.
"""

from collections.abc import Callable
from dataclasses import dataclass

from tests.clearing.tight.case import DAY_AHEAD, REAL_TIME, hour_of
from tests.clearing.tight.generator import THERMAL

UNITS, STORES, IMPORTS = ("BASE", "CITY", *THERMAL), ("BATTERY", "PUMP"), ("IMPORT", "TRADER")
HOURS = 3


@dataclass(frozen=True)
class Cheat:
    who: tuple[str, ...]
    deed: Callable
    is_raised_bid: bool = False
    # It pushes its output up, so it needs room above.
    is_upward: bool = False
    # The tariff forbids the change, so clearing may refuse it.
    may_be_refused: bool = False


def _rebid(change):
    def deed(market, name, start, end):
        bid = market.row_of("real_time_bids", name) or market.row_of("day_ahead_bids", name)
        market.rebid(name, start, end, **change(bid))

    return deed


def _steps_by(usd):
    return _rebid(lambda bid: {key: float(bid[key]) + usd for key in bid if key.startswith("step") and "usd" in key})


def _raised(column, usd):
    return _rebid(lambda bid: {column: float(bid.get(column, 0)) + usd})


def _set(**values):
    return _rebid(lambda bid: values)


def _less(bid):
    return max(bid["normal_uol_mw"] // 2, bid.get("min_gen_mw", 0))


def _slowest(bid):
    return dict.fromkeys(("normal_mw_per_minute", "emergency_mw_per_minute"), bid["normal_uol_mw"] / 100)


def _block_loaded(bid):
    """Its limit costs what it did, but the ISO can no longer have less."""
    added_usd = (bid["normal_uol_mw"] - bid["min_gen_mw"]) * bid["step_1_usd_per_mwh"]
    return {"min_gen_mw": bid["normal_uol_mw"], "min_gen_usd_per_hour": bid["min_gen_usd_per_hour"] + added_usd}


def _other_manager(bid):
    return {"energy_level_mode": "self_managed" if bid["energy_level_mode"] == "iso_managed" else "iso_managed"}


def _outage(market, name, start, end):
    market.during("outages", start, end, resource_id=name)


def _derate(market, name, start, end):
    market.during("outages", start, end, resource_id=name, available_mw=_less(market.row_of("day_ahead_bids", name)))


def _stray(mw):
    def deed(market, name, start, end):
        market.during("strays", start, end, resource_id=name, mw=mw)

    return deed


def _self_schedule(share):
    def deed(market, name, start, end):
        bid = market.row_of("day_ahead_bids", name)
        mw = max(bid["normal_uol_mw"] * share, bid["min_gen_mw"])
        market.during("self_schedules", start, end, resource_id=name, mw=mw, market=REAL_TIME)

    return deed


def _start_empty(market, name, start, end):
    """Its bid still tells the day-ahead market the old level."""
    market.row_of("initial_states", name)["level_mwh"] = 0


def _start_full(market, name, start, end):
    market.row_of("initial_states", name)["level_mwh"] = market.row_of("day_ahead_bids", name)["upper_storage_mwh"]


def _less_water(market, name, start, end):
    rows = [row for row in market.rows["actuals"] if row["resource_id"] == name]
    for row in rows:
        row["mw"] //= 2
    if not rows:
        market.during("actuals", resource_id=name, mw=15)


CHEATS = {
    "has an outage": Cheat((*UNITS, "COGEN", "DIESELS"), _outage),
    "strays up": Cheat(THERMAL, _stray(30), is_upward=True),
    "starts empty": Cheat(STORES, _start_empty),
    "loses its import": Cheat(IMPORTS, _outage),
    "has less water": Cheat(("RIVER",), _less_water),
    "lowers its response rate": Cheat(UNITS, _rebid(_slowest)),
    "raises its energy bid": Cheat(UNITS, _steps_by(100), is_raised_bid=True),
    "lowers its limit": Cheat(
        UNITS, _rebid(lambda bid: dict.fromkeys(("normal_uol_mw", "emergency_uol_mw"), _less(bid)))
    ),
    "strays down": Cheat(UNITS, _stray(-30)),
    "has a derate": Cheat((*UNITS, *IMPORTS), _derate),
    "raises its minimum generation bid": Cheat(THERMAL, _raised("min_gen_usd_per_hour", 5000), is_raised_bid=True),
    "raises its start-up bid": Cheat(THERMAL, _raised("start_up_usd", 5000), is_raised_bid=True),
    "raises its movement bid": Cheat(("BASE", "CITY"), _raised("movement_usd_per_mw", 200), is_raised_bid=True),
    "raises its regulation bid": Cheat(("BASE", "CITY"), _raised("regulation_usd_per_mwh", 200), is_raised_bid=True),
    "raises its minimum output": Cheat(THERMAL, _rebid(_block_loaded), is_upward=True),
    "bids fixed": Cheat(UNITS, _set(bid_mode="self_committed_fixed")),
    "commits itself": Cheat(THERMAL, _set(bid_mode="self_committed_flexible")),
    "schedules itself high": Cheat(("BASE", "CITY", "COGEN"), _self_schedule(1), is_upward=True),
    "schedules itself low": Cheat(("COGEN",), _self_schedule(0)),
    "raises its import bid": Cheat(("TRADER",), _raised("decremental_usd_per_mwh", 500)),
    "lowers its energy profile": Cheat(("TRADER",), _set(energy_profile_mw=10)),
    "starts full": Cheat(STORES, _start_full),
    "raises its storage bid": Cheat(STORES, _steps_by(100), is_raised_bid=True),
    "lowers its bid to charge": Cheat(STORES, _raised("step_1_usd_per_mwh", -100), is_raised_bid=True),
    "changes who manages its level": Cheat(STORES, _rebid(_other_manager)),
    "shrinks its storage": Cheat(
        STORES, _rebid(lambda bid: {"lower_storage_mwh": bid["upper_storage_mwh"] // 2}), may_be_refused=True
    ),
    "stops charging": Cheat(STORES, _set(lol_mw=-1)),
    "has a storage outage": Cheat(STORES, _outage),
    "drains its storage": Cheat(STORES, _stray(10)),
}


def best_chance(honest, cheat, random):
    """A resource and its hours: some in which it is busy and then stays so, and most often ones in which the ISO
    moves it off its schedule, since that is where the payments are."""
    chances, likes_moves = [], cheat.is_raised_bid or (random.random() < 0.5 and not cheat.is_upward)
    for name in cheat.who:
        rows, real = honest.series[DAY_AHEAD, name], honest.series[REAL_TIME, name]
        running = {row.start for row in real if row.mw}
        moved = {row.start for row in real if abs(row.mw - honest.scheduled[name, hour_of(row.start)].mw) >= 10}
        for start in range(1, len(rows) - HOURS):
            hours = rows[start : start + HOURS + 1]
            is_free = not any(
                honest.covering(table, name, row.start) for table in ("strays", "outages") for row in hours
            )
            is_moved = likes_moves and any(hours[0].start <= time < hours[-1].start for time in moved)
            is_busy = sum(bool(row.mw) or row.start in running for row in hours) > HOURS // 2
            has_room = all(row.mw and row.mw + 30 <= honest.bid(name, row.start).normal_uol_mw for row in hours)
            chances.append(
                (is_free, is_moved, is_busy, has_room == cheat.is_upward, random.random(), name, start, start + HOURS)
            )
    return max(chances)[-3:]
