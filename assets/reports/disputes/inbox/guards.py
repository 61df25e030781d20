"""What only a person may save. The history of disputes cannot be taken back."""

from typing import Any

from assets.common.problems import Refusal
from assets.common.sql import records
from assets.reports.disputes.inbox.folder import CHANGES_SINCE, is_named_earlier
from assets.reports.reconcile.compare import Reconciliation

BY_HAND = "If it is meant as it is, run `nysettle reconcile --save` on it by hand."
# A true-up may list every line, so dollars count only as far as the statement's amount goes.
COVERAGE = """
    select
        count(*) as lines, count(iso_usd) as lines_in,
        count(distinct compared_as) as charges, count(distinct compared_as) filter (iso_usd is not null) as charges_in,
        coalesce(sum(abs(our_usd)), 0) as usd,
        coalesce(sum(least(abs(our_usd), abs(iso_usd))) filter (sign(our_usd) = sign(iso_usd)), 0) as usd_in
    from pairs where our_usd <> 0
"""


def refuse_a_part(result: Reconciliation) -> None:
    """A full statement has at least half of our lines, of our charges and of our dollars."""
    [found] = records(result.connection, COVERAGE)
    short = [
        f"{found[f'{name}_in']:,} of our {found[name]:,} {noun}"
        for name, noun in (("lines", "lines"), ("charges", "charges"), ("usd", "USD"))
        if 2 * found[f"{name}_in"] < found[name]
    ]
    if short:
        advice = f"If it lists only changes, move it to a folder like statements/{CHANGES_SINCE}M-2024-07/."
        said = f"It has only {' and '.join(short)} on its days, so it is not taken for a full statement."
        raise Refusal(" ".join([said, *result.warnings, advice, BY_HAND]))


def refuse_a_latecomer(name: str, result: Reconciliation, saved: list[dict[str, Any]]) -> None:
    """Saved after its successor, it would reopen what that one has put right."""
    span = str(result.versions[0].day), str(result.versions[-1].day)
    alike = [each for each in saved if (each["first_day"], each["last_day"]) == span]
    alike = [each for each in alike if each["customers"] == result.customers]
    # A copy of one that is saved, as a spreadsheet makes, adds nothing.
    if any(each["iso_usd"] == str(result.totals["iso_usd"]) for each in alike):
        return
    if later := [each for each in alike if is_named_earlier(name, each["file"])]:
        raise Refusal(
            f"By its name it is older than {later[-1]['file']}, which is of the same days and is saved as "
            f"{later[-1]['statement_id']}. Rename it if it is newer, or else remove it. {BY_HAND}"
        )
