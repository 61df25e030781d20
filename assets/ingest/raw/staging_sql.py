"""SQL that loading every kind of table shares."""

from collections.abc import Iterable

from assets.common.sources import PER_FILE, PER_LINE
from assets.common.sql import parquet_rows
from assets.ingest.inputs import Input
from assets.tariff.datasets.model import SQL_TYPES, Column, Dataset, Grid, Type

AVERAGED_TYPE = "decimal(14, 4)"
TIME_COLUMNS = {
    Grid.INTERVAL: ["interval_end timestamptz", "is_complete boolean"],
    Grid.HOUR: ["hour_beginning timestamptz", "is_complete boolean"],
    Grid.SPAN: ["starts_at timestamptz", "ends_at timestamptz"],
    Grid.EVENT: ["starts_at timestamptz", "ends_at timestamptz"],
    Grid.DAY: [],
}


def quoted(names: Iterable[str]) -> list[str]:
    return [f'"{name}"' for name in names]


def value_columns(dataset: Dataset) -> list[Column]:
    return [column for column in dataset.values if column.name != "price_version"]


def key_of(dataset: Dataset) -> str:
    return ", ".join(["operating_day", *quoted(dataset.key)])


def columns_of(dataset: Dataset) -> str:
    """The day, the key and the values."""
    return ", ".join([key_of(dataset), *quoted(column.name for column in value_columns(dataset))])


def same_key(dataset: Dataset, left: str, right: str) -> str:
    optional = {column.name for column in dataset.columns if column.optional}
    return " and ".join(
        f'{left}."{name}" {"is not distinct from" if name in optional else "="} {right}."{name}"'
        for name in ("operating_day", *dataset.key)
    )


def create_table(dataset: Dataset) -> str:
    is_averaged = dataset.grid in (Grid.INTERVAL, Grid.HOUR)
    values = value_columns(dataset)
    columns = [
        f'"{column.name}" ' + (AVERAGED_TYPE if is_averaged and column.type is Type.NUMBER else SQL_TYPES[column.type])
        for column in dataset.columns
        if column in values or column.name in dataset.key
    ]
    every = ["operating_day date", *columns, *TIME_COLUMNS[dataset.grid], "source bigint"]
    return f"create table raw.{dataset.name} ({', '.join(every)});"


def parsed_rows(inputs: list[Input]) -> str:
    """The rows of parsed files, each with its source and layer."""
    file_id, layer = (_of_its_file([getattr(item, name) for item in inputs]) for name in ("file_id", "layer"))
    return f"""(
        select
            * exclude (line),
            {file_id}::bigint * {PER_FILE} + line::bigint * {PER_LINE} as source,
            {layer} as layer
        from {parquet_rows(item.table.parquet for item in inputs)}
    )"""


def _of_its_file(values: list[int]) -> str:
    return str(values[0]) if len(set(values)) == 1 else f"{values}[file_index::bigint + 1]"
