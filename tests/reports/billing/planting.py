"""Planting errors in a statement, each with the dollars that it adds, worked out here line by line."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from assets.common.clock import HOUR, eastern_text

CENT = Decimal("0.01")
RATED = ("NTAC", "TSC", "SCHEDULE_1_WITHDRAWAL", "SCHEDULE_1_INJECTION")
METERED = (*RATED, "RT_LOAD", "LOAD_RESERVES")


class Row(NamedTuple):
    hour: datetime
    resource: str
    code: str
    usd: Decimal
    mwh: Decimal


@dataclass
class Planted:
    kind: str
    cause: str
    # The rows that it takes away, and those that stand in their place.
    old: list[Row]
    new: list[Row] = field(default_factory=list)

    @property
    def usd(self):
        return sum(row.usd for row in self.new) - sum(row.usd for row in self.old)

    @property
    def lines(self):
        return {row[:3] for row in (*self.old, *self.new)}


def cents(usd):
    return usd.quantize(CENT, ROUND_HALF_UP)


def _dearer(rows, usd_per_mwh):
    return [row._replace(usd=cents(row.usd + row.mwh * usd_per_mwh)) for row in rows]


def _with_more(rows, mwh):
    return [row._replace(usd=cents(row.usd * (row.mwh + mwh) / row.mwh), mwh=row.mwh + mwh) for row in rows]


def _rate(rows, draw):
    code = draw.choice(sorted({row.code for row in rows} & {*RATED}))
    old = [row for row in rows if row.code == code]
    return Planted("rate", "price", old, _dearer(old, draw.choice([-1, 1]) * Decimal(draw.randint(5, 40)) / 100))


def _price(rows, draw):
    code = draw.choice(["DA_SUPPLY", "DA_LOAD"])
    old = [row for row in rows if row.code == code]
    by_hour = {row.hour: Decimal(draw.randint(100, 900)) / 100 for row in old}
    return Planted("price", "price", old, [new for row in old for new in _dearer([row], by_hour[row.hour])])


def _meter(rows, draw):
    resource = draw.choice(sorted({row.resource for row in rows if row.code == "RT_LOAD"}))
    old = [row for row in rows if row.resource == resource and row.code in METERED]
    return Planted("meter", "quantity", old, _with_more(old, -Decimal(draw.randint(5000, 20000)) / 1000))


def _of_one_series(kind, cause, change):
    def plant(rows, draw):
        series = draw.choice(sorted({row[1:3] for row in rows if row.code.startswith("DA_")}))
        old = [row for row in rows if row[1:3] == series]
        return Planted(kind, cause, old, change(old))

    return plant


def _missing_resource(rows, draw):
    resource = draw.choice(sorted({row.resource for row in rows}))
    return Planted("resource", "missing from statement", [row for row in rows if row.resource == resource])


def _unknown(rows, draw):
    resource, code = draw.choice(rows).resource, f"FEE {draw.randint(1, 10**6)}"
    hours = sorted({row.hour for row in rows})
    return Planted(
        "unknown", "unknown code", [], [Row(hour, resource, code, Decimal(-3), Decimal(-1)) for hour in hours]
    )


KINDS = (
    _rate,
    _price,
    _meter,
    _missing_resource,
    _unknown,
    _of_one_series("missing", "missing from statement", lambda old: []),
    _of_one_series("fee", "amount", lambda old: [row._replace(usd=row.usd - 25) for row in old]),
    _of_one_series("scale", "amount", lambda old: [row._replace(usd=cents(row.usd * Decimal("1.1"))) for row in old]),
    _of_one_series("double", "duplicate rows", lambda old: old + old),
    _of_one_series("sign", "sign", lambda old: [row._replace(usd=-row.usd) for row in old]),
    _of_one_series("shift", "shifted hour", lambda old: [row._replace(hour=row.hour + HOUR) for row in old]),
)


def plant_errors(rows, draw, count):
    """No two share a line. Two of one kind are days apart, since side by side they could be one."""
    hours, planted = sorted({row.hour for row in rows})[:-1], []
    while len(planted) < count:
        length = min(len(hours), draw.choice([1, 3, 10, 24, 70, 200, len(hours)]))
        start = draw.randrange(len(hours) - length + 1)
        first, last = hours[start], hours[start + length - 1]
        new = draw.choice(KINDS)([row for row in rows if first <= row.hour <= last], draw)
        if new.lines and (new.kind != "shift" or len(new.old) > 2) and all(_are_apart(new, one) for one in planted):
            planted.append(new)
    return planted


def _are_apart(one, other):
    hours, others = ([line[0] for line in each.lines] for each in (one, other))
    is_near = min(hours) - 50 * HOUR < max(others) and min(others) - 50 * HOUR < max(hours)
    series, other_series = ({line[1:] for line in each.lines} for each in (one, other))
    is_alike = one.cause == other.cause and (one.kind == other.kind or one.cause != "price")
    # A second error in the middle of a series that is wrong throughout is another test's.
    return not (is_near and (is_alike or series & other_series))


def plant_rounding(rows, planted, draw):
    touched = {line for each in planted for line in each.lines}
    old = [row for row in rows if row[:3] not in touched and draw.random() < 0.02]
    return Planted("rounding", "rounding", old, [row._replace(usd=row.usd + draw.choice([CENT, -CENT])) for row in old])


def write_statement(path, rows, planted, with_mwh):
    gone = {row for each in planted for row in each.old}
    stated = [row for row in rows if row not in gone] + [row for each in planted for row in each.new]
    lines = [
        f"{eastern_text(row.hour)},{row.resource},{row.code},{row.usd}" + f",{row.mwh:f}" * with_mwh for row in stated
    ]
    path.write_text("\n".join(["hour_beginning,resource,code,amount" + ",mwh" * with_mwh, *lines]) + "\n")
    return path
