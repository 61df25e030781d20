"""The layout that a refusal offers: what was worked out, and what the cells suggest for the rest."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

import polars as pl

from assets.reading.declared.declaration import LAYOUTS_FILE, OPEN, Declaration
from assets.reading.layouts.declaring.as_declaration import declaration_of, own_header
from assets.reading.layouts.declaring.resource_columns import resources_heading
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.own_headers import ROLES_BY_TIMING
from assets.reading.layouts.resource_ids import ID_HEADER
from assets.reading.layouts.title_and_footer import Strength, captions_of, unit_in, unit_text
from assets.reading.layouts.units import rough_numbers
from assets.reading.names import squash, suffix_of
from assets.reading.registry import Registry
from assets.reading.results import BadValue, Unreadable
from assets.reading.sheet_layout import WAYS, Source, sole_number, stamps_of, unit_of
from assets.reading.sheets import cell_column, peek
from assets.reading.time.written_dates import Written, parse_written
from assets.reading.values.cells import clean
from assets.tariff.datasets.model import Timing

SAMPLE_ROWS = 20
# The file's columns that are not read, each with its cells.
Spare = dict[str, pl.Series]


def with_offer(cause: Unreadable, read: Interpretation) -> Unreadable:
    offer = _offered(read)
    is_open = f'"{OPEN}"' in offer.text or any(" or " in key for key in offer.columns)
    todo = f'Then check it, fill in each "{OPEN}", and keep one name of any two.' if is_open else "Then check it."
    message = f"{cause}\nOr paste this into {LAYOUTS_FILE}, at the top of the inbox. {todo}\n\n{offer.text}\n"
    return type(cause)(message, cause.line, cause.column)


def _offered(read: Interpretation) -> Declaration:
    known, layout = declaration_of(read), read.layout
    if suffix_of(read.findings.file) in (".xml", ".json"):
        return Declaration(known.files, known.table, resource_id=OPEN)
    rows, _ = peek(read.sheet)
    unread = [one for one in (*layout.unknown, layout.unit) if one and one not in (read.id_column, layout.channel)]
    spare = {header: _cells(rows, one) for one in unread if (header := own_header(read, one))}
    spare = {header: cells for header, cells in spare.items() if len(cells)}
    columns = _one_way(known.columns) | _times(read, spare)
    registry, number = read.registry or Registry(), sole_number(read.dataset)
    missing = [one.name for one in read.dataset.columns if not one.optional and one.name not in layout.columns]
    may_be_across = not read.is_wide and number and {"resource_id", number.name} <= set(missing)
    if number and may_be_across and (across := [header for header in spare if resources_heading(header, registry)]):
        others = tuple(header for header in spare if header not in across and not _is_numeric(spare[header]))
        unit = known.unit or _unit(read, across, spare) if unit_of(number) else ""
        return replace(known, columns=columns, resources_across=True, ignore=known.ignore + others, unit=unit)
    if "resource_id" in missing and not known.resource_id:
        if header := _id_column(spare, registry):
            columns["resource_id"] = header
            del spare[header]
        else:
            named = registry.registered_within(read.findings.file)
            known = replace(known, resource_id=min(named) if len(named) == 1 else OPEN)
    if number and number.name in missing and not read.is_wide:
        numeric = [header for header in spare if _is_numeric(spare[header])]
        likely = [header for header in numeric if unit_of(number) and unit_in(header)] or numeric
        columns[number.name] = likely[0] if len(likely) == 1 else OPEN
    columns |= {name: OPEN for name in missing if name not in ("resource_id", *columns, number and number.name)}
    if number and unit_of(number) and not known.unit:
        headers = [columns[key] for key in (number.name, "import", "export") if key in columns]
        if squash("".join(headers)) != squash(number.name):
            known = replace(known, unit=_unit(read, headers, spare))
    return replace(known, columns=columns)


def _cells(rows: pl.DataFrame, source: Source) -> pl.Series:
    cells = rows[cell_column(source.index)].drop_nulls().str.strip_chars()
    return cells.filter(cells != "")


def _is_numeric(cells: pl.Series) -> bool:
    sample = cells.head(SAMPLE_ROWS).str.strip_chars("$()")
    return 2 * rough_numbers(sample).null_count() < len(sample)


def _one_way(columns: Mapping[str, str]) -> dict[str, str]:
    ways = [key for key in WAYS if key in columns]
    kept = ("start", "end") if {"start", "end"} <= set(ways) else ways[:1]
    return {key: header for key, header in columns.items() if key not in ways or key in kept}


def _times(read: Interpretation, spare: Spare) -> dict[str, str]:
    """Takes them out of `spare`."""
    dataset, times = read.dataset, read.layout.times
    if dataset.timing is Timing.VALIDITY or stamps_of(read.layout):
        return {}
    ends = {header: [_written(cells[at]) for at in (0, len(cells) // 3, -1)] for header, cells in spare.items()}
    dated = {header: list(filter(None, three)) for header, three in ends.items() if three.count(None) < 2}
    stamps = [header for header, found in dated.items() if any(one.clock for one in found)]
    days = [header for header in dated if header not in stamps]
    if not dataset.has_times:
        role = ROLES_BY_TIMING[dataset.timing][0]
        found = {} if role in times else {role.replace("day", "date"): days[0] if len(days) == 1 else OPEN}
    elif stamps and not read.is_wide:
        found = dict(zip(("start", "end"), stamps, strict=False)) if dataset.timing is Timing.SPANS else {}
        found = found or {_side(dated[stamps[0]], dataset.timing): stamps[0] if len(stamps) == 1 else OPEN}
    else:
        found = {} if "day" in times else {"date": days[0] if len(days) == 1 else OPEN}
        found |= (
            {} if read.is_wide else _time_of_day({header: spare[header] for header in spare if header not in dated})
        )
    for header in found.values():
        spare.pop(header, None)
    return found


def _written(text: str) -> Written | None:
    with suppress(BadValue):
        return parse_written(clean(text)) if not text.replace(".", "").isdigit() or len(text) == 8 else None
    return None


def _side(stamps: list[Written], timing: Timing) -> str:
    """A file of whole days has midnight as its first start, or as its last end."""
    keys = ("hour_beginning", "hour_ending") if timing is Timing.HOURS else ("start", "interval_end")
    in_order = sorted(stamps, key=lambda one: (one.day, one.clock or timedelta()))
    first, last = (not (one.clock or timedelta()) % timedelta(days=1) for one in (in_order[0], in_order[-1]))
    return " or ".join(keys) if first == last else keys[last]


def _time_of_day(spare: Spare) -> dict[str, str]:
    for header, cells in spare.items():
        if cells.head(SAMPLE_ROWS).str.contains("^(?:1899-12-3[01] )?[0-9]{1,2}:[0-9]{2}").all():
            return {"start or interval_end": header}
    for header, cells in sorted(spare.items(), key=lambda one: not squash(one[0]).startswith("h")):
        numbers = set(cells.str.replace(r"(?i)^h[eb]? ?", "").cast(pl.Int32, strict=False))
        if numbers <= set(range(26)) and (len(numbers) > 12 or squash(header).startswith("h")):
            sides = ["hour_beginning"] * (24 not in numbers) + ["hour_ending"] * (0 not in numbers)
            return {" or ".join(sides) or "hour_beginning": header}
    return {"start or interval_end": OPEN}


def _id_column(spare: Spare, registry: Registry) -> str | None:
    registered = [header for header, cells in spare.items() if registry.resources_called(clean(cells[0]))]
    named = [header for header in spare if ID_HEADER.fullmatch(squash(header)) and not unit_in(spare[header][0])]
    # Where all of a file is one resource's, its account's number is no id.
    return next(iter(registered or [header for header in named if spare[header].n_unique() > 1]), None)


def _unit(read: Interpretation, headers: list[str], spare: Spare) -> str:
    units = set(map(unit_in, headers)) - {None}
    units = units or {unit_in(cells[0]) for cells in spare.values()} - {None}
    claims = captions_of(read.findings.file, read.sheet.title).units
    units = units or {claim.value for claim in claims if claim.strength > Strength.MENTIONED}
    return unit_text(units.pop() or "") if len(units) == 1 else OPEN
