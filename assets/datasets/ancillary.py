"""The participant's files for reserves, regulation, voltage support and black start."""

from assets.datasets.model import RESOURCE_ID, SUPPLIER_KINDS, Column, Dataset, Grid, Timing, Type, quantity

PRODUCTS = (
    quantity("spinning_mw", "10-minute spinning reserve.", optional=True, minimum=0),
    quantity("non_synchronized_mw", "10-minute non-synchronized reserve.", optional=True, minimum=0),
    quantity("thirty_minute_mw", "30-minute reserve.", optional=True, minimum=0),
    quantity("regulation_mw", "Regulation capacity.", optional=True, minimum=0),
)
PROVIDER_KINDS = (*SUPPLIER_KINDS, "demand_reduction", "load")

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
)
