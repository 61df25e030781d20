"""The demo's generating company: a contract of each type, its fuel, and a fee."""

from datetime import date, datetime, time
from pathlib import Path

from assets.common.clock import DAY, EASTERN, days_between
from assets.sample.model import Market
from assets.sample.portfolio import POWER
from assets.sample.prices import ZONES, make_market, write_day_ahead_prices

GAS_DAY_BEGINS = time(10)
# Id, counterparty, type, strike, resource, and the further terms.
CONTRACTS: tuple[tuple[str, str, str, float, str, dict[str, object]], ...] = (
    ("PEAK_HEDGE", "EXAMPLE_BANK", "swap", 52, "COMBINED_CYCLE", {"mw": 100, "hours": "peak", "index": "day_ahead"}),
    (
        "WIND_VPPA",
        "SAMPLE_FOUNDRY",
        "cfd",
        38,
        "WIND_FARM",
        {"share": 0.8, "index": "real_time", "floor_usd_per_mwh": 0},
    ),
    ("HYDRO_ATTRIBUTES", "SAMPLE_COLLEGE", "sale", 9.5, "RIVER_HYDRO", {}),
    ("SOLAR_REC", "NYSERDA", "index_rec", 85, "SOLAR_FARM", {}),
)


def write_own_book(inbox: Path, days: list[date]) -> None:
    """For the sample market of these days, which lie in one month."""
    seller = {"customer_id": POWER, "side": "sell", "valid_from": days[0]}
    names = ("contract_id", "counterparty", "type", "strike_usd_per_mwh", "resource_id")
    contracts = [dict(zip(names, terms, strict=True)) | seller | further for *terms, further in CONTRACTS]
    Market.write_records(inbox / "contracts.csv", contracts)
    Market.write_csv(
        inbox / "reference_prices.csv",
        ("month", "contract_id", "capacity_usd_per_mwh"),
        [(f"{days[0]:%Y-%m}", "SOLAR_REC", 3.2)],
    )
    # An index REC needs the day-ahead prices of the whole month.
    write_day_ahead_prices(inbox / "nyiso", make_market(days_between(days[0].replace(day=1), days[0] - DAY)), ZONES)
    Market.write_csv(
        inbox / "running_costs.csv",
        ("resource_id", "heat_rate_mmbtu_per_mwh", "fuel", "variable_usd_per_mwh", "start_usd"),
        [("COMBINED_CYCLE", 7.1, "gas", 2.5, None), ("PEAKER", 10.4, "gas", 6, 900)],
    )
    starts = [datetime.combine(day, GAS_DAY_BEGINS, EASTERN) for day in days_between(days[0] - DAY, days[-1])]
    Market.write_csv(
        inbox / "fuel_prices.csv",
        ("fuel", "start", "end", "usd_per_mmbtu"),
        [("gas", start, start + DAY, f"2.{60 + 7 * (start.day % 5)}") for start in starts],
    )
    Market.write_csv(
        inbox / "charges.csv",
        ("charge_code", "basis", "rate_usd", "book", "resource_id", "counterparty", "description"),
        [("SITE_LEASE", "day", 400, "own", "BATTERY", "SAMPLE_ESTATES", "The lease of the battery's site")],
    )
