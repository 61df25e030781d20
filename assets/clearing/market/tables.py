"""The market folder's own tables. They are declared apart from the inbox's, so that settling never loads them."""

from assets.clearing.market.response_rates import RESPONSE_RATES
from assets.common.extensions import per_extensions
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.bids import LONGEST_START_HOURS, MOST_STEPS, cost
from assets.tariff.datasets.model import (
    RESOURCE_ID,
    SUPPLIER_KINDS,
    Column,
    Dataset,
    Grid,
    Timing,
    Type,
    price,
    quantity,
)

DAY_AHEAD, REAL_TIME = MARKETS = ("day_ahead", "real_time")
BID_TABLES = ("day_ahead_bids", "real_time_bids")
# The columns of a bid's steps.
ENDS, PRICES = ([f"step_{step}_{part}" for step in range(1, MOST_STEPS + 1)] for part in ("mw", "usd_per_mwh"))
# The zones of each region. The reserve regions are nested; New York City is named only by a maximum generation pickup.
REGIONS = {"nyca": "ABCDEFGHIJK", "east": "FGHIJK", "southeast": "GHIJK", "long_island": "K", "new_york_city": "J"}
REQUIRED_PRODUCTS = ("spinning", "ten_minute", "thirty_minute", "regulation")
MODES = (
    "large_reserve_pickup",
    "small_reserve_pickup",
    "max_gen_pickup",
    "base_points_asap",
    "base_points_asap_commit",
    "resequencing",
)
CAPACITY_CALL, ISO_RELIEF, _ = NOTICES = ("capacity_call", "iso_loading_relief", "external_loading_relief")
LONGEST_DAYS_AHEAD = 7
HIGHEST_PENALTY = 20_000


def _number(name: str, description: str, maximum: int, optional: bool = True, minimum: int = 0) -> Column:
    return Column(name, Type.NUMBER, description, optional, minimum=minimum, maximum=maximum)


def _text(name: str, description: str, optional: bool = False) -> Column:
    return Column(name, Type.TEXT, description, optional)


def _switch(name: str, description: str) -> Column:
    return Column(name, Type.BOOLEAN, description, optional=True)


def _market(description: str) -> Column:
    return Column("market", Type.CHOICE, description, optional=True, choices=MARKETS)


def _standing(name: str, description: str, key: tuple[str, ...], *columns: Column, kinds: tuple = ()) -> Dataset:
    return Dataset(name, description, Timing.VALIDITY, Grid.DAY, key, columns, kinds=kinds)


def _series(name: str, description: str, key: tuple[str, ...], *columns: Column, kinds: tuple = ()) -> Dataset:
    return Dataset(name, description, Timing.SERIES, Grid.SPAN, key, columns, kinds=kinds)


def _events(name: str, description: str, *columns: Column, kinds: tuple = ()) -> Dataset:
    """Events never rival one another, so all of a row is its key."""
    columns += (_switch("is_withdrawn", "In [a correction](#corrections): there is no such event in this span."),)
    key = tuple(column.name for column in columns)
    return Dataset(name, description, Timing.SPANS, Grid.EVENT, key, columns, kinds=kinds)


_PRODUCT = Column("product", Type.CHOICE, "A better reserve counts towards a worse.", choices=REQUIRED_PRODUCTS)
_REGION = Column("region", Type.CHOICE, "Zones A to K, F to K, G to K, or K.", choices=tuple(REGIONS)[:4])
_WEATHER_KINDS = ("wind", "solar", "run_of_river", "landfill_gas")
_BY_ID = ("resource_id",)

BIDS = (
    _standing(
        "unit_parameters",
        "What a bid does not say about a resource. With no row it has no minimum times and needs an hour to start.",
        _BY_ID,
        RESOURCE_ID,
        _number("min_run_hours", "Also for a Demand Reduction, an import or export, or a path.", LONGEST_START_HOURS),
        _number("min_down_hours", "The least time off between runs.", LONGEST_START_HOURS),
        _number("start_up_minutes", "Up to 10 or 30, real time can start it. Over 1,440, only SRE can.", 6 * 1440),
        quantity("regulation_mw", "The most regulation it offers. Blank is five minutes' response.", True, minimum=0),
        _number("generating_units", "A `btm_ng` of several sells no spinning reserve or regulation.", 1000, minimum=1),
        _switch("is_min_run_qualified", "A gas turbine that RTC runs for two hours (4.4.1.4)."),
        _switch("is_variably_scheduled", "An import or export that may change each quarter hour (4.4.1.2.2)."),
        quantity("injection_limit_mw", "The most that a `btm_ng` may inject (4.2.3).", optional=True, minimum=0),
        _switch("bids_stand", "A supplier whose last day-ahead bid serves for nine more days (4.2.1.3.1)."),
        quantity("nyca_capacity_mw", "The Installed Capacity that it sold in New York (4.3).", True, minimum=0),
        quantity("external_capacity_mw", "And in another Control Area.", optional=True, minimum=0),
        Column(
            "limited_by",
            Type.CHOICE,
            "For a Capacity Limited or an Energy Limited Resource (4.3).",
            optional=True,
            choices=("capacity", "energy"),
        ),
        kinds=(*SUPPLIER_KINDS, "demand_reduction", "import", "export", "transmission"),
    ),
    _series(
        "host_loads",
        "A `btm_ng`'s forecast Host Load (4.2.1.1). With rows here, its bids are for its generator's whole output.",
        ("resource_id", "market"),
        RESOURCE_ID,
        quantity("mw", "Needed in every hour with a bid. A row holds for whole hours.", minimum=0),
        _market("Blank is day-ahead. Real time keeps that unless it has a row of its own."),
        kinds=("btm_ng",),
    ),
    _standing(
        "start_up_costs",
        "What a start costs beyond the bid's `start_up_usd`, once a unit has been off so long.",
        ("resource_id", "hours_off"),
        RESOURCE_ID,
        Column("hours_off", Type.INTEGER, "From this many hours off.", minimum=1, maximum=LONGEST_START_HOURS),
        cost("extra_usd", "It may not fall as the hours rise.", optional=False),
        kinds=SUPPLIER_KINDS,
    ),
    RESPONSE_RATES,
    Dataset(
        "initial_states",
        "How resources stand as a day begins. A day that has rows takes nothing from the day before.",
        Timing.DAY,
        Grid.DAY,
        _BY_ID,
        (
            RESOURCE_ID,
            _switch("is_on", "Blank, or no row, is off unless it commits itself in the first hour."),
            _number("hours", "How long it has been on, or off. Blank is long.", 10**5),
            quantity("mw", "Its output. Blank leaves the first period free of ramps.", optional=True),
            quantity("level_mwh", "Storage's, unless its bid has `beginning_energy_mwh`.", optional=True, minimum=0),
        ),
        kinds=SUPPLIER_KINDS,
    ),
    _series(
        "self_schedules",
        "The output of a self-committed fixed bid, or the least output of a self-committed flexible one.",
        ("resource_id", "market"),
        RESOURCE_ID,
        quantity("mw", "With no row it is the bid's `min_gen_mw`. Below that it may only be 0, which is off."),
        _market("Blank is day-ahead. Real time keeps that unless it has a row of its own."),
        kinds=SUPPLIER_KINDS,
    ),
    _series(
        "block_bids",
        "Bids of loads, virtuals, exports, wheels and controllable lines, and the MW of hubs and TCCs.",
        ("resource_id", "market", "block"),
        RESOURCE_ID,
        quantity("mw", "The size of this block.", minimum=0),
        price("usd_per_mwh", "The most a buyer pays, or the least a seller takes. Blank is fixed load.", True),
        _text("block", "Tells apart several of one resource and hour.", optional=True),
        _market("Blank is day-ahead. Exports, wheels, hubs and controllable lines may bid in real time."),
        kinds=("load", "virtual_supply", "virtual_load", "export", "hub_poi", "hub_pow", "tcc", "controllable_line"),
    ),
    _standing(
        "wheels",
        "Pairs an export with an import. The export's `block_bids` are then for the sink's price less the source's.",
        _BY_ID,
        Column("resource_id", Type.TEXT, "The export."),
        _text("import_id", "The import, which has no bids of its own."),
        kinds=("export",),
    ),
    _series(
        "bilateral_requests",
        "Firm Bilateral Transactions, on top of the load's own bids (4.2.1.7). A row holds for whole hours.",
        ("resource_id", "source_id", "sink_id", "market"),
        Column("resource_id", Type.TEXT, "The path: a `transmission` resource from the source's PTID to the sink's."),
        _text("source_id", "The supplier, or the import."),
        _text("sink_id", "The load."),
        quantity("mw", "Whole MW.", minimum=0),
        _market("Blank is day-ahead. A `real_time` row gives the hour's new MW, and not the change (4.4.1.2.2)."),
        kinds=("transmission",),
    ),
    _standing(
        "export_sources",
        "The generator behind an export, which decides whether the ISO may take the energy back (4.3).",
        _BY_ID,
        Column("resource_id", Type.TEXT, "The export."),
        _text("source_id", "The supplier. It may stand behind only one export."),
        _number("emergency_usd_per_mwh", "Its price if the ISO buys it in an emergency. Blank is no offer.", 10**4),
        kinds=("export",),
    ),
)

NETWORK = (
    _standing(
        "buses",
        "With no buses the market is one node. Beside a MATPOWER file, a bus is its number there.",
        ("bus",),
        _text("bus", "Its name."),
        Column("zone", Type.ZONE, "Blank for a bus outside New York.", optional=True),
        _number("load_weight", "Its part of the zone's load. Blank is MATPOWER's load, or else 1.", 10**6),
        _number(
            "loss_factor", "The share of a further MW injected here that is lost. It may be negative.", 1, True, -1
        ),
        _switch("is_reference", "True for one bus, unless MATPOWER's reference bus is meant."),
    ),
    _standing(
        "branches",
        "Lines and transformers. In a MATPOWER file, a branch is the number of its row.",
        ("branch",),
        _text("branch", "Its name."),
        _text("from_bus", "Flow is positive from here."),
        _text("to_bus", "The other end."),
        _number("reactance", "Above 0, in any one unit.", 10**6, optional=False),
        quantity("rating_mw", "In either direction. Blank is no limit.", optional=True, minimum=0),
        quantity("emergency_mw", "After a contingency. Blank is the rating.", optional=True, minimum=0),
    ),
    _standing(
        "interfaces",
        "Limits on the sum of several branches' flows, with a row for each branch.",
        ("interface", "branch"),
        _text("interface", "Its name."),
        _text("branch", "One of its branches."),
        quantity("limit_mw", "The whole interface's, the same on each of its rows.", minimum=0),
        quantity("reverse_limit_mw", "Likewise, the other way. Blank is no limit.", optional=True, minimum=0),
        _switch("is_reversed", "Whether the branch points against the interface."),
    ),
    _standing(
        "contingencies",
        "Losses that the network must survive within its emergency ratings, with a row for each branch lost.",
        ("contingency", "branch"),
        _text("contingency", "Its name."),
        _text("branch", "A branch that is lost."),
    ),
    _standing(
        "price_points",
        "The bus of each PTID that is not a Load Zone's. Needed only with a network.",
        ("ptid",),
        Column("ptid", Type.INTEGER, "As in `resources`."),
        _text("bus", "Where it is."),
        _text("name", "Its name in the price files.", optional=True),
    ),
)

NEEDS = (
    _series(
        "reserve_requirements",
        "Reserves and regulation to be held in both markets. An hour with no row needs none.",
        ("product", "region"),
        _PRODUCT,
        _REGION,
        quantity("mw", "The requirement.", minimum=0),
    ),
    _standing(
        "demand_curves",
        "The price of falling short of a requirement. The last step has no end.",
        ("product", "region", "from_mw"),
        _PRODUCT,
        _REGION,
        Column("from_mw", Type.INTEGER, "The shortage at which the step begins; 0 for the first.", minimum=0),
        _number("usd_per_mwh", "It may not fall as the shortage grows.", HIGHEST_PENALTY, optional=False),
    ),
    _series(
        "load_forecasts",
        "The ISO's forecast (4.2.2). A day with no rows is forecast from NYISO's load and weather files, if any.",
        ("zone", "days_ahead"),
        Column("zone", Type.ZONE, "Name or letter."),
        quantity("mw", "Forecast load.", minimum=0),
        Column(
            "days_ahead",
            Type.INTEGER,
            "How many days before it was made: 1 for SCUC, 2 to 7 for SRE. Blank serves where there is no other.",
            optional=True,
            minimum=1,
            maximum=LONGEST_DAYS_AHEAD,
        ),
    ),
    _series(
        "output_forecasts",
        "The most that wind, sun or water is expected to give. On a day with no rows it is the bid's upper limit.",
        _BY_ID,
        RESOURCE_ID,
        quantity("mw", "Forecast output.", minimum=0),
        kinds=_WEATHER_KINDS,
    ),
    _events(
        "local_reliability",
        "A Transmission Owner's request (4.2.3.1): one unit, or so much capacity committed in a zone.",
        _text("resource_id", "The unit that must run.", optional=True),
        Column("zone", Type.ZONE, "Or else the zone.", optional=True),
        quantity("mw", "For a zone: the upper limits of its running generators add up to this.", True, minimum=0),
        _market("Blank is day-ahead. `real_time` is a unit asked for after that market closed."),
        quantity("output_mw", "For a unit: the least output that is asked of it (4.11 of 2001).", True, minimum=0),
        _switch("is_storm_watch", "Whether it is for Storm Watch (4.12 of 2001)."),
        kinds=SUPPLIER_KINDS,
    ),
    _standing(
        "market_settings",
        "Penalties and thresholds. A blank keeps the default.",
        (),
        _number("unserved_usd_per_mwh", "For load that cannot be served. 10,000.", HIGHEST_PENALTY, minimum=1),
        _number("surplus_usd_per_mwh", "For output that nobody can take. 2,000.", HIGHEST_PENALTY, minimum=1),
        _number("overload_usd_per_mwh", "For flow beyond a limit. 4,000.", HIGHEST_PENALTY, minimum=1),
        _number("shortage_usd_per_mwh", "For a requirement with no demand curve. 750.", HIGHEST_PENALTY, minimum=1),
        _number("quick_start_outage_share", "The part of quick-start capacity that SRE does not count on. 0.1.", 1),
        _number("movement_multiplier", "The MW that a MW of regulation is expected to move in an hour. 13.", 100),
        quantity("small_pickup_mw", "A loss of output that sets off a small reserve pickup. 100.", True, minimum=0),
        quantity("large_pickup_mw", "And a large one. 500.", optional=True, minimum=0),
        _switch("rejects_bids_without_reserves", "Whether a bid that lacks its reserve bid is rejected (4.2.1.3.1)."),
    ),
)

THE_DAY = (
    _series(
        "actuals",
        "What each load would draw with no Demand Reduction, and what wind, sun or water could give.",
        _BY_ID,
        RESOURCE_ID,
        quantity("mw", "Real time needs it all day for every load. Supply with no rows meets its forecast.", minimum=0),
        quantity("forecast_mw", "What RTC and RTD expected. Blank is `mw`.", optional=True, minimum=0),
        kinds=("load", *_WEATHER_KINDS),
    ),
    _series(
        "strays",
        "How far a running resource is from what it was told. With no row it follows exactly.",
        _BY_ID,
        RESOURCE_ID,
        quantity("mw", "Positive is more output."),
        kinds=(*SUPPLIER_KINDS, "demand_reduction"),
    ),
    _events(
        "outages",
        "A resource or a branch that is out. One that was not planned is unknown until it begins.",
        _text("resource_id", "The supplier, import, export or controllable line.", optional=True),
        _text("branch", "Or else the branch.", optional=True),
        quantity("available_mw", "What a derated resource can still do. Blank is 0.", optional=True, minimum=0),
        _switch("is_planned", "Whether the day-ahead market knows of it."),
        kinds=(*SUPPLIER_KINDS, "import", "export", "controllable_line"),
    ),
    _series(
        "reduction_requests",
        "A limited resource's request to be let off what it sold above its normal limit (4.3). For whole hours.",
        _BY_ID,
        RESOURCE_ID,
        quantity("mw", "The limit that it asks for. It may not be below the day-ahead `normal_uol_mw`.", minimum=0),
        kinds=SUPPLIER_KINDS,
    ),
    _events(
        "transaction_notices",
        "Orders that set a real-time import, export or wheel, whatever its bid (4.3).",
        _text("resource_id", "The import or export."),
        Column("notice", Type.CHOICE, "A neighbour's call on an export, or loading relief.", choices=NOTICES),
        quantity("mw", "Whole MW: the least that a call needs, or the most that relief leaves.", minimum=0),
        kinds=("import", "export"),
    ),
    _events(
        "corrective_actions",
        "RTD-CAM as the operators call it (4.4.3). It takes the place of what an outage would set off.",
        Column("mode", Type.CHOICE, "One at a time.", choices=MODES),
        Column(
            "region", Type.CHOICE, "For a maximum generation pickup. Blank is `nyca`.", True, choices=tuple(REGIONS)
        ),
    ),
)

OWN_TABLES = (*BIDS, *NETWORK, *NEEDS, *THE_DAY)
# The inbox's tables that a market folder may hold: those that are cleared, and those only handed on to settlement.
CLEARED_FROM = (
    "resources",
    "day_ahead_bids",
    "real_time_bids",
    "rulebook_calendar",
    *(each.name for each in OWN_TABLES),
)
PASSED_ON = (
    "aggregation_members",
    "allocations",
    "black_start",
    "controllable_lines",
    "demand_reduction_shares",
    "limited_storage",
    "load_rates",
    "net_benefit_thresholds",
    "rulebook_parameters",
    "voltage_support",
)


@per_extensions
def market_datasets() -> dict[str, Dataset]:
    return all_datasets() | {dataset.name: dataset for dataset in OWN_TABLES}
