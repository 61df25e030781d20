"""`layouts.toml` as an input: which files it names, what is wrong with it, and what a change to it does."""

import zipfile
from decimal import Decimal

import pytest

import nysettle
from assets.clearing.market.folder import Folder
from assets.ingest.inbox import list_inbox
from assets.pipeline.watch import inbox_stamp, touched_ranges
from assets.reading.declared.patterns import matches
from assets.store.archive import archived_path
from assets.store.home import Home
from assets.store.ledger.versions import latest_version
from tests.small_inbox import DAYS, FIRST, GENERATOR_USD, LAST, LOAD_USD, USD_PER_LOAD_MW, write, write_small_inbox
from tests.support import call, rows

METER = '[[layout]]\nfiles = "scada_*.csv"\ntable = "meter"\n'


def listed(inbox, layouts, *names):
    for name in names:
        write(inbox / name, "x")
    (inbox / "layouts.toml").write_bytes(layouts if isinstance(layouts, bytes) else layouts.encode())
    listing = list_inbox(inbox, skip=inbox / "home")
    return [entry.path for entry in listing.entries if entry.layouts], "\n".join(map(str, listing.problems))


@pytest.mark.parametrize(
    ("pattern", "fitting", "other"),
    [
        ("awards/*.csv", "Awards/JULY.CSV", "awards/old/july.csv"),
        ("a_*.csv", "a_1.csv.gz", "old/a_1.csv"),
        ("**/a_*.csv", "a_1.csv", "old/b_1.csv"),
        ("awards/**", "awards/2024/07/x.xlsx", "awards"),
        ("awards/*.csv", "awards/all.zip/x.csv", "all.zip/x.csv"),
        ("all.zip", "all.zip/x.csv", "other.zip/x.csv"),
        ("meter [1].csv", "meter [1].csv", "meter 2.csv"),
    ],
)
def test_patterns(pattern, fitting, other):
    assert matches(pattern, fitting) and not matches(pattern, other)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_declared_file_needs_no_tables_name_and_a_statement_is_no_input(tmp_path, encoding):
    with zipfile.ZipFile(tmp_path / "week.zip", "w") as zipped:
        zipped.writestr("scada_2.csv", "x")
    layouts = (METER + '[[layout]]\nfiles = "bills/"\ntable = "statement"\n').replace("\n", "\r\n").encode(encoding)
    assert listed(tmp_path, layouts, "scada_1.csv", "bills/may.csv") == (["scada_1.csv", "week.zip/scada_2.csv"], "")


def test_a_correction_is_read_like_the_files_that_it_corrects_and_that_is_told(tmp_path):
    path = "corrections/2024-06/scada_1.csv"
    found, problems = listed(tmp_path, METER, path, "corrections/2024-06/meter.csv")
    assert found == [path] and "like the files that it corrects" in problems
    assert listed(tmp_path, METER.replace('"scada', '"**/scada')) == ([path], "")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("sgn = -1", "unknown key 'sgn'. Did you mean sign?"),
        ("sign = 2", "wrong sign: give 1 or -1"),
        ("sign = true", "wrong sign"),
        ('multiplier = "40"', "give a number"),
        ("multiplier = 0", "above 0"),
        ("multiplier = nan", "give a number"),
        ('unit = "kVA"', "none of 'W', 'kW'"),
        ('unit = "?"', "still to be filled in"),
        ('time_zone = "Mars"', "no time zone"),
        ('time_zone = "Eastern Standard Time"', "a clock that changes"),
        ('date_format = "%d/%M/%Y"', "lacks the year or the month"),
        ('date_format = "%d/%m/%Y %I:%M"', "both %I and %p"),
        ("step = 0.001", "wrong step"),
        ('columns = ["a"]', "write it like"),
        ('resource_id = "A"\nresources_across = true', "in two ways"),
        (METER, "Two layouts"),
    ],
)
def test_a_faulty_layout_is_an_error_that_names_both_files(tmp_path, keys, cause):
    found, problems = listed(tmp_path, METER + keys, "scada_1.csv")
    assert not found and problems.startswith("error: scada_1.csv") and "layouts.toml" in problems and cause in problems


@pytest.mark.parametrize(
    ("layouts", "told"),
    [
        (METER.replace('"meter"', "meter"), "error: layouts.toml, line 3: It is not TOML"),
        (METER.replace("[[layout]]", "[layout]"), "error: layouts.toml: 'layout' stands outside a layout"),
        (METER.replace('"meter"', '"metre"'), "error: layouts.toml: A layout (number 1) has the unknown table 'metre'"),
        (METER.replace("scada", "../scada"), "error: layouts.toml: A layout (number 1) has a wrong files"),
        (METER, "warning: layouts.toml: The layout for scada_*.csv fits no file."),
    ],
)
def test_what_concerns_no_file_is_told_of_the_layouts_file(tmp_path, layouts, told):
    assert listed(tmp_path, layouts)[1].startswith(told)


def test_other_packings_and_a_misplaced_layouts_file_are_named(tmp_path):
    _, problems = listed(tmp_path, "", "meter.csv.xz", "july/layouts.toml")
    assert "Unpack it" in problems and "one file at the top of the inbox" in problems


@pytest.mark.slow
def test_a_layout_is_archived_and_its_change_resettles_the_days_that_it_touches(tmp_path):
    inbox, home = write_small_inbox(tmp_path / "inbox"), Home(tmp_path / "home")
    # The first day's meters come from a historian, in kW of the other sign.
    write(
        inbox / "meter.csv",
        "resource_id,start,end,mw",
        *(f"{name},{LAST},2024-06-01,{mw}" for name, mw in (("G", 39), ("L", 12))),
    )
    write(inbox / "scada" / "g.csv", "Timestamp,G", *(f"{FIRST} {hour:02}:00,-39000" for hour in range(24)))
    write(inbox / "scada" / "l.csv", "Timestamp,L", *(f"{FIRST} {hour:02}:00,-6000" for hour in range(24)))
    keys = 'table = "meter"\ncolumns = { start = "Timestamp" }\nresources_across = true\nunit = "kW"\nsign = -1\n'
    bills = '[[layout]]\nfiles = "bill.csv"\ntable = "statement"\nsign = -1\ncolumns = { amount_usd = "Due" }\n'
    layouts = f'{bills}[[layout]]\nfiles = "scada/g.csv"\n{keys}[[layout]]\nfiles = "scada/l.csv"\n{keys}'
    write(inbox / "layouts.toml", layouts)
    books = nysettle.open(home.root)
    books.run(inbox, FIRST, LAST)
    assert books.lines(FIRST)["amount_usd"].sum() == GENERATOR_USD + LOAD_USD - 6 * USD_PER_LOAD_MW

    stamp = inbox_stamp(home, inbox)
    write(inbox / "layouts.toml", "# A remark changes nothing.", layouts)
    assert inbox_stamp(home, inbox) != stamp and touched_ranges(home, inbox, list(DAYS), True, {})[0] == []
    write(inbox / "layouts.toml", layouts, "multiplier = 2")
    assert [(one.first, one.last) for one in touched_ranges(home, inbox, list(DAYS), True, {})[0]] == [(FIRST, FIRST)]
    books.run(inbox, FIRST, LAST)
    assert [latest_version(home, day).number for day in DAYS] == [2, 1]
    assert books.lines(FIRST)["amount_usd"].sum() == GENERATOR_USD + LOAD_USD

    changes = rows(home, "diff", "--from", FIRST)
    assert sum(Decimal(row["difference_usd"]) for row in changes) == 6 * USD_PER_LOAD_MW
    assert all("scada/l.csv" in str(row) and "layouts.toml changed" in str(row) for row in changes)
    # 24 × 2 MW × $40, which the statement gives as an amount due.
    write(tmp_path / "bill.csv", "date,resource,code,Due", f"{FIRST},L,RT_LOAD,1920", f"{FIRST},L,DA_LOAD,7200")
    call(home, "reconcile", "--statement", tmp_path / "bill.csv", "--from", FIRST, "--customer", "RETAIL")
    call(home, "rebuild", "--day", FIRST, "--version", 1)
    [sha256] = {item["layout"]["sha256"] for item in latest_version(home, FIRST).manifest["inputs"] if "layout" in item}
    archived_path(home, sha256).unlink()
    assert "layouts.toml" in call(home, "verify", expect=1).output


def test_a_market_folder_has_layouts_too(tmp_path):
    market = tmp_path / "market"
    write(market / "resources.csv", "resource_id,customer_id,kind,ptid", "L,RETAIL,load,61757")
    write(market / "desk.csv", "At,L", f"{FIRST} 01:00,5000")
    keys = ('columns = { hour_beginning = "At" }', 'resources_across = "min_gen_mw"', 'unit = "kW"')
    write(market / "layouts.toml", "[[layout]]", 'files = "desk.csv"', 'table = "day_ahead_bids"', *keys)
    folder = Folder(market, tmp_path / "scratch")
    assert folder.rows("day_ahead_bids", FIRST).select("resource_id", "start", "min_gen_mw").rows() == [("L", 3_600, 5)]
    assert not folder.problems
