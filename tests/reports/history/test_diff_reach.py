"""`diff` names only the inputs that can reach a charge, though its rule shares models with others."""

import nysettle
from tests.small_inbox import FIRST, write, write_series, write_small_inbox

SPAN = f"{FIRST} 10:00,{FIRST} 11:00"
COMMITMENTS = "resource_id,start,end,market,commitment"


def test_a_day_ahead_guarantee_is_not_blamed_on_real_time_rows(tmp_path):
    """G costs 1,500 an hour and earns 40 × 30. It is owed 24 × 300, less 31,000 / 31 of voltage support: 6,200."""
    inbox, books = write_small_inbox(tmp_path / "inbox"), nysettle.open(tmp_path / "home")
    header = (
        "resource_id,start,end,bid_mode,normal_uol_mw,emergency_uol_mw,min_gen_mw,min_gen_usd_per_hour,start_up_usd"
    )
    write(inbox / "day_ahead_bids.csv", header, f"G,{FIRST} 00:00,{FIRST} 24:00,iso_committed_flexible,40,40,40,1500,0")
    books.run(inbox, FIRST)
    write(inbox / "corrections/a/commitments.csv", COMMITMENTS, f"G,{SPAN},day_ahead,self")
    write(inbox / "corrections/b/commitments.csv", COMMITMENTS, f"G,{SPAN},real_time,self")
    write_series(inbox / "corrections/b/meter.csv", [FIRST], G=38)
    write_series(inbox / "corrections/b/real_time_schedules.csv", [FIRST], G=41)
    books.run(inbox, FIRST)
    [line] = [line for line in books.diff(FIRST).movements if line.charge_code == "DA_BPCG"]
    assert (line.difference_usd, line.cause, line.file) == (-6_200, "commitments", "corrections/a/commitments.csv")
