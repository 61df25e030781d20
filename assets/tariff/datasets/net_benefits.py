"""What the Net Benefits Test reads and yields, and the load behind a DER baseline."""

from assets.tariff.datasets.model import RESOURCE_ID, Column, Dataset, Grid, History, Timing, Type, price, quantity

GAS_PRICE = price("gas_usd_per_mmbtu", "The price of natural gas. It must be above zero.")

GAS_PRICES = Dataset(
    "gas_prices",
    "For the Net Benefits Test: the spot price of gas on every day of the reference month, weekends too.",
    Timing.DAY,
    Grid.DAY,
    (),
    (GAS_PRICE,),
)
GAS_FUTURES = Dataset(
    "gas_futures",
    "For the Net Benefits Test: the price of gas expected in the study month.",
    Timing.MONTH,
    Grid.DAY,
    (),
    (GAS_PRICE,),
)
RETIRED_UNITS = Dataset(
    "retired_units",
    "For the Net Benefits Test: units that offered in the reference month and are gone in this study month.",
    Timing.MONTH,
    Grid.DAY,
    ("masked_gen_id",),
    (Column("masked_gen_id", Type.INTEGER, "The unit's Masked Gen ID in NYISO's bid file."),),
)
NEW_UNITS = Dataset(
    "new_units",
    "For the Net Benefits Test: supply that this study month has and the reference month had not.",
    Timing.MONTH,
    Grid.DAY,
    ("block",),
    (
        Column("block", Type.TEXT, "Your name for the unit, or for one step of its offer."),
        quantity("mw", "What it offers in an average peak hour.", minimum=0),
        price("heat_rate_mmbtu_per_mwh", "Its offer over the price of gas; 0 for one that takes any price."),
    ),
)

DATASETS = (
    GAS_PRICES,
    GAS_FUTURES,
    RETIRED_UNITS,
    NEW_UNITS,
    Dataset(
        "computed_thresholds",
        "Thresholds that `nysettle net-benefits` worked out and stored in the home. A posted one wins.",
        Timing.MONTH,
        Grid.DAY,
        (),
        (price("threshold_usd_per_mwh", "The threshold."),),
    ),
    Dataset(
        "der_loads",
        "The load of an aggregation whose meter gives no reduction, with three weeks of history for its baseline.",
        Timing.SERIES,
        Grid.SPAN,
        ("resource_id",),
        (
            RESOURCE_ID,
            quantity("mw", "The load of its demand-side resources.", minimum=0),
            quantity(
                "dispatched_reduction_mw",
                "What it reduced on dispatch, or 0. Where blank, that day's meter and base points say.",
                optional=True,
                minimum=0,
            ),
        ),
        kinds=("der_aggregation",),
        # Three like days, and one more for a dispatch whose adjustment is measured before midnight.
        lookback_days=22,
        reads_history=History(("real_time_schedules", "meter", "events"), where_blank="dispatched_reduction_mw"),
    ),
)
