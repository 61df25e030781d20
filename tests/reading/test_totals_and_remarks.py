"""Totals are held against the rows, footers are set aside, and what is left out but may matter is named."""

from datetime import date
from decimal import Decimal
from itertools import accumulate

import pytest

from assets.reading.containers import decoding
from tests.reading.helpers import clock, kwh, lines, made_up_day, read, refusal_of, spans_of, warnings_of, workbook

DAY = date(2024, 7, 1)
SPANS = made_up_day(DAY, 15)
TOTAL = sum(int(kwh(span)) for span in SPANS)
HEADER = "resource_id,interval_end,kwh"
ROWS = [("A", clock(span[1], "%Y-%m-%d %H:%M"), kwh(span)) for span in SPANS]
ENDS = [f"{minute // 60:02}:{minute % 60:02}" for minute in range(15, 1441, 15)]


@pytest.mark.parametrize(
    "footer",
    [
        f"Total,,{TOTAL}",
        f',Grand Total:,"{TOTAL:,}"',
        f"A,Total for 07/01/2024,{TOTAL}",
        f"Total MWh,,{Decimal(TOTAL) / 1000}",
        f"Total,{TOTAL}",
        f"Total kWh: {TOTAL}",
        f",,{TOTAL}",
        f"\nTOTAL,,{TOTAL}\nAverage,,1\nPeak kW,,7200\n\nEnd of report",
        "Total records: 96",
        f"Total (96 readings),,{TOTAL}",
        "Generated on,2024-07-02 09:00",
        "Generated 07/02/2024 by the billing office",
        "* Values are subject to change, and to audit, review, or correction, at any time.",
        "Page 1 of 1",
    ],
)
@pytest.mark.parametrize("ending", ["\n", ""])
def test_totals_and_footers_are_set_aside(footer, ending):
    result = read("meter.csv", lines(HEADER, *ROWS) + footer + ending)
    assert spans_of(result) == SPANS and not result.problems
    assert "totals or footers" in result.tables[0].understanding.notes[-1]


@pytest.mark.parametrize("piece_bytes", [decoding.PIECE_BYTES, 900])
def test_subtotals_and_a_total_above(monkeypatch, piece_bytes):
    monkeypatch.setattr(decoding, "PIECE_BYTES", piece_bytes)
    other = [("B", stamp, int(value) * 2) for _, stamp, value in ROWS]
    text = lines(HEADER, f"Total,,{3 * TOTAL}", *ROWS, f"A Total,,{TOTAL}", *other, f"B,Subtotal,{2 * TOTAL}")
    result = read("meter.csv", text)
    assert not result.problems and result.tables[0].rows == 192
    assert "agree with the rows: 3" in result.tables[0].understanding.notes[0]


@pytest.mark.parametrize(
    "footer", [f"Total,,{TOTAL}", f"Total,{TOTAL}", f"Total kWh: {TOTAL}", "Total records: 96", "Row count,96"]
)
def test_a_total_shows_lost_rows(footer):
    error = read("day_ahead_schedules.csv", lines(HEADER, *ROWS[3:], footer)).error
    assert (error.line, error.days) == (95, (DAY,))
    assert f"{TOTAL - sum(int(row[2]) for row in ROWS[:3]):,} kWh" in error.message or "has 93 rows" in error.message


def test_rounding_in_a_total_only_warns():
    result = read("meter.csv", lines(HEADER, *ROWS, f"Total,,{TOTAL + 3}"))
    assert spans_of(result) == SPANS and "rounding" in warnings_of(result)


@pytest.mark.parametrize(
    "last", ["A,,500", "Big River Plant,,500", "A,soon,", "A,,", "Total Energy LLC,2024-07-02 00:15,x"]
)
def test_a_bad_last_row_is_no_footer(last):
    assert read("meter.csv", lines(HEADER, *ROWS, last)).errors[0].line == 98


def test_a_heading_between_rows_is_no_footer():
    assert read("meter.csv", lines(HEADER, *ROWS[:9], "The rest are in MW", *ROWS[9:])).errors[0].line == 11


def test_a_resources_file_may_have_a_total_and_a_footer():
    text = lines(
        "resource_id,customer_id,kind,ptid,uol_mw",
        "Total,C,wind,1,5",
        "B,C,wind,1,6",
        "Total,,,,11",
        "Source: our asset list",
    )
    result = read("resources.csv", text)
    assert result.column("resource_id") == ["Total", "B"] and not result.problems


def test_a_rows_total_gives_the_unit_and_is_checked():
    header = ["resource_id", "date", *ENDS, "Total kWh"]
    cells = [row[2] for row in ROWS]
    text = lines(header, ["A", DAY, *cells, TOTAL], ["Total", "", *cells, TOTAL])
    assert spans_of(read("meter.csv", text)) == SPANS
    error = read("meter.csv", lines(header, ["A", DAY, *cells, TOTAL], ["A", "2024-07-02", *cells, TOTAL + 900])).error
    assert (error.line, error.column, error.days) == (3, "Total kWh", (date(2024, 7, 2),))


def test_a_total_of_energy_beside_power():
    rows = [["resource_id", "date", *ENDS, "Total kWh"], ["A", DAY, *(mw for *_, mw in SPANS), TOTAL]]
    assert spans_of(read("meter.xlsx", workbook(Data=[["Values in MW"], *rows]))) == SPANS
    assert spans_of(read("meter.csv", lines(*rows))) == SPANS
    assert "another unit" in refusal_of(read("meter.csv", lines("Values in kW", *rows)))


@pytest.mark.parametrize(
    ("header", "harmless", "telling", "words"),
    [
        ("Multiplier", "1.0", "100", "multiplier is not applied"),
        ("MeterConstant", "", "40", "multiplier is not applied"),
        ("CT Ratio", "1", "200:5", "multiplier is not applied"),
        ("Export kWh", "0.00", "3", "flowed the other way"),
        ("kwh_received", "0", "3", "flowed the other way"),
        ("Demand (kW)", "", "3", "power or energy is not read"),
        ("Status", "Actual", "Estimated", "marked 'Estimated'"),
        ("", "", "3", "no header"),
    ],
)
def test_a_column_that_may_matter_is_named(header, harmless, telling, words):
    rows = [(*row, harmless) for row in ROWS]
    assert not read("meter.csv", lines(f"{HEADER},{header}", *rows)).problems
    result = read("meter.csv", lines(f"{HEADER},{header}", *rows[:-1], (*ROWS[-1], telling)))
    assert spans_of(result) == SPANS and words in warnings_of(result)
    assert [problem.days for problem in result.problems] == [(DAY,)]


@pytest.mark.parametrize(
    ("title", "is_told"), [("Meter multiplier: 120", True), ("kWh x 1000", True), ("Multiplier,1.0", False)]
)
def test_a_multiplier_in_the_title(title, is_told):
    assert ("multiplier" in warnings_of(read("meter.csv", lines(title, HEADER, *ROWS)))) == is_told


@pytest.mark.parametrize("opening", [0, 5_000_000])
def test_register_readings(opening):
    readings = accumulate((int(row[2]) for row in ROWS), initial=opening)
    rows = [(*row[:2], reading) for row, reading in zip(ROWS, readings, strict=False)]
    assert "never fall" in warnings_of(read("meter.csv", lines(HEADER, *rows[::-1])))
    assert "cumulative" in refusal_of(read("meter.csv", lines("Cumulative readings", HEADER, *rows)))
    assert "cumulative" in refusal_of(read("meter.csv", lines("resource_id,interval_end,Register (kWh)", *rows)))


def test_channels():
    header = "resource_id,interval_end,value,channel"
    delivered = [(*row, "kWh Delivered") for row in ROWS]
    result = read("meter.csv", lines(header, *((*row[:2], 7, "kVARh") for row in ROWS), *delivered))
    assert spans_of(result) == SPANS and "not real power" in warnings_of(result)
    both = lines(header, *delivered, *((*row, "kWh Received") for row in ROWS))
    assert "opposite directions" in refusal_of(read("meter.csv", both))


def test_thousands_on_every_row():
    def text(unit, stamp="2024-07-13 01:00"):
        return f'resource_id,hour_beginning,{unit}\nA,{stamp},"4,250"\n'

    result = read("meter.csv", text("kwh"))
    assert result.column("mw") == [Decimal("4.25")] and "thousands separator" in warnings_of(result)
    for unclear in (text("mw"), text("kwh", "13.07.2024 01:00"), text("kwh", "13/07/2024 01:00")):
        assert "ambiguous" in refusal_of(read("meter.csv", unclear))


def test_an_id_has_a_greatest_length():
    assert not read("meter.csv", f"resource_id,interval_end,mw\n{'x' * 200},2024-07-01 01:00,1\n").problems
    assert "may have 200" in refusal_of(
        read("meter.csv", f"resource_id,interval_end,mw\n{'x' * 201},2024-07-01 01:00,1\n")
    )


@pytest.mark.parametrize(
    ("title", "words"),
    [("Negative values are consumption", "says of signs"), ("Stamps are interval beginning", "a span's start")],
)
def test_other_words_of_a_title_are_named(title, words):
    result = read("meter.csv", lines(title, HEADER, *ROWS))
    assert spans_of(result) == SPANS and words in warnings_of(result)


def test_a_price_per_kwh_is_no_energy():
    text = lines("resource_id,interval_end,Consumption (kWh),$/kWh", *((*row, "0.12") for row in ROWS))
    assert spans_of(read("meter.csv", text)) == SPANS


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("station_power", "month,resource_id,owner_id,share\nJuly 2024,Big River Plant,Big River Power Company,\n"),
        ("events", "event,start,end\nlarge reserve pickup,45474.5,45474.75\n"),
        ("events", "start,end,event\nMonday July 1 2024 9:00 AM,Monday July 1 2024 10:00 AM,max gen pickup\n"),
    ],
)
def test_a_last_row_of_words_is_no_footer(name, text):
    assert read(f"{name}.csv", text).tables[0].rows == 1


@pytest.mark.parametrize(
    ("header", "severity"),
    [
        *(
            (term, "error")
            for term in ("shares", "flor", "Floor Price", "cap_usd_per_mwh", "escalator", "expiry", "end")
        ),
        ("trader", "warning"),
        ("unit", "warning"),
        ("notes", None),
    ],
)
def test_a_contracts_term_that_is_not_read_is_refused(header, severity):
    columns = f"contract_id,customer_id,counterparty,type,side,strike_usd_per_mwh,{header}"
    terms = ("PPA", "ACME", "MILL", "sale", "sell", "50")
    assert not read("contracts.csv", lines(columns, (*terms, ""))).problems
    problems = read("contracts.csv", lines(columns, (*terms, "2"))).problems
    assert [(each.severity, each.column) for each in problems] == [(severity, header)] * bool(severity)


def test_each_fuel_price_may_have_a_date_or_a_span():
    header = "fuel,date,start,end,usd_per_mmbtu"
    given = ("oil", "2024-11-03", "", "", "15"), ("gas", "", "2024-11-03 10:00", "2024-11-03 12:00", "2")
    result = read("fuel_prices.csv", lines(header, *given))
    rows = result.frames[0]
    assert not result.problems and (rows["ends_at"] - rows["starts_at"]).dt.total_hours().to_list() == [25, 2]
    for neither in ("oil", "", "", "", "15"), ("oil", "2024-11-03", "", "2024-11-03 12:00", "15"):
        assert [each.line for each in read("fuel_prices.csv", lines(header, *given, neither)).errors] == [4]
