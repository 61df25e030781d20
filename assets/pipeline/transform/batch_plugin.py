"""The dbt-duckdb plugin behind the `by_day` materialization. Jinja could only fill one batch after another."""

from threading import Lock

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.adapters.duckdb.utils import TargetConfig

from assets.common.sql import Connection, literal, scalar
from assets.store.batches import Span, for_each_batch
from assets.store.day_files import append, seal, start_afresh

# One table at a time keeps both cores busy, while dbt's other threads compile the next.
FILLING = Lock()


class Plugin(BasePlugin):
    def configure_connection(self, conn: Connection) -> None:
        self.connection = conn

    def store(self, target_config: TargetConfig) -> None:
        """Fill the table from the query that `location` holds."""
        assert target_config.location is not None
        table = f"{target_config.relation.schema}.{target_config.relation.identifier}"
        rows = f"from ({target_config.location.path}\n)"

        def fill(cursor: Connection, days: Span) -> None:
            append(cursor, table, f"{rows} where operating_day between '{days[0]}' and '{days[1]}'", days)

        with FILLING, self.connection.cursor() as cursor:
            start_afresh(cursor, table, rows)
            usual = scalar(cursor, "select current_setting('disabled_optimizers')")
            if target_config.config.get("meta").get("joins_as_written"):
                cursor.execute(f"set disabled_optimizers = {literal(usual + ',join_order,build_side_probe_side')}")
            try:
                for_each_batch(cursor, fill)
            finally:
                cursor.execute(f"set disabled_optimizers = {literal(usual)}")
            seal(cursor, table)
