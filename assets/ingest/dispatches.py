"""What an aggregation was told and did on the days of its baseline, where `der_loads` does not say."""

from dataclasses import replace

from assets.common.clock import DAY
from assets.common.sql import Connection, scalar
from assets.ingest.inputs import Input
from assets.ingest.series import load_series
from assets.ingest.staging_sql import parsed_rows
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset, Grid
from assets.tariff.midnight import BASELINE_DAYS, DISPATCHES

# As given, since the earlier days' RTD intervals are not at hand.
EARLIER = {
    dataset: replace(
        dataset,
        name=f"earlier_{dataset.name}",
        grid=Grid.EVENT if dataset.grid is Grid.EVENT else Grid.SPAN,
        kinds=(),
        lookback_days=BASELINE_DAYS,
    )
    for dataset in map(all_datasets().__getitem__, DISPATCHES)
}
BLANKS = "(select lower(resource_id) from raw.der_loads where dispatched_reduction_mw is null)"


def load_earlier_dispatches(connection: Connection, inputs: dict[Dataset, list[Input]]) -> None:
    if not inputs[all_datasets()["der_loads"]] or not scalar(connection, f"select exists {BLANKS}"):
        return
    [(first, last)] = connection.execute("select min(operating_day), max(operating_day) from raw.days").fetchall()
    for dataset, earlier in EARLIER.items():
        if inputs[dataset]:
            rows = f"(from {parsed_rows(inputs[dataset])} where resource_id is null or lower(resource_id) in {BLANKS})"
            load_series(connection, earlier, rows, (first - DAY * BASELINE_DAYS, last - DAY), spans_days=True)
