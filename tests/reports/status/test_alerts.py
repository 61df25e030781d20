"""Who is told of what, and how often."""

import json
import logging
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime
from decimal import Decimal
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

import nysettle
from assets.common.clock import DAY, operating_day
from assets.common.problems import Problem
from assets.pipeline.outcome import DayOutcome, note_refusals
from assets.reports.alerts import events, rounds
from assets.reports.alerts.messages import messages
from assets.store.attempts import dead_runs, noting_death
from assets.store.ledger.versions import MANIFEST, latest_version
from tests.reports.billing.ledgers import Line, publish
from tests.reports.status.mailbox import SECRET
from tests.small_inbox import FIRST, LAST
from tests.support import call, environment

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


def refuse(books, day, cause="No meter.", at=None):
    note_refusals(books.home, [DayOutcome(day, "refused", None, [Problem(cause)])], at)


def true_up(books, day, at, *lines):
    publish(books.home, day, [Line("0")])
    publish(books.home, day, lines)
    version = latest_version(books.home, day)
    (version.folder / MANIFEST).write_text(json.dumps(version.manifest | {"published_at": at.isoformat()}))


def test_nothing_is_sent_or_kept_where_nobody_is_named(books):
    refuse(books, FIRST)
    assert "NYSETTLE_NOTIFY is not set" in call(books.home, "notify").stderr
    assert not (books.home.dagster / "alerts").exists()


def test_a_missing_extra_is_named(books, mailbox, monkeypatch):
    monkeypatch.setitem(sys.modules, "apprise", None)
    assert "Apprise is not installed" in call(books.home, "notify", expect=2).stderr


def test_each_event_is_told_once_by_two_at_a_time_and_old_history_never(books, mailbox):
    now, old, new = datetime.now(UTC), date(2023, 1, 1), date(2023, 1, 2)
    true_up(books, old, now - DAY * 2, Line("9000"))
    refuse(books, old - DAY, at=now - DAY * 2)
    true_up(books, new, now, Line("6000.01"), Line("-6000.01", customer="B\n@everyone"), Line("5000", customer="C"))
    for day in (FIRST, LAST):
        refuse(books, day)
    with ThreadPoolExecutor(2) as pool:
        assert [result.failures for result in pool.map(lambda _: nysettle.open().notify(), "ab")] == [[], []]
    assert books.notify().sent == []
    assert [(title, body.splitlines()[:-2]) for _, title, body in mailbox.taken()] == [
        ("nysettle: days are refused", [f"{FIRST} to {LAST}: No meter."]),
        ("nysettle: large true-ups", [f"{new}: version 2 moves ACME +6,000.01 USD, B @ everyone -6,000.01 USD."]),
    ]


def test_only_an_address_that_failed_is_tried_again_and_no_secret_is_kept(books, mailbox, monkeypatch, caplog, capfd):
    caplog.set_level(logging.DEBUG)
    good = f"{mailbox.address('desk')}, {mailbox.address('boss')}"
    monkeypatch.setenv("NYSETTLE_NOTIFY", f"{good} nosuch://{SECRET}")
    mailbox.failing = {"boss"}
    refuse(books, FIRST)
    printed = call(books.home, "notify", expect=1).output
    assert "Address 2 of $NYSETTLE_NOTIFY could not be reached" in printed
    assert "Address 3 of $NYSETTLE_NOTIFY is not one that Apprise understands" in printed
    kept = b"".join(path.read_bytes() for path in books.home.root.rglob("*") if path.is_file()).decode("latin-1")
    everything = "".join([printed, kept, caplog.text, *capfd.readouterr()])
    assert SECRET not in everything and "127.0.0.1" not in everything

    mailbox.failing = set()
    mailbox.without_apprise(monkeypatch)
    monkeypatch.setenv("NYSETTLE_NOTIFY", good)
    assert books.notify().failures == books.notify().sent == []
    assert [name for name, _, _ in mailbox.taken()] == ["desk", "boss"]


def test_a_server_that_hangs_is_given_up_on_and_then_left_to_rest(books, mailbox, monkeypatch):
    monkeypatch.setenv("NYSETTLE_NOTIFY", mailbox.address("desk") + "?rto=3600")
    monkeypatch.setattr(rounds, "TRIES_BEFORE_A_REST", 1)
    mailbox.hanging = {"desk"}
    refuse(books, FIRST)
    [first], [second] = (rounds.send_due(books.home, rounds.Pace(1.5, 0, None, True)).failures for _ in "ab")
    assert "did not answer" in first and "is tried every 15 minutes" in second


def test_a_bad_setting_silences_only_its_own_event(books, mailbox, monkeypatch):
    mailbox.without_apprise(monkeypatch)
    monkeypatch.setenv("NYSETTLE_NOTIFY_TRUE_UP_USD", mailbox.address("desk"))
    refuse(books, FIRST)
    result = books.notify()
    assert result.failures == ["$NYSETTLE_NOTIFY_TRUE_UP_USD must be dollars, 0 or more, written as 1000 or 250.50."]
    assert [each.title for each in result.sent] == ["nysettle: days are refused"]


def test_a_refusal_is_a_new_event_for_a_new_cause_or_after_the_day_was_well(books):
    def key_after(cause):
        refuse(books, FIRST, cause)
        [event] = events.refused_days(books.home, LONG_AGO, datetime.now(UTC))
        return event.key

    keys = [key_after(cause) for cause in (f"No price for {FIRST}.", f"No price for {FIRST} to {LAST}.", "No meter.")]
    note_refusals(books.home, [DayOutcome(FIRST, "unchanged", 2)])
    assert keys[0] == keys[1] != keys[2] != key_after("No meter.")


def test_a_day_is_missing_from_twelve_hours_after_its_end_unless_it_is_refused(books):
    def missing(now):
        return [event.subject for event in events.missing_days(books.home, datetime.fromisoformat(now))]

    assert missing("2024-11-04T17:00Z") == [], "A home of old days expects no new ones."
    publish(books.home, "2024-11-01", [Line("1")])
    refuse(books, date(2024, 11, 2))
    assert (missing("2024-11-04T16:59Z"), missing("2024-11-04T17:00Z")) == ([], ["2024-11-03"])


def test_a_run_that_is_killed_or_crashes_is_dead_and_one_that_lives_or_is_refused_is_not(books, inbox, monkeypatch):
    script = f"""
import datetime, os
from assets.store.attempts import Home, Path, noting_death
with noting_death(Home(Path({str(books.home.root)!r})), [datetime.date(2024, 5, 1)]):
    os._exit(9)
"""
    subprocess.run([sys.executable, "-c", script], env=environment())
    for error in (nysettle.Refusal("No."), MemoryError()):
        monkeypatch.setattr("nysettle._settling.make_plan", Mock(side_effect=error))
        with pytest.raises(type(error)):
            books.run(inbox, FIRST, LAST)
    with noting_death(books.home, [LAST]):
        assert sorted((run.work, run.cause) for run in dead_runs(books.home, LONG_AGO)) == [
            ("2024-05-01", "Its process was killed."),
            (f"{FIRST} to {LAST}", "It failed with MemoryError."),
        ]


def test_an_open_dispute_is_told_two_weeks_before_its_deadline(books, mailbox, monkeypatch):
    mailbox.without_apprise(monkeypatch)
    today = operating_day(datetime.now(UTC))
    facts = {"open_usd": Decimal("1234.50"), "detail": "NTAC differs.", "owner": "Ann"}
    register = [
        SimpleNamespace(dispute_id=f"D-{number}", is_open=is_open, deadline=today + DAY * days, **facts)
        for number, (is_open, days) in enumerate([(True, 14), (True, 16), (False, 1), (True, -400)])
    ]
    monkeypatch.setattr(rounds, "disputes", lambda home: register)
    books.notify(), books.notify()
    [(_, _, body)] = mailbox.taken()
    told = f"D-0: 1,234.50 USD is open, and its deadline is {today + DAY * 14}. Owner: Ann. NTAC differs."
    assert body.splitlines()[:-2] == [told]


def test_a_long_message_still_names_every_day_and_a_late_one_says_so(books):
    now = datetime(2024, 7, 1, 16, tzinfo=UTC)
    found = [(events.Event(str(n), "refused", str(FIRST + DAY * n), f"Cause {n}."), now - DAY) for n in range(20)]
    [message] = messages(books.home, found, now)
    assert message.body.startswith(f"{FIRST}: Cause 0. (As of 2024-06-30 12:00 EDT.)\n")
    assert "\nAlso: 2024-06-14 to 2024-06-18.\n" in message.body and len(message.keys) == 20
