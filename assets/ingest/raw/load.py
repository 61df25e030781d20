"""Filling the raw tables of a new warehouse from a plan."""

from datetime import date
from pathlib import Path

from assets.common.clock import DAY, month_end
from assets.common.sql import Connection, column, insert_rows
from assets.ingest.inputs import Input, Plan
from assets.ingest.raw.days import create_days, create_rulebooks, link_days
from assets.ingest.raw.histories import HISTORIES, load_histories
from assets.ingest.raw.intervals import CREATE_INTERVALS, load_intervals, without_replaced_days
from assets.ingest.raw.months import load_months
from assets.ingest.raw.registration import admitted, create_register, with_resources_for_ptids
from assets.ingest.raw.rivals import choose_winners
from assets.ingest.raw.row_starts import CREATE_FILE_STEPS
from assets.ingest.raw.series import load_series
from assets.ingest.raw.staging_sql import columns_of, create_table, parsed_rows
from assets.store.batches import batches, for_each_batch, share_cores
from assets.store.day_files import seal_all
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.energy import RESOURCES
from assets.tariff.datasets.model import Dataset
from assets.tariff.seeds import read_seed

REAL_TIME_PRICES = "real_time_prices"


def load_raw(connection: Connection, plan: Plan, day_files: Path) -> None:
    datasets = all_datasets().values()
    connection.execute("begin")  # One commit for all the small statements.
    connection.execute(CREATE_INTERVALS + CREATE_FILE_STEPS)
    connection.execute("".join(map(create_table, (*datasets, *HISTORIES.values()))))
    create_days(connection, plan, day_files)
    files = [(item.file_id, item.label, item.sha256, item.table.dataset) for item in plan.inputs]
    insert_rows(connection, "raw.files", files)
    insert_rows(
        connection,
        "raw.problems",
        [
            (due.day, p.severity, "files_are_readable", p.file, p.line, p.column, p.message)
            for due in plan.due
            for p in due.problems
        ],
    )
    create_register(connection, [item for item in plan.inputs if item.table.dataset == RESOURCES.name])
    needed = {item.file_id for due in plan.due for item in due.inputs}
    inputs = {
        dataset: [item for item in plan.inputs if item.table.dataset == dataset.name and item.file_id in needed]
        for dataset in datasets
    }
    # Resources go first: every other table is held against them.
    for dataset in sorted(datasets, key=lambda dataset: dataset != RESOURCES):
        if not dataset.has_times and inputs[dataset]:
            _load_dated(connection, dataset, inputs[dataset])
    load_months(connection, inputs, any(day == month_end(day) for day in plan.settled_days))
    create_rulebooks(connection, plan)
    _create_locations(connection)
    connection.execute("commit")
    share_cores(connection)

    if plan.due:
        _load_all_timed(connection, {each: found for each, found in inputs.items() if found and each.has_times})
        seal_all(connection)
        load_histories(connection, inputs)
        seal_all(connection)
        link_days(connection, plan)


def _load_all_timed(connection: Connection, inputs: dict[Dataset, list[Input]]) -> None:
    ptids, ranges = _ptids_in_use(connection), batches(connection)

    def load(cursor: Connection, dataset: Dataset, days: tuple[date, date]) -> None:
        if touching := [item for item in inputs[dataset] if item.touches(*days)]:
            _load_timed(cursor, dataset, touching, days, ptids)

    def load_batch(cursor: Connection, days: tuple[date, date]) -> None:
        # Real-time prices go first: every other series is averaged onto their intervals.
        for dataset in sorted(inputs, key=lambda dataset: dataset.name != REAL_TIME_PRICES):
            if not dataset.lookback_days:
                load(cursor, dataset, days)

    for_each_batch(connection, load_batch, unbroken=True)
    for dataset in inputs:
        if dataset.lookback_days:
            load(connection, dataset, (ranges[0][0] - DAY * dataset.lookback_days, ranges[-1][1]))


def _load_dated(connection: Connection, dataset: Dataset, inputs: list[Input]) -> None:
    rivals = f"""(
        select given.* replace (calendar.operating_day as operating_day)
        from {parsed_rows(inputs)} as given
        join raw.calendar as calendar
            on calendar.operating_day >= coalesce(given.operating_day, date '0001-01-01')
            and calendar.operating_day <= coalesce(given.last_day, date '9999-12-31')
        semi join raw.days as days
            on days.operating_day - calendar.operating_day between 0 and {dataset.lookback_days}
    )"""
    winners = choose_winners(connection, dataset, admitted(connection, dataset, rivals), has_times=False)
    connection.execute(f"insert into raw.{dataset.name} by name select {columns_of(dataset)}, source from {winners}")


def _load_timed(
    connection: Connection, dataset: Dataset, inputs: list[Input], days: tuple[date, date], ptids: list[int]
) -> None:
    given = parsed_rows(inputs)
    if dataset.name == REAL_TIME_PRICES:
        if any(item.layer for item in inputs):
            given = without_replaced_days(given)
        load_intervals(connection, given, days)
    if dataset.nyiso:
        given = f"(select * from {given} where ptid in (select unnest({ptids})))"
    elif "resource_id" in dataset.key and any(item.path.lower().endswith(".json") for item in inputs):
        given = with_resources_for_ptids(given)
    spans_days = not dataset.nyiso and any(len(item.table.days or ()) > 1 for item in inputs)
    load_series(connection, dataset, given, days, spans_days)


def _create_locations(connection: Connection) -> None:
    named = [
        f"select operating_day, {each.name} as ptid from raw.{dataset.name} where {each.name} is not null"
        for dataset in all_datasets().values()
        for each in dataset.columns
        if each.name.endswith("ptid") and not dataset.has_times
    ]
    connection.execute(f"create table raw.named_locations as {' union '.join(named)}")


def _ptids_in_use(connection: Connection) -> list[int]:
    """The zones, and whatever a registration or a contract names. Other locations' prices are not loaded."""
    zones = {int(row["ptid"]) for row in read_seed("locations")}
    return sorted(zones | set(column(connection, "select distinct ptid from raw.named_locations")))
