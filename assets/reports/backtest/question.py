"""What a backtest is asked, and how much may be."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from assets.common.problems import Refusal

MOST_DAYS = 1_096
# Hindsight is one program, which in real time has a period for each five minutes.
MOST_DAYS_OF_REAL_TIME_HINDSIGHT = 366
MOST_BIDS = 20


@dataclass(frozen=True)
class Question:
    inbox: Path
    resource_id: str
    bids: list[Path]
    days: list[date]
    day_ahead_only: bool = False
    hindsight: bool = False
    rulebook: str | None = None


def refuse_past_limits(question: Question) -> None:
    count, is_long = len(question.days), question.hindsight and not question.day_ahead_only
    if count > MOST_DAYS:
        raise Refusal(f"The range has {count:,} days, and the limit is {MOST_DAYS:,}. Take it in parts.")
    if is_long and count > MOST_DAYS_OF_REAL_TIME_HINDSIGHT:
        raise Refusal(
            f"The range has {count:,} days, and the limit for --hindsight in both markets is "
            f"{MOST_DAYS_OF_REAL_TIME_HINDSIGHT}. Take it in parts, or add --day-ahead-only."
        )
    if not 0 < len(question.bids) <= MOST_BIDS:
        raise Refusal(f"Give from 1 to {MOST_BIDS} sets of bids, not {len(question.bids)}.")
    if len({path.resolve() for path in question.bids}) < len(question.bids):
        raise Refusal("The same bids are named twice. Keep one.")
    for path in question.bids:
        if not (path.is_file() or path.is_dir()):
            raise Refusal(f"There are no bids at {path}.")


def short_names(paths: list[Path]) -> list[str]:
    """As few of each path's last parts as tell them all apart, from each other and from any hindsight."""
    parts = [path.absolute().parts for path in paths]
    depth = next(
        depth for depth in range(1, max(map(len, parts)) + 1) if len({each[-depth:] for each in parts}) == len(parts)
    )
    names = [Path(*each[-depth:]).as_posix() for each in parts]
    return ["./" * name.casefold().endswith("in hindsight") + name for name in names]
