"""How an input table is declared. Reading, loading, lineage and the docs all follow from this."""

from dataclasses import dataclass, field
from enum import Enum


class Type(Enum):
    TEXT = "text"
    CHOICE = "choice"
    NUMBER = "number"
    INTEGER = "integer"
    BOOLEAN = "boolean"
    ZONE = "zone"


SQL_TYPES = {
    Type.TEXT: "VARCHAR",
    Type.CHOICE: "VARCHAR",
    Type.NUMBER: "DECIMAL(18, 9)",
    Type.INTEGER: "INTEGER",
    Type.BOOLEAN: "BOOLEAN",
    Type.ZONE: "VARCHAR",
}


class Timing(Enum):
    """How a file's rows say when they hold."""

    SERIES = "`hour_beginning`, or `start` and `end`, or `interval_end`"
    HOURS = "`hour_beginning`"
    SPANS = "`start` and `end`"
    DAY = "`day`"
    MONTH = "`month`"
    VALIDITY = "optional `valid_from` and `valid_to`"


class Grid(Enum):
    """What one row of the warehouse's raw table is, beside its key."""

    INTERVAL = "an RTD interval, averaged by seconds"
    HOUR = "an hour, averaged by seconds"
    SPAN = "a span as given, cut at midnight and by corrections; spans of one key never overlap"
    EVENT = "a span as given, once for each day that it touches; spans may overlap"
    DAY = "an operating day"


@dataclass(frozen=True)
class Column:
    name: str
    type: Type
    description: str
    # An optional column may be absent or blank. `may_be_blank` allows blanks in one that must be present.
    optional: bool = False
    may_be_blank: bool = False
    choices: tuple[str, ...] = ()
    minimum: int | None = None
    maximum: int | None = None


@dataclass(frozen=True)
class NyisoLayout:
    """How NYISO publishes a dataset."""

    stems: tuple[str, ...]
    headers: dict[str, str] = field(hash=False)
    stamp_ends_interval: bool


@dataclass(frozen=True)
class RowWith:
    """A row of the day, in this table, with this value in this column. With None, any value will do."""

    table: str
    column: str
    value: str | None
    # Whether a row of any day of its month will do.
    in_month: bool = False


@dataclass(frozen=True)
class DayBefore:
    """The tables in which something can run on over midnight."""

    tables: tuple[str, ...]
    # Another table that the day must have as well, for this to matter.
    only_with: str | None = None
    # Or a row that it must have.
    only_where: RowWith | None = None


@dataclass(frozen=True)
class History:
    """Other tables that fill a column's blanks. They are read as far back as its own, and only for such resources."""

    tables: tuple[str, ...]
    where_blank: str


@dataclass(frozen=True)
class Dataset:
    """A participant's file is known by a name that starts with `name`; NYISO's by its layout's stems."""

    name: str
    description: str
    timing: Timing
    grid: Grid
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    nyiso: NyisoLayout | None = None
    # The kinds of resource that `resource_id` may name. Empty allows any that is registered.
    kinds: tuple[str, ...] = ()

    # The rest is what a day that has this table reads from other days.
    # Its own rows of so many earlier days. Only for the SPAN, EVENT and DAY grids.
    lookback_days: int = 0
    # Loaded as `raw.earlier_<table>`.
    reads_history: History | None = None
    # The day before is computed too, but not published.
    reads_day_before: DayBefore | None = None
    # On a month's last day, what these tables held on each day of it. Loaded as `raw.month_<table>`.
    reads_month_of: tuple[str, ...] = ()
    # A month's last day is settled together with the whole month.
    needs_whole_month: bool = False
    # The same, but only where that day has such a row.
    needs_whole_month_with: RowWith | None = None
    # For a table of SPANS: a row may give a `date` alone, and then holds for that operating day.
    may_be_daily: bool = False
    # Its rows are the user's own terms, so a column that is not read may be one more of them.
    holds_terms: bool = False

    @property
    def values(self) -> tuple[Column, ...]:
        return tuple(column for column in self.columns if column.name not in self.key)

    @property
    def has_times(self) -> bool:
        return self.timing in (Timing.SERIES, Timing.HOURS, Timing.SPANS)


# Far beyond anything real, and small enough that no exact product overflows.
LARGEST_QUANTITY = 10**7
LARGEST_PRICE = 10**5


def quantity(
    name: str, description: str, optional: bool = False, may_be_blank: bool = False, minimum: int | None = None
) -> Column:
    """A column of MW or MWh."""
    lowest = -LARGEST_QUANTITY if minimum is None else minimum
    return Column(name, Type.NUMBER, description, optional, may_be_blank, (), lowest, LARGEST_QUANTITY)


def price(name: str, description: str, optional: bool = False) -> Column:
    return Column(name, Type.NUMBER, description, optional, minimum=-LARGEST_PRICE, maximum=LARGEST_PRICE)


RESOURCE_ID = Column("resource_id", Type.TEXT, "The resource, as named in `resources`.")

# A month's charge goes to whoever held the resource on each of its days.
HOLDERS = ("resources", "allocations")

SUPPLIER_KINDS = (
    "generator",
    "wind",
    "solar",
    "run_of_river",
    "landfill_gas",
    "storage",
    "btm_ng",
    "der_aggregation",
)
