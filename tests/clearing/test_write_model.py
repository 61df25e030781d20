"""`--write-model`: HiGHS reads each file back, and comes to the cost that was worked out by hand."""

from datetime import date

import pytest

from assets.clearing.model.solver import new_highs
from assets.clearing.output.lp_format import legend
from tests.clearing.markets import Market

AUTUMN_DAY = date(2024, 11, 3)
ODD_IDS = (
    "a b",
    "a-b",
    "a_b",
    "a_b#1",
    'say "hi": 2 <= 3',
    "End",
    "back\\slash",
    "電力",
    "風力",
    "1e3",
    "inf",
)
LONG_IDS = ("x" * 190 + "1", "x" * 190 + "2")


def read_back(cleared, name):
    """The least cost, the value of each column, and the rows' names."""
    highs = new_highs()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(cleared.inbox / "postings" / str(cleared.market.day) / "model" / f"{name}.lp"))
    highs.run()
    assert highs.modelStatusToString(highs.getModelStatus()) == "Optimal"
    model = highs.getLp()
    values = dict(zip(model.col_names_, highs.getSolution().col_value, strict=True))
    return highs.getObjectiveValue(), values, model.row_names_


@pytest.mark.slow
def test_each_run_comes_to_its_cost(tmp_path):
    market = Market(tmp_path)
    market.network(("A to J", "A", "J", 1, 60))
    market.running("WEST", (200, 10), min_gen_mw=20, min_gen_usd_per_hour=100, spinning_usd_per_mwh=0)
    market.unit("CITY", (50, 30), (100, 40), zone="J", min_gen_mw=10, min_gen_usd_per_hour=400, start_up_usd=500)
    market.unit("ASKED", (20, 90), zone="J", min_gen_mw=10, min_gen_usd_per_hour=1000)
    market.during("local_reliability", 12, 13, resource_id="ASKED")
    market.load(100, zone="J")
    cleared = market.clear(real_time=True, write_model=True)

    # The line lets WEST make 60 MW, for 100 + 40 * 10. CITY makes 40, for 400 + 30 * 30. That is $1,800 an hour.
    cost, values, rows = read_back(cleared, "scuc")
    assert cost == pytest.approx(24 * 1800 + 500)
    assert (values["on(CITY,14h00)"], values["step(CITY,14h00,1)"]) == pytest.approx((1, 30))
    assert {"flow_limit(A_to_J,14h00).highest", "balance(23h00)", "minimum_run_time(CITY,00h00)"} <= set(rows)
    # ASKED's hour costs 1,000, and saves 10 MW of CITY's at $30.
    assert read_back(cleared, "scuc-dispatch")[0] == cleared.reports[0].cost_usd == pytest.approx(43_700 + 700)
    # RTC looks two and a half hours ahead, and this RTD one. Real time's tie-breaks are worth under five cents.
    assert read_back(cleared, "rtc")[0] == pytest.approx(2.5 * 1800 + 500, abs=0.05)
    cost, values, _ = read_back(cleared, "rtd")
    assert cost == pytest.approx(1800 + 500, abs=0.05)
    assert [name for name in values if name.startswith("output(WEST")] == [
        f"output(WEST,00h{minute})" for minute in ("00", "05", "15", "30", "45")
    ]


def test_any_id_and_the_repeated_hour_have_names_of_their_own(tmp_path):
    market = Market(tmp_path, AUTUMN_DAY)
    for number, name in enumerate((*ODD_IDS, *LONG_IDS), 1):
        market.unit(name, (10, number))
    market.load(125, {2: 5})
    cleared = market.clear(write_model=True)

    cost, values, rows = read_back(cleared, "scuc")
    # Twelve units give 10 MW at $1 to $12, and the last 5 MW at $13. The second 1 a.m. needs only 5 MW, at $1.
    assert cost == pytest.approx(24 * (10 * 78 + 5 * 13) + 5)
    assert len([name for name in values if name.startswith("output(") and "LOAD" not in name]) == 13 * 25
    assert len(set(rows)) == len(rows)
    assert max(map(len, (*rows, *values))) <= 255
    text = (cleared.inbox / "postings/2024-11-03/model/scuc.lp").read_text(encoding="utf-8")
    labels = {line.partition(" is ")[2]: line[2:].partition(" is ")[0] for line in text.splitlines()}
    assert [values[f"output({labels[repr('a b')]},01h00{zone})"] for zone in ("EDT", "EST")] == pytest.approx([10, 5])
    assert labels[repr("電力")] != labels[repr("風力")]
    assert "\\ minimum_run_time: sum of start over the last minimum run time <= on\n minimum_run_time(" in text


def test_a_line_break_cannot_end_a_comment():
    assert list(legend(["one\nEnd\u2028"])) == [r"one_End_ is 'one\nEnd\u2028'"]


def test_clearing_again_leaves_no_old_program_and_loses_no_file_of_the_users(tmp_path):
    market = Market(tmp_path)
    market.running("UNIT", (100, 10))
    market.load(50)
    inbox = market.clear(write_model=True).inbox
    folder = inbox / "postings/2024-07-15/model"
    (folder / "mine.lp").write_text("mine")
    (folder / "scuc.lp").write_text("edited")
    market.clear()
    assert [path.name for path in folder.iterdir()] == ["mine.lp"]
    assert [path.read_text() for path in inbox.glob(".replaced/**/*.lp")] == ["edited"]
