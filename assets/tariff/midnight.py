"""What runs on over midnight, and so which tables of the day before a day reads."""

from collections.abc import Collection

BASE_POINTS = frozenset(
    {"resources", "rulebook_calendar", "rulebook_parameters", "real_time_prices", "real_time_schedules"}
)
# Starts, pickups and curtailments: who ran, when, and on whose word.
RUNS = BASE_POINTS | {
    "day_ahead_schedules",
    "bilateral_schedules",
    "day_ahead_ancillary_schedules",
    "real_time_ancillary_schedules",
    "meter",
    "revenue_meter",
    "events",
    "starts",
    "commitments",
    "day_ahead_bids",
    "real_time_bids",
}

# A DER baseline reads these over its whole history, to add back what was reduced on dispatch.
DISPATCHES = ("real_time_schedules", "meter", "events")
# Three like days, and one more for a dispatch whose adjustment is measured before midnight.
BASELINE_DAYS = 22


def tables_of_day_before(own_tables: Collection[str]) -> frozenset[str]:
    """For a day that has rows in `own_tables`. Plain energy reads nothing."""
    if "day_ahead_bids" in own_tables or "real_time_bids" in own_tables:
        return RUNS
    if "real_time_ancillary_prices" in own_tables and "real_time_schedules" in own_tables:
        return BASE_POINTS
    return frozenset()
