"""The participant's files that energy settlement reads."""

from assets.datasets.model import RESOURCE_ID, SUPPLIER_KINDS, Column, Dataset, Grid, Timing, Type

KINDS = (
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
)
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
        Column("ptid", Type.INTEGER, "Where it is priced: a zone for loads, virtuals and hubs."),
        Column("zone", Type.ZONE, "Name or letter. Not needed where the PTID is a zone's.", optional=True),
        Column("uol_mw", Type.NUMBER, "Normal upper operating limit.", optional=True, minimum=0),
        Column("lol_mw", Type.NUMBER, "Lower operating limit.", optional=True),
        Column(
            "exemption",
            Type.CHOICE,
            "Why its schedule is set to its output.",
            optional=True,
            choices=("purpa", "steam", "intermittent"),
        ),
        Column("lse_id", Type.TEXT, "The customer that serves its load, if another.", optional=True),
    ),
)

DATASETS = (
    RESOURCES,
    Dataset(
        "day_ahead_schedules",
        "Energy scheduled day-ahead. An hour with no row has no schedule.",
        Timing.SERIES,
        Grid.HOUR,
        ("resource_id",),
        (RESOURCE_ID, Column("mw", Type.NUMBER, "Scheduled MW.")),
    ),
    Dataset(
        "real_time_schedules",
        "Base points and real-time transaction schedules. For a hub, only what was bid in real time.",
        Timing.SERIES,
        Grid.INTERVAL,
        ("resource_id",),
        (
            RESOURCE_ID,
            Column("mw", Type.NUMBER, "Scheduled MW."),
            Column("agc_mw", Type.NUMBER, "AGC base point, needed while regulating.", optional=True),
        ),
    ),
    Dataset(
        "meter",
        "Telemetry or interval meter readings.",
        Timing.SERIES,
        Grid.INTERVAL,
        ("resource_id",),
        (
            RESOURCE_ID,
            Column("mw", Type.NUMBER, "Actual MW; an aggregation's injection.", may_be_blank=True),
            Column("withdrawal_mw", Type.NUMBER, "Withdrawal, if metered apart.", optional=True, minimum=0),
            Column(
                "demand_reduction_mw", Type.NUMBER, "An aggregation's reduction.", optional=True, minimum=0
            ),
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
            Column("mwh", Type.NUMBER, "Energy injected; a load's consumption.", may_be_blank=True),
            Column("withdrawal_mwh", Type.NUMBER, "Energy withdrawn.", optional=True, minimum=0),
            Column(
                "demand_reduction_mwh", Type.NUMBER, "An aggregation's reduction.", optional=True, minimum=0
            ),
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
            Column("rtc_mw", Type.NUMBER, "What RTC scheduled.", minimum=0),
            Column("actual_mw", Type.NUMBER, "What flowed.", minimum=0),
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
        (Column("threshold_usd_per_mwh", Type.NUMBER, "The threshold."),),
    ),
)
