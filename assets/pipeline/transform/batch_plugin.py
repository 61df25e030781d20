"""The dbt-duckdb plugin behind the `by_day` materialization. Jinja could only fill one batch after another."""

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.adapters.duckdb.utils import TargetConfig

from assets.common.sql import Connection, literal, scalar
from assets.store.batches import Span, for_each_batch
from assets.store.day_files import append, seal


class Plugin(BasePlugin):
    def configure_connection(self, conn: Connection) -> None:
        self.connection = conn

    def store(self, target_config: TargetConfig) -> None:
        """Fill the table from the view that `location` names."""
        assert target_config.location is not None
        table = f"{target_config.relation.schema}.{target_config.relation.identifier}"
        view = target_config.location.path

        def fill(cursor: Connection, days: Span) -> None:
            append(cursor, table, f"from {view} where operating_day between '{days[0]}' and '{days[1]}'", days)

        with self.connection.cursor() as cursor:
            usual = scalar(cursor, "select current_setting('disabled_optimizers')")
            if target_config.config.get("meta").get("joins_as_written"):
                cursor.execute(f"set disabled_optimizers = {literal(usual + ',join_order,build_side_probe_side')}")
            try:
                for_each_batch(cursor, fill)
            finally:
                cursor.execute(f"set disabled_optimizers = {literal(usual)}")
            seal(cursor, table)
