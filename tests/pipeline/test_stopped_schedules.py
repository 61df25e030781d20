"""Which days without a day-ahead row are told, and which make an unattended run wait."""

from datetime import date

import pytest

from assets.common.clock import DAY, days_between
from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.pipeline.unattended import reasons_to_wait
from assets.store.home import Home
from tests.small_inbox import write

# The fourth has 25 hours, and a month ends before the second.
DAYS = days_between(date(2024, 10, 31), date(2024, 11, 11))
TCC = "T,2024-01-01 00:00,2025-01-01 00:00,25"


def plan_of(folder, patterns, valid_to="", table="day_ahead_schedules"):
    """A pattern has an x for each day with a row, which is in the day's last hour."""
    register = [f"{name},ACME,load,61757,{valid_to * (name == 'A')}" for name in patterns]
    write(folder / "inbox/resources.csv", "resource_id,customer_id,kind,ptid,valid_to", *register, "T,ACME,tcc,61757,")
    write(folder / "inbox/day_ahead_schedules_tcc.csv", "resource_id,start,end,mw", TCC)
    rows = [
        f"{name.lower()},{day} 23:00,{day + DAY} 00:00,0"
        for name, pattern in patterns.items()
        for day, sign in zip(DAYS, pattern, strict=False)
        if sign == "x"
    ]
    column = "mw" if table == "day_ahead_schedules" else "spinning_mw"
    write(folder / f"inbox/{table}.csv", f"resource_id,start,end,{column}", *rows)
    return make_plan(Home(folder / "home"), Request(folder / "inbox", DAYS[: len(patterns["A"])]))


def told(plan, name="A"):
    return "".join("!" if any(stop.resource_id == name for stop in day.stopped) else "-" for day in plan.days)


@pytest.mark.parametrize(
    ("own", "other", "expected"),
    [
        ("x.x", "xxx", "-!-"),
        ("xxx.....", "xxxxxxxx", "---!!!!!"),  # It had never missed a day.
        (".xxxxxxx...", "xxxxxxxxxxx", "--------!!!"),  # A week in a row.
        (".xxxxxx...", "xxxxxxxxxx", "-------!--"),  # A day short of that.
        (".xxx..", "xxxxxx", "----!-"),
        (".xx..x.", "xxxxxxx", "-------"),  # A peaker.
        (".x.", "xx.", "--!"),  # Only the TCC has a row.
        (".xx", ".xx", "!--"),
        ("...", "x.x", "---"),
    ],
)
def test_the_days_that_are_told(tmp_path, own, other, expected):
    plan = plan_of(tmp_path, {"A": own, "B": other})
    assert (told(plan), "!" in told(plan, "T")) == (expected, False)


def test_a_resource_that_has_left_is_not_missed(tmp_path):
    assert told(plan_of(tmp_path, {"A": "xx..", "B": "xxx."}, valid_to=str(DAYS[1]))) == "----"


def test_reserve_awards_are_missed_too(tmp_path):
    assert told(plan_of(tmp_path, {"A": "xx."}, table="day_ahead_ancillary_schedules")) == "--!"


def test_the_warning_names_the_file_and_both_days(tmp_path):
    [warning] = plan_of(tmp_path, {"A": "x.x"}).days[1].problems
    assert str(warning).startswith(
        "warning: day_ahead_schedules.csv: A, of ACME, has no row in day_ahead_schedules on 2024-11-01, though it has "
        "one on 2024-10-31. The day has no awards at all."
    )


def test_publishing_one_day_of_a_stop_ends_the_wait_but_not_for_a_blank_day(tmp_path, monkeypatch):
    home, plan = Home(tmp_path / "home"), plan_of(tmp_path, {"A": "xx...", "B": "xxxx."})
    reasons = reasons_to_wait(home, plan.days)
    assert list(reasons) == DAYS[2:5]
    assert reasons[DAYS[2]].startswith("the bill would lack the rows of A in day_ahead_schedules. Add them")
    monkeypatch.setattr("assets.pipeline.unattended.published_days", lambda home: DAYS[:3])
    assert list(reasons_to_wait(home, plan.days)) == [DAYS[4]]
