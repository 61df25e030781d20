"""Green Button downloads, as a table and as XML, and whose readings they are."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from assets.reading.registry import Registry
from tests.reading.helpers import clock, kwh, lines, made_up_day, read, refusal_of, spans_of, warnings_of

DAY, SPRING, AUTUMN = date(2024, 7, 1), date(2024, 3, 10), date(2024, 11, 3)
SPANS = made_up_day(DAY, 15)
KINDS = {"MILL": ["load"], "MILL_2": ["load"], "ROOF": ["solar"]}


def registry(**aliases):
    return Registry(KINDS, {name.lstrip("_"): [resource] for name, resource in aliases.items()})


def table(spans=SPANS, columns="USAGE,UNITS", cells=lambda span: (kwh(span), "kWh")):
    rows = [
        (
            "Electric usage",
            clock(span[0], "%Y-%m-%d"),
            clock(span[0]),
            clock(span[0] + timedelta(minutes=14)),
            *cells(span),
            "$0.10",
            "",
        )
        for span in spans
    ]
    top = ["Name,A CUSTOMER", 'Address,"1 MAIN ST, ALBANY NY"', "Account Number,00420", "Service,Service 1", ""]
    return lines(*top, f"TYPE,DATE,START TIME,END TIME,{columns},COST,NOTES", *rows)


def feed(*channels, spans=SPANS):
    """Each channel is a usage point's name, its ReadingType's fields, and a span's value."""
    entries = []

    def entry(kind, body, title="", **links):
        tags = "".join(
            f'<link rel="{rel.rstrip("_")}" href="https://utility.example/{href}"/>' for rel, href in links.items()
        )
        entries.append(f"<entry>{tags}<title>{title}</title><content><e:{kind}>{body}</e:{kind}></content></entry>")

    for point in dict.fromkeys(channel[0] for channel in channels):
        entry("UsagePoint", "", f"Site {point}", self=f"UsagePoint/{point}", related=f"UsagePoint/{point}/MeterReading")
    for number, (point, fields, value) in enumerate(channels):
        own = f"UsagePoint/{point}/MeterReading/{number}"
        readings = "\n".join(
            f"<e:IntervalReading><e:timePeriod><e:duration>900</e:duration><e:start>{span[0].timestamp():.0f}</e:start>"
            f"</e:timePeriod><e:value>{value(span)}</e:value></e:IntervalReading>"
            for span in spans
        )
        entry(
            "IntervalBlock",
            f"<e:interval><e:duration>86400</e:duration><e:start>1</e:start></e:interval>{readings}",
            up=f"{own}/IntervalBlock",
        )
        entry("MeterReading", "", self=own, related=f"{own}/IntervalBlock", related_=f"ReadingType/{number}")
        fields = {"accumulationBehaviour": 4, "flowDirection": 1, "powerOfTenMultiplier": 3, "uom": 72} | fields
        entry("ReadingType", "".join(f"<e:{k}>{v}</e:{k}>" for k, v in fields.items()), self=f"ReadingType/{number}")
    return f'<?xml version="1.0"?>\n<feed xmlns="http://www.w3.org/2005/Atom" xmlns:e="http://naesb.org/espi">{"".join(entries)}</feed>'


@pytest.mark.parametrize("day", [DAY, SPRING, AUTUMN])
def test_both_forms_through_the_clock_changes(day):
    spans = made_up_day(day, 15)
    assert spans_of(read("meter_MILL.csv", table(spans), registry())) == spans
    assert spans_of(read("meter_MILL.xml", feed((7, {}, kwh), spans=spans), registry())) == spans


def test_an_autumn_hour_that_was_sorted_is_refused():
    spans = sorted(made_up_day(AUTUMN, 15), key=lambda span: clock(span[0]))
    assert "ambiguous" in refusal_of(read("meter_MILL.csv", table(spans), registry()))


@pytest.mark.parametrize(
    ("name", "content", "aliases", "resource"),
    [
        ("meter_mill_2_2024-07.csv", table(), {}, "MILL_2"),
        ("Meter MILL July.csv", table(), {}, "MILL"),
        ("meter.csv", table(), {"_420": "MILL"}, "MILL"),
        ("cned_electric_interval_data_1.csv", table(), {"_00420": "MILL"}, "MILL"),
        ("meter_north.csv", table(), {"north": "MILL_2"}, "MILL_2"),
        ("download.xml", feed((7, {}, kwh)), {"Site 7": "MILL"}, "MILL"),
        ("download.xml", feed((7, {}, kwh)), {"_7": "MILL"}, "MILL"),
        ("download.xml", feed((7, {}, kwh)), {"download.xml": "MILL"}, "MILL"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_the_resource_is_named_by_the_file_or_the_map(name, content, aliases, resource):
    result = read(name, content, registry(**aliases))
    assert spans_of(result) == SPANS and set(result.column("resource_id")) == {resource}


def test_readings_of_nobody_or_of_two():
    assert "'00420'" in refusal_of(read("meter.csv", table(), registry()))
    assert "may be that of" in refusal_of(read("meter_MILL.csv", table(), registry(_420="MILL_2")))
    two = feed((7, {}, kwh), (8, {}, lambda span: 250))
    assert "not all those of MILL" in refusal_of(read("meter_MILL.xml", two, registry()))
    assert "'8' stands for no resource" in refusal_of(read("meter.xml", two, registry(_7="MILL")))
    frame = read("meter.xml", two, registry(_7="MILL", _8="MILL_2")).frames[0]
    assert frame.filter(resource_id="MILL_2")["mw"].to_list() == [1] * 96
    stray = read("GreenButton.xml", two, registry())
    assert not stray.errors and not stray.tables and "resource_map" in warnings_of(stray)


@pytest.mark.parametrize(
    ("suffix", "content"),
    [
        ("csv", table(columns="IMPORT (kWh),EXPORT (kWh)", cells=lambda span: (1000, 250))),
        ("xml", feed((7, {}, lambda span: 1000), (7, {"flowDirection": 19}, lambda span: 250))),
    ],
    ids=["csv", "xml"],
)
def test_imports_and_exports_count_by_the_resources_kind(suffix, content):
    # 1,000 kWh in a quarter of an hour is 4 MW, and 250 kWh is 1 MW.
    for resource, expected in (("MILL", (3, None)), ("ROOF", (1, 4))):
        result = read(f"meter_{resource}.{suffix}", content, registry())
        assert set(result.frames[0].select("mw", "withdrawal_mw").rows()) == {expected}


def test_usage_alone_does_not_show_a_suppliers_output():
    assert "own direction" in refusal_of(read("meter_ROOF.csv", table(), registry()))
    assert "own direction" in refusal_of(read("meter_ROOF.xml", feed((7, {}, kwh)), registry()))
    assert spans_of(read("meter_ROOF.xml", feed((7, {"flowDirection": 19}, kwh)), registry())) == SPANS


@pytest.mark.parametrize(
    ("fields", "value", "mw"),
    [
        ({"powerOfTenMultiplier": 0}, 250_000, 1),
        ({"powerOfTenMultiplier": -3}, 250_000_500, Decimal("1.000002")),
        ({"uom": 38}, 250, Decimal("0.25")),
        ({"flowDirection": 4}, -250, -1),
    ],
)
def test_the_reading_type_is_used(fields, value, mw):
    assert set(read("meter_MILL.xml", feed((7, fields, lambda span: value)), registry()).column("mw")) == {mw}


@pytest.mark.parametrize("other", [{"uom": 169}, {"uom": 73}, {"uom": 38}, {"accumulationBehaviour": 1}])
def test_other_channels_are_named_and_passed_over(other):
    result = read("meter_MILL.xml", feed((7, other, lambda span: 9), (7, {}, kwh)), registry())
    assert spans_of(result) == SPANS and "passed over" in warnings_of(result)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[:-900], "cut off"),
        (lambda text: text.replace("Behaviour>4", "Behaviour>3"), "Cumulative"),
        (lambda text: text.replace("e:ReadingType>", "e:Other>"), "unit is not known"),
        (lambda text: text.replace("<e:value>300<", "<e:value>NaN<"), "no value"),
        (lambda text: text.replace("\n<feed", '<!DOCTYPE feed [<!ENTITY a "b">]><feed'), "document type"),
    ],
)
def test_xml_that_is_refused(spoil, cause):
    assert cause in refusal_of(read("meter_MILL.xml", spoil(feed((7, {}, kwh))), registry()))


def test_other_xml_only_warns():
    assert [problem.severity for problem in read("meter.xml", "<settings/>").problems] == ["warning"]
