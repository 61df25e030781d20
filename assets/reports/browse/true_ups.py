"""What `diff` finds, to be added up in any way."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from assets.common.sql import literal, records
from assets.reports.browse.bill import LINE_ORDER
from assets.reports.browse.digests import LINES, MOVES
from assets.reports.browse.listing import Listing, Row
from assets.reports.browse.selection import Selection, then_of, versions_for
from assets.reports.browse.shelf import Reading, each_of
from assets.reports.diff import NEW_DAY
from assets.reports.diff.pairs import compared
from assets.store.ledger.versions import version_at

SUMS = """
    count(*) as lines, coalesce(sum(greatest(difference_usd, 0)), 0) as up_usd,
    coalesce(sum(least(difference_usd, 0)), 0) as down_usd, coalesce(sum(difference_usd), 0) as difference_usd,
    bool_or(is_estimate) as is_estimate
"""


@dataclass(frozen=True)
class TrueUps:
    reading: Reading
    # Its `as_of` or `version` is the new side.
    chosen: Selection
    since: str | None = None
    cause: str | None = None

    @cached_property
    def published(self) -> set[date]:
        return {version.day for version in versions_for(self.reading, self.chosen)}

    @property
    def unpublished(self) -> list[date]:
        return [day for day in self.chosen.span.period.days if day not in self.published]

    @cached_property
    def compared_days(self) -> dict[date, tuple[int | None, int]]:
        """Each day's old and new version. A day that was first published since then has no old one."""
        reading, chosen = self.reading, self.chosen

        def work_out() -> dict[date, tuple[int | None, int]]:
            if not self.published:
                return {}
            times = then_of(reading, self.since), then_of(reading, chosen.as_of)
            found = compared(reading.home, *chosen.span.period, None, chosen.version, *times, chosen.book)
            numbers: dict[date, tuple[int | None, int]] = {
                new.day: (old.number, new.number) for old, new in found.pairs
            }
            return numbers | {each.day: (None, each.number) for each in found.new_days}

        key = ("compared", chosen.span.period, chosen.book, self.since, chosen.as_of, chosen.version)
        return reading.remembered(key, work_out)

    @cached_property
    def _moved(self) -> str:
        """A new day's lines are too many to pass through `diff` one by one, and all have the one cause."""
        home, sides = self.reading.home, self.compared_days.items()
        pairs = [(version_at(home, day, old), version_at(home, day, new)) for day, (old, new) in sides if old]
        new_days = [version_at(home, day, new) for day, (old, new) in sides if not old]
        return f"""(
            from (
                from {self.reading.kept(MOVES, pairs)["moved"]}
                union all by name
                select
                    operating_day, {LINE_ORDER}, amount_usd as difference_usd, amount_usd as new_amount_usd,
                    '{NEW_DAY.name}' as cause, '{NEW_DAY.detail}' as detail, version as new_version, is_estimate
                from {self.reading.kept(LINES, each_of(new_days))["lines"]} where amount_usd <> 0
            )
            where {self.chosen.condition()} and {self.chosen.span.condition}
                and cause = coalesce({literal(self.cause)}, cause)
        )"""

    @cached_property
    def total(self) -> Row:
        return records(self.reading.connection, f"select {SUMS} from {self._moved}")[0]

    def by(self, key: str) -> Listing:
        order = key if key == "operating_day" else f"abs(difference_usd) desc, {key}"
        return Listing(self.reading.connection, f"select {key}, {SUMS} from {self._moved} group by all", order)

    def lines(self) -> Listing:
        return Listing(self.reading.connection, f"from {self._moved}", f"abs(difference_usd) desc, {LINE_ORDER}")
