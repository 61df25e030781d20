import csv
import shutil
from datetime import date
from decimal import Decimal

import pytest

from tests.rules.reference import RULEBOOK_KINDS, settle
from tests.rules.reference.portfolio import write_random_portfolio
from tests.support import SHARED

pytestmark = pytest.mark.skipif(not SHARED.is_dir(), reason="needs NYISO's files in ../shared")


def copy_prices(inbox, day):
    for stem in ("realtime", "damlbmp"):
        shutil.copy(SHARED / "nyiso" / stem / f"{day:%Y%m}01{stem}_zone_csv.zip", inbox)


def test_reproduces_the_example(tmp_path):
    day = date(2024, 4, 29)
    shutil.copytree(SHARED / "example" / "inbox", tmp_path / "own")
    copy_prices(tmp_path, day)
    rows = list(csv.reader((SHARED / "example" / "expected.csv").read_text().splitlines()))[1:]
    expected = {tuple(row[:4]): Decimal(row[4]) for row in rows if Decimal(row[4])}
    assert {key: parts[0] for key, parts in settle(tmp_path, day, "der-2024").items() if parts[0]} == expected


@pytest.mark.parametrize("rulebook", RULEBOOK_KINDS)
def test_a_random_portfolio_settles_every_hour_of_the_longest_day(tmp_path, rulebook):
    day = date(2024, 11, 3)
    copy_prices(tmp_path, day)
    write_random_portfolio(tmp_path, [day], tmp_path, rulebook, seed=1)
    lines = settle(tmp_path, day, rulebook)
    assert len({key[0] for key in lines}) == 25
    assert {key[2].rsplit("_", 1)[0].lower() for key in lines} == set(RULEBOOK_KINDS[rulebook])
    assert ("RT_DER_BUYBACK" in {key[3] for key in lines}) == (rulebook == "der-draft")
