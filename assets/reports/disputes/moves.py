"""What a later statement does to each dispute.

A line is recovered where the statement now agrees with us, or has come nearer while our amount stood still. Where
both amounts have moved and still differ, as when a wrong rate is applied to a corrected meter, the claim is revised.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import combinations

from assets.reports.disputes.matching import Cell, Held, Stated
from assets.store.ledger.disputes import lines
from assets.store.ledger.disputes.records import NOTHING, Dispute

MOST_DISPUTES_TOLD_APART = 10


@dataclass
class Move:
    recovered_usd: Decimal = NOTHING
    withdrawn_usd: Decimal = NOTHING
    # By id: held lines that are closed, and the claim on each held line that is restated and each stated one taken on.
    closed: list[int] = field(default_factory=list)
    restated: dict[int, Decimal] = field(default_factory=dict)
    taken: dict[int, Decimal] = field(default_factory=dict)
    # Whether the statement is too coarse, or too short, to show what became of some of its lines.
    is_unclear: bool = False

    def close(self, held: Iterable[Held]) -> None:
        self.closed += [each.id for each in held]


@dataclass
class _Rest:
    """A cell that still differs, and the one dispute that holds it."""

    cell: Cell
    before_usd: Decimal
    after_usd: Decimal
    is_faint: bool
    is_kept: bool = False

    @property
    def issue(self) -> int | None:
        is_plain = len(self.cell.held) == len(self.cell.stated) == 1 and not self.cell.stated[0].is_change
        return self.cell.stated[0].issue if is_plain and not self.is_faint else None


class Moves:
    def __init__(self, disputes: dict[str, Dispute], causes: dict[int, str], is_of_changes: bool) -> None:
        self.disputes, self.causes, self.is_of_changes = disputes, causes, is_of_changes
        self.of: dict[str, Move] = defaultdict(Move)
        # The stated lines that a dispute accounts for, with that dispute.
        self.owners: dict[int, str] = {}
        self._rests: dict[str, list[_Rest]] = defaultdict(list)

    def follow(self, cells: list[Cell]) -> None:
        for cell in cells:
            self._follow(cell)
        for name, rests in self._rests.items():
            self._settle(name, rests)

    def take_new(self, stated: list[Stated], once_held: dict[int, set[str]]) -> dict[int, list[Stated]]:
        """More lines of an old error go to its dispute, which may reopen. Gives the others, by issue."""
        continued: dict[int, Counter[str]] = defaultdict(Counter)
        for line in stated:
            cause = self.causes[line.issue or 0]
            alike = [name for name in once_held.get(line.id, ()) if self.disputes[name].cause == cause]
            continued[line.issue or 0].update([self.owners[line.id]] if line.id in self.owners else alike)
        new = defaultdict(list)
        for line in stated:
            if not line.issue or line.id in self.owners or self.causes[line.issue] == "rounding":
                continue
            names = [name for name, _ in continued[line.issue].most_common()]
            within = [
                name for name in names if self.disputes[name].first_day <= line.day <= self.disputes[name].last_day
            ]
            if not within or (line.is_change and within[0] not in once_held.get(line.id, ())):
                new[line.issue].append(line)
                continue
            self.of[within[0]].taken[line.id] = line.claimed_usd
            if within[0] in once_held.get(line.id, ()):
                self.of[within[0]].recovered_usd -= line.claimed_usd
        return new

    def _follow(self, cell: Cell) -> None:
        claims: dict[str, Decimal] = defaultdict(Decimal)
        for line in cell.held:
            if line.state == lines.DIFFERS:
                claims[line.dispute_id] += line.claimed_usd
        if not all(line.is_covered for line in cell.held):
            if cell.stated:
                self._leave_unclear(cell, claims)
            return
        is_change = self.is_of_changes and all(line.is_change for line in cell.stated)
        for line in cell.held:
            self.of[line.dispute_id].close([line] * (line.state == lines.WITHDRAWN))
        if not claims and not is_change:
            return
        claims = claims or {cell.held[0].dispute_id: NOTHING}
        after_usd = sum((line.claimed_usd for line in cell.stated), NOTHING)
        after_usd += sum(line.carried_usd for line in cell.held if is_change)
        rounding_usd = max((line.rounding_usd for line in cell.stated), default=lines.LEAST_ROUNDING_USD)
        is_like_for_like = len({line.shape for line in (*cell.held, *cell.stated)}) == len(cell.held) == 1
        standing = None if is_like_for_like else _standing(claims, after_usd, rounding_usd)
        if standing is None and (len(claims) > 1 or (is_change and len(cell.held) > 1 and len(cell.stated) > 1)):
            return self._leave_unclear(cell, claims)
        for name, before_usd in claims.items():
            own = Cell([line for line in cell.held if line.dispute_id == name], cell.stated)
            if standing is None and after_usd:
                self._rests[name].append(_Rest(own, before_usd, after_usd, abs(after_usd) <= rounding_usd))
            elif standing and name in standing and any(line.state == lines.DIFFERS for line in own.held):
                self._rests[name].append(_Rest(own, before_usd, before_usd, False, is_kept=True))
            else:
                self._close(name, own, before_usd)
                # Finer lines that cancel each other are errors of their own.
                self._own(name, cell.stated if is_change or len(cell.stated) == 1 else [])

    def _leave_unclear(self, cell: Cell, names: Iterable[str]) -> None:
        for name in names:
            self.of[name].is_unclear = True
            self._own(name, cell.stated)

    def _own(self, name: str, stated: list[Stated]) -> None:
        self.owners |= {line.id: name for line in stated}

    def _close(self, name: str, cell: Cell, usd: Decimal) -> None:
        move = self.of[name]
        move.close(cell.held)
        if any(line.is_mapped_now for line in cell.held):
            move.withdrawn_usd += usd
        else:
            move.recovered_usd += usd

    def _settle(self, name: str, rests: list[_Rest]) -> None:
        move, others = self.of[name], self._other_errors(name, rests)
        has_moved = move.closed or any(rest.after_usd != rest.before_usd for rest in rests)
        is_over = has_moved and all(rest.is_faint or rest.issue in others for rest in rests)
        for rest in rests:
            cell, has_ours_moved = rest.cell, any(line.has_moved for line in rest.cell.held)
            if rest.issue in others:  # While its own error lasts elsewhere, this line may have both.
                self._close(name, cell, rest.before_usd if is_over else NOTHING)
                continue
            self._own(name, cell.stated)
            if is_over:
                self._close(name, cell, rest.before_usd)
            elif not rest.is_kept and (has_ours_moved or rest.after_usd != rest.before_usd):
                self._close(name, cell, NOTHING if has_ours_moved else rest.before_usd - rest.after_usd)
                is_change = self.is_of_changes and all(line.is_change for line in cell.stated)
                if is_change and (len(cell.stated) != 1 or cell.stated[0].shape == cell.held[0].shape):
                    move.restated[cell.held[0].id] = rest.after_usd
                elif len(cell.stated) == 1:
                    move.taken[cell.stated[0].id] = rest.after_usd
                else:
                    move.taken |= {line.id: line.claimed_usd for line in cell.stated if line.claimed_usd}

    def _other_errors(self, name: str, rests: list[_Rest]) -> set[int]:
        """The issues that only happen to fall on some of its lines."""
        by_issue = defaultdict(list)
        for rest in rests:
            if rest.issue:
                by_issue[rest.issue].append(rest)
        dispute, others = self.disputes[name], set()
        for issue, own in by_issue.items():
            before, after = sum(rest.before_usd for rest in own), sum(rest.after_usd for rest in own)
            is_part_of_it = min(before, 0) <= after <= max(before, 0)
            if self.causes[issue] != dispute.cause and 2 * len(own) <= dispute.lines and not is_part_of_it:
                others.add(issue)
        return others


def _standing(claims: dict[str, Decimal], after_usd: Decimal, rounding_usd: Decimal) -> tuple[str, ...] | None:
    """The disputes that a total is still out by. None unless all of them, or exactly one set, account for it."""
    if abs(sum(claims.values()) - after_usd) <= rounding_usd and (after_usd or not sum(claims.values())):
        return tuple(claims)
    sizes = range(len(claims) if len(claims) <= MOST_DISPUTES_TOLD_APART else 1)
    sets = [names for size in sizes for names in combinations(claims, size)]
    fitting = [names for names in sets if abs(sum(claims[name] for name in names) - after_usd) <= rounding_usd]
    return fitting[0] if len(fitting) == 1 else None
