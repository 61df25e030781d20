"""The dbt project's exact division and rounding, for connections that dbt does not open."""

from assets.common.sql import Connection, project_functions

FUNCTIONS = project_functions("money")


def define_money_functions(connection: Connection) -> None:
    connection.execute(FUNCTIONS)
