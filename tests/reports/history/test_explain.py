import json
from datetime import UTC, datetime
from decimal import Decimal

import pytest

from assets.common.problems import Refusal
from assets.reports.explain import EVIDENCE_COLUMNS, LineKey, evidence_rows, explain
from assets.reports.explain.lookup import parse_hour, why_no_line
from assets.store.ledger.versions import latest_versions
from tests.reports.history import story
from tests.support import call, rows

HOUR = f"{story.CORRECTED}T14:00"


def test_each_input_is_at_the_line_that_is_named(home, resettled):
    def cited(number):
        [line] = explain(home, "CITY_LOAD", HOUR, "rt_load", number)
        [place] = [place for place in line.intervals[0].inputs if place.input == "meter"]
        row = story.read(resettled / "inbox" / place.file)[place.line - 2]
        assert story.holds(row, "CITY_LOAD", HOUR)
        assert Decimal(row["mw"]) == line.intervals[0].determinants["actual_mw"]
        return place.file

    assert cited(1) == f"meter_hourly_{story.CORRECTED}.csv"
    assert cited(None) == "corrections/2024-08-15/meter.csv"


def test_text_and_json_give_the_exported_amounts(home):
    lines = rows(home, "export", "--from", story.CORRECTED)
    billed = {row["charge_code"]: row["amount_usd"] for row in lines if story.holds(row, "CITY_LOAD", HOUR)}
    told = json.loads(call(home, "explain", "--resource", "CITY_LOAD", "--hour", HOUR, "--json").stdout)
    assert {line["charge_code"]: line["amount_usd"] for line in told} == billed
    text = call(home, "explain", "--resource", "CITY_LOAD", "--hour", f"{story.CORRECTED}T18:00Z").stdout
    for part in (*billed.values(), "4.5.3.1", "der-2024", "load_imbalance", "July.xlsx [day_ahead_schedules]"):
        assert part in text.replace(",", "")
    assert "real time.zip/20240725realtime_zone.csv" in text and "rounded once" in text
    [first, *_] = next(line for line in told if line["charge_code"] == "RT_LOAD")["intervals"]
    assert first["comparison"].startswith(f"Load was {first['determinants']['actual_mw']} MW, ")
    assert f"Why         14:00-15:00: {first['comparison'][:50]}" in text


def test_it_says_what_is_assumed(home):
    def assumed(resource, code):
        return explain(home, resource, HOUR, code)[0].assumptions

    assert assumed("CITY_LOAD", "RT_LOAD") == []
    assert "charge RT_REGULATION_ENERGY" in assumed("REGULATING_UNIT", "RT_REGULATION_ENERGY")
    assert {"branch compensable_overgeneration", "parameter overgeneration_tolerance"} <= set(
        assumed("COMBINED_CYCLE", "RT_SUPPLY")
    )
    assert "parameter overgeneration_tolerance" not in assumed("STEAM_COGEN", "RT_SUPPLY")  # It is exempt.


def test_it_marks_estimates_and_overridden_parameters(home):
    load = ("explain", "--resource", "CITY_LOAD", "--hour", story.ESTIMATED)
    assert "ESTIMATE" in call(home, *load, "--version", 1).stdout
    assert "ESTIMATE" not in call(home, *load).stdout
    text = call(home, "explain", "--resource", "COMBINED_CYCLE", "--hour", story.TOLERANCE).stdout
    assert "overgeneration_tolerance = 0 (overridden)" in text


def test_evidence_comes_for_many_lines_at_once(home):
    keys = [(parse_hour(f"{day} 14:00"), "UPSTATE_LOAD", "DA_LOAD") for day in (story.UNTOUCHED, story.SOLD)]
    evidence = evidence_rows(latest_versions(home, story.DAYS), [*keys, (keys[0][0], "O'NOBODY", "DA_LOAD")])
    assert [(row["customer_id"], row["version"]) for row in evidence] == [("SAMPLE_RETAIL", 1), (story.BUYER, 2)]
    assert tuple(evidence[0]) == EVIDENCE_COLUMNS
    assert f"day_ahead_schedules_{story.SOLD}.csv line" in evidence[1]["inputs"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--resource", "city_lod"), "Did you mean CITY_LOAD?"),
        (("--resource", "'; --"), "Those with lines: BATTERY"),
        (("--charge-code", "RT_LAOD"), "no charge code RT_LAOD. Did you mean RT_LOAD"),
        (("--charge-code", "RT_SUPPLY"), "CITY_LOAD has DA_LOAD, RT_LOAD"),
        (("--hour", "2024-01-01 14:00"), "from 2024-07-23 to 2024-08-01"),
        (("--hour", f"{story.CORRECTED} 14:05"), "Its hour begins at 2024-07-25T14:00:00-04:00"),
        (("--hour", "teatime"), "is not a time"),
        (("--hour", "2024-11-03 01:00"), "2024-11-03T01:00:00-04:00 or 2024-11-03T01:00:00-05:00"),
        (("--hour", "2024-03-10 02:00"), "does not exist"),
        (("--version", 3), "It has 1, 2"),
    ],
)
def test_a_line_that_is_not_there_gets_a_helpful_message(home, options, message):
    assert message in call(home, "explain", "--resource", "CITY_LOAD", "--hour", HOUR, *options, expect=2).stderr


def test_the_autumn_hour_is_told_apart_by_its_offset():
    assert parse_hour("2024-11-03T01:00-04:00") == datetime(2024, 11, 3, 5, tzinfo=UTC)
    assert parse_hour("2024-11-03 01:00 EST") == datetime(2024, 11, 3, 6, tzinfo=UTC)
    with pytest.raises(Refusal):
        parse_hour("0001-01-01T00:00+05:00")


def test_a_daily_charge_points_to_the_days_first_hour():
    lines = [LineKey(parse_hour("2024-07-25"), "G", "DAILY"), LineKey(parse_hour(HOUR), "G", "RT_SUPPLY")]
    assert "--hour 2024-07-25T00:00:00-04:00" in why_no_line(lines, parse_hour(HOUR), "DAILY")


def test_a_version_is_explained_in_its_own_words(backup):
    """As if the release that settled it had another formula, reason and default than this one."""
    version = latest_versions(backup, story.DAYS[2:3])[0]
    words = version.manifest["wording"]
    words["charges"]["RT_SUPPLY"] |= {"formula": "{settled_mw} × 2", "section": "9.9"}
    words["branches"]["compensable_overgeneration"] |= {"reason": "Once so.", "is_assumption": False}
    words["parameters"]["overgeneration_tolerance"]["usual"]["der-2024"] = "0.5"
    (version.folder / "manifest.json").write_text(json.dumps(version.manifest))
    text = call(backup, "explain", "--resource", "COMBINED_CYCLE", "--hour", HOUR, "--charge-code", "RT_SUPPLY").stdout
    for part in ("settled_mw × 2", "section 9.9", "compensable_overgeneration: Once so.\n", "= 0.03 (overridden)"):
        assert part in text
