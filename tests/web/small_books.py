"""Two months of two customers, small enough to add up by hand. November 3 has 25 hours.

November's ISO lines now: 1,000 - 65 - 600 - 15.50 + 10 + 1 + 2 + 4 = 336.50. In the first version of the 1st, the 65
was 40. Its own lines: 50 - 300 = -250. October: 100 + 200 + 300 + 7 = 607.
"""

import nysettle
from tests.reports.billing.ledgers import Line, publish

ODD = """=<b>a&b</b> 'x' "y" /../%41+#é"""
OWN = [
    Line("50.00", code="HEDGE", book="own", counterparty="BANK", family="contracts"),
    Line("-300.00", code="FUEL_COST", book="own", family="costs"),
]


def first_of_november(imbalance_usd):
    return [
        Line("1000.00", "20"),
        Line(imbalance_usd, "-1", code="RT_SUPPLY"),
        Line("0.00", "0", hour=5, code="RT_SUPPLY"),
        Line("-600.00", "-12", code="DA_LOAD", resource="TOWN", customer="BETA"),
        Line("-15.50", "-0.5", hour=1, code="RT_LOAD", resource="TOWN", customer="BETA"),
        *OWN,
    ]


def write_small_books(folder):
    books, early = nysettle.open(folder / "home"), "2024-11-05T12:00:00+00:00"
    days = {
        "2024-10-01": [Line("100.00")],
        "2024-10-02": [Line("200.00")],
        "2024-10-03": [Line("300.00")],
        "2024-10-31": [Line("7.00", hour=23)],
        "2024-11-01": first_of_november("-40.00"),
        "2024-11-02": [Line("10.00", resource=ODD, customer=ODD, is_estimate=True)],
        "2024-11-03": [Line("1.00", hour=1), Line("2.00", hour=2), Line("4.00", hour=24)],
    }
    for day, lines in days.items():
        publish(books.home, day, lines, published_at=early)
    books.invoice(week="2024-11-01")
    books.invoice(month="2024-11", partial=True, counterparty="BANK")
    publish(books.home, "2024-11-01", first_of_november("-65.00"), published_at="2024-12-01T12:00:00+00:00")
    books.invoice(month="2024-11", partial=True)
    # The ISO pays 30 too little for the day-ahead sale.
    rows = [
        "1,ACME,GEN,DA_SUPPLY,970",
        "1,ACME,GEN,RT_SUPPLY,-65",
        "1,BETA,TOWN,DA_LOAD,-600",
        "2,BETA,TOWN,RT_LOAD,-15.5",
    ]
    text = "date,hour_ending,customer,resource,code,amount\n" + "".join(f"2024-11-01,{row}\n" for row in rows)
    (folder / "bill.csv").write_text(text)
    books.reconcile(folder / "bill.csv", save=True)
    books.dispute("D-1", owner=ODD, note=ODD)
    return books.home.root
