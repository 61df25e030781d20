"""A missing row has no file and line. So it is told with the file that has that resource's nearest rows."""

from assets.common.sql import Connection, insert_rows, parquet_rows
from assets.ingest.inputs import Input

CHECK = "resources_have_data"
FILLED_FROM = {"meter": ("meter", "revenue_meter"), "real_time_schedules": ("real_time_schedules",)}


def name_files_of_gaps(connection: Connection, inputs: list[Input]) -> None:
    """The warehouse has only the run's days, and the nearest rows may be on another."""
    unplaced = f"check_name = '{CHECK}' and file is null"
    if not connection.execute(f"from raw.problems where {unplaced} limit 1").fetchall():
        return
    connection.execute(f"create or replace temp table gaps as from checks.{CHECK} where source is null")
    for table, datasets in FILLED_FROM.items():
        if own := [item for item in inputs if item.table.dataset in datasets]:
            connection.execute("create or replace temp table named (filename varchar, label varchar, layer integer)")
            insert_rows(connection, "named", [(item.table.parquet, item.label, item.layer) for item in own])
            connection.execute(f"""
                update raw.problems set file = nearest.label
                from ({_nearest_files(table, own)}) as nearest
                where {unplaced} and (problems.operating_day, problems.message) = (nearest.gap_day, nearest.message)
            """)


def _nearest_files(table: str, inputs: list[Input]) -> str:
    return f"""
        with held as (
            select distinct lower(resource_id) as folded, operating_day as first_day, last_day, filename
            from {parquet_rows((item.table.parquet for item in inputs), by_name=True)}
        )

        select
            gaps.operating_day as gap_day, message,
            first(label order by greatest(first_day - gap_day, gap_day - last_day, 0), layer, label) as label
        from gaps
        inner join held on folded = lower(resource_id)
        inner join named using (filename)
        where input_table = '{table}'
        group by gaps.operating_day, message
    """
