"""A gap is told with the row that causes it, or else with the file that has that resource's nearest rows."""

from assets.common.sql import Connection, column, insert_rows, parquet_rows
from assets.ingest.inputs import Input
from assets.pipeline.transform.gap_causes import find_causes

CHECK = "resources_have_data"
FILLED_FROM = {"meter": ("meter", "revenue_meter"), "real_time_schedules": ("real_time_schedules",)}


def name_files_of_gaps(connection: Connection, inputs: list[Input]) -> None:
    """It reads the parsed files: the warehouse has only the run's days, and no row as it was written."""
    if not connection.execute(f"from raw.problems where check_name = '{CHECK}' limit 1").fetchall():
        return
    connection.execute(f"create or replace temp table gaps as from checks.{CHECK}")
    _name_causes(connection, inputs)
    unplaced = f"check_name = '{CHECK}' and file is null"
    for table, datasets in FILLED_FROM.items():
        if own := [item for item in inputs if item.table.dataset in datasets]:
            connection.execute("create or replace temp table named (filename varchar, label varchar, layer integer)")
            insert_rows(connection, "named", [(item.table.parquet, item.label, item.layer) for item in own])
            connection.execute(f"""
                update raw.problems set file = nearest.label
                from ({_nearest_files(table, own)}) as nearest
                where {unplaced} and (problems.operating_day, problems.message) = (nearest.gap_day, nearest.message)
            """)


def _name_causes(connection: Connection, inputs: list[Input]) -> None:
    connection.execute("""
        create or replace temp table causes (gap_day date, told varchar, rank integer, source bigint, cause varchar)
    """)
    for table, datasets in FILLED_FROM.items():
        days = column(connection, f"select distinct operating_day from gaps where input_table = '{table}'")
        for dataset in datasets if days else ():
            if own := [item for item in inputs if item.table.dataset == dataset and item.touches(min(days), max(days))]:
                find_causes(connection, table, own)
    connection.execute(f"""
        update raw.problems set file = source_file(source), line = source_line(source), message = cause
        from (from causes qualify row_number() over (partition by gap_day, told order by rank desc, source) = 1)
        where check_name = '{CHECK}' and (operating_day, message) = (gap_day, told)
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
        where input_table = '{table}' and source is null
        group by gaps.operating_day, message
    """
