import re
import zipfile
from datetime import date, timedelta
from decimal import Decimal

import pytest

from assets.common.clock import day_end, day_start, hours_of
from assets.reading.containers import decoding
from tests.reading.helpers import SHARED, needs_shared, price_file, price_rows, read, utc

DAY, SPRING, AUTUMN = date(2024, 4, 29), date(2024, 3, 10), date(2024, 11, 3)
OASIS_RTD = (
    "RTD End Time Stamp,Zone Name,Zone PTID,RTD Zonal LBMP,RTD Zonal Losses,RTD Zonal Congestion,"
    "RTD Zonal Price Version\n"
    "2024/04/29 00:05:00,WEST,61752,10,1,-2,1\n"
    "2024/04/29 00:05:00,WEST,61752,11,1,-2,2\n"
)


def read_prices(day, stem, rows):
    return read(f"{day:%Y%m%d}{stem}.csv", price_file(rows))


def resaved(rows):
    """As a spreadsheet writes them: no quotes, no padding and no seconds."""
    return [
        re.sub(r'^"0?(\d+)/0?(\d+)/20(\d+) 0?(\d+:\d+)[:\d]*"', r"\1/\2/\3 \4", row).replace('"', "") for row in rows
    ]


@pytest.mark.parametrize("day", [DAY, SPRING, AUTUMN])
def test_stamps_fill_the_day_in_order(day):
    ends = read_prices(day, "realtime_zone", price_rows(day, 5)).column("ends_at")[::2]
    assert ends == [day_start(day) + timedelta(minutes=5 * (index + 1)) for index in range(12 * len(hours_of(day)))]
    hourly = read_prices(day, "damlbmp_zone", price_rows(day, 60))
    assert hourly.column("starts_at")[::2] == hours_of(day)
    assert set(hourly.column("published_congestion_usd_per_mwh")) == {Decimal("-2.5")}


@pytest.mark.parametrize(("stem", "minutes"), [("realtime_zone", 5), ("damlbmp_zone", 60)])
def test_harmless_changes(stem, minutes):
    rows = price_rows(AUTUMN, minutes)
    expected = read_prices(AUTUMN, stem, rows).values()
    assert read_prices(AUTUMN, stem, resaved(rows)).values() == expected
    assert read_prices(AUTUMN, stem, rows[::2] + rows[1::2]).values() == expected[::2] + expected[1::2]
    old_header = price_file(rows).replace('Congestion ($/MWHr)"', 'Congestion ($/MWH"')
    assert read(f"20241103{stem}.csv", old_header).values() == expected


@pytest.mark.parametrize(("stem", "minutes"), [("realtime_zone", 5), ("damlbmp_zone", 60)])
@pytest.mark.parametrize(
    "spoil",
    [
        sorted,
        lambda rows: rows[::-1],
        lambda rows: list({tuple(row.split(",")[:2]): row for row in rows}.values()),
        lambda rows: [row for row in rows if " 01:00" in row][:1],
    ],
    ids=["sorted", "reversed", "de-duplicated", "one stamp"],
)
def test_a_lost_autumn_hour_is_refused(stem, minutes, spoil):
    result = read_prices(AUTUMN, stem, spoil(price_rows(AUTUMN, minutes)))
    assert "autumn" in result.error.message
    assert (result.error.days, result.tables[0].rows) == ((AUTUMN,), 0)


@pytest.mark.parametrize(("stamp", "cause"), [("00:05:20", "have become one"), ("00:07:20", "is not known")])
def test_dropped_seconds_are_refused(stamp, cause):
    rows = price_rows(DAY, 5)
    rows.insert(2, rows[0].replace("00:05:00", stamp))
    assert not read_prices(DAY, "realtime_zone", rows).problems
    error = read_prices(DAY, "realtime_zone", resaved(rows)).error
    assert cause in error.message
    assert (error.line, error.days) == (4, (DAY,))


@pytest.mark.parametrize(
    ("stem", "minutes", "cause"),
    [("realtime_zone", 60, "hourly file"), ("realtime_zone", 15, "RTC"), ("damlbmp_zone", 5, "RTD interval")],
)
def test_the_wrong_kind_of_prices_is_refused(stem, minutes, cause):
    assert cause in read_prices(DAY, stem, price_rows(DAY, minutes)).error.message


def test_the_autumn_hour_is_placed_across_the_pieces_of_a_large_file(monkeypatch):
    rows = price_rows(AUTUMN, 5)
    whole = read_prices(AUTUMN, "realtime_zone", rows).values()
    monkeypatch.setattr(decoding, "PIECE_BYTES", 2_500)
    assert read_prices(AUTUMN, "realtime_zone", rows).values() == whole


def congested(rows, stamp, west):
    """WEST's LBMP, losses and congestion at the stamps that match. Elsewhere the two zones have the same prices."""
    return [
        row.rsplit(",", 3)[0] + "," + (west if "WEST" in row else "30.00,0.00,0.00") if re.search(stamp, row) else row
        for row in rows
    ]


@pytest.mark.parametrize(("stem", "minutes"), [("realtime_zone", 5), ("damlbmp_zone", 60)])
@pytest.mark.parametrize(("day", "hour"), [(DAY, " 17:"), (AUTUMN, " 01:")])
def test_congestion_with_the_other_sign_is_refused(stem, minutes, day, hour):
    rows = price_rows(day, minutes)
    # 42 - 2 - 10 is CAPITL's 30, and 42 - 2 + 10 is not.
    assert not read_prices(day, stem, congested(rows, hour, "42.00,2.00,-10.00")).problems
    result = read_prices(day, stem, congested(rows, hour, "42.00,2.00,10.00"))
    assert "sign" in result.error.message and "gridstatus's export unchanged" in result.error.message
    assert (result.error.days, result.tables[0].rows) == ((day,), 0)


def test_a_day_without_congestion_goes_with_its_file():
    days = [DAY + timedelta(count) for count in range(3)]
    rows = congested([row for day in days for row in price_rows(day, 60)], "04/29/2024 1", "42.00,2.00,10.00")
    assert read("damlbmp_zone.csv", price_file(rows)).error.days == tuple(days)
    joined = congested(rows, "05/01/2024 17", "42.00,2.00,-10.00")
    assert read("damlbmp_zone.csv", price_file(joined)).error.days == tuple(days[:2])


@pytest.mark.parametrize(("lbmp", "warns"), [("30.05", False), ("30.06", True), ("29.94", True)])
def test_prices_that_agree_neither_way_warn_once(lbmp, warns):
    result = read_prices(DAY, "realtime_zone", congested(price_rows(DAY, 5), " 17:", f"{lbmp},0.00,0.00"))
    assert len(result.values()) == 2 * 288
    assert [(one.days, "12 of its stamps, by $0.06" in one.message) for one in result.problems] == [
        ((DAY,), True)
    ] * warns


def test_made_up_prices_that_fit_the_other_sign_by_chance_are_read():
    rows = congested(congested(price_rows(DAY, 60), " 1[67]:", "50.00,0.00,1.00"), " 18:", "42.00,2.00,10.00")
    assert [problem.severity for problem in read_prices(DAY, "damlbmp_zone", rows).problems] == ["warning"]


def test_only_the_highest_versions_must_agree():
    # WEST's second version has an energy price of 11 - 1 - 2 = 8.
    name, other = "OASIS_Real_Time_Dispatch_Zonal_LBMP.csv", "2024/04/29 00:05:00,CAPITL,61757,{},0,0,1\n"
    assert not read(name, OASIS_RTD + other.format(8)).problems
    assert "by $1.00" in read(name, OASIS_RTD + other.format(7)).problems[0].message


def test_a_small_correction_and_a_renamed_generator_are_read():
    rows = ['"04/29/2024 14:00:00","OLD",23512,1,0,0', '"04/29/2024 15:00:00","NEW",23512,2,0,0']
    result = read_prices(DAY, "realtime_gen", rows)
    assert (result.column("ptid"), result.problems) == ([23512, 23512], [])


@pytest.mark.parametrize("cut", [3, 12, 40])
def test_a_cut_off_price_file_blocks_only_its_day(cut):
    rows = [row.replace("-2.50", "-12.50") for row in price_rows(DAY, 60)]
    error = read("20240429damlbmp_zone.csv", price_file(rows)[:-cut]).error
    assert ("cut off" in error.message, error.days) == (True, (DAY,))


def test_an_oasis_report_keeps_every_version():
    result = read("OASIS_Real_Time_Dispatch_Zonal_LBMP.csv", OASIS_RTD)
    assert (result.tables[0].dataset, result.column("price_version")) == ("real_time_prices", [1, 2])
    assert result.column("ends_at") == [utc("2024-04-29 04:05")] * 2
    assert "OASIS report of real_time_prices" in read("20240429damlbmp_zone.csv", OASIS_RTD).error.message


@pytest.mark.parametrize("name", ["OASIS_Real_Time_Commitment_Zonal_LBMP.csv", "realtime_zone.csv"])
def test_an_rtc_report_is_refused_for_its_days(name):
    result = read(name, OASIS_RTD.replace("RTD", "RTC"))
    assert ("RTC" in result.error.message, result.error.days, result.tables) == (True, (DAY,), [])


@needs_shared
@pytest.mark.parametrize("kind", ["realtime", "damlbmp", "rtlbmp"])
@pytest.mark.parametrize("day", [SPRING, AUTUMN])
def test_real_clock_changes(kind, day):
    name = f"{day:%Y%m%d}{kind}_zone.csv"
    with zipfile.ZipFile(SHARED / "nyiso" / kind / f"{day:%Y%m}01{kind}_zone_csv.zip") as month:
        result = read(name, month.read(name))
    ends = result.column("ends_at")[::15]
    assert (result.problems, ends, ends[-1]) == ([], sorted(set(ends)), day_end(day))


@needs_shared
@pytest.mark.parametrize(
    ("report", "dataset"),
    [
        ("Day-Ahead_Market_Zonal_LBMP", "day_ahead_prices"),
        ("Real_Time_Dispatch_Zonal_LBMP", "real_time_prices"),
        ("Real_Time_Dispatch_Ancillary_Services", "real_time_ancillary_prices"),
    ],
)
def test_real_oasis_reports(report, dataset):
    path = SHARED / "nyiso" / "oasis" / f"OASIS_{report}.csv"
    result = read(path.name, path.read_bytes())
    assert not result.problems
    assert (result.tables[0].dataset, result.tables[0].rows) == (
        dataset,
        len(path.read_bytes().splitlines()) - 1,
    )
