"""A participant's year: 35 resources on NYISO's real prices."""

import os
import shutil
from datetime import date

from assets.common.clock import days_between
from tests.rules.reference.portfolio import write_random_portfolio
from tests.support import SHARED

YEAR = days_between(date(2024, 3, 1), date(2025, 2, 28))


def write_year(inbox):
    inbox.mkdir()
    for path in (path for kind in ("realtime", "damlbmp") for path in (SHARED / "nyiso" / kind).glob("*.zip")):
        shutil.copyfile(path, inbox / path.name)
    write_random_portfolio(inbox, YEAR, inbox, "der-2024", seed=1)
    os.sync()
    return inbox
