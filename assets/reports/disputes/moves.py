"""What a later statement does to each dispute.

Only the ISO's own movement is recovered: all of a claim where it has come to agree with us, and otherwise what it has
moved while our amount stood still. Where both have moved and still differ, the claim is revised.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from assets.reports.disputes.cells import Cell, Held, Stated, is_part
from assets.reports.disputes.doubts import doubt_of
from assets.reports.reconcile.issues.lines import OLDER, ROUNDING
from assets.store.ledger.disputes import lines
from assets.store.ledger.disputes.records import NOTHING, WRITTEN_OFF, Dispute


@dataclass
class Move:
    recovered_usd: Decimal = NOTHING
    withdrawn_usd: Decimal = NOTHING
    # By id: the new state and claim of held lines, and the claim on each stated line that it takes on.
    restated: dict[int, tuple[str, Decimal]] = field(default_factory=dict)
    taken: dict[int, Decimal] = field(default_factory=dict)
    # Why the statement cannot show what became of some of its lines.
    doubts: set[str] = field(default_factory=set)


class Moves:
    def __init__(self, disputes: dict[str, Dispute], causes: dict[int, str], cells: list[Cell]) -> None:
        self.disputes, self.causes = disputes, causes
        self.of: dict[str, Move] = defaultdict(Move)
        self._cell_of = {line.id: cell for cell in cells for line in cell.stated}
        # The stated lines that are accounted for, each with the dispute that still claims it, if any.
        self._owners: dict[int, str | None] = {}
        claiming = defaultdict(list)
        for cell in cells:
            if doubt := doubt_of(cell):
                for name in cell.claims or {line.dispute_id for line in cell.held}:
                    self.of[name].doubts.add(doubt)
                self._own(cell, None)
            elif not cell.claims:
                self._follow_settled(cell)
            else:
                for name in cell.claims:
                    claiming[name].append(cell)
        # Each issue that goes on from a dispute, with that dispute.
        self._heirs = {
            issue: disputes[name]
            for name, own in claiming.items()
            for issue in map(_issue, own)
            if issue and causes[issue] == disputes[name].cause and disputes[name].is_open
        }
        for name, own in claiming.items():
            self._follow(name, own)

    def new_lines(self, stated: list[Stated]) -> dict[int, list[Stated]]:
        """More lines of an old error, on its days, go to its dispute. Gives the others, by issue."""
        continued: dict[int | None, Counter[str]] = defaultdict(Counter)
        for line in stated:
            owner = self.disputes.get(self._owners.get(line.id) or "")
            # Lines that lack our corrections are one issue, whatever each correction was.
            if owner and owner.status != WRITTEN_OFF and OLDER != owner.cause == self.causes[line.issue or 0]:
                continued[line.issue][owner.dispute_id] += 1
        new: dict[int, list[Stated]] = defaultdict(list)
        for line in stated:
            if not (issue := line.issue) or line.id in self._owners or self.causes[issue] == ROUNDING:
                continue
            if self.causes[issue] == OLDER and abs(line.claimed_usd) <= line.rounding_usd:
                continue  # A cent from our amount is easily an older one by chance.
            if (cell := self._cell_of.get(line.id)) and cell.is_carried:
                line = line._replace(claimed_usd=cell.after_usd)
            alike = (self.disputes[name] for name, _ in continued[line.issue].most_common())
            old = next((each for each in alike if each.first_day <= line.day <= each.last_day), None)
            if old and not line.is_change:
                self.take(old.dispute_id, [line])
            else:
                new[issue].append(line)
        return new

    def take(self, name: str, stated: Iterable[Stated]) -> None:
        for line in stated:
            self.of[name].taken[line.id] = line.claimed_usd
            if cell := self._cell_of.pop(line.id, None):
                self._restate(cell.held, lines.REPLACED)

    def _follow(self, name: str, cells: list[Cell]) -> None:
        move, others = self.of[name], self._other_errors(name, cells)
        rest = [cell for cell in cells if _issue(cell) not in others and not self._is_handed_on(name, cell)]
        is_over = _is_rounding(rest)
        for cell in cells:
            own = [line for line in cell.held if line.dispute_id == name and line.state == lines.DIFFERS]
            is_ours, gain_usd = any(line.is_reread for line in own), NOTHING
            if self._is_handed_on(name, cell):
                gain_usd = cell.before_usd - cell.after_usd
                self._restate(own, lines.REPLACED)
            elif _issue(cell) in others:
                # While its own error lasts elsewhere, this line may have both.
                gain_usd = cell.claims[name] if is_over else NOTHING
                self._restate(own, lines.REPLACED)
            elif is_over or not cell.after_usd or (len(cell.claims) > 1 and not cell.stands):
                # A wrong rate on a small line may round to nothing once its meter is corrected.
                is_by_chance = not is_over and cell.has_ours_moved and abs(cell.before_usd) <= cell.rounding_usd
                gain_usd = NOTHING if is_by_chance else cell.claims[name]
                is_ours |= cell.has_ours_moved and not cell.has_iso_moved
                self._refresh(cell)
                self._restate(own, lines.WITHDRAWN if is_ours else lines.RECOVERED)
                self._agree(cell)
            elif cell.stands:
                self._refresh(cell)
                self._own(cell, name)
            else:
                gain_usd = NOTHING if cell.has_ours_moved else cell.before_usd - cell.after_usd
                self._claim_anew(name, cell)
            if is_ours:
                move.withdrawn_usd += gain_usd
            else:
                move.recovered_usd += gain_usd

    def _is_handed_on(self, name: str, cell: Cell) -> bool:
        """The line had two errors, and what is left is another dispute's. `new_lines` takes it there."""
        heir = self._heirs.get(_issue(cell) or 0)
        if not heir or heir.cause == self.disputes[name].cause or cell.stands:
            return False
        return heir.first_day <= cell.stated[0].day <= heir.last_day and is_part(cell.after_usd, cell.before_usd)

    def _follow_settled(self, cell: Cell) -> None:
        """Its lines had come to agree. Unless the ISO takes a refund back, a difference in them is a new matter."""
        if not all(line.is_covered for line in cell.held):
            return
        if cell.is_faint and (not cell.after_usd or not self._is_taken_back(cell)):
            self._refresh(cell)
            self._agree(cell)
        elif self._is_taken_back(cell):
            self.of[name := cell.held[0].dispute_id].recovered_usd -= cell.after_usd
            self._claim_anew(name, cell)

    def _is_taken_back(self, cell: Cell) -> bool:
        names = {line.dispute_id for line in cell.held}
        refund_usd = sum((line.claimed_usd for line in cell.held), NOTHING)
        if len(names) > 1 or cell.has_ours_moved or any(line.state != lines.RECOVERED for line in cell.held):
            return False
        causes = {self.causes[line.issue] for line in cell.stated if line.issue} - {ROUNDING}
        is_alike = cell.is_out_by(refund_usd) or (causes == {self.disputes[min(names)].cause})
        is_within = not cell.is_coarser or abs(cell.after_usd) <= abs(refund_usd) + cell.rounding_usd
        return bool(causes) and is_alike and is_within and cell.after_usd * refund_usd > 0

    def _other_errors(self, name: str, cells: list[Cell]) -> set[int]:
        """The issues of another cause that only happen to fall on a few of its lines."""
        by_issue = defaultdict(list)
        for cell in cells:
            if (issue := _issue(cell)) and self.causes[issue] not in (self.disputes[name].cause, ROUNDING):
                by_issue[issue].append(cell)
        others = {
            issue
            for issue, own in by_issue.items()
            if not is_part(sum(cell.after_usd for cell in own), sum(cell.before_usd for cell in own))
        }
        return others if 2 * sum(len(by_issue[issue]) for issue in others) <= len(cells) else set()

    def _claim_anew(self, name: str, cell: Cell) -> None:
        self._own(cell, name)
        if cell.is_change and not cell.is_coarser:
            self.of[name].restated[cell.held[0].id] = (lines.DIFFERS, cell.after_usd)
        elif cell.is_change:
            self.take(name, [cell.stated[0]._replace(claimed_usd=cell.after_usd)])
        else:
            self.take(name, [line for line in cell.stated if line.claimed_usd])

    def _refresh(self, cell: Cell) -> None:
        """Both sides have moved alike, and the next statement must start from there."""
        for line in cell.held if cell.has_ours_moved else []:
            if line.id not in self.of[line.dispute_id].restated:
                self._restate([line], line.state)

    def _restate(self, held: Iterable[Held], state: str) -> None:
        for line in held:
            usd = NOTHING if state == lines.WITHDRAWN else line.claimed_usd
            self.of[line.dispute_id].restated[line.id] = (state, usd)

    def _agree(self, cell: Cell) -> None:
        # Finer lines that cancel each other are errors of their own.
        if len(cell.stated) == 1 or cell.is_change:
            self._own(cell, None)

    def _own(self, cell: Cell, name: str | None) -> None:
        self._owners |= {line.id: name for line in cell.stated}


def _is_rounding(cells: list[Cell]) -> bool:
    """Cents are left of much larger claims, and not so many one way that they may be the error still."""
    return (
        all(cell.is_faint for cell in cells)
        and 2 * sum(abs(cell.after_usd) for cell in cells) < sum(abs(cell.before_usd) for cell in cells)
        and sum(cell.after_usd for cell in cells) ** 2 <= sum(cell.rounding_usd**2 for cell in cells)
    )


def _issue(cell: Cell) -> int | None:
    """Where the ISO alone has moved one line."""
    is_plain = not (cell.is_coarser or cell.is_finer or cell.is_change or cell.is_faint or cell.has_ours_moved)
    return cell.stated[0].issue if is_plain and len(cell.stated) == 1 else None
