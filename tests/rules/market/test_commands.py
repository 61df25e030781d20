"""`what-if` and `mart`, on two small days whose amounts are worked out here."""

from datetime import date
from decimal import Decimal

import pytest

from assets.ingest.request import Request
from assets.pipeline.trials import trial
from assets.store.home import Home
from assets.store.settings import remember_inbox
from tests.scenarios.harness import Case, write_inbox
from tests.support import call, csv_rows

# The day-ahead LBMP is $20 and the real-time LBMP $40. G's tolerance is 3% of 100.
PLAIN = {
    "resources": """resource_id, customer_id, kind, ptid, uol_mw
        G, ACME, generator, 61761, 100
        L, CEDAR, load, 61761,
        IN, CEDAR, import, 61761,
        OUT, CEDAR, export, 61761,""",
    "real_time_prices": """start, end, lbmp, published_congestion
        14:00, 14:30, 40, -6
        14:30, 15:00, 40, 2""",
    "day_ahead_schedules": """resource_id, hour_beginning, mw
        G, 10:00, 40
        L, 10:00, 10""",
    "bilateral_schedules": """resource_id, hour_beginning, market, mw
        L, 10:00, day_ahead, 5""",
    "events": """event, start, end, resource_id
        regulating, 11:00, 12:00, G""",
    "real_time_schedules": """resource_id, start, end, mw, agc_mw
        G, 10:00, 11:00, 50,
        G, 11:00, 12:00, 50, 52""",
    "meter": """resource_id, start, end, mw
        G, 10:00, 10:30, 60
        G, 10:30, 11:00, 48
        G, 11:00, 12:00, 53
        L, 10:00, 11:00, 12""",
    "failed_transactions": """resource_id, start, end, rtc_mw, actual_mw, within_control
        IN, 14:00, 15:00, 10, 0, true
        OUT, 14:00, 15:00, 20, 0, true""",
}
WITH_AGGREGATION = {
    "resources": """resource_id, customer_id, kind, ptid, uol_mw, lol_mw
        D, ACME, der_aggregation, 61761, 100, -5""",
    "real_time_schedules": """resource_id, start, end, mw
        D, 10:00, 11:00, 10""",
    "meter": """resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
        D, 10:00, 11:00, 7, 1, 2""",
}
DAYS = [date(2024, 6, 3), date(2024, 6, 4)]


@pytest.fixture(scope="module")
def inbox(tmp_path_factory):
    folder = tmp_path_factory.mktemp("commands") / "inbox"
    files = (PLAIN, WITH_AGGREGATION)
    write_inbox(folder, [Case("", {"files": f}, "der-2024", day, "") for f, day in zip(files, DAYS, strict=True)])
    return folder


@pytest.fixture(scope="module")
def settled(inbox):
    with trial(Home(inbox.parent / "home"), Request(inbox, DAYS)) as result:
        assert [outcome.status for outcome in result.outcomes] == ["published"] * 2
        yield result.home.root


def numbers(row, names):
    return [Decimal(row[name]) for name in names.split()]


def test_performance_tracking(settled):
    rows = csv_rows(call(settled, "mart", "performance-tracking").stdout)
    names = "day_ahead_mwh scheduled_mwh actual_mwh deviation_mwh unpaid_mwh unpaid_usd"
    found = {(row["resource_id"], row["hour_beginning"][11:16]): numbers(row, names) for row in rows}
    assert len(rows) == len(found) == 3 * 24
    assert {key: values for key, values in found.items() if any(values)} == {
        # 60 is 7 above the cap of 53 for half an hour: 3.5 MWh × 40.
        ("G", "10:00"): [40, 50, 54, 4, Decimal("3.5"), 140],
        ("G", "11:00"): [0, 52, 53, 1, 1, 40],
        ("L", "10:00"): [15, 15, 12, -3, 0, 0],
        # 7 injected - 1 withdrawn + 2 reduced.
        ("D", "10:00"): [0, 10, 8, -2, 0, 0],
    }


def test_rate_schedule_1_credit(settled):
    [row] = csv_rows(call(settled, "mart", "rate_schedule_1_credit").stdout)
    # The import: 10 × 6 × 0.5. The export: 20 × 2 × 0.5.
    assert numbers(row, "from_imports_usd from_exports_usd credit_usd") == [30, 20, 50]


def test_mart_lists_its_choices(settled):
    assert "performance_tracking" in call(settled, "mart").stdout
    assert "Choose from" in call(settled, "mart", "nothing", expect=2).stderr
    empty = call(settled, "mart", "rate_schedule_1_credit", "--from", DAYS[1], expect=2)
    assert "No version of these days has any rows" in empty.stderr


def test_what_if_names_a_refused_day_and_compares_the_rest(inbox, tmp_path):
    options = ("--from", DAYS[0], "--to", DAYS[1], "--rulebook", "scd-2001", "--format", "csv")
    result = call(tmp_path, "what-if", "--inbox", inbox, *options, expect=2)
    found = {
        row["charge_code"]: numbers(row, "standing_usd what_if_usd difference_usd") for row in csv_rows(result.stdout)
    }
    # G: (53 + 48) / 2 - 40 = 10.5 MWh with the tolerance, (50 + 48) / 2 - 40 = 9 without. D's day is in neither.
    assert found["RT_SUPPLY"] == [420, 360, -60]
    assert found["FIC_IMPORT"] == [-30, 0, 30]
    assert found["DA_SUPPLY"] == [800, 800, 0]
    assert "RT_DER_REDUCTION" not in found
    assert "refused under scd-2001 for the errors above: 2024-06-04." in result.stderr
    assert "der_aggregation, which the rulebook scd-2001 does not have" in result.stderr
    assert not Home(tmp_path).ledger.exists()


def test_what_if_a_parameter_changes_on_the_remembered_inbox(inbox, tmp_path, monkeypatch):
    monkeypatch.delenv("NYSETTLE_INBOX", raising=False)
    remember_inbox(Home(tmp_path), inbox)
    result = call(tmp_path, "what-if", "--from", DAYS[0], "--set", "overgeneration_tolerance=0.05")
    # 2 MW more are paid for half an hour at $40.
    assert ["ACME", "RT_SUPPLY", "420.00", "460.00", "40.00"] in [line.split() for line in result.stdout.splitlines()]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "Say what to try"),
        (("--set", "steam_cap_mw"), "has no value"),
        (("--set", "nothing=1"), "There is no parameter 'nothing'"),
        (("--set", "steam_cap_mw=1", "--set", "steam_cap_mw=2"), "twice"),
        (("--set", "steam_cap_mw=1"), "Name one with --inbox"),
    ],
)
def test_what_if_refuses_bad_usage(options, message, tmp_path, monkeypatch):
    monkeypatch.delenv("NYSETTLE_INBOX", raising=False)
    assert message in call(tmp_path, "what-if", "--from", DAYS[0], *options, expect=2).stderr
