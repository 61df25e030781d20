"""What a person may change in a dispute."""

from dataclasses import replace
from datetime import date
from typing import Any

from assets.common.problems import Refusal
from assets.store.home import Home
from assets.store.ledger.disputes.following import current_register
from assets.store.ledger.disputes.records import SET_BY_HAND, STATUSES, Dispute
from assets.store.ledger.disputes.register import Change, Register

LONGEST_TEXT = 10_000


def change_dispute(
    home: Home,
    name: str,
    status: str | None = None,
    owner: str | None = None,
    reference: str | None = None,
    deadline: date | None = None,
    note: str | None = None,
) -> Register:
    """None leaves a field as it is, and empty text clears it. Gives the register as it then stands."""
    texts = {"owner": owner, "reference": reference}
    for what, text in (texts | {"note": note}).items():
        _check_text(what, text)
    given: dict[str, Any] = {what: text.strip() or None for what, text in texts.items() if text is not None}
    given |= {"deadline": deadline} if deadline else {}
    while True:
        register = current_register(home)
        old = register.find(name)
        if deadline and deadline < old.first_day:
            raise Refusal(f"The deadline {deadline} is before {old.dispute_id}'s first day, {old.first_day}.")
        new = replace(old if status is None else _with_status(old, status), **given)
        told = [
            f"The {what} is now {getattr(new, what) or 'empty'}."
            for what in ("status", *given)
            if getattr(new, what) != getattr(old, what)
        ]
        if not (told or note):
            return register
        if register.append([Change(new, " ".join(told) or "A note.", note or None)]):
            return current_register(home)


def _check_text(what: str, text: str | None) -> None:
    if text is not None and (not isinstance(text, str) or len(text) > LONGEST_TEXT):
        raise Refusal(f"The {what} must be text of at most {LONGEST_TEXT:,} characters.")
    if text and any("\ud800" <= each <= "\udfff" or each == "\0" for each in text):
        raise Refusal(f"The {what} is not UTF-8 text.")


def _with_status(dispute: Dispute, text: str) -> Dispute:
    status = text.strip().lower().replace("-", "_").replace(" ", "_")
    if status not in SET_BY_HAND:
        why = f"Only a later statement or version makes a dispute {status}" if status in STATUSES else None
        raise Refusal(f"{why or f'There is no status {text!r}'}. Choose from {', '.join(SET_BY_HAND)}.")
    if dispute.status not in SET_BY_HAND:
        raise Refusal(f"{dispute.dispute_id} is {dispute.status}: none of its lines differs, so it cannot be {status}.")
    return dispute.with_status(status)
