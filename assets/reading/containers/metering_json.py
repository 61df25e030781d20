"""A response of NYISO's Metering API, as rows of `revenue_meter`."""

import json
import re
from pathlib import Path
from typing import Any

import polars as pl

import assets.reading.limits as limits
from assets.reading.containers.decoding import as_utf8
from assets.reading.names import squash
from assets.reading.results import Unreadable
from assets.reading.sheets import Sheet, cell_column

DATASET = "revenue_meter"
FIELDS = {
    "genPtid": "resource_id",
    "dateHour": "hour_beginning",
    "meterInjectionEnergyMwh": "mwh",
    "meterWithdrawalEnergyMwh": "withdrawal_mwh",
    "meterDemandReductionMwh": "demand_reduction_mwh",
}
# The API names a generator by its PTID. Ingest finds the resource that is priced there.
PTID_PREFIX = "ptid:"


def open_metering_json(path: Path) -> Sheet:
    text = _text(path)
    try:
        document = json.loads(text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object)
    except json.JSONDecodeError as cause:
        raise Unreadable(f"Its JSON is cut off or damaged ({cause.msg}). Download it again.", cause.lineno) from None
    except RecursionError:
        raise Unreadable("Its JSON is nested too deeply to be a Metering API response.") from None
    records = document.get("generators") if isinstance(document, dict) else None
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise Unreadable("It has no list called generators, so it is no response of NYISO's Metering API.")
    schema = {"line": pl.Int32, "fault": pl.String} | {cell_column(index): pl.String for index in range(len(FIELDS))}
    rows = [(line, *_row(record)) for line, record in zip(_lines(text, len(records)), records, strict=True)]
    batch = pl.DataFrame(rows, schema=schema, orient="row")
    unread = [key for key, value in document.items() if key != "generators" and isinstance(value, list) and value]
    warnings = [f"Only its generators are read, not its {key}." for key in unread]
    return Sheet(list(FIELDS.values()), None, iter([batch]), labels=list(FIELDS), warnings=warnings)


def _text(path: Path) -> str:
    if path.stat().st_size > limits.MAX_JSON_BYTES:
        raise Unreadable(f"It is past the limit of {limits.size_text(limits.MAX_JSON_BYTES)} for JSON. Split it.")
    content = path.read_bytes()
    encoding = json.detect_encoding(content)
    return as_utf8(content, []).decode() if encoding.startswith("utf-8") else content.decode(encoding, "replace")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if fields.setdefault(squash(key), value) != value:
            raise Unreadable(f"One object gives {key} twice, with different values. Remove one.")
    return fields


def _lines(text: str, count: int) -> list[int]:
    """The line of each record's genPtid; failing that, the records' numbers."""
    lines, line, position = [], 1, 0
    for found in re.finditer(r'"genPtid"\s*:(?!\s*\[)', text, re.IGNORECASE):
        line += text.count("\n", position, found.start())
        position = found.start()
        lines.append(line)
    return lines if len(lines) == count else list(range(1, count + 1))


def _cell(value: Any) -> str:
    # JSON may escape half of a character, which UTF-8 cannot hold.
    return "" if value is None else str(value).encode(errors="replace").decode().strip()


def _row(record: dict[str, Any]) -> tuple[str | None, ...]:
    values = (record.get(squash(field)) for field in FIELDS)
    ptid, hour, injection, withdrawal, reduction = (_cell(value) for value in values)
    fault = None
    if not (digits := re.fullmatch(r"([0-9]{1,9})(?:\.0+)?", ptid)):
        fault = "genPtid is missing or is not a whole number."
    elif not withdrawal.startswith("-") and re.match(r"\+?[0.]*[1-9]", withdrawal):
        fault = "meterWithdrawalEnergyMwh is positive, but the Metering API gives it as zero or negative."
    resource_id = f"{PTID_PREFIX}{int(digits[1]) if digits else ptid}"
    return fault, resource_id, hour, injection, withdrawal.removeprefix("-"), reduction
