"""`init` writes what the reader takes, and examples that settle as they are."""

import filecmp
from datetime import date

import pytest

from assets.common.problems import Refusal
from assets.ingest.request import Request
from assets.pipeline.trials import trial
from assets.reading import read_file
from assets.sample.starter import init_inbox
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.energy import KINDS
from nysettle import Books
from tests.support import call

OLD_DAY = date(2019, 3, 31)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(
    ("kinds", "tables"),
    [
        ("load", "day_ahead_schedules meter resources"),
        ("virtual_supply", "day_ahead_schedules resources"),
        ("trader", "day_ahead_schedules real_time_schedules resources"),
        ("Battery,load", "day_ahead_schedules meter real_time_schedules resources"),
    ],
)
def test_each_kind_gets_the_tables_that_it_needs(tmp_path, kinds, tables):
    init_inbox(tmp_path, [kinds])
    tables += " charges contracts manual_lines" + " fuel_prices reference_prices running_costs" * ("Battery" in kinds)
    assert names(tmp_path) == ["README.txt", *(f"{table}.csv" for table in sorted(tables.split()))]


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_every_template_is_read_as_its_own_table(tmp_path, file_format):
    own = [name for name, dataset in all_datasets().items() if not dataset.nyiso]
    written = init_inbox(tmp_path / "inbox", KINDS, file_format, own).files
    readings = [read_file(path, path.name, tmp_path) for path in written if path.name != "README.txt"]
    [only] = [problem for reading in readings for problem in reading.problems]
    assert "resources" in only.file and "no rows yet" in only.message
    assert sorted(table.dataset for reading in readings for table in reading.tables) == sorted(own)
    assert "step_1_mw to step_11_mw" in (tmp_path / "inbox" / "README.txt").read_text()


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "meter.csv").write_text("mine")
    assert "left alone: meter.csv" in call(tmp_path / "home", "init", tmp_path).stdout
    assert "none was overwritten" in call(tmp_path / "home", "init", tmp_path, expect=2).stderr
    assert "not empty" in call(tmp_path / "home", "init", tmp_path, "--example", "portfolio", expect=2).stderr
    assert (tmp_path / "meter.csv").read_text() == "mine" and not (tmp_path / "home").exists()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"kinds": ["nuclear"]}, "no kind"),
        ({"tables": ["day_ahead_bid"]}, "Did you mean day_ahead_bids"),
        ({"seed": 1}, "for an example"),
        ({"example": "portfolio", "kinds": ["load"]}, "for templates"),
        ({"example": "portfolio", "day": date(2150, 1, 1)}, "not over yet"),
        ({"example": "portfolio", "day": date(1999, 1, 1)}, "before the market opened"),
    ],
)
def test_what_is_refused_writes_nothing(tmp_path, options, cause):
    with pytest.raises(Refusal, match=cause):
        init_inbox(tmp_path / "new", **options)
    assert not names(tmp_path)


def test_a_seed_decides_the_numbers(tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        init_inbox(tmp_path / name, example="portfolio", seed=seed, day=OLD_DAY)
    for file in (f"meter_{OLD_DAY}.csv", "nyiso/20190331realtime_zone.csv"):
        assert [filecmp.cmp(tmp_path / "a" / file, tmp_path / name / file, shallow=False) for name in "bc"] == [
            True,
            False,
        ]


@pytest.mark.slow
def test_the_example_settles_on_any_day(tmp_path):
    """In one run: each day's resources are made to end on it, so that the days can share an inbox."""
    # Two earlier rulebooks, both clock changes, and months' ends.
    days = [date(2004, 10, 31), date(2024, 2, 29), date(2024, 11, 3), date(2025, 3, 9), date(2025, 4, 30)]
    books = Books(tmp_path / "home")
    for seed, day in enumerate(days):
        for path in books.init(tmp_path / "inbox" / str(day), example="portfolio", seed=seed, day=day).files:
            if path.name.startswith("resources"):
                header, *rows = path.read_text().splitlines()
                path.write_text("\n".join([f"{header},valid_to", *(f"{row},{day}" for row in rows), ""]))
    with trial(books.home, Request(tmp_path / "inbox", days)) as result:
        assert [outcome for outcome in result.outcomes if outcome.status != "published"] == []
        assert not [problem for outcome in result.outcomes[2:] for problem in outcome.problems if problem.file]


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("load", {"allocations", "load_rates", "market_totals"}),
        ("generator", {"allocations", "load_rates"}),
        ("tcc", {"allocations"}),
    ],
)
def test_all_tables_include_those_that_name_no_kind(tmp_path, kind, expected):
    written = {path.stem for path in init_inbox(tmp_path, [kind], tables=["all"]).files}
    assert written & {"allocations", "load_rates", "market_totals", "gas_prices"} == expected
