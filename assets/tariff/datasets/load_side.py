"""What loads pay beyond energy: the market's totals, the rates, and a customer's sub-accounts."""

from assets.tariff.datasets.model import (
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
from assets.tariff.seeds import read_seed

LARGEST_POOL_USD = 999_999_999
FUEL_AGREEMENT = "ALTERNATE_FUEL_AGREEMENT"


def _codes_of(rule: str) -> tuple[str, ...]:
    return tuple(row["charge_code"] for row in read_seed("charge_codes") if row["rule"] == rule)


ALLOCATIONS = Dataset(
    "allocations",
    "How a resource's lines are split among sub-accounts: joint owners, or an LSE's books.",
    Timing.VALIDITY,
    Grid.DAY,
    ("resource_id", "charge_code", "account_id"),
    (
        RESOURCE_ID,
        Column("account_id", Type.TEXT, "Your name for the sub-account."),
        Column("share", Type.NUMBER, "Its share; 25% is 0.25. A resource's add up to 1.", minimum=0, maximum=1),
        Column("charge_code", Type.TEXT, "The one charge that these shares split. Blank is every other.", True),
    ),
)

DATASETS = (
    Dataset(
        "market_totals",
        "Each pool's cost and the MWh that share it, from the ISO's statement. A daily pool stands in the first hour.",
        Timing.HOURS,
        Grid.SPAN,
        ("charge_code", "zone"),
        (
            Column(
                "charge_code",
                Type.CHOICE,
                "The pool. A month's fuel agreements stand apart, in the first hour of its last day.",
                choices=(*_codes_of("pool_shares"), FUEL_AGREEMENT),
            ),
            Column(
                "cost_usd",
                Type.NUMBER,
                "Positive where the ISO paid out, so that those who share it are charged.",
                minimum=-LARGEST_POOL_USD,
                maximum=LARGEST_POOL_USD,
            ),
            quantity(
                "withdrawals_mwh",
                "The MWh of all who share it, yours included. Congestion rent needs none.",
                may_be_blank=True,
                minimum=0,
            ),
            Column("zone", Type.ZONE, "For local reliability and fuel alone: the zone that bears it.", optional=True),
        ),
        needs_whole_month_with=RowWith("market_totals", "charge_code", FUEL_AGREEMENT),
    ),
    Dataset(
        "load_rates",
        "Rates of the charges that go by the MWh. A charge with no rate is not billed.",
        Timing.VALIDITY,
        Grid.DAY,
        ("charge_code", "zone"),
        (
            Column("charge_code", Type.CHOICE, "The charge.", choices=_codes_of("rated_charges")),
            Column("usd_per_mwh", Type.NUMBER, "Positive is charged.", minimum=-LARGEST_PRICE, maximum=LARGEST_PRICE),
            Column("zone", Type.ZONE, "Where it holds. Blank is every zone with no rate of its own.", optional=True),
        ),
    ),
    ALLOCATIONS,
)
