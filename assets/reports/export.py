"""Which lines `export` gives."""

from datetime import date

from assets.common.problems import Refusal
from assets.store.home import Home
from assets.store.ledger.versions import ISO, Version, latest_versions, published_days, versions_of
from assets.store.ledger.views import book_columns

MARTS = {"interval": "lines_by_interval", "hour": "lines_by_hour", "day": "lines_by_day"}
# A line of $0.00 may still have MWh, without which the levels would not add up alike.
SAYS_SOMETHING = "amount_usd <> 0 or losses_usd <> 0 or congestion_usd <> 0 or quantity_mwh <> 0 or is_estimate"


def chosen_versions(home: Home, first: date | None, last: date | None, number: int | None) -> list[Version]:
    days = published_days(home, first, last)
    if number is None:
        return latest_versions(home, days)
    versions = [version for day in days for version in versions_of(home, day) if version.number == number]
    if days and not versions:
        raise Refusal(f"None of these days has a version {number}. `nysettle versions` lists them.")
    return versions


def export_query(level: str, with_zeros: bool, book: str = ISO) -> str:
    """Intervals keep their zeros, since those rows say why nothing was paid."""
    times = "" if level == "day" else "hour_beginning, "
    return f"""
        select
            operating_day, {times}customer_id, resource_id, charge_code, quantity_mwh, amount_usd, energy_usd,
            losses_usd, congestion_usd, rulebook, version, is_estimate
            {", interval_start, interval_end, seconds, quantity_mw, price_usd_per_mwh, branch" * (level == "interval")}
            {book_columns(book)}
        from {MARTS[level]}
        where {"true" if with_zeros or level == "interval" else SAYS_SOMETHING}
        order by operating_day, {times}customer_id, resource_id, charge_code{book_columns(book)}
            {", interval_start, branch" * (level == "interval")}
    """
