"""What `disputes`, `dispute` and `demo` print."""

from nysettle import Dispute
from orchestration.cli.console import print_table


def print_disputes(found: list[Dispute]) -> None:
    rows = [
        (
            each.dispute_id,
            each.status,
            each.claimed_usd,
            each.recovered_usd,
            each.open_usd,
            each.deadline,
            each.detail + "".join(f" {what}: {text}." for what, text in _details(each) if text),
        )
        for each in found
    ]
    headings = ("Dispute", "Status", "Claimed", "Recovered", "Open", "Deadline", "About")
    print_table(
        "Disputes in USD", headings, rows, "A claim is ours less the ISO's, so positive is owed to the customer."
    )


def _details(dispute: Dispute) -> list[tuple[str, str | None]]:
    return [("Customer", dispute.customer_id), ("Owner", dispute.owner), ("Reference", dispute.reference)]
