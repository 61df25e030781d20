"""The participant's files that energy settlement reads."""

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

SCHEDULED_KINDS = (
    *SUPPLIER_KINDS,
    "load",
    "import",
    "export",
    "virtual_supply",
    "virtual_load",
    "hub_poi",
    "hub_pow",
    "demand_reduction",
    "controllable_line",
    "special_case",
    "transmission",
    "tcc",
)
KINDS = (*SCHEDULED_KINDS, "transmission_owner", "iso")
METERED_KINDS = (*SUPPLIER_KINDS, "load", "demand_reduction", "controllable_line", "special_case")
EVENTS = (
    "large_reserve_pickup",
    "small_reserve_pickup",
    "max_gen_pickup",
    "to_reserve_pickup",
    "regulating",
    "flexible_bid",
    "uol_reduced",
    "output_limit",
    "out_of_merit_withdrawal",
    "start_up",
    "shut_down",
    "testing",
    "reliability_dispatch",
    "reserve_activation",
    "special_case_request",
    "emergency_demand_response",
    "out_of_merit",
    "energy_limited",
    "import_curtailed",
    "own_limit",
)

RESOURCES = Dataset(
    "resources",
    "What is settled, for whom and where it is priced. A resource may have several rows with different days.",
    Timing.VALIDITY,
    Grid.DAY,
    ("resource_id",),
    (
        Column("resource_id", Type.TEXT, "Your name for it."),
        Column("customer_id", Type.TEXT, "Who is paid or charged."),
        Column("kind", Type.CHOICE, "Decides the rules that apply.", choices=KINDS),
        Column(
            "ptid",
            Type.INTEGER,
            "Where it is priced: a zone for loads, virtuals and hubs; a path's sink. Blank for an owner or the ISO.",
            may_be_blank=True,
        ),
        Column("zone", Type.ZONE, "Name or letter. Not needed where the PTID is a zone's.", optional=True),
        quantity("uol_mw", "Normal upper operating limit.", optional=True, minimum=0),
        quantity("lol_mw", "Lower operating limit.", optional=True),
        Column(
            "exemption",
            Type.CHOICE,
            "Why its schedule is set to its output. `new_intermittent` is one that the 2001 text caps.",
            optional=True,
            choices=("purpa", "steam", "intermittent", "new_intermittent"),
        ),
        Column("lse_id", Type.TEXT, "The customer that serves its load, if another.", optional=True),
        Column("source_ptid", Type.INTEGER, "Where a `transmission` or `tcc` path starts.", optional=True),
        Column(
            "rent_share", Type.NUMBER, "A Transmission Owner's share of congestion rent.", True, minimum=0, maximum=1
        ),
    ),
)

# A deviation just after midnight is measured from the base points before it.
BASE_POINTS = ("resources", "rulebook_calendar", "rulebook_parameters", "real_time_prices", "real_time_schedules")

DATASETS = (
    RESOURCES,
    Dataset(
        "day_ahead_schedules",
        "Energy scheduled day-ahead. An hour with no row has no schedule.",
        Timing.SERIES,
        Grid.HOUR,
        ("resource_id",),
        (RESOURCE_ID, quantity("mw", "Scheduled MW.")),
        kinds=SCHEDULED_KINDS,
    ),
    Dataset(
        "real_time_schedules",
        "Base points and real-time transaction schedules. For a hub, only what was bid in real time.",
        Timing.SERIES,
        Grid.INTERVAL,
        ("resource_id",),
        (
            RESOURCE_ID,
            quantity("mw", "Scheduled MW."),
            quantity("agc_mw", "AGC base point, needed while regulating.", optional=True),
        ),
        kinds=tuple(kind for kind in SCHEDULED_KINDS if kind != "tcc"),
        reads_day_before=DayBefore(BASE_POINTS, only_with="real_time_ancillary_prices"),
    ),
    Dataset(
        "meter",
        "Telemetry or interval meter readings.",
        Timing.SERIES,
        Grid.INTERVAL,
        ("resource_id",),
        (
            RESOURCE_ID,
            quantity("mw", "Actual MW; an aggregation's injection.", may_be_blank=True),
            quantity("withdrawal_mw", "Withdrawal, if metered apart.", optional=True, minimum=0),
            quantity("demand_reduction_mw", "An aggregation's reduction.", optional=True, minimum=0),
        ),
        kinds=METERED_KINDS,
    ),
    Dataset(
        "revenue_meter",
        "Hourly revenue-grade energy. Telemetry is scaled to it.",
        Timing.HOURS,
        Grid.SPAN,
        ("resource_id",),
        (
            RESOURCE_ID,
            quantity("mwh", "Energy injected; a load's consumption.", may_be_blank=True),
            quantity("withdrawal_mwh", "Energy withdrawn.", optional=True, minimum=0),
            quantity("demand_reduction_mwh", "An aggregation's reduction.", optional=True, minimum=0),
        ),
        kinds=METERED_KINDS,
    ),
    Dataset(
        "events",
        "Pickups and operating states. With no zone and no resource an event covers everyone.",
        Timing.SPANS,
        Grid.EVENT,
        ("event", "zone", "resource_id"),
        (
            Column("event", Type.CHOICE, "What happened.", choices=EVENTS),
            Column("zone", Type.ZONE, "The zone that it covers.", optional=True),
            Column("resource_id", Type.TEXT, "The resource that it covers.", optional=True),
        ),
    ),
    Dataset(
        "failed_transactions",
        "Imports and exports that failed the ISO's checkout.",
        Timing.SPANS,
        Grid.SPAN,
        ("resource_id",),
        (
            RESOURCE_ID,
            quantity("rtc_mw", "What RTC scheduled.", minimum=0),
            quantity("actual_mw", "What flowed.", minimum=0),
            Column("within_control", Type.BOOLEAN, "Whether the ISO found it to be in your control."),
        ),
        kinds=("import", "export"),
    ),
    Dataset(
        "net_benefit_thresholds",
        "The Monthly Net Benefit Threshold as NYISO posted it.",
        Timing.MONTH,
        Grid.DAY,
        (),
        (price("threshold_usd_per_mwh", "The threshold."),),
    ),
)
