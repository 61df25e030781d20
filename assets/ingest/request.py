"""What a run is asked to do."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

STAGES = ("initial", "true-up", "close-out")


@dataclass(frozen=True)
class Request:
    inbox: Path
    days: list[date]
    # These win over the calendar and over the inbox's own overrides.
    rulebook: str | None = None
    parameters: dict[str, str] = field(default_factory=dict)
    estimate: bool = False
    stage: str | None = None
    # Settle even the days whose inputs and code are unchanged.
    force: bool = False
