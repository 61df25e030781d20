"""The XML feed by ESPI's schema: its links, its codes, and the choice among its channels."""

import random
import re
from datetime import date
from decimal import Decimal, localcontext

import pytest

from assets.common.clock import day_start
from assets.reading.containers.green_button import open_green_button
from assets.reading.registry import Registry
from assets.reading.results import Unreadable
from tests.reading.helpers import read, refusal_of, warnings_of

FIRST, SECOND, THIRD = (date(2024, 7, day) for day in (1, 2, 3))
QUARTER, HOUR, DAY = 900, 3_600, 86_400
EXPORTS, NET, KW = {"flowDirection": 19}, {"flowDirection": 4}, {"uom": 38}


def readings(step, values, day=FIRST, after=0, quality=()):
    """In kWh or kW. A value of None leaves its reading out."""
    first = int(day_start(day).timestamp()) + after
    marks = "".join(f"<ReadingQuality><quality>{one}</quality></ReadingQuality>" for one in quality)
    return "".join(
        f"\n<IntervalReading>{marks}<timePeriod><duration>{step}</duration><start>{first + index * step}</start>"
        f"</timePeriod><value>{value}</value></IntervalReading>"
        for index, value in enumerate(values)
        if value is not None
    )


def entry(tag, body, *links):
    rels = "".join(f'<link rel="{"related" if index else "self"}" href="{href}"/>' for index, href in enumerate(links))
    return f"\n<entry>{rels}<content><{tag}>{body}</{tag}></content></entry>"


def point(name=7, service=0, more=""):
    return entry(
        "UsagePoint", f"<ServiceCategory><kind>{service}</kind></ServiceCategory>{more}", f"/UsagePoint/{name}"
    )


def channel(*blocks, of=7, **codes):
    return of, blocks, {"powerOfTenMultiplier": 3, "uom": 72, "flowDirection": 1} | codes


def feed(*channels, points=None):
    text = point() if points is None else points
    for number, (of, blocks, codes) in enumerate(channels):
        own, kind = f"/UsagePoint/{of}/MeterReading/{number}", f"/ReadingType/{number}"
        text += entry("MeterReading", "", own, kind)
        text += entry("ReadingType", "".join(f"<{name}>{code}</{name}>" for name, code in codes.items()), kind)
        text += "".join(entry("IntervalBlock", one, f"{own}/IntervalBlock/{at}") for at, one in enumerate(blocks))
    return f'<feed xmlns:espi="http://naesb.org/espi">{text}</feed>'


def without(tag, text):
    return re.sub(rf"\n<entry>[^\n]*<content><{tag}>[^\n]*</entry>", "", text)


def metered(*channels, text=None, name="meter_MILL.xml", **mapped):
    registry = Registry({"MILL": ["load"], "SHOP": ["load"], "ROOF": ["solar"]}, mapped)
    return read(name, text or feed(*channels), registry)


def mw(result, column="mw"):
    assert not result.errors, refusal_of(result)
    return result.frames[0].sort("starts_at")[column].to_list()


def days_refused(result):
    assert all(problem.days for problem in result.errors)
    return {day for problem in result.errors for day in problem.days}


# 1,000 kWh in an hour is 1 MW.
HOURLY = readings(HOUR, [1000, 3000])
PLAIN = channel(HOURLY)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"/UsagePoint/7"', '"/UsagePoint/70"', "UsagePoint '7', which is not in the file"),
        ("7/MeterReading/0/IntervalBlock", "9/MeterReading/0/IntervalBlock", "UsagePoint '9', which is not"),
        ("MeterReading/0/IntervalBlock", "MeterReading/5/IntervalBlock", "MeterReading '5', which is not"),
        ('related" href="/ReadingType/0', 'related" href="/ReadingType/5', "ReadingType '5', which is not"),
    ],
)
def test_a_link_to_an_absent_entry_is_refused(old, new, cause):
    assert cause in refusal_of(metered(text=feed(PLAIN).replace(old, new)))


def test_an_absent_entry_is_told_from_its_namesakes():
    theirs = feed(PLAIN).replace('"/UsagePoint/7/', '"/RetailCustomer/2/UsagePoint/7/')
    assert "not in the file" in refusal_of(
        metered(text=theirs.replace('"/UsagePoint', '"/RetailCustomer/1/UsagePoint'))
    )
    opaque = (
        feed(PLAIN).replace('related" href="/ReadingType/0', 'related" href="/rt/5').replace("/ReadingType/", "/rt/")
    )
    assert "unit is not known" in refusal_of(metered(text=opaque))


@pytest.mark.parametrize(
    "loosen",
    [
        lambda text: re.sub("<link[^>]*>", "", text),
        lambda text: text.replace('related" href="', 'related" href="https://utility.example/espi'),
        lambda text: text.replace('"/UsagePoint/7"', '"/RetailCustomer/1/UsagePoint/7"'),
        lambda text: without("UsagePoint", without("MeterReading", text)),
        lambda text: text.replace("</feed>", text.partition(">")[2]),
        lambda text: text.replace("<value>", "<extension><value>9</value></extension><value>"),
        lambda text: text.replace("Direction>1<", "Direction>01<"),
    ],
    ids=["no links", "hosts", "owners", "no parents", "all twice", "extension", "padded code"],
)
def test_a_loose_feed_with_one_meaning_is_read(loosen):
    assert mw(metered(text=loosen(feed(PLAIN)))) == [1, 3]


def test_blocks_without_links_are_not_shared_out_among_channels():
    two = feed(PLAIN, channel(HOURLY, **EXPORTS))
    assert "unit is not known" in refusal_of(metered(text=re.sub("<link[^>]*>", "", two)))
    one_type = (
        without("MeterReading", two).replace("<ReadingType>", "<Other>", 1).replace("</ReadingType>", "</Other>", 1)
    )
    assert "MeterReading '0', which is not" in refusal_of(metered(text=one_type))


@pytest.mark.parametrize("points", [point(7) + point(8), ""], ids=["entries", "addresses alone"])
def test_each_point_has_its_own_choice(points):
    text = feed(channel(readings(QUARTER, [250])), channel(readings(HOUR, [2000]), of=8, **KW), points=points)
    result = metered(text=text, name="meter.xml", **{"7": ["MILL"], "8": ["SHOP"]})
    assert result.frames[0].select("resource_id", "mw").rows() == [("MILL", 1), ("SHOP", 2)]


def test_gas_is_passed_over_even_in_watt_hours():
    gas = channel(readings(HOUR, [9, 9]), of=8)
    both = metered(text=feed(gas, PLAIN, points=point() + point(8, service=1)))
    assert mw(both) == [1, 3] and "ServiceCategory" in warnings_of(both)


@pytest.mark.parametrize(
    "text",
    [
        feed(channel(HOURLY, commodity=7)),
        feed(PLAIN, points=point(service=1)),
        '<feed><entry><CustomerAccount xmlns="http://naesb.org/espi/customer"/></entry></feed>',
    ],
    ids=["commodity", "service", "account"],
)
def test_a_file_without_electricity_only_warns(text):
    result = metered(text=text)
    assert not result.errors and not result.tables and "no readings of electricity" in warnings_of(result)


@pytest.mark.parametrize(
    "codes", [{"commodity": 26}, {"dataQualifier": 26}, KW | {"dataQualifier": 2}, {"flowDirection": 8}, {"phase": 769}]
)
def test_codes_that_are_read(codes):
    assert mw(metered(channel(HOURLY, **codes))) == [1, 3]


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (channel(readings(QUARTER, [9] * 8), dataQualifier=8, **KW), "maximum"),
        (channel(HOURLY, dataQualifier=9), "minimum"),
        (channel(readings(DAY, [9], SECOND), kind=8, **KW), "may be peaks"),
        (channel(HOURLY, flowDirection=20), "flowDirection '20'"),
        (channel(HOURLY, flowDirection=15), "flowDirection '15'"),
    ],
)
def test_what_is_not_a_spans_energy_is_refused_alone_and_passed_over_beside_it(other, cause):
    assert cause in refusal_of(metered(other))
    beside = metered(other, PLAIN)
    assert mw(beside) == [1, 3] and cause in warnings_of(beside)


@pytest.mark.parametrize(
    ("quality", "default", "word"),
    [
        ((17, 8), 0, "estimated"),
        ((), 8, "estimated"),
        ((10,), 0, "failed a check"),
        ((14,), 0, "not validated"),
        ((16,), 0, "quality 16"),
        ((19,), 8, None),
        ((), 17, None),
    ],
)
def test_quality(quality, default, word):
    result = metered(channel(readings(HOUR, [1000], quality=quality), defaultQuality=default))
    assert mw(result) == [1]
    assert word in warnings_of(result) if word else "marked" not in warnings_of(result)


def untimed(day, hours, count):
    interval = (
        f"<interval><duration>{hours * HOUR}</duration><start>{day_start(day).timestamp():.0f}</start></interval>"
    )
    return interval + "".join(f"<IntervalReading><value>{1000 * at}</value></IntervalReading>" for at in range(count))


def test_readings_with_no_time_period_follow_their_own_blocks_start():
    two_in_one_entry = f"{untimed(THIRD, 2, 2)}</IntervalBlock><IntervalBlock>{untimed(FIRST, 3, 3)}"
    result = metered(channel(two_in_one_entry, intervalLength=HOUR))
    assert mw(result) == [0, 1, 2, 0, 1] and mw(result, "starts_at")[3] == day_start(THIRD)
    short = metered(channel(untimed(FIRST, 24, 24), untimed(SECOND, 24, 23), intervalLength=HOUR))
    assert days_refused(short) == {SECOND} and "do not fill their block" in refusal_of(short)
    assert "intervalLength" in refusal_of(metered(channel(untimed(FIRST, 2, 2))))


@pytest.mark.parametrize("codes", [EXPORTS, {"flowDirection": 10}])
def test_directions_of_different_steps(codes):
    # 1 MW of imports, less 4 x 100 kWh = 0.4 MW in the second quarter and 4 x 500 kWh = 2 MW in the fourth.
    result = metered(channel(readings(HOUR, [1000])), channel(readings(QUARTER, [0, 100, 0, 500]), **codes))
    assert mw(result) == [1, Decimal("0.6"), 1, -1] and "import channel has readings of up to an" in warnings_of(result)


def test_directions_of_different_units_and_multipliers():
    # 250 kWh in a quarter of an hour is 1 MW, and 400,000 W is 0.4 MW.
    watts = channel(readings(QUARTER, [400_000]), powerOfTenMultiplier=0, **EXPORTS, **KW)
    result = metered(channel(readings(QUARTER, [250])), watts, name="meter_ROOF.xml")
    assert (mw(result), mw(result, "withdrawal_mw")) == ([Decimal("0.4")], [1])


@pytest.mark.parametrize(("day", "hours"), [(FIRST, 24), (date(2024, 3, 10), 23), (date(2024, 11, 3), 25)])
def test_a_days_exports_are_spread_and_keep_their_energy(day, hours):
    exports = channel(readings(hours * HOUR, [7000], day), **EXPORTS)
    with localcontext(prec=3):
        result = metered(channel(readings(HOUR, [2000] * hours, day)), exports)
    # 2 MWh in each hour, less 7 MWh.
    assert sum(mw(result)) == 2 * hours - 7 and max(mw(result)) - min(mw(result)) <= Decimal("1e-9")
    assert "export channel has readings of more than an hour" in warnings_of(result)


@pytest.mark.parametrize(
    ("worse", "better"),
    [
        (channel(readings(2 * HOUR, [4000])), channel(HOURLY, **KW)),
        (channel(readings(QUARTER, [9] * 8), **KW), PLAIN),
        (channel(readings(HOUR, [2000, 2000])), channel(readings(1800, [500, 1500]))),
        (channel(readings(HOUR, [1000, 0]), tou=1), PLAIN),
    ],
    ids=["hourly kW over a sum", "energy over demand", "the finer", "the whole over a bucket"],
)
def test_the_better_channel_is_read(worse, better):
    result = metered(worse, better)
    assert mw(result)[:2] == [1, 3] and "passed over" in warnings_of(result)
    assert "one meter" not in warnings_of(result)


def test_channels_that_do_not_agree_are_named():
    result = metered(channel(readings(2 * HOUR, [9000])), PLAIN)
    assert "4,000 kWh, where others that are passed over come to 9,000 kWh" in warnings_of(result)


def test_a_step_that_changes_loses_no_day():
    daily = channel(readings(DAY, [24_000] * 3))
    hourly = channel(readings(HOUR, [2000] * 48, SECOND))
    # These start within an hour, which is therefore read whole.
    quarters = channel(readings(QUARTER, [750] * 95, THIRD, after=QUARTER))
    assert mw(metered(quarters, daily, hourly)) == [1] + [2] * 25 + [3] * 92


def test_a_sum_does_not_fill_a_gap_in_its_span():
    result = metered(channel(readings(HOUR, [1000, None, 3000])), channel(readings(DAY, [24_000])))
    assert mw(result) == [1, 3]
    assert "gap from 2024-07-01T01:00:00-04:00 to 2024-07-01T02:00:00-04:00" in warnings_of(result)


def test_bills_are_read_only_where_none_meets_finer_readings():
    # 720,000 kWh over 30 x 24 hours is 1 MW.
    assert mw(metered(PLAIN, channel(readings(30 * DAY, [720_000] * 2, after=-30 * DAY)))) == [1, 3]
    assert mw(metered(PLAIN, channel(readings(30 * DAY, [720_000], after=-30 * DAY)))) == [1, 1, 3]


def test_a_gap_in_one_direction_refuses_its_days_alone():
    exports = channel(readings(HOUR, [0] * 34 + [None] * 14 + [0] * 24), **EXPORTS)
    result = metered(channel(readings(HOUR, [1000] * 72)), exports)
    assert result.error.days == (SECOND,) and len(result.column("mw")) == 72 - 14
    gap = "From 2024-07-02T10:00:00-04:00 to 2024-07-03T00:00:00-04:00, the export channel of usage point '7' has a gap"
    assert gap in result.error.message


def test_exports_that_cannot_be_read_are_not_dropped():
    def register(*values):
        return channel(readings(HOUR, values), accumulationBehaviour=1, **EXPORTS)

    assert "exports of usage point '7' are not known. Cumulative" in refusal_of(metered(PLAIN, register(50, 60)))
    assert mw(metered(PLAIN, register(50, 50))) == [1, 3]


def test_net_beside_the_directions():
    net = channel(readings(HOUR, [1000, -500]), **NET)
    assert mw(metered(net, channel(readings(HOUR, [1000, 0])))) == [1, Decimal("-0.5")]
    # The first hour has both directions, and the second only imports and the net.
    parted = channel(readings(HOUR, [3000, 0])), channel(readings(HOUR, [2000]), **EXPORTS)
    result = metered(net, *parted, name="meter_ROOF.xml")
    assert (mw(result), mw(result, "withdrawal_mw")) == ([2, Decimal("0.5")], [3, 0])


def test_the_net_replaces_all_of_a_reading_that_lacks_part_of_its_other_direction():
    # All 1,000 kWh came in the first quarter, which is 4 MW. Taking a fourth of them there would lose 750.
    net = channel(readings(QUARTER, [1000, 0, 0, 0]), **NET)
    exports = channel(readings(QUARTER, [0]), **EXPORTS)
    assert mw(metered(channel(readings(HOUR, [1000])), exports, net)) == [4, 0, 0, 0]


@pytest.mark.parametrize(("codes", "kwh"), [(NET, 3000), ({"flowDirection": 20}, 5000)])
def test_exports_follow_from_imports_and_a_sum(codes, kwh):
    # 4,000 kWh of imports leave 1,000 of exports, which is 0.5 MW over two hours.
    result = metered(PLAIN, channel(readings(2 * HOUR, [kwh]), **codes))
    assert mw(result) == [Decimal("0.5"), Decimal("2.5")] and "worked out" in warnings_of(result)


def test_phases():
    a, b, c = (channel(HOURLY, phase=code) for code in (128, 65, 32))
    assert mw(metered(a, b, c)) == [3, 9]
    assert mw(metered(a, b, c, channel(readings(HOUR, [3001, 9001]), phase=224))) == [
        Decimal("3.001"),
        Decimal("9.001"),
    ]
    assert mw(metered(a, channel(readings(HOUR, [2000, 2000])))) == [2, 2]
    assert "phase C import channel" in refusal_of(metered(a, b))
    assert mw(alone := metered(a)) == [1, 3] and "phase A alone" in warnings_of(alone)
    assert "phase B" in refusal_of(metered(text=feed(a, points=point(more="<phaseCode>225</phaseCode>"))))


def test_blocks_that_repeat_or_contradict_each_other():
    assert mw(metered(channel(HOURLY, readings(HOUR, [3000, 4000], after=HOUR)))) == [1, 3, 4]
    # Both rows are kept, for the choice among rivals to report or a correction to overrule.
    assert sorted(mw(metered(channel(HOURLY, readings(HOUR, [2000]))))) == [1, 2, 3]
    assert "overlap" in refusal_of(metered(channel(HOURLY, readings(HOUR, [1000], after=QUARTER))))


@pytest.mark.parametrize(("step", "value", "cause"), [(HOUR, "", "no value"), (0, 5, "duration of 0")])
def test_a_bad_reading_refuses_its_day_alone(step, value, cause):
    result = metered(channel(HOURLY, readings(step, [value], SECOND, after=HOUR)))
    assert days_refused(result) == {SECOND} and cause in refusal_of(result)


def test_a_damaged_feed_gives_rows_or_a_refusal(tmp_path):
    whole = feed(PLAIN, channel(readings(QUARTER, [5] * 8), **EXPORTS), channel(readings(DAY, [9]), phase=128, **NET))
    pieces = re.split("(?<=>)|(?=<)", f'<?xml version="1.0" encoding="utf-8"?>{whole}')
    odd = ["", "0", "-1", "4", "20", "38", "1e25", "1e-40", "NaN", "9" * 5_000, "4000000000", "²"]
    chance, path, outcomes = random.Random(1), tmp_path / "feed", set()
    numbers = [index for index, piece in enumerate(pieces) if piece.isdigit()]
    for _ in range(300):
        changed = {index: chance.choice(odd) for index in chance.sample(numbers, 3)}
        text = "".join(changed.get(index, piece) for index, piece in enumerate(pieces))
        path.write_text(text.replace("utf-8", chance.choice(["utf-8"] * 20 + ["gbk", "none"])), encoding="utf-8")
        try:
            outcomes.add(next(open_green_button(path).batches).height > 0)
        except Unreadable:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
