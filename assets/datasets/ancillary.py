"""The participant's files for reserves and regulation."""

from assets.datasets.model import RESOURCE_ID, Dataset, Grid, Timing, quantity

PRODUCTS = (
    quantity("spinning_mw", "10-minute spinning reserve.", optional=True, minimum=0),
    quantity("non_synchronized_mw", "10-minute non-synchronized reserve.", optional=True, minimum=0),
    quantity("thirty_minute_mw", "30-minute reserve.", optional=True, minimum=0),
    quantity("regulation_mw", "Regulation capacity.", optional=True, minimum=0),
)

DATASETS = (
    Dataset(
        "day_ahead_ancillary_schedules",
        "Reserves and regulation scheduled day-ahead.",
        Timing.SERIES,
        Grid.HOUR,
        ("resource_id",),
        (RESOURCE_ID, *PRODUCTS),
    ),
    Dataset(
        "real_time_ancillary_schedules",
        "Reserves and regulation scheduled in real time.",
        Timing.SERIES,
        Grid.INTERVAL,
        ("resource_id",),
        (RESOURCE_ID, *PRODUCTS),
    ),
)
