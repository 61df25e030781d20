"""Each warning is given where it is due and nowhere else, and the day still settles."""

from datetime import date

import pytest

from assets.ingest.request import Request
from assets.pipeline.trials import trial
from assets.store.home import Home
from tests.scenarios.harness import Case, write_inbox

SIZES = {
    "resources": """resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
        TINY, A, generator, 61761, 50, ,
        TENTHS, A, generator, 61761, 50, ,
        ODD, A, generator, 61761, 50, ,
        WHOLE, A, generator, 61761, 50, , intermittent
        SELLER, A, generator, 61761, 50, ,
        CAMPUS, A, btm_ng, 61761, 50, , purpa
        TRADE, A, import, 61761, , ,""",
    "day_ahead_schedules": """resource_id, start, end, mw
        TINY, 10:00, 13:00, 0.5
        TENTHS, 10:00, 11:00, 10.1
        ODD, 10:00, 11:00, 10.15
        WHOLE, 10:00, 11:00, 10""",
    "bilateral_schedules": """resource_id, hour_beginning, market, mw
        SELLER, 10:00, day_ahead, 10.5""",
    "real_time_schedules": """resource_id, start, end, mw
        WHOLE, 10:00, 11:00, 0.123
        TRADE, 10:00, 11:00, 7.5""",
}
BUSES = {
    "resources": """resource_id, customer_id, kind, ptid, uol_mw, lol_mw
        ONTARIO, A, import, 24063, ,
        STEADY, A, import, 24063, ,
        QUARTERS, A, import, 24065, ,
        RESTLESS, A, export, 55857, ,
        BATTERY, A, storage, 61761, 1, -1
        CELL, A, storage, 61761, 1, -1""",
    "day_ahead_schedules": """resource_id, hour_beginning, mw
        BATTERY, 10:00, -0.1
        CELL, 10:00, -0.05""",
    "real_time_schedules": """resource_id, start, end, mw
        ONTARIO, 10:00, 10:15, 10
        ONTARIO, 10:15, 11:00, 20
        STEADY, 10:00, 11:00, 10
        STEADY, 11:00, 12:00, 20
        QUARTERS, 10:00, 10:15, 10
        QUARTERS, 10:15, 11:00, 21
        RESTLESS, 10:00, 10:20, 10
        RESTLESS, 10:20, 11:00, 20""",
}
AGGREGATIONS = ("GOOD", "LONE_LOAD", "LONE", "BAD", "TWICE", "MOVED", "MIXED")
MEMBERS = {
    "resources": "resource_id, customer_id, kind, ptid, uol_mw, lol_mw\nSOLO, A, generator, 61761, 5,\n"
    + "\n".join(f"{name}, A, der_aggregation, 61761, 30, -5" for name in AGGREGATIONS),
    "day_ahead_schedules": """resource_id, hour_beginning, mw
        GOOD, 02:00, -1
        LONE, 02:00, -1""",
    "real_time_schedules": "resource_id, start, end, mw\nMOVED, 02:00, 03:00, -1",
    "limited_storage": "resource_id\nMIXED\nTWICE",
    "events": "event, start, end, resource_id\nenergy_limited, 02:00, 03:00, MIXED",
    "aggregation_members": """resource_id, member_id, member_type, ptid, injection_mw, reduction_mw, valid_from
        GOOD, G1, solar, 1, 20, ,
        GOOD, G2, storage, 1, 0.1, ,
        LONE_LOAD, L1, demand_side, 1, 0, 50,
        LONE, S1, solar, 1, 2, ,
        BAD, B1, solar, 1, 20.1, ,
        BAD, B2, purpa, 2, 1, ,
        BAD, B3, demand_side, 1, 0, 0.09,
        TWICE, B2, solar, 1, 1, ,
        TWICE, SOLO, solar, 1, 1, ,
        MOVED, M1, solar, 1, 1, , 2024-06-01
        MOVED, M2, solar, 1, 1, , 2024-06-12
        MIXED, X1, solar, 24063, 1, ,
        MIXED, X2, demand_side, 24063, 0, 0,""",
}
CASES = {
    "sizes": Case("sizes", {"files": SIZES}, "der-2024", date(2024, 6, 3), ""),
    "sizes_2001": Case("sizes_2001", {"files": SIZES}, "scd-2001", date(2024, 6, 5), ""),
    "buses": Case("buses", {"files": BUSES}, "der-2024", date(2024, 6, 7), ""),
    "members": Case("members", {"files": MEMBERS}, "der-2024", date(2024, 6, 12), ""),
}


@pytest.fixture(scope="module")
def warnings(tmp_path_factory):
    """By case, the one warning of each resource that has any."""
    folder = tmp_path_factory.mktemp("warnings")
    write_inbox(folder / "inbox", CASES.values())
    with trial(Home(folder / "home"), Request(folder / "inbox", [case.day for case in CASES.values()])) as result:
        found = {}
        for name, outcome in zip(CASES, result.outcomes, strict=True):
            assert outcome.status == "published", outcome.problems
            messages = [p.message for p in outcome.problems if not p.message.startswith(("Make-whole", "persistent"))]
            found[name] = {message.split()[0].removesuffix("'s"): message for message in messages}
            assert len(found[name]) == len(messages)
    return found


def test_sizes_and_exemptions(warnings):
    found = warnings["sizes"]
    assert set(found) == {"TINY", "ODD", "SELLER", "TRADE", "WHOLE", "CAMPUS"}
    assert "0.5 MW at 2024-06-03 10:00:00 EDT is below the minimum of 1 MW, and 2 more" in found["TINY"]
    assert "not in steps of 0.1 MW" in found["ODD"]
    assert "bilateral schedule of 10.5 MW" in found["SELLER"]
    assert "real-time schedule of 7.5 MW" in found["TRADE"]
    assert "intermittent has no effect under the rulebook der-2024" in found["WHOLE"]
    assert "purpa has no effect on a resource of kind btm_ng" in found["CAMPUS"]


def test_2001_wants_whole_megawatts_and_knows_intermittent(warnings):
    assert set(warnings["sizes_2001"]) == {"TINY", "TENTHS", "ODD", "SELLER", "TRADE", "CAMPUS"}
    assert "not in steps of 1 MW" in warnings["sizes_2001"]["TENTHS"]


def test_proxy_buses_and_the_smaller_minimum_of_storage(warnings):
    found = warnings["buses"]
    assert set(found) == {"ONTARIO", "RESTLESS", "CELL"}
    assert "O.H._GEN_BRUCE is scheduled hourly" in found["ONTARIO"]
    assert "changes within a quarter hour" in found["RESTLESS"]
    assert "below the minimum of 0.1 MW" in found["CELL"]


def test_aggregations(warnings):
    faults = {
        name: set(text.split(": ")[1].split(". Check")[0].split("; ")) for name, text in warnings["members"].items()
    }
    assert faults == {
        "LONE": {
            "it has one member, which only a demand-side resource may be",
            "it is scheduled to withdraw but has no storage",
        },
        "BAD": {
            "B1 can inject more than 20 MW",
            "B2 may not join one as purpa",
            "B2 is also in another aggregation",
            "its members are not all at its one Transmission Node",
            "it mixes types of response but has under 0.1 MW of one",
        },
        "TWICE": {
            "B2 is also in another aggregation",
            "SOLO is also registered on its own",
            "it has limited storage, which all its members must share",
        },
        "MOVED": {"M2 joins or leaves in mid-month", "it is scheduled to withdraw but has no storage"},
        "MIXED": {
            "X1 is outside New York",
            "X2 is outside New York",
            "it has an energy limit, which all its members must share",
            "it has limited storage, which all its members must share",
            "it mixes types of response but has under 0.1 MW of one",
        },
    }
