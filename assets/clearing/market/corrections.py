"""What a correction needs beyond `spans.resolved`: keys that are written one way, and a rule for events."""

from typing import Any

import polars as pl

from assets.clearing.market.faults import Faults
from assets.clearing.market.tables import DAY_AHEAD, LONGEST_DAYS_AHEAD
from assets.common.problems import Problem
from assets.tariff.datasets.model import Dataset

Event = dict[str, Any]
WITHDRAWS_NOTHING = (
    "withdraws nothing. It must be in a correction, with the names and some of the time of an earlier row."
)
_MARKET = pl.col("market").fill_null(DAY_AHEAD)
_WRITTEN_OUT = {
    "self_schedules": [_MARKET],
    "block_bids": [_MARKET],
    "bilateral_requests": [_MARKET],
    "host_loads": [_MARKET],
    "local_reliability": [_MARKET, pl.col("is_storm_watch").fill_null(False)],
    "outages": [
        pl.col("is_planned").fill_null(False),
        pl.col("available_mw").fill_null(pl.when(pl.col("resource_id").is_not_null()).then(0.0)),
    ],
    "corrective_actions": [pl.col("region").fill_null("nyca")],
    "rulebook_parameters": [pl.col("parameter", "rulebook").str.to_lowercase()],
}
# What an event is about. RTD-CAM is in one mode at a time, so any action overrides any other.
_SUBJECT = {
    "outages": ("resource_id", "branch"),
    "local_reliability": ("resource_id", "zone", "market"),
    "transaction_notices": ("resource_id", "notice"),
    "corrective_actions": (),
}


def written_out(rows: pl.DataFrame, name: str) -> pl.DataFrame:
    """Rows that mean the same thing must have the same key, or a correction would stand beside what it corrects."""
    if name != "load_forecasts":
        return rows.with_columns(_WRITTEN_OUT.get(name, []))
    # A blank is each number of days, and yields to a number in its own layer.
    every = pl.DataFrame({"days_ahead": range(1, LONGEST_DAYS_AHEAD + 1)}, {"days_ahead": rows.schema["days_ahead"]})
    rows = rows.with_columns(layer=2 * pl.col("layer") + pl.col("days_ahead").is_not_null())
    blank = rows.filter(pl.col("days_ahead").is_null()).drop("days_ahead").join(every, how="cross")
    return pl.concat([rows.drop_nulls("days_ahead"), blank], how="diagonal")


def added_blocks(rows: pl.DataFrame) -> list[Problem]:
    """Of resolved `block_bids`. A block with a name does not replace one with none, which may not be what was meant."""
    if rows["layer"].n_unique() < 2:
        return []
    is_blank = pl.col("block").is_null()
    pairs = rows.join(rows, on=["resource_id", "market"], suffix="_below", maintain_order="left_right").filter(
        pl.col("layer") > pl.col("layer_below"),
        is_blank != pl.col("block_below").is_null(),
        pl.col("start") < pl.col("end_below"),
        pl.col("end") > pl.col("start_below"),
    )
    first = pairs.unique(["file", "resource_id"], keep="first", maintain_order=True)
    told = "adds to {}'s bid in {}, line {}, which has another `block`. To replace that bid, give the same `block`."
    return [
        Problem(told.format(*below), file, line, severity="warning")
        for file, line, *below in first["file", "line", "resource_id", "file_below", "line_below"].rows()
    ]


def corrected_events(rows: pl.DataFrame, dataset: Dataset, day_seconds: int) -> pl.DataFrame:
    """Those that touch the day. A layer takes the seconds that it covers from the lower ones of the same subject."""
    is_today = (pl.col("start") < day_seconds) & (pl.col("end") > 0)
    values, faults = list(dataset.key), Faults()
    rows = rows.with_columns(pl.col("is_withdrawn").fill_null(False)).sort("layer", maintain_order=True)
    rows = rows.unique([*values, "start", "end", "layer"], keep="first", maintain_order=True)
    by_subject: dict[tuple, list[Event]] = {}
    for row in rows.iter_rows(named=True):
        by_subject.setdefault(tuple(row[name] for name in _SUBJECT[dataset.name]), []).append(row)
    events: list[Event] = []
    for given in by_subject.values():
        kept: list[Event] = []
        for layer in sorted({row["layer"] for row in given}):
            own = [row for row in given if row["layer"] == layer]
            for row in own:
                is_today_withdrawn = row["is_withdrawn"] and row["start"] < day_seconds and row["end"] > 0
                if is_today_withdrawn and not any(each["layer"] < layer and _overlap(each, row) for each in given):
                    faults.add(WITHDRAWS_NOTHING, row["file"], row["line"], "is_withdrawn")
                kept = [piece for each in kept for piece in _outside(each, row)]
            kept += [row for row in own if not row["is_withdrawn"]]
        events += kept if given[0]["layer"] == given[-1]["layer"] else _joined(kept, values)
    faults.refuse()
    return pl.DataFrame(events, rows.schema).filter(is_today)


def _overlap(one: Event, other: Event) -> bool:
    return one["start"] < other["end"] and other["start"] < one["end"]


def _outside(event: Event, cover: Event) -> list[Event]:
    pieces = event | {"end": min(event["end"], cover["start"])}, event | {"start": max(event["start"], cover["end"])}
    return [piece for piece in pieces if piece["start"] < piece["end"]]


def _joined(events: list[Event], values: list[str]) -> list[Event]:
    """Equal events that meet are one. Or an outage would seem to end, and another to begin, where a correction does."""
    joined: list[Event] = []
    for event in sorted(events, key=lambda each: each["start"]):
        equal = (each for each in joined if all(each[name] == event[name] for name in values))
        if before := next((each for each in equal if each["end"] == event["start"]), None):
            before["end"] = event["end"]
        else:
            joined.append(event)
    return joined
