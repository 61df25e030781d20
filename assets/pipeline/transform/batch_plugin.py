"""The dbt-duckdb plugin behind the `by_day` materialization. Jinja could only fill one batch after another."""

from datetime import date

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.adapters.duckdb.utils import TargetConfig

from assets.common.sql import Connection, column, literal, scalar
from assets.store.batches import Span, for_each_batch
from assets.store.day_files import append, has_day_files, seal

RULES_IN_THE_UNION = """
    select view_name from duckdb_views() where schema_name = 'rules'
    union all
    select table_name from duckdb_tables() where schema_name = 'rules' and estimated_size > 0
"""


class Plugin(BasePlugin):
    def configure_connection(self, conn: Connection) -> None:
        self.connection = conn

    def store(self, target_config: TargetConfig) -> None:
        """Fill the table from the view that `location` names."""
        assert target_config.location is not None
        table = f"{target_config.relation.schema}.{target_config.relation.identifier}"
        view, meta = target_config.location.path, target_config.config.get("meta")

        def fill(cursor: Connection, days: Span) -> None:
            if meta.get("part_for_each_rule") and has_day_files(cursor):
                _append_each_rule(cursor, table, days[0])
            else:
                append(cursor, table, f"from {view} where operating_day between '{days[0]}' and '{days[1]}'", days)

        with self.connection.cursor() as cursor:
            usual = scalar(cursor, "select current_setting('disabled_optimizers')")
            if meta.get("joins_as_written"):
                cursor.execute(f"set disabled_optimizers = {literal(usual + ',join_order,build_side_probe_side')}")
            try:
                for_each_batch(cursor, fill)
            finally:
                cursor.execute(f"set disabled_optimizers = {literal(usual)}")
            seal(cursor, table)


def _append_each_rule(cursor: Connection, table: str, day: date) -> None:
    """The rows of `union_of_rules`, which has given the table its columns and their types."""
    if scalar(cursor, "select is_settled from raw.days where operating_day = ?", [day]):
        for rule in column(cursor, RULES_IN_THE_UNION):
            append(cursor, table, f"from rules.{rule} where operating_day = '{day}'", (day, day), part=rule)
