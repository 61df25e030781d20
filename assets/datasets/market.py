"""The participant's files for bilaterals, capacity limits and the rarer kinds of resource."""

from assets.datasets.model import RESOURCE_ID, SUPPLIER_KINDS, Column, Dataset, Grid, Timing, Type, quantity

DATASETS = (
    Dataset(
        "bilateral_schedules",
        "Bilateral Transactions, which come on top of `day_ahead_schedules` and are not settled at the LBMP.",
        Timing.HOURS,
        Grid.SPAN,
        ("resource_id", "market", "transaction_id"),
        (
            RESOURCE_ID,
            Column(
                "market",
                Type.CHOICE,
                "Where it was bid. A real-time row adds to the day-ahead ones.",
                choices=("day_ahead", "real_time"),
            ),
            quantity("mw", "Scheduled MW: what a supplier sells or a load buys. Negative where storage buys."),
            Column("transaction_id", Type.TEXT, "Tells apart several of one resource and hour.", optional=True),
        ),
        kinds=(*SUPPLIER_KINDS, "load"),
    ),
    Dataset(
        "capacity_limits",
        "Hours in which the ISO lowered a Capacity Limited Resource's limit at its request, and what it still owes.",
        Timing.HOURS,
        Grid.SPAN,
        ("resource_id",),
        (
            RESOURCE_ID,
            quantity("bid_uol_mw", "The upper operating limit that it bid in.", minimum=0),
            quantity("reduced_uol_mw", "The limit to which the ISO reduced it.", minimum=0),
            quantity("energy_mw", "Energy in its ISO-approved schedule, with day-ahead bilaterals.", minimum=0),
            quantity("spinning_mw", "Spinning reserve in it, if any was scheduled.", optional=True, minimum=0),
            quantity("non_synchronized_mw", "Non-synchronized reserve, likewise.", optional=True, minimum=0),
            quantity("thirty_minute_mw", "30-minute reserve, likewise.", optional=True, minimum=0),
            quantity("regulation_mw", "Regulation capacity, likewise.", optional=True, minimum=0),
        ),
        kinds=SUPPLIER_KINDS,
    ),
    Dataset(
        "controllable_lines",
        "An Internal Controllable Line's sending end. Its `ptid`, schedule and meter are the receiving end's.",
        Timing.VALIDITY,
        Grid.DAY,
        ("resource_id",),
        (
            RESOURCE_ID,
            Column("withdrawal_ptid", Type.INTEGER, "Where it takes energy from the grid."),
            Column("loss_share", Type.NUMBER, "MW lost for each MW delivered; 2% is 0.02.", minimum=0, maximum=1),
        ),
        kinds=("controllable_line",),
    ),
)
