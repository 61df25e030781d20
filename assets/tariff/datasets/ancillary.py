"""The participant's files for reserves, regulation, voltage support and black start."""

from assets.tariff.datasets.model import (
    HOLDERS,
    LARGEST_PRICE,
    RESOURCE_ID,
    SUPPLIER_KINDS,
    Column,
    Dataset,
    Grid,
    Timing,
    Type,
    quantity,
)

PRODUCTS = (
    quantity("spinning_mw", "10-minute spinning reserve.", optional=True, minimum=0),
    quantity("non_synchronized_mw", "10-minute non-synchronized reserve.", optional=True, minimum=0),
    quantity("thirty_minute_mw", "30-minute reserve.", optional=True, minimum=0),
    quantity("regulation_mw", "Regulation capacity.", optional=True, minimum=0),
)
PROVIDER_KINDS = (*SUPPLIER_KINDS, "demand_reduction", "load", "special_case")
LARGEST_ANNUAL_USD = 10**8


def _dollars(name: str, description: str, maximum: int = LARGEST_PRICE) -> Column:
    return Column(name, Type.NUMBER, description, minimum=0, maximum=maximum)


DATASETS = (
    Dataset(
        "day_ahead_ancillary_schedules",
        "Reserves and regulation scheduled day-ahead. A blank, or an hour with no row, is no award.",
        Timing.SERIES,
        Grid.HOUR,
        ("resource_id",),
        (RESOURCE_ID, *PRODUCTS),
        kinds=PROVIDER_KINDS,
    ),
    Dataset(
        "real_time_ancillary_schedules",
        "Reserves and regulation scheduled in real time. Needed wherever there is a day-ahead award, even if 0.",
        Timing.SERIES,
        Grid.INTERVAL,
        ("resource_id",),
        (RESOURCE_ID, *PRODUCTS),
        kinds=PROVIDER_KINDS,
    ),
    # Movement is a total, which must not be averaged or repeated over intervals as a rate would be.
    Dataset(
        "regulation_performance",
        "How regulation was followed. A row is one RTD interval; only a row without movement may be longer.",
        Timing.SERIES,
        Grid.SPAN,
        ("resource_id",),
        (
            RESOURCE_ID,
            quantity("movement_mw", "All the movement, up and down, instructed in the interval.", minimum=0),
            Column("performance_index", Type.NUMBER, "From 0 to 1, which is perfect.", minimum=0, maximum=1),
        ),
        kinds=PROVIDER_KINDS,
    ),
    Dataset(
        "limited_storage",
        "Limited Energy Storage Resources, whose energy settles on the hour's net while they regulate.",
        Timing.VALIDITY,
        Grid.DAY,
        ("resource_id",),
        (RESOURCE_ID,),
        kinds=("storage", "generator", "der_aggregation"),
    ),
    Dataset(
        "lost_opportunity",
        "Output of a Class A Unit that the ISO held back to make spinning reserve. Only the 2001 text pays for it.",
        Timing.SERIES,
        Grid.INTERVAL,
        ("resource_id",),
        (
            RESOURCE_ID,
            quantity("reduction_mw", "The out-of-merit reduction.", minimum=0),
            _dollars("cost_usd_per_mwh", "The highest Lost Opportunity Cost of any spinning unit in the market."),
        ),
        kinds=SUPPLIER_KINDS,
    ),
    Dataset(
        "voltage_support",
        "Suppliers of voltage support. It is billed on each month's last day.",
        Timing.VALIDITY,
        Grid.DAY,
        ("resource_id",),
        (
            RESOURCE_ID,
            quantity("tested_mvar", "Tested reactive capability, lagging and leading together.", minimum=0),
            _dollars("rate_usd_per_mvar_year", "The annual rate."),
        ),
        kinds=SUPPLIER_KINDS,
        lookback_days=30,
        reads_month_of=HOLDERS,
    ),
    Dataset(
        "black_start",
        "Providers of black start capability. It is billed each day.",
        Timing.VALIDITY,
        Grid.DAY,
        ("resource_id",),
        (RESOURCE_ID, _dollars("annual_usd", "The payment for a whole year.", LARGEST_ANNUAL_USD)),
        kinds=SUPPLIER_KINDS,
    ),
)
