"""Empty tables for the kinds of resource that somebody has, and a note on how to fill them in."""

import textwrap
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

from assets.common.problems import Refusal
from assets.reports.tabular import write_workbook
from assets.sample.model import Market
from assets.tariff.column_wording import described_columns
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.energy import KINDS, METERED_KINDS, SCHEDULED_KINDS
from assets.tariff.datasets.model import SUPPLIER_KINDS, Dataset, Grid, Timing

WORKBOOK, NOTE = "inputs.xlsx", "README.txt"
# What the manual calls its readers.
READERS = {
    "battery": ("storage",),
    "trader": ("import", "export", "virtual_supply", "virtual_load", "hub_poi", "hub_pow"),
    "aggregator": ("der_aggregation", "demand_reduction"),
}
USUAL_KINDS = ("generator", "load")
# The tables without which a kind's energy is not settled. A declaration says only which kinds a table may name.
NEEDED_BY = {
    "resources": KINDS,
    "day_ahead_schedules": SCHEDULED_KINDS,
    "real_time_schedules": (*SUPPLIER_KINDS, "import", "export", "hub_poi", "hub_pow", "transmission"),
    "meter": METERED_KINDS,
    "net_benefit_thresholds": ("der_aggregation",),
    "controllable_lines": ("controllable_line",),
}
# The company's own book. Nothing needs these, but nearly everyone has something for them.
OWN_BOOK_OF = {
    **dict.fromkeys(("contracts", "charges", "manual_lines"), SCHEDULED_KINDS),
    **dict.fromkeys(("reference_prices", "running_costs", "fuel_prices"), SUPPLIER_KINDS),
}
# Whom a table is for, where its declaration names no kinds. Those left out are for studies, names and rulebooks.
ALSO_FOR = {
    **dict.fromkeys(("events", "allocations"), KINDS),
    "load_rates": (*SUPPLIER_KINDS, "load", "import", "export", "virtual_supply", "virtual_load"),
    "market_totals": ("load", "export", "transmission_owner"),
    **dict.fromkeys(("storm_watch_constraints", "storm_watch_shares"), ("load",)),
}
TIME_COLUMNS = {
    Timing.SERIES: ("start", "end"),
    Timing.HOURS: ("hour_beginning",),
    Timing.SPANS: ("start", "end"),
    Timing.DAY: ("day",),
    Timing.MONTH: ("month",),
    Timing.VALIDITY: ("valid_from", "valid_to"),
}
TIME_MEANINGS = {
    "hour_beginning": "Like 2024-07-01 14:00.",
    "start": "Like 2024-07-01 14:00.",
    "end": "Like 2024-07-01 14:05. A row may last for any time, even a whole day.",
    "day": "Like 2024-07-01.",
    "month": "Like 2024-07.",
    "valid_from": "(optional) Its first day, like 2024-07-01.",
    "valid_to": "(optional) Its last day.",
}
OPENING = """\
This inbox is for resources of kind {kinds}.

1. Fill in the tables below. One that you do not need may stay empty.
2. Add NYISO's prices:  nysettle fetch --inbox . --from DAY
   or copy in its realtime_zone and damlbmp_zone files, and the _gen ones if a resource is priced at its own bus.
3. See how it is read:  nysettle check --inbox . --from DAY
4. Settle it:           nysettle run --inbox . --from DAY

Times are Eastern clock time, or have an offset: 2024-11-03T01:00:00-05:00. The repeated autumn hour needs one.
A supplier's injection is positive and its withdrawal negative. For other kinds, MW is positive in their own direction.
If your values are in kW or kWh, rename the column to kw or kwh. A missing reading is an error, never zero.
An export with other headers can stay as it is: `nysettle check` offers a layout for it, to paste into layouts.toml.
"""


def kinds_meant(names: Sequence[str]) -> list[str]:
    words = [word.strip().lower().replace("-", "_") for name in names for word in name.split(",") if word.strip()]
    for word in words:
        if word not in (*KINDS, *READERS):
            raise Refusal(f"There is no kind {word!r}. Choose from {', '.join([*KINDS, *READERS])}.")
    return list(dict.fromkeys(kind for word in words for kind in READERS.get(word, (word,)))) or list(USUAL_KINDS)


def tables_for(kinds: Sequence[str], further: Sequence[str] = ()) -> list[Dataset]:
    """The usual ones for the kinds, and the further ones. `all` is every table that is declared for the kinds."""
    known = {name: dataset for name, dataset in all_datasets().items() if not dataset.nyiso}
    names = [name for name, needing in (NEEDED_BY | OWN_BOOK_OF).items() if set(kinds) & set(needing)]
    for name in further:
        if name != "all" and name not in known:
            hint = "".join(f" Did you mean {close}?" for close in get_close_matches(name, known, n=1))
            raise Refusal(f"There is no input table {name!r}.{hint}")
        names += [one.name for one in _open_to(kinds)] if name == "all" else [name]
    return [known[name] for name in dict.fromkeys(names)]


def header_of(dataset: Dataset) -> list[str]:
    is_hourly = dataset.timing is Timing.SERIES and dataset.grid is Grid.HOUR
    times = TIME_COLUMNS[Timing.HOURS if is_hourly else dataset.timing]
    keys = [column.name for column in dataset.columns if column.name in dataset.key]
    values = [column.name for column in dataset.values]
    return [*keys, *values, *times] if dataset.timing is Timing.VALIDITY else [*keys, *times, *values]


def write_templates(folder: Path, kinds: Sequence[str], tables: Sequence[Dataset], as_workbook: bool) -> None:
    if as_workbook:
        write_workbook(folder / WORKBOOK, {dataset.name: [header_of(dataset)] for dataset in tables})
    else:
        for dataset in tables:
            Market.write_csv(folder / f"{dataset.name}.csv", header_of(dataset), [])
    parts = [OPENING.format(kinds=", ".join(kinds))]
    parts += [_section(one, f"The sheet {one.name}" if as_workbook else f"{one.name}.csv") for one in tables]
    if others := [dataset for dataset in _open_to(kinds) if dataset not in tables]:
        lines = [_item(dataset.name, dataset.description) for dataset in others]
        parts.append("Further tables, which `nysettle init DIR --table NAME` writes\n" + "".join(lines))
    (folder / NOTE).write_text("\n".join(parts), encoding="utf-8")


def _open_to(kinds: Sequence[str]) -> list[Dataset]:
    return [one for one in all_datasets().values() if set(kinds) & set(ALSO_FOR.get(one.name, one.kinds))]


def _section(dataset: Dataset, title: str) -> str:
    meanings = {name: TIME_MEANINGS[name] for name in header_of(dataset) if name in TIME_MEANINGS}
    meanings |= {
        names.replace("`", ""): "(optional) " * optional + text for names, optional, text in described_columns(dataset)
    }
    order = header_of(dataset)
    items = [_item(name, meanings[name]) for name in sorted(meanings, key=lambda name: order.index(name.split()[0]))]
    return textwrap.fill(f"{title}: {dataset.description}".replace("`", ""), 118) + "\n" + "".join(items)


def _item(name: str, text: str) -> str:
    return textwrap.fill(text.replace("`", ""), 118, initial_indent=f"  {name:<30} ", subsequent_indent=" " * 33) + "\n"
