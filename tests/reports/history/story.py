"""Ten days settled twice, with another change on each day in between."""

import csv
import zipfile
from datetime import date
from decimal import Decimal

import xlsxwriter

from assets.common.clock import days_between
from assets.sample.market import write_energy_files
from assets.sample.prices import make_market

DAYS = days_between(date(2024, 7, 23), date(2024, 8, 1))
UNTOUCHED, TWO_FILES, CORRECTED, WITHDRAWN, NO_EVENT, TOLERANCE, RULEBOOK, ESTIMATED, SOLD, THRESHOLD = map(str, DAYS)
LBMP = "LBMP ($/MWHr)"
# A name that a spreadsheet would run and that would end a string in SQL.
BUYER = '=O\'Neil, "Power"'


def read(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def write(path, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


def holds(row, *texts):
    return all(text in ",".join(row.values()) for text in texts)


def drop(path, *texts):
    write(path, [row for row in read(path) if not holds(row, *texts)])


def raised(rows, column, step, *texts):
    assert any(holds(row, *texts) for row in rows)
    return [row | {column: str(Decimal(row[column]) + step)} if holds(row, *texts) else row for row in rows]


def add(path, column, step, *texts):
    write(path, raised(read(path), column, step, *texts))


def prices(inbox, day, stem):
    return inbox / "nyiso" / f"{day.replace('-', '')}{stem}.csv"


def write_first_inbox(inbox, computed):
    """Returns the meter file that has not arrived yet."""
    write_energy_files(inbox, make_market(DAYS))
    for path in inbox.glob("nyiso/*rtlbmp*"):
        path.unlink()
    for path in inbox.glob("*.csv"):
        if any(holds(row, "COLD_STORE_DR") for row in read(path)):
            drop(path, "COLD_STORE_DR")  # The draft rulebook does not know its kind.
    computed.mkdir(parents=True)
    (inbox / "net_benefit_thresholds.csv").rename(computed / "net_benefit_thresholds.csv")
    with zipfile.ZipFile(inbox / "nyiso" / "real time.zip", "w") as zipped:
        for path in (prices(inbox, CORRECTED, stem) for stem in ("realtime_zone", "realtime_gen")):
            zipped.write(path, path.name)
            path.unlink()
    schedules = inbox / f"day_ahead_schedules_{CORRECTED}.csv"
    with xlsxwriter.Workbook(inbox / "July.xlsx") as book:
        sheet, rows = book.add_worksheet("day_ahead_schedules"), read(schedules)
        for number, cells in enumerate([rows[0].keys(), *(row.values() for row in rows)]):
            sheet.write_row(number, 0, list(cells))
    schedules.unlink()
    late = read(inbox / f"meter_hourly_{ESTIMATED}.csv")
    drop(inbox / f"meter_hourly_{ESTIMATED}.csv", "CITY_LOAD")
    return [row for row in late if row["resource_id"] == "CITY_LOAD"]


def change_inbox(inbox, computed, late_meter):
    add(prices(inbox, TWO_FILES, "realtime_zone"), LBMP, 60, " 10:30:00", "N.Y.C.")
    add(prices(inbox, TWO_FILES, "realtime_zone"), LBMP, 60, " 12:30:00", "N.Y.C.")
    for hour in ("T03:", "T12:"):
        add(inbox / f"meter_hourly_{TWO_FILES}.csv", "mw", 10, "CITY_LOAD", hour)

    meters = raised(read(inbox / f"meter_hourly_{CORRECTED}.csv"), "mw", 10, "CITY_LOAD", "T14:")
    write(inbox / "corrections/2024-08-15/meter.csv", meters)
    day_ahead = prices(inbox, CORRECTED, "damlbmp_zone")
    write(inbox / "corrections/2024-08-15" / day_ahead.name, raised(read(day_ahead), LBMP, 2, " 09:00", "N.Y.C."))

    drop(inbox / f"day_ahead_schedules_{WITHDRAWN}.csv", "VIRTUAL_SALE")
    add(prices(inbox, WITHDRAWN, "damlbmp_zone"), LBMP, 1, "NORTH")
    add(prices(inbox, WITHDRAWN, "damlbmp_zone"), LBMP, 1, "WEST")

    (inbox / f"events_{NO_EVENT}.csv").unlink()
    add(inbox / f"meter_hourly_{NO_EVENT}.csv", "mw", 10, "CITY_LOAD", "T14:")

    one_day = {"valid_from": TOLERANCE, "valid_to": TOLERANCE}
    write(inbox / "rulebook_parameters.csv", [{"parameter": "overgeneration_tolerance", "value": "0"} | one_day])
    add(inbox / f"meter_hourly_{TOLERANCE}.csv", "mw", 10, "CITY_LOAD", "T14:")
    write(inbox / "rulebook_calendar.csv", [{"rulebook": "der-draft", "valid_from": RULEBOOK, "valid_to": RULEBOOK}])

    write(inbox / "meter_late.csv", late_meter)

    resources = [row | {"valid_from": "", "valid_to": ""} for row in read(inbox / "resources.csv")]
    load = next(row for row in resources if row["resource_id"] == "UPSTATE_LOAD")
    resources += [load | {"customer_id": BUYER, "valid_from": SOLD, "valid_to": SOLD}, load | {"valid_from": THRESHOLD}]
    load["valid_to"] = ESTIMATED
    write(inbox / "resources.csv", resources)

    add(computed / "net_benefit_thresholds.csv", "threshold_usd_per_mwh", 500, "2024-08")
