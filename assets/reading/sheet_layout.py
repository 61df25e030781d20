"""What a sheet's cells mean. `time/` and `values/` go by this, and know nothing of how it was found."""

from dataclasses import dataclass, field

from assets.tariff.datasets.model import Column, Dataset, Timing, Type

UNITS = ("mw", "kw", "mwh", "kwh")
UTC_ZONE = "utc"
# The roles of a column that give a time of day.
WAYS = ("hour_beginning", "hour_ending", "interval_end", "start", "end")


@dataclass(frozen=True)
class Source:
    """Where the file has a column, and under which header."""

    index: int
    header: str
    # Like `kwh`, for a column of power or energy.
    unit: str | None = None
    # For a column of times: the zone of those that name none, if not New York's, and how long a day's column lasts.
    zone: str = ""
    step_seconds: int | None = None


@dataclass
class Layout:
    columns: dict[str, Source] = field(default_factory=dict)
    times: dict[str, Source] = field(default_factory=dict)
    unit: Source | None = None
    unknown: list[Source] = field(default_factory=list)
    # Set where the sheet has a column for each hour, or each part of one.
    step_seconds: int | None = None
    # Where the values are told from the grid's side: import, export, both, or either (delivered and received).
    flow: str | None = None
    # Whether the times are New York's clock alone, and whether their order tells its two autumn hours apart.
    is_clock_time: bool = True
    is_in_order: bool = False


def unit_of(column: Column) -> str | None:
    unit = column.name.rsplit("_", 1)[-1]
    return unit if column.type is Type.NUMBER and unit in UNITS and "_per_" not in column.name else None


def main_quantity(dataset: Dataset) -> Column | None:
    """A series' one required quantity, if it may be given as power or as energy."""
    wanted = [column for column in dataset.columns if unit_of(column) and not column.optional]
    converts = dataset.timing is Timing.HOURS or (dataset.timing is Timing.SERIES and "mw" in map(unit_of, wanted))
    return wanted[0] if converts and len(wanted) == 1 else None


def stamps_of(layout: Layout) -> list[Source]:
    return [source for role, source in layout.times.items() if role in WAYS]
