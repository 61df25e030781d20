"""For each kind, a day with one resource of it and few files. No amounts are expected."""

from datetime import date

from assets.common.clock import DAY
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.energy import KINDS
from tests.scenarios.harness import Case

FIRST_DAY = date(2022, 6, 1)  # No scenario is in this month.
MW = {"day_ahead_schedules": 10, "real_time_schedules": 8, "meter": 9}
# PTID, source PTID and share of the rent.
PLACES = {
    "import": "24063,,",
    "export": "55857,,",
    "transmission": "61761, 61752,",
    "tcc": "61761, 61752,",
    "transmission_owner": ",, 1",
    "iso": ",,",
}
# What a kind must have, or what draws a warning that no scenario does.
FURTHER_FILES = {
    "import": {"real_time_schedules": "resource_id, start, end, mw\nIMPORT, 00:00, 10:20, 8\nIMPORT, 10:20, 24:00, 9"},
    "export": {"real_time_schedules": "resource_id, start, end, mw\nEXPORT, 00:00, 10:20, 8\nEXPORT, 10:20, 24:00, 9"},
    "der_aggregation": {
        "aggregation_members": "resource_id, member_id, member_type, ptid, injection_mw\n"
        "DER_AGGREGATION, SHOP, demand_side, 1, 21",
        "meter": "resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw\n"
        "DER_AGGREGATION, 00:00, 24:00, 6, 1, 2",
    },
    "controllable_line": {
        "controllable_lines": "resource_id, withdrawal_ptid, loss_share\nCONTROLLABLE_LINE, 61756, 0.02"
    },
}


def lone_day(kind, day):
    name = kind.upper()
    files = {
        "resources": "resource_id, customer_id, kind, uol_mw, lol_mw, ptid, source_ptid, rent_share\n"
        f"{name}, ACME, {kind}, 100, 0, {PLACES.get(kind, '61761,,')}"
    }
    for table, mw in MW.items():
        if kind in all_datasets()[table].kinds:
            files[table] = f"resource_id, start, end, mw\n{name}, 00:00, 24:00, {mw}"
    files |= FURTHER_FILES.get(kind, {})
    return Case(f"{kind} alone", {"files": files}, "der-2024", day, "")


LONE_DAYS = {kind: lone_day(kind, FIRST_DAY + DAY * number) for number, kind in enumerate(KINDS)}
