"""What is known of a sheet so far. Each of the steps adds to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import polars as pl

from assets.reading.declared.declaration import UNDECLARED, Declaration
from assets.reading.findings import Findings
from assets.reading.layouts.title_and_footer import Captions
from assets.reading.layouts.total_rows import Summaries
from assets.reading.names import squash
from assets.reading.registry import Registry
from assets.reading.sheet_layout import Layout, Source, main_quantity, measured_columns, stamps_of
from assets.reading.sheets import Sheet
from assets.reading.time.written_dates import DateOrder
from assets.reading.values.numbers import DecimalMark
from assets.tariff.datasets.model import Dataset


@dataclass(frozen=True)
class Grid:
    # The time roles that the columns stand for, and each column's cell for each.
    roles: tuple[str, ...]
    times: Mapping[int, tuple[str, ...]]
    step_seconds: int
    unit: str | None = None
    zone: str = ""


@dataclass(frozen=True)
class Notation:
    mark: DecimalMark
    order: DateOrder
    # Whether 4,250 was taken for thousands with nothing in the file to prove it.
    assumes_thousands: bool = False


@dataclass
class Interpretation:
    dataset: Dataset
    # A step that changes the rows wraps the sheet's batches. Only the first is read before the steps end.
    sheet: Sheet
    findings: Findings
    # With none, the sheet must name its resources itself.
    registry: Registry | None = None
    # Its columns have our headers already. The steps apply the rest, and guess only what it leaves open.
    declared: Declaration = UNDECLARED

    layout: Layout = field(default_factory=Layout)
    # The file's headers, before any step added to them.
    own_headers: set[str] = field(init=False)
    ignored: list[Source] = field(default_factory=list)
    # What the layout's columns were made from: a resource for each column, spans, names of meters, or nothing at all.
    across: dict[int, str] = field(default_factory=dict)
    span: Source | None = None
    id_column: Source | None = None
    sole_resource: str = ""
    constants: set[str] = field(default_factory=set)
    # Whether it has a column for each hour, or each part of one, and which times those stand for.
    is_wide: bool = False
    grid: Grid | None = None
    summaries: Summaries = field(init=False)
    first_rows: pl.DataFrame = field(init=False)
    captions: Captions = field(init=False)
    notation: Notation = Notation(".", "month_first")
    # The header of a column whose cells call the values cumulative. It may show in any batch.
    register_column: str | None = None

    # What was inferred, to be warned of unless the sheet is refused.
    guesses: list[str] = field(default_factory=list)
    # The headers of unread columns that a warning has named already.
    told: set[str] = field(default_factory=set)
    # In words, for `check` to show.
    unit: str = ""
    zone: str = ""
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.own_headers = {" ".join(text.split()) for text in self.sheet.as_spelled}

    def is_declared(self, source: Source) -> bool:
        """Whether the layout chose this column."""
        if source.index in self.layout.folded:
            return bool(self.across)
        # A line of units may have been joined to its header.
        spellings = {squash(source.header), squash(source.header.rpartition(" (")[0] or source.header)}
        return not spellings.isdisjoint(map(squash, self.declared.columns.values()))

    @property
    def declares_time(self) -> bool:
        return any(map(self.is_declared, stamps_of(self.layout)))

    @property
    def declares_values(self) -> bool:
        sources = [self.layout.columns[name] for name in measured_columns(self.dataset, self.layout)]
        return self.declared.sign is not None or bool(self.declared.negative) or any(map(self.is_declared, sources))

    @property
    def must_find_ids(self) -> bool:
        dataset = self.dataset
        is_series = dataset.has_times and dataset.key == ("resource_id",) and bool(main_quantity(dataset))
        return is_series and self.registry is not None and "resource_id" not in self.layout.columns
