"""The earlier rows that a table's `reads_history` asks for, such as the dispatches within a DER's baseline."""

from dataclasses import replace

from assets.common.clock import DAY
from assets.common.extensions import per_extensions
from assets.common.sql import Connection, scalar
from assets.ingest.inputs import Input
from assets.ingest.raw.series import load_series
from assets.ingest.raw.staging_sql import parsed_rows
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset, Grid
from assets.tariff.other_days import EARLIER, history_readers, lookback_days


@per_extensions
def histories() -> dict[Dataset, Dataset]:
    """As given, since the earlier days' RTD intervals are not at hand."""
    return {
        dataset: replace(
            dataset,
            name=EARLIER + name,
            grid=Grid.EVENT if dataset.grid is Grid.EVENT else Grid.SPAN,
            kinds=(),
            lookback_days=lookback_days(name, all_datasets()),
        )
        for name, dataset in all_datasets().items()
        if history_readers(name)
    }


def load_histories(connection: Connection, inputs: dict[Dataset, list[Input]]) -> None:
    for dataset, history in histories().items():
        blanks = " union all ".join(
            f"select lower(resource_id) from raw.{reader.name} where {reader.reads_history.where_blank} is null"
            for reader in history_readers(dataset.name)
            if reader.reads_history and inputs[reader]
        )
        if blanks and inputs[dataset] and scalar(connection, f"select exists ({blanks})"):
            [(first, last)] = connection.sql("select min(operating_day), max(operating_day) from raw.days").fetchall()
            given = parsed_rows(inputs[dataset])
            rows = f"(from {given} where resource_id is null or lower(resource_id) in ({blanks}))"
            load_series(connection, history, rows, (first - DAY * history.lookback_days, last - DAY), spans_days=True)
