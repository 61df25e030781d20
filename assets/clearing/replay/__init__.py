"""A replay: NYISO's own offers, load and fuel mix, written as an ordinary market folder of one node [A].

No price is ever read.
"""

import csv
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from pathlib import Path

from assets.clearing.nyiso_files import FUEL_MIX, LOAD, OFFERS, find, load_zones, read_load, visible_files
from assets.clearing.replay.bids import HIGHEST_PRICE, Bid, as_bid, is_wind
from assets.clearing.replay.generation import WIND, read_generation
from assets.clearing.replay.offers import read_offers
from assets.common.clock import eastern_text, hours_of, operating_day
from assets.common.problems import Refusal
from assets.tariff.datasets.bids import MOST_STEPS

# Locations are masked, so every unit stands at NYISO's reference bus, and all trade at one proxy bus.
REFERENCE_PTID, REFERENCE_ZONE, PROXY_PTID = 24008, "E", 61847
NYCA, ALL_WIND, NET_IMPORTS, NET_EXPORTS = "NYCA", "WIND", "NET_IMPORTS", "NET_EXPORTS"
BID_COLUMNS = (
    *("resource_id", "hour_beginning", "bid_mode", "normal_uol_mw", "emergency_uol_mw", "decremental_usd_per_mwh"),
    "min_gen_mw",
    *(f"step_{step}_{unit}" for step in range(1, MOST_STEPS + 1) for unit in ("mw", "usd_per_mwh")),
)


def is_replay(market: Path) -> bool:
    """It has NYISO's offers or fuel mix, and registers no resources of its own."""
    names = [entry.name.lower() for entry in visible_files(market)]
    is_nyisos = any(stem.lower() in name for name in names for stem in (OFFERS, FUEL_MIX))
    return is_nyisos and not any(name.startswith("resources") for name in names)


def write_market(market: Path, days: Sequence[date], into: Path) -> None:
    if absent := [stem for stem in (OFFERS, LOAD, FUEL_MIX) if not any(find(market, stem, min(days), max(days)))]:
        raise Refusal(f"A replay of {min(days)} needs NYISO's {' and '.join(absent)}, and {market} has none for it.")
    hours, zones = [hour for day in days for hour in hours_of(day)], load_zones()
    load, generation = read_load(market, min(days), max(days)), read_generation(market, days)
    fuels = {WIND, *(fuel for hour in hours for fuel in generation.get(hour, ()))}
    _refuse_gaps(LOAD, ((hour, zone) for hour in hours for zone in zones.values() if (hour, zone) not in load))
    _refuse_gaps(FUEL_MIX, ((hour, f) for hour in hours for f in sorted(fuels) if f not in generation.get(hour, ())))
    offers = read_offers(market, days)
    _refuse_gaps(OFFERS, ((hour, "day-ahead offers") for hour in sorted({*hours} - {hour for hour, _ in offers})))

    # Under half of the wind is offered day-ahead, and the real generation holds all of it.
    bids = {key: as_bid(offer) for key, offer in offers.items() if not is_wind(offer)}
    bids |= {(hour, ALL_WIND): Bid(round(max(generation[hour][WIND], 0), 1)) for hour in hours}
    bid_rows = [_bid_row(unit, hour, bid) for (hour, unit), bid in sorted(bids.items()) if bid.max_mw > 0]
    blocks: list[Sequence[object]] = []
    for hour in hours:
        time = eastern_text(hour)
        blocks += [(zone, time, load[hour, zone], None) for zone in zones.values()]
        net_mw = round(sum(load[hour, zone] for zone in zones.values()) - sum(generation[hour].values()), 1)
        if net_mw > 0:
            bid_rows.append((NET_IMPORTS, time, None, net_mw, None, -1000))
        elif net_mw < 0:
            blocks.append((NET_EXPORTS, time, -net_mw, HIGHEST_PRICE))

    # A row for each day, so that a day comes out the same alone or in a range.
    owners = {(unit, operating_day(hour)): offer.bidder or NYCA for (hour, unit), offer in sorted(offers.items())}
    owners |= {(ALL_WIND, day): NYCA for day in days}
    resources = [
        *((unit, by, "generator", REFERENCE_PTID, REFERENCE_ZONE, day, day) for (unit, day), by in owners.items()),
        *((zone, NYCA, "load", ptid) for ptid, zone in zones.items()),
        (NET_IMPORTS, NYCA, "import", PROXY_PTID),
        (NET_EXPORTS, NYCA, "export", PROXY_PTID),
    ]
    into.mkdir(parents=True)
    registered = ("resource_id", "customer_id", "kind", "ptid", "zone", "valid_from", "valid_to")
    _write(into / "resources.csv", registered, resources)
    _write(into / "day_ahead_bids.csv", BID_COLUMNS, bid_rows)
    _write(into / "block_bids.csv", ("resource_id", "hour_beginning", "mw", "usd_per_mwh"), blocks)
    _write(into / "initial_states.csv", ("resource_id", "day", "hours"), [(ALL_WIND, day, 24) for day in days])


def _refuse_gaps(stem: str, gaps: Iterable[tuple[datetime, str]]) -> None:
    for hour, what in gaps:
        raise Refusal(
            f"The {stem} files have no {what} for the hour beginning {eastern_text(hour)}. Add the whole day."
        )


def _bid_row(unit: str, hour: datetime, bid: Bid) -> Sequence[object]:
    mode = "self_committed_flexible" if bid.steps else "self_committed_fixed"
    steps = (value for step in bid.steps for value in step)
    return (unit, eastern_text(hour), mode, bid.max_mw, bid.max_mw, None, bid.min_mw, *steps)


def _write(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *([*row, *[None] * (len(header) - len(row))] for row in rows)])
