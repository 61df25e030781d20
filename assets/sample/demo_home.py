"""Keeping the made-up market out of any home that holds real days."""

from pathlib import Path

from assets.common.problems import Refusal
from assets.common.sql import column
from assets.sample.market import SAMPLE_DAYS
from assets.sample.portfolio import POWER
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions, published_days
from assets.store.ledger.views import open_ledger


def demo_inbox(home: Home) -> Path:
    return home.root / "demo-inbox"


def refuse_real_home(home: Home) -> None:
    days = published_days(home)
    real = [day for day in days if day not in SAMPLE_DAYS]
    if days and not real:
        # The sample's days were real days too, so go by who is billed on them.
        with open_ledger(latest_versions(home, days), "lines_by_hour") as ledger:
            made_up = column(ledger, "select distinct operating_day from lines_by_hour where customer_id = ?", [POWER])
        real = [day for day in days if day not in made_up]
    if real:
        raise Refusal(
            f"{home.root} holds days that are not the demo's, the first {real[0]}, and made-up days must not join "
            "them. Give the demo a home of its own: nysettle demo --home demo-home"
        )
