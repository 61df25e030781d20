"""The participant's files for make-whole payments: bids, commitments and starts."""

from assets.tariff.datasets.ancillary import PROVIDER_KINDS
from assets.tariff.datasets.energy import BASE_POINTS
from assets.tariff.datasets.model import (
    RESOURCE_ID,
    SUPPLIER_KINDS,
    Column,
    Dataset,
    DayBefore,
    Grid,
    Timing,
    Type,
    price,
    quantity,
)

MOST_STEPS = 11
LARGEST_COST_USD = 10**8
LONGEST_START_HOURS = 1_000
BID_MODES = ("iso_committed_flexible", "iso_committed_fixed", "self_committed_flexible", "self_committed_fixed")


def cost(name: str, description: str, optional: bool = True) -> Column:
    return Column(name, Type.NUMBER, description, optional, minimum=0, maximum=LARGEST_COST_USD)


def count(name: str, description: str) -> Column:
    return Column(name, Type.INTEGER, description, minimum=0, maximum=12)


def hours(name: str, description: str) -> Column:
    return Column(name, Type.NUMBER, description, minimum=0, maximum=LONGEST_START_HOURS)


STEPS = tuple(
    column
    for step in range(1, MOST_STEPS + 1)
    for column in (
        quantity(f"step_{step}_mw", f"The output at which step {step} of the curve ends.", optional=True),
        price(f"step_{step}_usd_per_mwh", f"The price of step {step}.", optional=True),
    )
)
STORAGE_LEVELS = (
    Column(
        "energy_level_mode",
        Type.CHOICE,
        "Who manages storage's Energy Level. This and the next four are only validated.",
        optional=True,
        choices=("iso_managed", "self_managed"),
    ),
    quantity("beginning_energy_mwh", "Storage's Beginning Energy Level for the day.", optional=True, minimum=0),
    quantity("lower_storage_mwh", "Its Lower Storage Limit.", optional=True, minimum=0),
    quantity("upper_storage_mwh", "Its Upper Storage Limit.", optional=True, minimum=0),
    Column("round_trip_efficiency", Type.NUMBER, "Its efficiency; 85% is 0.85.", optional=True, minimum=0, maximum=1),
)
IN_BOTH_MARKETS = (
    RESOURCE_ID,
    Column(
        "bid_mode",
        Type.CHOICE,
        "Who commits it, and whether it follows base points. Needed for suppliers.",
        True,
        choices=BID_MODES,
    ),
    quantity("normal_uol_mw", "Normal upper operating limit. Needed for suppliers.", optional=True, minimum=0),
    quantity("emergency_uol_mw", "Emergency upper operating limit. Needed for suppliers.", optional=True, minimum=0),
    quantity("lol_mw", "Lower operating limit. If negative, the curve starts here. Needed for storage.", optional=True),
    quantity("min_gen_mw", "Minimum generation, where the curve starts.", optional=True, minimum=0),
    cost("min_gen_usd_per_hour", "The cost of an hour at minimum generation."),
    cost("start_up_usd", "The cost of one start in this hour."),
    *STEPS,
    quantity("normal_mw_per_minute", "Normal response rate. It is only validated.", optional=True, minimum=0),
    quantity("emergency_mw_per_minute", "Emergency response rate. It is only validated.", optional=True, minimum=0),
    *STORAGE_LEVELS,
    price("regulation_usd_per_mwh", "Regulation capacity bid.", optional=True),
    price("decremental_usd_per_mwh", "An import's Decremental Bid.", optional=True),
)

# Bids are kept as spans, because a curve must be neither averaged nor rounded.
# Starts, pickups and curtailments: who ran, when, and on whose word.
RUNS = (
    *BASE_POINTS,
    *("day_ahead_schedules", "bilateral_schedules", "day_ahead_ancillary_schedules", "real_time_ancillary_schedules"),
    *("meter", "revenue_meter", "events", "starts", "commitments", "day_ahead_bids", "real_time_bids"),
)

DATASETS = (
    Dataset(
        "day_ahead_bids",
        "Day-ahead bids, after any mitigation. A row holds for one or more whole hours.",
        Timing.SERIES,
        Grid.SPAN,
        ("resource_id",),
        (
            *IN_BOTH_MARKETS,
            price("spinning_usd_per_mwh", "Availability bid for 10-minute spinning reserve.", optional=True),
            price("non_synchronized_usd_per_mwh", "Availability bid for non-synchronized reserve.", optional=True),
            price("thirty_minute_usd_per_mwh", "Availability bid for 30-minute reserve.", optional=True),
            price("reduction_usd_per_mwh", "A Demand Reduction's bid.", optional=True),
            cost(
                "initiation_usd", "A Demand Reduction's Curtailment Initiation Cost, read in the hour that it begins."
            ),
        ),
        kinds=(*PROVIDER_KINDS, "import"),
        reads_day_before=DayBefore(RUNS),
    ),
    Dataset(
        "real_time_bids",
        "Real-time bids, after any mitigation, even if the same as day-ahead. A row holds for one or more whole hours.",
        Timing.SERIES,
        Grid.SPAN,
        ("resource_id",),
        (
            *IN_BOTH_MARKETS,
            price("movement_usd_per_mw", "Regulation movement bid.", optional=True),
            quantity("energy_profile_mw", "An import's real-time Energy Profile.", optional=True, minimum=0),
            price("nomination_usd_per_mwh", "A Special Case Resource's Minimum Payment Nomination.", optional=True),
        ),
        kinds=(*PROVIDER_KINDS, "import"),
        reads_day_before=DayBefore(RUNS),
    ),
    Dataset(
        "commitments",
        "Why a supplier ran. Where there is no row, its bid mode says whether the ISO or the supplier committed it.",
        Timing.SPANS,
        Grid.SPAN,
        ("resource_id", "market"),
        (
            RESOURCE_ID,
            Column("market", Type.CHOICE, "Where it was committed.", choices=("day_ahead", "real_time")),
            Column(
                "commitment",
                Type.CHOICE,
                "Both kinds of reliability are by the ISO too, and `storm_watch` is a third. `minimum_run` is running "
                "on, uncommitted, from the day before.",
                choices=("iso", "reliability", "local_reliability", "storm_watch", "self", "minimum_run"),
            ),
        ),
        kinds=SUPPLIER_KINDS,
    ),
    Dataset(
        "starts",
        "A supplier's starts. An hour with no row has none.",
        Timing.HOURS,
        Grid.SPAN,
        ("resource_id",),
        (
            RESOURCE_ID,
            count("day_ahead_starts", "Starts scheduled day-ahead."),
            count("real_time_starts", "Starts made in this hour, counting those scheduled day-ahead."),
        ),
        kinds=SUPPLIER_KINDS,
    ),
    Dataset(
        "aborted_starts",
        "Starts of long start-up time generators that were called off, on the day that they were.",
        Timing.DAY,
        Grid.DAY,
        ("resource_id",),
        (
            RESOURCE_ID,
            cost("start_up_usd", "The Start-Up Bid that the ISO accepted.", optional=False),
            hours("start_up_hours", "How long the whole start-up sequence takes."),
            hours("completed_hours", "How much of it was done."),
            Column("aborted_by_iso", Type.BOOLEAN, "Whether it was the ISO that called it off."),
        ),
        kinds=("generator",),
    ),
    Dataset(
        "unbid_costs",
        "Costs of a reliability commitment that were not bid, and not known when real-time bidding closed.",
        Timing.HOURS,
        Grid.SPAN,
        ("resource_id",),
        (
            RESOURCE_ID,
            cost("start_up_usd", "Start-up cost beyond the bid."),
            cost("min_gen_usd", "The hour's minimum generation cost beyond the bid."),
        ),
        kinds=SUPPLIER_KINDS,
    ),
)
