"""The participant's files for station power, Storm Watch and alternate fuel."""

from assets.tariff.datasets.model import (
    HOLDERS,
    LARGEST_PRICE,
    RESOURCE_ID,
    Column,
    Dataset,
    Grid,
    RowWith,
    Timing,
    Type,
    quantity,
)

LARGEST_AMOUNT = 10**8


def _rate(name: str, description: str, optional: bool = False) -> Column:
    return Column(name, Type.NUMBER, description, optional, minimum=0, maximum=LARGEST_PRICE)


DATASETS = (
    Dataset(
        "station_power",
        "The generators whose output is netted over a month, with a row for each owner.",
        Timing.MONTH,
        Grid.DAY,
        ("resource_id", "owner_id"),
        (
            RESOURCE_ID,
            Column("owner_id", Type.TEXT, "The legal entity that owns it. An affiliate is another owner."),
            Column(
                "share", Type.NUMBER, "A joint owner's entitlement, as 0.4. Blank is 1.", True, minimum=0, maximum=1
            ),
            Column("may_call_energy", Type.BOOLEAN, "Whether a joint owner may call on it for its own use.", True),
            Column("is_sale", Type.BOOLEAN, "Whether a joint owner's entitlement counts as a sale to it.", True),
            _rate("remote_rate_usd_per_mwh", "Hourly firm point-to-point rate, for a net consumer.", True),
            _rate(
                "third_party_rate_usd_per_mwh",
                "Retail transmission rate, for a net consumer; 0 where the Transmission Owner bills it.",
                True,
            ),
            quantity("external_output_mwh", "For an import: the month's net output of its generator.", optional=True),
        ),
        kinds=("generator", "wind", "solar", "run_of_river", "landfill_gas", "import"),
        needs_whole_month=True,
    ),
    Dataset(
        "storm_watch_constraints",
        "Constraints that bound in real time because of a Storm Watch.",
        Timing.SPANS,
        Grid.SPAN,
        ("constraint_id",),
        (
            Column("constraint_id", Type.TEXT, "The constraint's name."),
            _rate("shadow_price_usd_per_mwh", "Its real-time Shadow Price, as a positive cost."),
            quantity("day_ahead_flow_mw", "The flow scheduled day-ahead, positive in the binding direction."),
            quantity("real_time_flow_mw", "The actual flow, in the same direction."),
        ),
        lookback_days=30,
    ),
    Dataset(
        "storm_watch_shares",
        "The part of a month's Storm Watch Costs that falls on each of your resources in Zone J.",
        Timing.MONTH,
        Grid.DAY,
        ("resource_id",),
        (
            RESOURCE_ID,
            Column("share", Type.NUMBER, "Its share of Zone J, as 0.04; kept to 8 decimals.", minimum=0, maximum=1),
        ),
        reads_month_of=HOLDERS,
    ),
    Dataset(
        "alternate_fuel_burns",
        "Fuel burned in an Eligibility Period only because of a loss-of-gas rule or a fuel swap test.",
        Timing.HOURS,
        Grid.SPAN,
        ("resource_id",),
        (
            RESOURCE_ID,
            quantity("fuel_mmbtu", "Alternate fuel burned in the hour.", minimum=0),
            _rate("fuel_usd_per_mmbtu", "Its cost, with taxes and emission allowances."),
            _rate("gas_usd_per_mmbtu", "The cost of natural gas, with taxes and emission allowances."),
            Column("in_reference_level", Type.BOOLEAN, "Whether the hour's reference level already has the cost."),
            _rate("agreed_usd_per_mmbtu", "Further variable cost, if an Implementation Agreement has one.", True),
        ),
        kinds=("generator",),
    ),
    Dataset(
        "alternate_fuel_agreements",
        "What an Implementation Agreement pays for a month, apart from variable costs.",
        Timing.MONTH,
        Grid.DAY,
        ("resource_id",),
        (RESOURCE_ID, Column("rate_usd", Type.NUMBER, "The month's amount.", minimum=0, maximum=LARGEST_AMOUNT)),
        kinds=("generator",),
        reads_month_of=HOLDERS,
        # A whole market shares it by the month's MWh.
        needs_whole_month_with=RowWith("resources", "kind", "iso"),
    ),
)
