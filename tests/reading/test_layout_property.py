"""A table that is written out under any declared layout reads back the same."""

import csv
import gzip
import io
import json
from datetime import UTC, date, timezone
from decimal import Decimal
from zoneinfo import ZoneInfo

import polars as pl
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from assets.common.clock import EASTERN, HOUR, day_start, operating_day
from assets.reading.registry import Registry
from tests.reading.helpers import made_up_day, read, workbook

IDS = ("GT1", "Bay 2", "BAT_3")
ALIASES = {"GT1": "plant.gt1.net", "Bay 2": "0420", "BAT_3": "Store"}
# An ordinary day whose date reads both ways, a year's end, and both clock changes.
DAYS = (date(2024, 7, 1), date(2024, 12, 31), date(2024, 3, 10), date(2024, 11, 3))
ZONES = {
    None: EASTERN,
    "America/New_York": EASTERN,
    "UTC": UTC,
    "-05:00": timezone(-5 * HOUR),
    "America/Chicago": ZoneInfo("America/Chicago"),
}
DATE_FORMATS = (None, "%d/%m/%Y", "%m/%d/%y", "%Y%m%d", "%d %b %Y")
# Some are our own words for something else.
HEADERS = ("A", "Col B", "mw", "Unit", "Start", "Date", "Wert ä", "Value (x)", "7th", "resource_id", "Total Gen", "HE")
WAYS = ("start and end", "start", "interval_end", "span", "duration", "date and start", "hour_beginning", "hour_ending")
PER_MW = {"MW": 1, "kW": 1_000, "W": 1_000_000, "MWh": 1, "kWh": 1_000}


@st.composite
def cases(draw):
    def pick(*choices):
        return draw(st.sampled_from(choices))

    table, way = pick("meter", "day_ahead_schedules", "real_time_schedules", "revenue_meter"), pick(*WAYS)
    minutes = 60 if table == "revenue_meter" or way.startswith("hour") else pick(15, 30, 60)
    whose = pick("column", "across", "constant")
    ids, spans = IDS[: 1 if whose == "constant" else pick(1, 2, 3)], made_up_day(pick(*DAYS), minutes)
    shift = draw(st.integers(0, 50))
    # From -3 to 4.2 MW.
    rows = [
        (one, start, end, mw - 3 - Decimal((shift + n) % 13) / 10)
        for n, one in enumerate(ids)
        for start, end, mw in spans
    ]
    return rows, {
        "table": table,
        "way": way,
        "whose": whose,
        "zone": None if way.startswith("hour") else pick(*ZONES),
        "date_format": pick(*DATE_FORMATS),
        "unit": pick(*PER_MW),
        "multiplier": pick(None, Decimal(40), Decimal("0.5")),
        "sign": pick(None, 1, -1),
        "directions": pick(None, "channels") if whose == "across" else pick(None, "mode", "channels"),
        "keeps": pick(False, True),
        "is_straight": pick(False, True),
        "names": ALIASES if pick(False, True) and whose != "constant" else {one: one for one in IDS},
        "headers": draw(st.permutations(HEADERS)),
        "is_newest_first": pick(False, True),
        "container": pick("csv", "titled", "gz", "xlsx", "parquet"),
    }


def time_cells(start, end, how):
    zone, form = ZONES[how["zone"]], how["date_format"] or "%Y-%m-%d"
    first, last = (f"{at.astimezone(zone):{form} %H:%M}" for at in (start, end))
    if how["way"].startswith("hour"):
        day, is_ending, local = operating_day(start), how["way"] == "hour_ending", start.astimezone(EASTERN)
        by_clock = 25 if local.fold else local.hour + is_ending
        number = (start - day_start(day)) // HOUR + is_ending if how["is_straight"] else by_clock
        return {"date": f"{day:{form}}", how["way"]: str(number)}
    return {
        "start and end": {"start": first, "end": last},
        "start": {"start": first},
        "interval_end": {"interval_end": last},
        "span": {"span": f"{first} to {last}"},
        "duration": {"start": first, "duration": str((end - start).seconds // 60)},
        "date and start": {"date": first[:-6], "start": first[-5:]},
    }[how["way"]]


def value_cells(start, end, mw, how):
    """A row's direction and number, once for each row that the file has for it."""
    hours = Decimal((end - start).seconds) / 3_600 if how["unit"].endswith("h") else 1
    value = mw * PER_MW[how["unit"]] * hours / (how["multiplier"] or 1) * (how["sign"] or 1)
    if how["directions"] == "channels":
        return [("fwd", max(value, 0) + 1), ("rev", max(-value, 0) + 1)]
    return [("rev" if value < 0 else "fwd", abs(value))] if how["directions"] else [(None, value)]


def written(rows, how):
    """The file's rows under our keys, then the layout's keys that are not about columns."""
    records = {}
    for one, start, end, mw in rows:
        for direction, value in value_cells(start, end, mw, how):
            record = time_cells(start, end, how) | ({"negative": direction} if direction else {})
            record |= {"resource_id": how["names"][one]} if how["whose"] == "column" else {}
            column = (
                how["names"][one] if how["whose"] == "across" else "mwh" if how["table"] == "revenue_meter" else "mw"
            )
            records.setdefault((how["whose"] == "column" and one, start, direction), record)[column] = (
                f"{Decimal(value):f}"
            )
    records = list(records.values())[:: -1 if how["is_newest_first"] else 1]
    if how["keeps"]:
        records = [each | {"keep": text} for each in records for text in ("7", "17")]
    return records


def file_and_layout(rows, how):
    records = written(rows, how)
    own = [key for key in records[0] if key not in how["names"].values()]
    header = dict(zip(own, how["headers"], strict=False))
    header |= {key: text for key, text in (("keep", "Channel"), ("negative", "Mode")) if key in own}
    columns = ", ".join(f"{key} = {json.dumps(header[key])}" for key in own if key not in ("keep", "negative"))
    keys = [f'table = "{how["table"]}"', f"columns = {{ {columns} }}", f'unit = "{how["unit"]}"']
    keys += [f"{key} = {how[key]}" for key in ("multiplier", "sign") if how[key]]
    keys += [
        f'{key} = "{text}"' for key, text in (("time_zone", how["zone"]), ("date_format", how["date_format"])) if text
    ]
    keys += [
        f"{key} = {{ {json.dumps(header[key])} = {text} }}"
        for key, text in (("keep", 7), ("negative", '"REV"'))
        if key in header
    ]
    keys += {"across": ["resources_across = true"], "constant": ['resource_id = "GT1"']}.get(how["whose"], [])
    keys += [f'hour_numbers = "{"straight" if how["is_straight"] else "clock"}"'] * how["way"].startswith("hour")
    table = [[header.get(key, key) for key in records[0]], *(list(each.values()) for each in records)]
    return saved(table, how["container"]), "\n".join(keys)


def saved(table, container):
    if container == "xlsx":
        return workbook(Export=table)
    if container == "parquet":
        pl.DataFrame(table[1:], schema=table[0], orient="row").write_parquet(content := io.BytesIO())
        return content.getvalue()
    csv.writer(text := io.StringIO()).writerows([["Made on", "2025-01-02"], []] * (container == "titled") + table)
    return gzip.compress(text.getvalue().encode()) if container == "gz" else text.getvalue()


@given(cases())
@settings(
    max_examples=120,
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
def test_a_table_reads_back_the_same_under_any_layout(case):
    rows, how = case
    content, layout = file_and_layout(rows, how)
    registry = Registry(dict.fromkeys(IDS, ["storage"]), {alias: [one] for one, alias in ALIASES.items()})
    result = read("export.dat", content, registry, layout)
    assert not result.errors, layout
    step = rows[0][2] - rows[0][1]
    found = result.frames[0].select("resource_id", "starts_at", "ends_at", pl.col("^mwh?$"), "operating_day").rows()
    assert sorted((one, start or end - step, end, mw, day) for one, start, end, mw, day in found) == sorted(
        (*row, operating_day(row[1])) for row in rows
    )
    # Only the order of the rows, which no layout declares, is worth a word.
    assert [one.message for one in result.problems if "order of the rows" not in one.message] == []
