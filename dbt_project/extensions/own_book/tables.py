"""The tables of the company's own book, and of the charges that we have no code for."""

from assets.tariff.datasets.energy import BASE_POINTS, KINDS
from assets.tariff.datasets.model import (
    RESOURCE_ID,
    SUPPLIER_KINDS,
    Column,
    Dataset,
    DayBefore,
    Grid,
    RowWith,
    Timing,
    Type,
    price,
    quantity,
)

LARGEST_USD = 999_999_999
# A heat rate in Btu/kWh is a thousand times too large, and must not pass.
LARGEST_HEAT_RATE = 100
BASES = ("withdrawal_mwh", "injection_mwh", "virtual_mwh", "tcc_mwh", "day", "month")

CHARGE_CODE = Column("charge_code", Type.TEXT, "Your name for the charge. It may not be one of ours.")
BOOK = Column("book", Type.CHOICE, "`iso` for what is on the ISO's bill. Blank is `iso`.", True, choices=("iso", "own"))
COUNTERPARTY = Column("counterparty", Type.TEXT, "Who is on the other side of a line of the own book.", True)


def _usd(name: str, description: str, optional: bool = False, minimum: int = -LARGEST_USD) -> Column:
    return Column(name, Type.NUMBER, description, optional, minimum=minimum, maximum=LARGEST_USD)


DATASETS = (
    Dataset(
        "charges",
        "Charges that nysettle has no code for. Each resource that fits a row is charged its rate times its basis.",
        Timing.VALIDITY,
        Grid.DAY,
        ("charge_code", "basis", "customer_id", "resource_id", "kind", "zone"),
        (
            CHARGE_CODE,
            Column("basis", Type.CHOICE, "What the rate is for.", choices=BASES),
            _usd("rate_usd", "For each MWh, day or month. Positive is charged."),
            BOOK,
            Column("customer_id", Type.TEXT, "Only this customer is charged.", optional=True),
            Column("resource_id", Type.TEXT, "Only this resource is charged.", optional=True),
            Column("kind", Type.CHOICE, "Only this kind of resource is charged.", optional=True, choices=KINDS),
            Column("zone", Type.ZONE, "Only resources in this zone are charged.", optional=True),
            COUNTERPARTY,
            Column("description", Type.TEXT, "What statements and invoices call it.", optional=True),
        ),
        reads_month_of=("charges",),
        holds_terms=True,
    ),
    Dataset(
        "manual_lines",
        "Amounts that you enter as they are.",
        Timing.DAY,
        Grid.DAY,
        ("customer_id", "charge_code", "resource_id", "counterparty"),
        (
            Column("customer_id", Type.TEXT, "Who is paid or charged."),
            CHARGE_CODE,
            _usd("amount_usd", "Positive is paid to the customer; negative is charged."),
            Column("resource_id", Type.TEXT, "The resource that it is for, if any.", optional=True),
            BOOK,
            COUNTERPARTY,
            Column("note", Type.TEXT, "Why it was entered. `explain` shows it.", optional=True),
        ),
        holds_terms=True,
    ),
    Dataset(
        "contracts",
        "Hedges and sales outside the ISO's market. Rows with different days give a strike that changes.",
        Timing.VALIDITY,
        Grid.DAY,
        ("contract_id", "resource_id", "hours"),
        (
            Column("contract_id", Type.TEXT, "Your name for it, and the charge code of its lines."),
            Column("customer_id", Type.TEXT, "Whose book it is in."),
            Column("counterparty", Type.TEXT, "Who is on its other side."),
            Column("type", Type.CHOICE, "Decides the formula.", choices=("swap", "cfd", "sale", "index_rec")),
            Column("side", Type.CHOICE, "The customer's side. The seller gets the strike.", choices=("sell", "buy")),
            price("strike_usd_per_mwh", "The fixed price. For an index-plus sale, what is added to the index."),
            Column("resource_id", Type.TEXT, "Whose meter gives the MWh. A swap needs none.", optional=True),
            Column("share", Type.NUMBER, "Of that meter; 25% is 0.25. Blank is 1.", True, minimum=0, maximum=1),
            quantity("mw", "A swap's size.", optional=True, minimum=0),
            Column(
                "hours", Type.CHOICE, "The hours it covers. Blank is all.", True, choices=("all", "peak", "off_peak")
            ),
            Column(
                "ptid", Type.INTEGER, "Where the index is. Blank is the resource's, or a REC's zone.", optional=True
            ),
            Column("index", Type.CHOICE, "The LBMP that it settles on.", True, choices=("day_ahead", "real_time")),
            price("floor_usd_per_mwh", "The index counts as no lower than this.", optional=True),
        ),
        needs_whole_month_with=RowWith("contracts", "type", "index_rec", in_month=True),
        holds_terms=True,
    ),
    Dataset(
        "reference_prices",
        "The reference capacity price that an index REC needs for each month.",
        Timing.MONTH,
        Grid.DAY,
        ("contract_id",),
        (
            Column("contract_id", Type.TEXT, "The contract, as named in `contracts`."),
            price("capacity_usd_per_mwh", "The reference capacity price, as NYSERDA works it out."),
        ),
        holds_terms=True,
    ),
    Dataset(
        "running_costs",
        "What it costs to run a supplier.",
        Timing.VALIDITY,
        Grid.DAY,
        ("resource_id",),
        (
            RESOURCE_ID,
            Column(
                "heat_rate_mmbtu_per_mwh",
                Type.NUMBER,
                "Fuel burned for each MWh injected; 7,000 Btu/kWh is 7.",
                optional=True,
                minimum=0,
                maximum=LARGEST_HEAT_RATE,
            ),
            Column("fuel", Type.TEXT, "Its fuel, as named in `fuel_prices`.", optional=True),
            price("variable_usd_per_mwh", "Other costs of each MWh injected.", optional=True),
            _usd("start_usd", "The cost of each start.", optional=True, minimum=0),
        ),
        kinds=SUPPLIER_KINDS,
        reads_day_before=DayBefore(
            (*BASE_POINTS, "meter", "revenue_meter"), only_where=RowWith("running_costs", "start_usd", None)
        ),
        holds_terms=True,
    ),
    Dataset(
        "fuel_prices",
        "What fuel costs. In place of `start` and `end`, a `date` gives that operating day, from midnight.",
        Timing.SPANS,
        Grid.INTERVAL,
        ("fuel",),
        (Column("fuel", Type.TEXT, "Your name for it."), price("usd_per_mmbtu", "Its delivered price.")),
        may_be_daily=True,
        holds_terms=True,
    ),
)
