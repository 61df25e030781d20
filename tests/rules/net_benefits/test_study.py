"""Made-up offers on p = k·exp(bq), whose elasticity is one at q = 1/b, where p = k·e."""

import math
import shutil
import zipfile
from datetime import date
from decimal import Decimal
from xml.etree import ElementTree

import dagster as dg
import numpy as np
import polars as pl
import pytest
from click.testing import CliRunner

from assets.common.clock import EASTERN, days_between, hours_of
from assets.common.problems import Refusal
from assets.ingest.inbox import list_inbox
from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.rules.net_benefits.fit import fit_curve
from assets.rules.net_benefits.offers import read_offers
from assets.rules.net_benefits.record import threshold_path
from assets.rules.net_benefits.study import run_test
from assets.store.home import Home
from orchestration.cli import main
from tests.support import SHARED, call, needs_shared

K, B = 4, 1 / 1000
MONTH, BIDS = date(2021, 3, 1), "20200301biddata_genbids.csv"
# March has a clock change, so the peak hours move in UTC.
DAYS = days_between(date(2020, 3, 1), date(2020, 3, 31))
HEADER = ["Masked Gen ID", "Date Time", "Duration", "Market", "Upper Oper Limit", "Self Commit MW1"]
HEADER += [f"Dispatch {unit}{n}" for unit in ("MW", "$/MW") for n in range(1, 13)]


def gas_on(day):
    return 2 + day.day % 3


def bid(unit, hour, points, market="DAM", limit=9999, self_committed=""):
    blanks = [""] * (12 - len(points))
    stamp = hour.strftime("%d%b%Y:%H:%M:%S").upper()
    curve = [*(mw for mw, _ in points), *blanks, *(price for _, price in points), *blanks]
    return ", ".join(map(str, [unit, stamp, 1, market, limit, self_committed, *curve]))


def bids(units_at):
    return "\n".join(
        [",".join(HEADER), *(row for day in DAYS for hour in hours_of(day) for row in units_at(day, hour))]
    )


def exponential_units(day, hour):
    """Unit 100 commits the first 200 MW itself. Sixteen more offer 12 steps of 10 MW each, at the step's middle."""
    if not 13 <= hour.astimezone(EASTERN).hour <= 19:
        return [bid(1, hour, [(5000, 20)])]
    steps = [
        [(10 * n, round(K * math.exp(B * (195 + 120 * unit + 10 * n)) * gas_on(day), 2)) for n in range(1, 13)]
        for unit in range(16)
    ]
    others = [bid(100, hour, [(200, 50)], self_committed=200), bid(1, hour, [(5000, 20)], market="HAM")]
    return [*others, *(bid(unit, hour, points) for unit, points in enumerate(steps))]


def write_gas(inbox, days, spot, month, future):
    rows = "".join(f"{day},{spot(day)}\n" for day in days)
    (inbox / "gas_prices.csv").write_text(f"day,gas_usd_per_mmbtu\n{rows}")
    (inbox / "gas_futures.csv").write_text(f"month,gas_usd_per_mmbtu\n{month},{future}\n")


@pytest.fixture(scope="module")
def offers():
    return bids(exponential_units) + "\n"


@pytest.fixture
def inbox(tmp_path, offers):
    (tmp_path / "inbox").mkdir()
    (tmp_path / "inbox" / BIDS).write_text(offers)
    write_gas(tmp_path / "inbox", DAYS, gas_on, "2021-03", 5)
    return tmp_path / "inbox"


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path / "home")


def expected(shift_mw=0):
    """With `shift_mw` more at the bottom, p = k·exp(-b·shift)·exp(bq). Gas is $5."""
    return pytest.approx(K * math.exp(-B * shift_mw) * math.e * 5, abs=0.03)


def curve_of(heat_rate):
    mw = np.arange(1.0, 4001)
    return pl.DataFrame({"heat_rate": heat_rate(mw - 0.5), "supply_mw": mw})


@pytest.mark.parametrize(("k", "b"), [(4, 1 / 1000), (2.5, 1 / 1500), (7, 1 / 600)])
def test_an_exponential_gives_k_times_e(k, b):
    fit = fit_curve(curve_of(lambda q: k * np.exp(b * q)), 5, 30)
    assert fit.threshold_mw() == pytest.approx(1 / b, rel=1e-3)
    assert fit.heat_rate(fit.threshold_mw()) == pytest.approx(k * math.e, rel=1e-3)


def test_a_cubic_gives_one_and_a_half_times_its_constant():
    """p = 6 + cq³ has q·p′ = 3cq³, so cq³ = 3 and p = 9."""
    fit = fit_curve(curve_of(lambda q: 6 + 1e-9 * q**3), 5, 30)
    assert fit.heat_rate(fit.threshold_mw()) == pytest.approx(9, rel=1e-3)


@pytest.mark.parametrize("heat_rate", [lambda q: 6 + q / 200, lambda q: q / 100 - 5], ids=["elastic", "inelastic"])
def test_a_straight_line_has_no_threshold(heat_rate):
    assert fit_curve(curve_of(heat_rate), 5, 30).threshold_mw() is None


def test_the_fit_of_a_staircase_never_falls():
    fit = fit_curve(curve_of(lambda q: 6 + q / 1e4 + 20 * (q > 2000)), 5, 30)
    assert np.diff(fit.heat_rate(np.linspace(2, 3998, 500))).min() >= 0


def test_the_command_stores_a_threshold_that_runs_read(inbox, home):
    with zipfile.ZipFile(inbox / "20200301biddata_genbids_csv.zip", "w") as zipped:
        zipped.write(inbox / BIDS, BIDS)
    (inbox / BIDS).unlink()
    done = CliRunner().invoke(main, ["net-benefits", "--inbox", inbox, "--month", "2021-03", "--home", home.root])
    assert done.exit_code == 0 and "warning" not in done.output, done.output
    month, threshold = threshold_path(home, MONTH).read_text().splitlines()[1].split(",")
    assert (month, float(threshold)) == ("2021-03", expected())
    assert f"${threshold}/MWh" in done.stdout
    assert f"${threshold} at" in "".join(
        ElementTree.parse(home.reports / "net-benefits-2021-03.svg").getroot().itertext()
    )
    [day] = make_plan(home, Request(inbox, [MONTH])).days
    assert day.problems == []
    assert {item.table.dataset for item in day.inputs} == {"computed_thresholds", "gas_futures"}


def test_a_correction_takes_in_units_but_never_gas(inbox, home):
    (inbox / "retired_units.csv").write_text("month,masked_gen_id\n2021-03,100\n2021-04,3\n")
    assert float(run_test(home, inbox, MONTH).threshold_usd_per_mwh) == expected(-200)
    (inbox / "new_units.csv").write_text("month,block,mw,heat_rate_mmbtu_per_mwh\n2021-03,WIND,300,0\n")
    (inbox / "net_benefit_thresholds.csv").write_text("month,threshold_usd_per_mwh\n2021-03,41\n")
    write_gas(inbox, DAYS, lambda day: 7, "2021-03", 9)
    corrected = run_test(home, inbox, MONTH)
    assert float(corrected.threshold_usd_per_mwh) == expected(100)
    assert "gas prices have changed" in corrected.warnings[0] and "posted threshold" in corrected.warnings[1]


def test_no_threshold_is_refused_and_nothing_is_stored(inbox, home):
    with pytest.raises(Refusal, match="no threshold for 2021-03.*inelastic throughout"):
        run_test(home, inbox, MONTH, 15, 30)
    assert not home.computed_inputs.exists()


def test_steps_stop_at_the_limit_and_pumping_is_no_supply(tmp_path):
    def units(day, hour):
        return [bid(1, hour, [(-50, 5), (30, 10), (90, 20), (120, 30)], limit=70, self_committed=10)]

    (tmp_path / BIDS).write_text(bids(units))
    steps, _ = read_offers(list_inbox(tmp_path, tmp_path).bid_files, DAYS[0], tmp_path)
    hourly = steps.group_by("offer_usd_per_mwh").agg(pl.sum("mw") / (31 * 7))
    assert dict(hourly.rows()) == {None: 10, 5: 0, 10: 20, 20: 40, 30: 0}


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("gas_prices.csv", lambda text: text.replace("2020-03-07,3\n", ""), "no gas price .* the first 2020-03-07"),
        ("gas_prices.csv", lambda text: text.replace("07,3", "07,0"), "line 8, column gas_usd_per_mmbtu: .*above zero"),
        ("gas_prices.csv", lambda text: text.replace("07,3", "07,x"), "gas_prices.csv, line 8"),
        ("gas_prices.csv", lambda text: text + "2020-03-07,4\n", "line 33 disagrees with gas_prices.csv, line 8"),
        ("gas_futures.csv", lambda text: text.replace("-03", "-04"), "no gas price for the study month"),
        ("retired_units.csv", lambda _: "month,masked_gen_id\n2021-03,77\n", "77 made no day-ahead offer"),
        (BIDS, lambda text: text[: text.index("\n1, 31MAR2020:04")], "no day-ahead offers for 7 of the peak hours"),
        (BIDS, lambda text: text[:-30], "cut off or damaged"),
        (BIDS, lambda text: text.replace("9999, 200", "9999, x", 1), "line 15, column Self Commit"),
        (BIDS, lambda text: text.replace("Market", "Mkt"), "no column 'Market'"),
        (BIDS, lambda text: text + text.splitlines()[14].replace("9999", "5"), "disagrees with"),
        ("20200301biddata_genbids_csv.zip", lambda _: "<html>", "is no zip"),
    ],
)
def test_bad_input_is_refused_by_name(inbox, home, name, change, cause):
    (inbox / name).write_text(change((inbox / name).read_text() if (inbox / name).exists() else ""))
    with pytest.raises(Refusal, match=cause):
        run_test(home, inbox, MONTH)


def test_the_asset_computes_its_month(inbox, home, monkeypatch):
    from orchestration.defs.net_benefits import net_benefits_test

    monkeypatch.setenv("NYSETTLE_HOME", str(home.root))
    monkeypatch.setenv("NYSETTLE_INBOX", str(inbox))
    [made] = dg.materialize([net_benefits_test], partition_key="2021-03-01").get_asset_materialization_events()
    assert made.materialization.metadata["threshold_usd_per_mwh"].value == expected()


@needs_shared
def test_real_offers_give_no_firm_threshold(tmp_path, home):
    """The figures in docs/net-benefits.md, at an assumed flat $3 of gas. They guard the page and prove nothing."""
    inbox = shutil.copytree(SHARED / "nyiso" / "bids", tmp_path / "inbox", copy_function=shutil.copyfile)
    inbox.chmod(0o755)
    write_gas(inbox, days_between(date(2019, 12, 1), date(2019, 12, 31)), lambda day: 3, "2020-12", 3)
    study = run_test(home, inbox, date(2020, 12, 1), 5, 60)
    assert study.threshold_usd_per_mwh == Decimal("34.40") and study.attempts[0].fit.r_squared > 0.99
    assert study.attempts[-1].threshold_mw is None and "depends on the range" in study.warnings[0]


def test_inelastic_supply_bounds_the_threshold_and_the_bound_can_be_stored(inbox, home):
    """From heat rate 15, above k·e = 10.9, elasticity is below 1. At gas of $5 the range starts at $75."""
    command = ("net-benefits", "--inbox", inbox, "--month", "2021-03", "--lowest-heat-rate", 15)
    told = call(home, *command, expect=2).stderr
    assert "reductions pay at every price there" in told and "at most the range's lowest, $75.00/MWh" in told
    assert "at most $75.00/MWh" in call(home, *command, "--store-bound").stdout
    assert threshold_path(home, MONTH).read_text().splitlines()[1] == "2021-03,75.00"
    with pytest.raises(Refusal, match="still elastic at the top, so its elasticity does not fall through 1. The"):
        run_test(home, inbox, MONTH, 5, 9, store_bound=True)
