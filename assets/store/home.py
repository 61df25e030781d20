"""The folder that holds all state. Only the ledger and the archive need a backup."""

import os
from dataclasses import dataclass
from pathlib import Path

from assets.common.own_files import is_marked, own_name

HOME_VARIABLE = "NYSETTLE_HOME"
DEFAULT_HOME = "nysettle-home"
WORK_VARIABLE = "NYSETTLE_WORK_DIR"


@dataclass(frozen=True)
class Home:
    root: Path

    @classmethod
    def from_environment(cls) -> "Home":
        return cls(Path(os.environ.get(HOME_VARIABLE) or DEFAULT_HOME).resolve())

    @property
    def ledger(self) -> Path:
        return self.root / "ledger"

    @property
    def archive(self) -> Path:
        return self.root / "archive"

    @property
    def computed_inputs(self) -> Path:
        """Inputs that we work out ourselves, such as thresholds. Every run reads them beside the inbox."""
        return self.ledger / "computed"

    @property
    def settlements(self) -> Path:
        return self.root / "settlements.duckdb"

    @property
    def reports(self) -> Path:
        return self.root / "reports"

    @property
    def dagster(self) -> Path:
        return self.root / "dagster"

    @property
    def cache(self) -> Path:
        return self.root / "cache"

    @property
    def work(self) -> Path:
        """Where the warehouse lives. Each worker that shares a home names its own."""
        private = os.environ.get(WORK_VARIABLE)
        return Path(private).resolve() if private else self.root

    @property
    def warehouse(self) -> Path:
        return self.work / "warehouse.duckdb"

    @property
    def scratch(self) -> Path:
        """Spill files and dbt's output. It belongs to whoever holds the warehouse's lock."""
        return own_name(self.work / "scratch", _is_our_scratch)

    @property
    def day_files(self) -> Path:
        return self.scratch / "day_files"

    @property
    def outermost(self) -> Path:
        """The folder that a scan of the inbox must pass over."""
        return self.root


def _is_our_scratch(folder: Path) -> bool:
    """Releases before 0.2.0 left no mark, but dbt left our project's name."""
    return is_marked(folder) or [path.name for path in folder.glob("dbt/compiled/*")] == ["nysettle"]


@dataclass(frozen=True)
class TrialHome(Home):
    """A throw-away home inside a real one, whose computed inputs it reads."""

    real: Home

    @property
    def computed_inputs(self) -> Path:
        return self.real.computed_inputs

    @property
    def work(self) -> Path:
        return self.root

    @property
    def outermost(self) -> Path:
        return self.real.root
