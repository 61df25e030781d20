"""When a statement cannot show what became of a dispute's lines. They are then left alone, never guessed at."""

from itertools import combinations

from assets.reports.disputes.cells import Cell, is_part


def doubt_of(cell: Cell) -> str | None:
    held, stated = cell.held, cell.stated
    if any(line.is_behind for line in held):
        return "it is held against older amounts of ours"
    if not cell.claims:
        is_lost = cell.is_carried and not cell.is_faint and (len(stated) != 1 or not stated[0].issue)
        return "its changes do not bring them to ours" if is_lost else None
    if not all(line.is_covered for line in held):
        return "it has only some of their days or customers"
    is_missing = any(line.is_absent for line in stated) or any(
        line.is_left_out and not line.is_reread for line in held if not stated
    )
    if is_missing and any(line.was_billed for line in held):
        return "it leaves out lines that the ISO had billed"
    if not cell.is_change and any(line.is_change for line in stated):
        return "it gives new amounts for only a part of a total"
    if cell.is_change and not cell.is_faint and any(line.is_skipped for line in held):
        return "its changes start from a true-up whose statement is not saved"
    return _doubt_of_total(cell) if cell.is_coarser else None


def _doubt_of_total(cell: Cell) -> str | None:
    claims = list(cell.claims.values())
    if cell.is_change and cell.stands:
        return None
    if cell.stands or cell.is_faint:
        parts = [] if cell.stands else [*claims, *map(sum, combinations(claims, 2))]
        if not all([cell.before_usd, *parts]):
            return "their claims cancel in its totals"
    if cell.stands:
        return None
    if cell.drift_usd and not cell.has_iso_moved:
        return "its totals take in a true-up that the ISO has not made"
    if cell.is_faint:
        return None
    if len(claims) > 1:
        return "its totals take in other disputes"
    is_plain = cell.has_ours_moved or is_part(cell.after_usd, cell.before_usd)
    return None if is_plain and not (cell.is_change and len(cell.stated) > 1) else "its totals may hold a new error"
