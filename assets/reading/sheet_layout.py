"""What a sheet's cells mean. `time/` and `values/` go by this, and know nothing of how it was found."""

from dataclasses import dataclass, field, replace
from decimal import Decimal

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
    # For a column of hours' numbers: the lengths of the days on which they count hours gone by, and not the clock's.
    counted_days: tuple[int, ...] = ()
    # For a column of numbers: its sign and its multiplier.
    factor: Decimal = Decimal(1)


@dataclass
class Layout:
    columns: dict[str, Source] = field(default_factory=dict)
    times: dict[str, Source] = field(default_factory=dict)
    unit: Source | None = None
    unknown: list[Source] = field(default_factory=list)
    # Set where the sheet has a column for each hour, or each part of one.
    step_seconds: int | None = None
    # The columns that were made from those, or from a column for each resource.
    folded: range = range(0)
    # Where the values are told from the grid's side: import, export, both, or either (delivered and received).
    flow: str | None = None
    # Whether the times are New York's clock alone.
    is_clock_time: bool = True
    # Whether hour 25 is declared to be the repeated one.
    is_by_clock: bool = False
    # How long a row with one stamp lasts: as a column says, for so many seconds, or as far as the next stamp.
    duration: Source | None = None
    lasts_seconds: int | None = None
    is_irregular: bool = False
    # The column that tells each row's direction, and the cells in it whose rows count the other way.
    channel: Source | None = None
    negative: tuple[str, ...] = ()

    @property
    def has_one_stamp(self) -> bool:
        """Whether a row has only its start or its end, and nothing in the header says how long it lasts."""
        return self.times.keys() & {*WAYS} in ({"start"}, {"interval_end"}) and not self.step_seconds

    def forget_taken(self) -> None:
        taken = {source.index for source in (*self.times.values(), *self.columns.values())}
        self.unknown = [source for source in self.unknown if source.index not in taken]

    def move(self, places: dict[int, int]) -> None:
        """Follows the columns to their new places in the sheet."""

        def moved(source: Source) -> Source:
            return replace(source, index=places[source.index])

        self.columns, self.times = ({key: moved(one[key]) for key in one} for one in (self.columns, self.times))
        self.unit, self.duration = (one and moved(one) for one in (self.unit, self.duration))
        self.unknown = list(map(moved, self.unknown))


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


def converts_energy(dataset: Dataset, column: Column) -> bool:
    """Whether the column may be given as power or as energy."""
    return dataset.timing is Timing.HOURS or (dataset.timing is Timing.SERIES and unit_of(column) == "mw")


def sole_number(dataset: Dataset) -> Column | None:
    """What a cell holds in a sheet with a column for each hour or resource."""
    required = [column for column in dataset.values if column.type is Type.NUMBER and not column.optional]
    return required[0] if len(required) == 1 else None


def measured_columns(dataset: Dataset, layout: Layout) -> list[str]:
    """Those that a sign or a multiplier is about: a statement's amount, else power and energy, else dollars."""
    given = [column for column in dataset.columns if column.name in layout.columns and column.type is Type.NUMBER]
    tests = (lambda one: one.name == "amount_usd", unit_of, lambda one: "usd" in one.name)
    return next((names for test in tests if (names := [one.name for one in given if test(one)])), [])


def signed_columns(dataset: Dataset, layout: Layout) -> list[str]:
    """Those of them that may be negative."""
    lowest = {column.name: column.minimum for column in dataset.columns}
    return [name for name in measured_columns(dataset, layout) if (bound := lowest[name]) is None or bound < 0]
