from decimal import Decimal

import duckdb
import pytest

from assets.store.ledger.adjustments import COLUMNS, adjustments
from tests.reports.history import story
from tests.support import call, rows


def total(lines, column="amount_usd"):
    return sum(Decimal(line[column]) for line in lines)


def test_only_days_whose_lines_change_get_a_version(home, resettled):
    history = rows(home, "versions")
    assert [row["operating_day"] for row in history if row["version"] == "2"] == list(map(str, story.DAYS[1:]))
    assert f"Unchanged: {story.UNTOUCHED} (version 1)" in (resettled / "second_run.txt").read_text()


def test_a_resettlement_is_a_true_up_but_replacing_an_estimate_is_still_initial(home):
    stages = {(r["operating_day"], r["version"]): (r["stage"], r["is_estimate"]) for r in rows(home, "versions")}
    assert [stages[story.CORRECTED, number] for number in "12"] == [("initial", "false"), ("true-up", "false")]
    assert [stages[story.ESTIMATED, number] for number in "12"] == [("initial", "true"), ("initial", "false")]
    assert "estimate, replaced" in call(home, "versions", "--from", story.ESTIMATED).stdout


def test_versions_gives_each_total_and_its_change(home):
    old, new = (total(rows(home, "export", "--from", story.RULEBOOK, "--version", number)) for number in (1, 2))
    first, second = rows(home, "versions", "--from", story.RULEBOOK)
    assert (first["rulebook"], Decimal(first["amount_usd"]), first["change_usd"]) == ("der-2024", old, "")
    assert (second["rulebook"], Decimal(second["change_usd"]), second["is_latest"]) == ("der-draft", new - old, "true")


def test_a_withdrawn_schedule_withdraws_its_lines_and_the_old_version_keeps_them(home):
    def codes(*options):
        lines = rows(home, "export", "--from", story.WITHDRAWN, "--zeros", *options)
        return {line["charge_code"] for line in lines if line["resource_id"] == "VIRTUAL_SALE"}

    assert codes("--version", 1) == {"DA_VIRTUAL_SUPPLY", "RT_VIRTUAL_SUPPLY"}
    assert codes() == set()


@pytest.mark.parametrize("level", ["interval", "hour", "day"])
def test_estimates_are_marked_until_the_meter_arrives(home, level):
    def marked(number):
        lines = rows(home, "export", "--from", story.ESTIMATED, "--level", level, "--version", number)
        return {(line["resource_id"], line["charge_code"]) for line in lines if line["is_estimate"] == "true"}

    assert marked(1) == {("CITY_LOAD", "RT_LOAD")}
    assert marked(2) == set()


def test_first_amounts_and_adjustments_add_up_to_the_latest(home):
    with duckdb.connect(home.settlements, read_only=True) as database:
        database.execute("set TimeZone = 'UTC'")
        view = database.execute("from adjustments order by operating_day, 2, 3, 4, 5").fetchall()
        unbalanced = database.execute("""
            with keyed as (
                select hour_beginning, customer_id, resource_id, charge_code, amount_usd
                from all_lines_by_hour where version = 1
                union all
                select hour_beginning, customer_id, resource_id, charge_code, difference_usd from adjustments
                union all
                select hour_beginning, customer_id, resource_id, charge_code, -amount_usd from lines_by_hour
            )
            select * exclude (amount_usd) from keyed group by all having sum(amount_usd) <> 0
        """).fetchall()
        comments = "select column_name, comment from duckdb_columns() where table_name = 'adjustments'"
        assert dict(database.execute(comments).fetchall()) == COLUMNS
    assert view and not unbalanced
    assert view == [tuple(row.values()) for row in adjustments(home)]
