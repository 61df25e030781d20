"""What one program for a whole range cannot hold."""

import numpy as np

from assets.clearing.model.program import Array
from assets.clearing.price_taker.terms import Terms
from assets.clearing.price_taker.unit import Unit
from assets.clearing.real_time.horizon import SLOTS_PER_HOUR
from assets.common.problems import Refusal

# Each period is tied to all those within its minimum times. So many pairs take about 2 GB: a year of five-minute
# intervals with twelve hours of minimum times. A pair for a warm start is a variable, and takes far more.
MOST_PAIRS_OF_PERIODS = 366 * 288 * 144
WARM_START_WEIGHT = 10


def refuse_unless_one_program(unit: Unit, day_ahead_only: bool) -> None:
    first, *others = dict.fromkeys(unit.terms.values())
    units, per_hour = first.offered.offers.units, 1 if day_ahead_only else SLOTS_PER_HOUR
    warm_hours = units.start_after_hours.max() * day_ahead_only
    reach = per_hour * (units.min_run_hours[0] + units.min_down_hours[0] + WARM_START_WEIGHT * warm_hours)
    if len(unit.terms) > (most_days := int(MOST_PAIRS_OF_PERIODS / (24 * per_hour * max(reach, 1)))):
        raise Refusal(
            f"The range has {len(unit.terms):,} days. With the minimum times and starts of {first.market.ids[0]}, "
            f"the limit for --hindsight is {most_days:,}. Take it in parts."
        )
    for terms in others:
        pairs = zip(_constants(first).items(), _constants(terms).values(), strict=True)
        if changed := [name for (name, before), now in pairs if not np.array_equal(before, now)]:
            raise Refusal(
                f"The {changed[0]} of {first.market.ids[0]} is another on {terms.market.day} than on "
                f"{first.market.day}, and hindsight takes one for its whole range. Take those days apart."
            )


def _constants(terms: Terms) -> dict[str, Array]:
    units, market = terms.offered.offers.units, terms.market
    return {
        "kind": market.resources["ruled_as"].to_numpy(),
        "round trip": market.stores["round_trip_efficiency"].to_numpy(),
        "minimum run time": units.min_run_hours,
        "minimum down time": units.min_down_hours,
        "start-up time": market.start_up_minutes,
        "time off after which a start costs more": units.start_after_hours,
    }
