"""Random statements and versions, against a model that follows each line by itself.

The model knows nothing of issues, so it is held against the sums over all disputes. The ISO never pays more than we
bill, so that no claims cancel.
"""

import os
import random
from dataclasses import dataclass

import pytest

from tests.reports.billing.desk import BY_DAY, DAY, NEXT_DAY, Desk, daily, hourly

SEEDS = int(os.environ.get("DISPUTE_SEEDS", "1"))
ROUNDS = 5


@dataclass
class Modelled:
    ours: int
    iso: int
    # Both amounts at the last statement.
    claimed_on: int
    stated: int
    is_withdrawn: bool = False
    recovered: int = 0
    withdrawn: int = 0

    @property
    def outstanding(self):
        return 0 if self.is_withdrawn else self.claimed_on - self.stated

    def publish(self, usd):
        self.ours, claim = usd, self.claimed_on - self.stated
        if claim and usd == (self.claimed_on if self.is_withdrawn else self.stated):
            self.withdrawn += -claim if self.is_withdrawn else claim
            self.is_withdrawn = not self.is_withdrawn

    def state(self):
        if self.is_withdrawn and self.ours == self.iso == self.stated:
            return
        if self.iso == self.ours:
            self.recovered += self.outstanding
        elif self.outstanding and self.ours == self.claimed_on:
            self.recovered += self.iso - self.stated
        self.claimed_on, self.stated, self.is_withdrawn = self.ours, self.iso, False


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_dollars_are_those_of_a_plain_model(home, seed):
    desk, chance = Desk(home), random.Random(seed)
    names = [f"{letter}{number}" for letter in "ABCH" for number in range(3)]
    model = {(day, name): Modelled(*[chance.randrange(5_000, 9_000)] * 4) for day in (DAY, NEXT_DAY) for name in names}

    def amounts(day, usd):
        return {name: usd(line) for (own, name), line in model.items() if own == day}

    def check():
        found = desk.books.disputes(all=True)
        for name in ("outstanding", "recovered", "withdrawn"):
            expected = sum(getattr(line, name) for line in model.values())
            assert sum(getattr(each, f"{name}_usd") for each in found) == expected, (name, month)
        for each in found:
            assert each.claimed_usd == each.recovered_usd + each.withdrawn_usd + each.written_off_usd + each.open_usd
            assert (each.status in ("recovered", "withdrawn")) == (each.outstanding_usd == 0)

    for month in range(1, ROUNDS + 1):
        for line in model.values() if month > 1 else []:
            line.publish(chance.choice([line.ours, line.ours, line.iso, line.claimed_on, line.ours + 500]))
        for day in (DAY, NEXT_DAY):
            desk.publish(day, on=f"2025-{month:02d}-01", **amounts(day, lambda line: line.ours))
        if month > 1:
            check()
        for line in model.values():
            errors = [line.iso - chance.randrange(100, 400)] * 3 * (line.iso == line.ours and not line.recovered)
            line.iso = chance.choice([line.iso, line.ours, (line.iso + line.ours) // 2, *errors])
        form = chance.choice(["hours", "days", "changes"]) if month > 1 else "hours"
        if form == "changes":
            rows = [row for day in (DAY, NEXT_DAY) for row in hourly(day, **amounts(day, _change))]
            saved = desk.save(
                rows, first=DAY, last=NEXT_DAY, changes_only=True, since=f"2025-{month - 1:02d}-15", amounts="changes"
            )
        else:
            write, *header = (hourly,) if form == "hours" else (daily, BY_DAY)
            rows = [row for day in (DAY, NEXT_DAY) for row in write(day, **amounts(day, lambda line: line.iso))]
            saved = desk.save(rows, *header)
        for line in model.values():
            line.state()
        assert saved.warnings == []
        check()


def _change(line):
    return line.iso - line.stated or "-"
