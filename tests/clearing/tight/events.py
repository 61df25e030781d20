"""What goes otherwise than the day-ahead market expected."""

from random import Random

from tests.clearing.tight.generator import THERMAL


def add_events(market):
    random = Random(f"events {market.seed}")
    kinds = (
        _wrong_load,
        _forced_outages,
        _lost_branch,
        _strays,
        _little_energy,
        _late_request,
        _lasting_derate,
        _other_bids,
    )
    for happen in kinds:
        happen(market, random)
    return market


def _spans(market, random):
    """Some hours of each day. The first day's may pass midnight."""
    starts = [midnight + random.randint(5, 21) for midnight in range(0, market.hours - 22, 24)]
    return [(start, min(start + random.choice([1, 2, 4]), market.hours)) for start in starts]


def _wrong_load(market, random):
    market.drop("actuals", "LOAD_J")
    for hour, mw in market.load_mw.items():
        drawn = max(mw + random.choice([0, 0, 0, -50, -10, 10, 30]), 20)
        market.during("actuals", hour, hour + 1, resource_id="LOAD_J", mw=drawn, forecast_mw=random.choice([mw, drawn]))


def _forced_outages(market, random):
    names = market.named("BASE", *THERMAL, "COGEN", "BATTERY", "IMPORT", "TRADER", "DIESELS")
    planned = {row["resource_id"] for row in market.rows["outages"]}
    for name in random.sample([name for name in names if name not in planned], k=min(3, len(names) - len(planned))):
        left = market.row_of("day_ahead_bids", name)["normal_uol_mw"] * random.choice([0, 0, 6]) // 10
        for start, end in _spans(market, random):
            market.during("outages", f"{start}:{random.choice([0, 20, 32])}", end, resource_id=name, available_mw=left)


def _lost_branch(market, random):
    if len(market.rows["branches"]) == 3:
        start, end = _spans(market, random)[0]
        market.during("outages", start, end, resource_id=None, branch="FJ")


def _strays(market, random):
    """Straying up pays best where the ISO keeps a unit on at its minimum, so it does that once it is asked for."""
    asked = [row for row in market.rows["local_reliability"] if row["resource_id"] in ("STEAM", "MID")][:1]
    for row in asked:
        market.add("strays", resource_id=row["resource_id"], start=row["start"], end=row["end"], mw=20)
    names = [name for name in market.named("BASE", "CITY", *THERMAL) if not market.row_of("strays", name)]
    for name, mw in zip(random.sample(names, 2 - len(asked)), (-20, 20), strict=False):
        for start, end in _spans(market, random):
            market.during("strays", start, end, resource_id=name, mw=mw)


def _little_energy(market, random):
    if market.named("RIVER"):
        start, end = _spans(market, random)[0]
        for first, last, mw in ((0, start, 30), (start, end, 10), (end, market.hours, 30)):
            if first < last:
                market.during("actuals", first, last, resource_id="RIVER", mw=mw)
    if bid := market.row_of("day_ahead_bids", "PUMP"):
        level = market.row_of("initial_states", "PUMP")["level_mwh"] = random.choice([0, 40])
        bid |= {"upper_storage_mwh": 80} | ({"beginning_energy_mwh": level} if "beginning_energy_mwh" in bid else {})


def _late_request(market, random):
    for name in market.named(random.choice(THERMAL)):
        start, end = _spans(market, random)[-1]
        market.during("local_reliability", start, end, resource_id=name, market="real_time")


def _lasting_derate(market, random):
    """It leaves the unit able to run, so its starts are still the ISO's to pay for."""
    for name in market.named(random.choice(["QUICK", "TURBINE"])):
        if not market.row_of("outages", name):
            market.during("outages", resource_id=name, available_mw=40)


def _other_bids(market, random):
    if market.has_reserves:
        market.rebid("BASE", movement_usd_per_mw=random.choice([0.1, 100]))
