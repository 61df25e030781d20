import csv
import zipfile
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pytest

from assets.common.clock import EASTERN, hours_of
from assets.sample import charges as sample_charges
from assets.sample.market import SAMPLE_DAYS, write_energy_files, write_sample_market
from assets.sample.nyiso_files import write_price_file
from assets.sample.portfolio import RESOURCES
from assets.sample.prices import make_market
from assets.tariff.charges import charges
from tests.rules.reference import RULEBOOK_KINDS, settle
from tests.support import exported

NYISO = Path(__file__).resolve().parents[3] / "shared" / "nyiso"
CLOCK_CHANGES = [date(2025, 3, 9), date(2024, 11, 3)]


@pytest.mark.parametrize("day", [SAMPLE_DAYS[1], *CLOCK_CHANGES])
def test_every_resource_settles(tmp_path, day):
    write_energy_files(tmp_path, make_market([day]))
    lines = settle(tmp_path, day, "der-2024")
    assert {resource.kind for resource in RESOURCES} == set(RULEBOOK_KINDS["der-2024"])
    assert {key[2] for key in lines} == {resource.resource_id for resource in RESOURCES}
    assert len({key[0] for key in lines}) == len(hours_of(day))
    assert {"FIC_IMPORT", "RT_DER_REDUCTION", "RT_REGULATION_ENERGY", "RT_HUB"} <= {key[3] for key in lines}
    assert sum(parts[0] for key, parts in lines.items() if key[2] == "BATTERY") > 0


def test_prices_have_extremes_and_one_energy_part():
    market = make_market(SAMPLE_DAYS)
    lbmps = [price.lbmp_usd_per_mwh for price in market.real_time_prices.values()]
    assert min(lbmps) < 0 and max(lbmps) > 500
    energy = {
        (end, price.lbmp_usd_per_mwh - price.losses_usd_per_mwh + price.published_congestion_usd_per_mwh)
        for (_, end), price in market.real_time_prices.items()
    }
    assert len(energy) == sum(map(len, market.intervals.values())) > 3 * 288


def test_the_same_days_give_the_same_bytes(tmp_path):
    def written(inbox):
        write_sample_market(inbox)
        return {path.relative_to(inbox): path.read_bytes() for path in inbox.rglob("*.*")}

    first = written(tmp_path / "first")
    assert b"made up" in first[Path("README.txt")]
    assert first == written(tmp_path / "second")


def test_extras_are_found_and_called(tmp_path, monkeypatch):
    source = "def write(inbox, market): market.write_csv(inbox / 'days.csv', ['day'], [market.days])"
    (tmp_path / "only_in_this_test.py").write_text(source)
    monkeypatch.setattr(sample_charges, "__path__", [str(tmp_path)])
    write_sample_market(tmp_path / "inbox", SAMPLE_DAYS[:1])
    assert (tmp_path / "inbox" / "days.csv").read_text() == "day\n2024-07-29\n"


@pytest.mark.skipif(not NYISO.is_dir(), reason="needs NYISO's files in ../shared")
@pytest.mark.parametrize(
    ("stem", "day"),
    [
        *(
            (f"{stem}_zone", day)
            for stem in ("realtime", "damlbmp", "rtlbmp")
            for day in (date(2024, 3, 10), date(2024, 11, 3))
        ),
        ("damasp", date(2024, 4, 13)),
        ("rtasp", date(2024, 4, 13)),
    ],
)
def test_real_files_are_rewritten_byte_for_byte(tmp_path, stem, day):
    name = f"{day:%Y%m%d}{stem}.csv"
    if stem.endswith("asp"):
        real = (NYISO / "ancillary" / name).read_bytes()
    else:
        with zipfile.ZipFile(NYISO / stem.split("_")[0] / f"{day:%Y%m}01{stem}_csv.zip") as archive:
            real = archive.read(name)
    rows, seen = [], set()
    for stamp, *cells in list(csv.reader(real.decode().splitlines()))[1:]:
        place, ptid, *prices = cells[1:] if stem.endswith("asp") else cells
        clock = datetime.fromisoformat(f"{stamp[6:10]}-{stamp[:2]}-{stamp[3:5]}{stamp[10:]}")
        moment = clock.replace(tzinfo=EASTERN, fold=int((stamp, ptid) in seen))
        seen.add((stamp, ptid))
        rows.append((moment, place, int(ptid), [Decimal(price) for price in prices]))
    assert write_price_file(tmp_path, day, stem, reversed(rows)).read_bytes() == real


def test_the_sample_bills_every_family(settled_sample):
    billed = {row["charge_code"] for row in exported(settled_sample / "home") if Decimal(row["amount_usd"])}
    assert {charges()[code].family for code in billed} == {charge.family for charge in charges().values()} - {"iso"}
    names = [
        "RESERVE",
        "REGULATION_CAPACITY",
        "MOVEMENT",
        "UNDERGEN",
        "VOLTAGE",
        "BLACK_START",
        "BPCG",
        "DAMAP",
        "CURTAILMENT",
    ]
    assert [name for name in names if not any(name in code for code in billed)] == []


def test_every_level_of_export_has_the_same_total(settled_sample):
    levels = [exported(settled_sample / "home", "--level", level) for level in ("interval", "hour", "day")]
    assert len({sum(Decimal(row["amount_usd"]) for row in rows) for rows in levels}) == 1
