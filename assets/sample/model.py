"""What the sample's writers know about the made-up market. Moments are in UTC."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from random import Random

from assets.common.clock import EASTERN, eastern_text


@dataclass(frozen=True)
class Interval:
    start: datetime
    end: datetime

    @property
    def seconds(self) -> int:
        return int((self.end - self.start).total_seconds())

    @property
    def hour_beginning(self) -> datetime:
        return self.start.replace(minute=0, second=0)

    @property
    def clock_hours(self) -> float:
        """The Eastern time of day at which it starts: 17.5 is half past five in the evening."""
        clock = self.start.astimezone(EASTERN)
        return clock.hour + clock.minute / 60


@dataclass(frozen=True)
class Price:
    """LBMP = energy + losses - published congestion."""

    lbmp_usd_per_mwh: Decimal
    losses_usd_per_mwh: Decimal
    published_congestion_usd_per_mwh: Decimal


@dataclass(frozen=True)
class Market:
    days: list[date]
    intervals: dict[date, list[Interval]]
    # The large reserve pickup, with its price spike, of each day that has one.
    pickups: dict[date, Interval]
    location_names: dict[int, str]
    # By PTID and hour beginning.
    day_ahead_prices: dict[tuple[int, datetime], Price]
    # By PTID and interval end.
    real_time_prices: dict[tuple[int, datetime], Price]
    seed: int = 0

    def random(self, topic: str, day: date) -> Random:
        return Random(f"{topic} {day}" + f" {self.seed}" * bool(self.seed))

    @staticmethod
    def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """Write a participant's file. Moments become Eastern time with an offset, and None a blank."""
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(header)
            writer.writerows(
                [eastern_text(cell) if isinstance(cell, datetime) else cell for cell in row] for row in rows
            )

    @classmethod
    def write_records(cls, path: Path, records: Sequence[Mapping[str, object]]) -> None:
        """As `write_csv`, with every key that a record has as a column."""
        header = list(dict.fromkeys(key for record in records for key in record))
        cls.write_csv(path, header, ([record.get(key) for key in header] for record in records))
