"""The dbt-duckdb plugin behind the `by_day` materialization. Jinja could only fill one batch after another."""

from datetime import date
from threading import Lock

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.adapters.duckdb.utils import TargetConfig

from assets.common.sql import Connection, literal, scalar
from assets.store.batches import Span, enter_batch, for_each_batch
from assets.store.day_files import Part, append, append_by_day, has_day_files, link_part, seal

RULES_IN_THE_UNION = "select table_name, list(column_name order by column_index) from columns_of_rules() group by all"
# One table at a time keeps both cores busy, while dbt's other threads compile the next.
FILLING = Lock()


class Plugin(BasePlugin):
    def configure_connection(self, conn: Connection) -> None:
        self.connection = conn

    def store(self, target_config: TargetConfig) -> None:
        """Fill the table from the view that `location` names."""
        assert target_config.location is not None
        table = f"{target_config.relation.schema}.{target_config.relation.identifier}"
        view, meta = target_config.location.path, target_config.config.get("meta")
        store = append_by_day if meta.get("is_stored_as_published") else append

        def fill(cursor: Connection, days: Span) -> None:
            enter_batch(cursor, days)
            if rules:
                _append_each_rule(cursor, table, rules, days[0])
            else:
                store(cursor, table, f"from {view} where operating_day between '{days[0]}' and '{days[1]}'", days)

        with FILLING, self.connection.cursor() as cursor:
            in_parts = meta.get("is_stored_as_published") and has_day_files(cursor)
            rules = dict(cursor.execute(RULES_IN_THE_UNION).fetchall()) if in_parts else {}
            usual = scalar(cursor, "select current_setting('disabled_optimizers')")
            if meta.get("joins_as_written"):
                cursor.execute(f"set disabled_optimizers = {literal(usual + ',join_order,build_side_probe_side')}")
            try:
                for_each_batch(cursor, fill)
            finally:
                cursor.execute(f"set disabled_optimizers = {literal(usual)}")
            seal(cursor, table)
            cursor.execute(f"drop view {view}")


def _append_each_rule(cursor: Connection, table: str, rules: dict[str, list[str]], day: date) -> None:
    """The rows of `union_of_rules`, which has given the table its columns and their types."""
    if scalar(cursor, "select is_settled from raw.days where operating_day = ?", [day]):
        for rule, columns in rules.items():
            if not link_part(cursor, table, day, rule, f"rules.{rule}"):
                rows = f"from rules.{rule} where operating_day = '{day}'"
                append(cursor, table, rows, (day, day), Part(rule, columns))
