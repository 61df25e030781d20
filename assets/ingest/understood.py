"""How each file that the days rest on was understood."""

from dataclasses import dataclass
from datetime import date

from assets.ingest.inputs import Input, Plan
from assets.reading.declared.patterns import in_folder
from assets.tariff.datasets import all_datasets

# Past this many of NYISO's files of one kind, they share a row.
MOST_PRICE_FILES_APART = 2


@dataclass(frozen=True)
class UnderstoodFile:
    """One table of one file. What does not apply to its table is empty."""

    file: str
    table: str
    rows: int
    unit: str
    zone: str
    step: str
    first_day: date | None
    last_day: date | None
    left_out: tuple[str, ...]
    notes: tuple[str, ...]
    # The layout that read it, if any, and one that says all that was declared or worked out.
    layout: str = ""
    declaration: str = ""


def understood_files(plan: Plan) -> list[UnderstoodFile]:
    own = [item for item in plan.inputs if not all_datasets()[item.table.dataset].nyiso]
    prices: dict[tuple[object, ...], list[Input]] = {}
    for item in plan.inputs:
        if all_datasets()[item.table.dataset].nyiso:
            prices.setdefault((item.table.dataset, item.layer, item.table.understanding), []).append(item)
    groups = [[item] for item in own]
    for alike in prices.values():
        groups += [alike] if len(alike) > MOST_PRICE_FILES_APART else [[item] for item in alike]
    return [_of(group) for group in groups]


def _of(items: list[Input]) -> UnderstoodFile:
    days = [day for item in items for day in item.table.days or ()]
    told = items[0].table.understanding
    return UnderstoodFile(
        items[0].label + f" and {len(items) - 1:,} more" * (len(items) > 1),
        items[0].table.dataset,
        sum(item.table.rows for item in items),
        told.unit,
        told.zone,
        told.step,
        min(days, default=None),
        max(days, default=None),
        told.left_out,
        told.notes,
        told.layout,
        told.declaration if told.layout else in_folder(told.declaration, "".join(items[0].path.rpartition("/")[:2])),
    )
