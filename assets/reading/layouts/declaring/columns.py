"""Gives the columns that a layout names our own headers. From there a declared file goes the way of any other."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from assets.reading.declared.declaration import Declaration
from assets.reading.declared.keys import advice_on
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.own_headers import ROLES_BY_TIMING, TIME_HEADERS, header_text, known_headers
from assets.reading.layouts.title_and_footer import unit_in, zone_in
from assets.reading.names import squash
from assets.reading.results import Unreadable, quoted
from assets.reading.sheet_layout import WAYS, Source, main_quantity
from assets.reading.sheets import UNREAD, HeaderScore, Sheet, cell_column, holds_data, with_columns
from assets.reading.values.cells import clean
from assets.tariff.datasets.model import Dataset

# Names that only a layout has. Later steps look for them in the header, and no file's own has the brackets.
SPAN, DURATION, END_DAY = "(span)", "(duration)", "(end_day)"
OF_TIMES = {"span": SPAN, "duration": DURATION, "endday": END_DAY, "enddate": END_DAY}
FLOW_KEY = re.compile(r"(?P<side>import|export)(?P<unit>[km]wh?)?")
ALL_THERE = 1_000


def places_of(header: Sequence[str], wanted: str) -> list[int]:
    """The nearest spelling counts: as written, then in any case and spacing, then in any punctuation."""
    for plain in (clean, lambda text: " ".join(clean(text).casefold().split()), lambda text: squash(text) or text):
        if places := [index for index, text in enumerate(header) if plain(text) == plain(wanted)]:
            return places
    return []


def place_of_column(sheet: Sheet, wanted: str, declared: Declaration) -> int:
    """The first, since the columns that the steps make come after the file's own."""
    if not (places := places_of(sheet.as_spelled, wanted)):
        message = f"It has no column called {quoted(wanted)}, which {declared.name} names."
        raise Unreadable(f"{message} {header_text(sheet.as_spelled)}", sheet.header_line)
    return places[0]


def declared_score(declared: Declaration, score: HeaderScore) -> HeaderScore:
    def with_declared(cells: Sequence[str]) -> int:
        found = sum(bool(places_of(cells, wanted)) for wanted in declared.headers if wanted)
        # "Trade Date, 2024-07-01" is a title.
        is_whole = found == len(list(filter(None, declared.headers))) > 0 and not holds_data(cells)
        return score(cells) + found + ALL_THERE * is_whole

    return with_declared


def named_as_declared(
    sheet: Sheet, dataset: Dataset, declared: Declaration, spellings: Mapping[str, str] | None = None
) -> Sheet:
    """`spellings` are further names of ours, squashed. A column that would rival a declared one is not read."""
    if not declared:
        return sheet
    meanings = {key: name for key, (name, _, _) in known_headers(dataset).items()} | dict(spellings or {})
    ours = _our_headers(dataset, declared, meanings, spellings or {})
    taken = [meanings.get(squash(header), header) for header in ours]
    taken += [column_name(dataset, declared, key) for key in declared.constants]
    if twice := [name for name in taken if taken.count(name) > 1]:
        raise Unreadable(f"{_sentence(declared.name)} gives {twice[0]} twice. Keep one.")
    ways = {*taken} & {*WAYS, SPAN}
    if SPAN in ways and len(ways) > 1:
        raise Unreadable(f"{_sentence(declared.name)} gives the time in two ways. Keep one.")
    # Half of a pair may be left to the file's own header.
    halves = {"start": {"end", "interval_end"}, "end": {"start"}}.get(min(ways), set()) if len(ways) == 1 else set()
    rivals = {*taken, *(set(WAYS) - (set() if declared.step else halves) if ways else ())}
    header = [UNREAD if meanings.get(squash(text)) in rivals else text for text in sheet.header]
    for text in declared.ignore:
        for index in places_of(sheet.as_spelled, text):
            header[index] = UNREAD
    places = {name: place_of_column(sheet, wanted, declared) for name, wanted in ours.items()}
    for wanted in declared.headers:
        if place_of_column(sheet, wanted, declared) != places_of(sheet.as_spelled, wanted)[-1]:
            message = f"Several columns are called {quoted(wanted)}, which {declared.name} names. Rename one."
            raise Unreadable(message, sheet.header_line)
    firsts = {index: name for name, index in reversed(places.items())}
    named = replace(sheet, header=[firsts.get(at, text) for at, text in enumerate(header)], labels=sheet.as_spelled)
    copies = {name: index for name, index in places.items() if firsts[index] != name}
    cells = {name: pl.col(cell_column(index)) for name, index in copies.items()}
    return with_columns(named, cells, [f"{sheet.as_spelled[index]} as {name}" for name, index in copies.items()])


def column_name(dataset: Dataset, declared: Declaration, key: str) -> str:
    """The table's column that a key of `values`, `sign` or `multiplier` means."""
    names = {squash(column.name): column.name for column in dataset.columns}
    if squash(key) not in names:
        advice = advice_on(key, names.values())
        raise Unreadable(f"{_sentence(declared.name)} names {quoted(key)}, which {dataset.name} has not.{advice}")
    return names[squash(key)]


def _our_headers(
    dataset: Dataset, declared: Declaration, meanings: Mapping[str, str], spellings: Mapping[str, str]
) -> dict[str, str]:
    """The file's header for each of ours."""
    ours: dict[str, str] = {}
    main = main_quantity(dataset)
    second = main and f"withdrawal_{main.name}"
    flows = [flow for key in declared.columns if (flow := FLOW_KEY.fullmatch(squash(key)))]
    has_flows = any(column.name == second for column in dataset.columns)
    for key, wanted in declared.columns.items():
        plain = squash(key)
        if main and has_flows and (flow := FLOW_KEY.fullmatch(plain)):
            header = "withdrawal_" * (flow["side"] == "export" and len(flows) > 1) + (flow["unit"] or main.name)
        elif plain in OF_TIMES and dataset.has_times and not dataset.nyiso:
            header = OF_TIMES[plain]
        elif plain in meanings:
            header = spellings.get(plain) or _for_prices(dataset, meanings[plain], declared) or key
        elif " or " in key:
            raise Unreadable(f"{_sentence(declared.name)} still says {quoted(key)}. Keep the one that is right.")
        else:
            times = [*TIME_HEADERS, "span", "duration"] if dataset.has_times else ROLES_BY_TIMING[dataset.timing]
            names = [*(column.name for column in dataset.columns), *times, *("import", "export") * has_flows]
            advice = advice_on(key, ["date" if name == "day" else name for name in names])
            raise Unreadable(f"{_sentence(declared.name)} has the unknown key {quoted(key)} in columns.{advice}")
        if ours.setdefault(header, wanted) != wanted:
            raise Unreadable(f"{_sentence(declared.name)} gives {header} twice. Keep one.")
    return ours


def _for_prices(dataset: Dataset, name: str, declared: Declaration) -> str | None:
    """A price has one stamp, as in NYISO's files."""
    if not dataset.nyiso or name not in WAYS:
        return None
    if not dataset.nyiso.stamp_ends_interval:
        return "hour_beginning" if name in ("start", "hour_beginning") else "hour_ending"
    if name not in ("end", "interval_end"):
        raise Unreadable(
            f"{_sentence(declared.name)} gives {name}, but RTD's intervals are known by their ends. Give interval_end."
        )
    return "interval_end"


def take_declared_roles(read: Interpretation) -> None:
    """What our own headers cannot say: a flow's side, the date of an end, and the zone in a declared column's name."""
    layout, declared, header = read.layout, read.declared, read.sheet.header
    if not declared:
        return
    read.ignored = [one for one in layout.unknown if header[one.index] == UNREAD]
    marked = {header[one.index]: one for one in layout.unknown if header[one.index] in OF_TIMES.values()}
    layout.unknown = [one for one in layout.unknown if one not in (*read.ignored, *marked.values())]
    layout.times |= {"end_day": marked[END_DAY]} if END_DAY in marked else {}
    layout.duration, read.span = marked.get(DURATION), marked.get(SPAN)
    if {"start", "interval_end"} <= layout.times.keys() and "end" not in layout.times and read.declares_time:
        layout.times["end"] = layout.times.pop("interval_end")
    layout.times |= {role: _in_own_zone(one) for role, one in layout.times.items() if role != "time_zone"}
    flows = {flow["side"]: flow for key in declared.columns if (flow := FLOW_KEY.fullmatch(squash(key)))}
    if flows and (main := main_quantity(read.dataset)):
        layout.flow = "both" if len(flows) > 1 else min(flows)
        for name, side in zip((main.name, f"withdrawal_{main.name}"), sorted(flows, reverse=True), strict=False):
            source = layout.columns[name]
            layout.columns[name] = replace(source, unit=flows[side]["unit"] or unit_in(source.header))


def _in_own_zone(source: Source) -> Source:
    return replace(source, zone=zone_in(source.header)[0])


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:]
