"""What happens to the sample market in the demo: a meter is corrected, and a bill comes with errors in it."""

import csv
from decimal import Decimal
from pathlib import Path

from assets.reports.tabular import write_csv
from assets.sample.market import SAMPLE_DAYS
from assets.store.ledger.versions import Version
from assets.store.ledger.views import open_ledger

CORRECTED_DAY = SAMPLE_DAYS[1]
CORRECTED_RESOURCE = "COMBINED_CYCLE"
CORRECTION = Path("corrections", "2024-08-20", "revenue_meter.csv")
CORRECTED_HOURS = ("16", "17")
CORRECTION_MWH = Decimal(12)
MISBILLED_RESOURCE = "CITY_LOAD"
MISBILLED_HOUR = f"{SAMPLE_DAYS[2]}T17:00:00-04:00"
MISBILLED_MWH = 10
MISRATED_CHARGE = "NTAC"
MISRATED_USD_PER_MWH = Decimal("0.07")


def write_correction(inbox: Path, into: Path | None = None) -> Path:
    with (inbox / f"revenue_meter_{CORRECTED_DAY}.csv").open(encoding="utf-8", newline="") as file:
        rows = [
            f"{row['resource_id']},{row['hour_beginning']},{Decimal(row['mwh']) - CORRECTION_MWH}\n"
            for row in csv.DictReader(file)
            if row["resource_id"] == CORRECTED_RESOURCE and row["hour_beginning"][11:13] in CORRECTED_HOURS
        ]
    path = (into or inbox) / CORRECTION
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(["resource_id,hour_beginning,mwh\n", *rows]), encoding="utf-8")
    return path


def write_wrong_statement(versions: list[Version], path: Path, extra_usd_per_mwh: Decimal = Decimal(0)) -> None:
    """Our own lines, but for one hour in which a load is billed for more than it bought, and for any wrong rate."""
    query = f"""
        select
            hour_beginning, customer_id, resource_id, charge_code, quantity_mwh - extra_mwh as quantity_mwh,
            amount_usd - if(extra_mwh = 0, 0, divide_to_cents(
                amount_usd * extra_mwh * 1000000, (lines.quantity_mwh * 1000000)::bigint
            )) - if(
                charge_code = '{MISRATED_CHARGE}', divide_to_cents(abs(lines.quantity_mwh) * {extra_usd_per_mwh}, 1), 0
            ) as amount_usd
        from (
            select *, if(
                (resource_id, charge_code) = ('{MISBILLED_RESOURCE}', 'DA_LOAD')
                and hour_beginning = '{MISBILLED_HOUR}',
                {MISBILLED_MWH}, 0
            ) as extra_mwh
            from lines_by_hour where amount_usd <> 0
        ) as lines
        order by all
    """
    with open_ledger(versions, "lines_by_hour") as ledger:
        write_csv(ledger, query, path)
