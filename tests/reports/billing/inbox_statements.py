"""A small ledger, and statements of it to drop into an inbox."""

from tests.reports.billing.ledgers import Line, publish

JULY, AUGUST = "2024-07-30", "2024-08-01"
OURS = {0: "100.00", 1: "200.00", 2: "300.00", 3: "400.00"}
WRONG = OURS | {1: "150.00"}


def settle(home, day=JULY, amounts=OURS):
    publish(home, day, [Line(usd, hour=hour) for hour, usd in amounts.items()])


def drop(inbox, name, amounts, day=JULY, resource="GEN", code="DA_SUPPLY"):
    path = inbox / "statements" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    rows = [f"{day} {hour:02d}:00,{resource},{code},{usd}\n" for hour, usd in amounts.items()]
    path.write_text("".join(["hour_beginning,resource_id,charge_code,amount_usd\n", *rows]))
    return path
