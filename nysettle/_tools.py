"""dbt's and Dagster's own tools, on this home."""

from typing import TYPE_CHECKING

from assets.common.extensions import as_variable, named_folders
from assets.store.settings import default_inbox
from nysettle._arguments import Day, Location, as_day, as_folder
from nysettle._extending import Extensions, extended
from nysettle._home import OfHome, refusing

if TYPE_CHECKING:
    from assets.pipeline.transform.dbt_command import DbtOutcome


class Tools(OfHome):
    @refusing
    def dbt(self, *arguments: str, show: bool = False, extensions: Extensions = None) -> "DbtOutcome":
        """Run dbt's command line on the last run, as `books.dbt("test")`. `show` lets dbt print."""
        from assets.pipeline.transform.dbt_command import run_dbt

        with extended(extensions, default_inbox(self.home)):
            return run_dbt(self.home, arguments, show)

    @refusing
    def ui(
        self,
        inbox: Location | None = None,
        *,
        port: int = 3000,
        first: Day | None = None,
        extensions: Extensions = None,
    ) -> None:
        """Serve Dagster's UI and daemon on loopback, until Ctrl-C. Dagster logs as it does in a terminal."""
        from orchestration.defs.ui import serve

        folder = None if inbox is None else as_folder(inbox)
        with extended(
            extensions, folder or default_inbox(self.home)
        ):  # Not while it serves, or other calls would wait.
            named = as_variable(named_folders())
        serve(self.home, folder, port, None if first is None else as_day(first), named)
